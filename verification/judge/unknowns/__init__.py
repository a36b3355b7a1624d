"""Solving for the unknowns of a claim, and for the exact values that its decimals stand for."""
