"""Notation of the appendices, as functions: a claim then holds no numbers but those of the paper."""

import sympy


def is_origin(x: int, y: int = 0) -> int:
    """Return Kronecker's δ, given the difference of two sites or of two nodes."""
    return int(x == y == 0)


def is_positive(x: int) -> int:
    return int(x > 0)


def root_at(n: sympy.Expr) -> sympy.Expr:
    """Return √(y² - 1) at α = 1/n, where y = 2 - cos α as after (A.2)."""
    return sympy.sqrt((2 - sympy.cos(1 / n)) ** 2 - 1)


def t_at(n: sympy.Expr) -> sympy.Expr:
    """Return t = y - √(y² - 1) at α = 1/n."""
    return 2 - sympy.cos(1 / n) - root_at(n)


FUNCTIONS = (is_origin, is_positive)
CLOSED_FORMS = (root_at, t_at)
