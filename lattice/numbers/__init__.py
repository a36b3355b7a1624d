"""The kinds of number that the one formula runs on, and the forms in which a value reaches users."""
