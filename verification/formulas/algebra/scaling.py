"""How expressions behave when all coordinates are multiplied by one large factor t."""

from collections.abc import Collection
from fractions import Fraction

import sympy
from flint import fmpq, fmpq_mpoly

from verification.formulas.algebra.ring import Ring

Symbols = Collection[sympy.Symbol]


def degree(expression: sympy.Expr, symbols: Symbols) -> Fraction:
    """Return the power of t if nothing cancels. Functions count as degree 0, but sin(1/t) as -1."""
    if expression in symbols:
        return Fraction(1)
    if expression.is_Pow and expression.exp.is_Rational:
        return degree(expression.base, symbols) * Fraction(expression.exp.p, expression.exp.q)
    parts = [degree(part, symbols) for part in expression.args]
    if isinstance(expression, sympy.sin | sympy.tan | sympy.sinh | sympy.tanh):
        return min(parts[0], Fraction(0))
    if expression.is_Mul:
        return sum(parts, Fraction(0))
    return max(parts) if expression.is_Add or isinstance(expression, sympy.Abs) else Fraction(0)


def in_powers_of_log(ring: Ring, symbols: Symbols, polynomial: fmpq_mpoly) -> list[fmpq_mpoly] | None:
    """Return c0, c1, ... such that t turns a polynomial of degree 0 into c0 + c1 log t + ..., or None.

    There are none if a logarithm of the coordinates stands inside another function, as in sqrt(log r).

    >>> from verification.formulas.algebra.ring import Generator
    >>> x, y = sympy.symbols("x y")
    >>> ring = Ring(4)
    >>> log_x, log_y = (ring.adjoin(Generator(sympy.log(s))) for s in (x, y))
    >>> [ring.to_sympy(c) for c in in_powers_of_log(ring, [x, y], log_x**2 - log_y**2)]
    [log(x)**2 - log(y)**2, 2*log(x) - 2*log(y)]
    """
    rates = {}
    for index, generator in ring.used(polynomial).items():
        logarithms = [log for log in generator.expression.atoms(sympy.log) if log.has(*symbols)]
        if logarithms and logarithms != [generator.expression]:
            return None
        if logarithms:
            rates[index] = fmpq(*degree(logarithms[0].args[0], symbols).as_integer_ratio())
    coefficients: list[fmpq_mpoly] = []
    while not polynomial.is_zero():
        coefficients.append(polynomial)
        slopes = (polynomial.derivative(index) * rate for index, rate in rates.items())
        polynomial = sum(slopes, ring.constant(0)) / len(coefficients)
    return coefficients
