"""Each geometry that has a name, with what is special to it, and the table that lists them all."""
