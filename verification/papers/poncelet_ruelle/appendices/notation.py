"""Notation of the appendices, as functions: a claim then holds no numbers but those of the paper."""

from typing import Any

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


def summed_integrand(cp: Any, cm: Any, c2: Any, t1: Any, t2: Any) -> sympy.Expr:
    """Sum the integrand of G(1, m) G(p, q + m) - G(0, m) G(p - 1, q + m) over m >= 0, as in (A.28).

    By (A.2), G(p, q) has the integrand t^q cos pα, up to a factor that all terms share. The arguments
    are cos pα₁, cos (p - 1)α₁, cos α₂, t₁ and t₂.
    """

    def term(m: int) -> sympy.Expr:
        return (t2**m * c2) * (t1**m * cp) - t2**m * (t1**m * cm)

    return term(0) / (1 - sympy.cancel(term(1) / term(0)))


CLOSED_FORMS = (root_at, t_at, summed_integrand)
