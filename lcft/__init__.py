"""The theory: the staggered module at c = -2 and its correlators."""
