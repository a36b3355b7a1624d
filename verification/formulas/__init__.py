"""Formulas as people write them, and the algebra that decides whether two of them are equal."""
