"""Asymptotic series: the ring in which the lattice formula gives them, and their written form."""
