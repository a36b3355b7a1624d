"""The graphs on which the sandpile lives, and the events on them."""
