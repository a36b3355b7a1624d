"""The sandpile itself on a small graph, as section 2 defines it: a witness that needs no Green function."""
