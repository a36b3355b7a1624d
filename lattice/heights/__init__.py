"""Probabilities of heights: one above 1, or several that are near, on a boundary or distant."""
