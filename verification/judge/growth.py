"""How fast an expression can grow with the coordinates, read off its structure."""

from collections.abc import Iterator
from fractions import Fraction

import sympy

from verification.claims.claim import Claim


def degree(expression: sympy.Expr, claim: Claim) -> Fraction:
    """Return the degree if nothing cancels. Quantities and functions count as degree 0."""
    if expression in claim.symbols:
        return Fraction(1)
    if expression.is_Pow and expression.exp.is_Rational:
        return degree(expression.base, claim) * Fraction(expression.exp.p, expression.exp.q)
    parts = [degree(part, claim) for part in expression.args]
    if expression.is_Mul:
        return sum(parts, Fraction(0))
    return max(parts) if expression.is_Add or isinstance(expression, sympy.Abs) else Fraction(0)


def logarithms(expression: sympy.Expr, claim: Claim) -> int:
    """Return the highest power of the logarithm of the distance."""
    if quantity := claim.quantities.get(expression):
        return quantity.logarithms if quantity.symbols else 0
    if isinstance(expression, sympy.log):
        return int(not expression.free_symbols.isdisjoint(claim.symbols))
    if expression.is_Pow and expression.exp.is_Integer:
        return logarithms(expression.base, claim) * abs(int(expression.exp))
    parts = [logarithms(part, claim) for part in expression.args]
    return sum(parts) if expression.is_Mul else max(parts, default=0)


def terms_beyond(expression: sympy.Expr, order: Fraction | int, claim: Claim) -> Iterator[sympy.Expr]:
    """Yield the written terms that fall faster than degree -order, each with the factors around it."""
    if expression.is_Add:
        for term in expression.args:
            yield from terms_beyond(term, order, claim)
    elif degree(expression, claim) < -order:
        yield expression
    elif expression.is_Mul:
        for index, factor in enumerate(expression.args):
            if factor.is_Add:
                rest = sympy.Mul(*expression.args[:index], *expression.args[index + 1 :])
                yield from (rest * term for term in terms_beyond(factor, order + degree(rest, claim), claim))
