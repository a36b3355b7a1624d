"""A claim, and how it is read from a table of keys."""
