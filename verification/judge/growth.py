"""How fast an expression can grow with the coordinates, read off its structure."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil

import sympy
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from verification.claims.claim import Claim
from verification.formulas.algebra.scaling import degree


def logarithms(expression: sympy.Expr, claim: Claim) -> int:
    """Return the highest power of the logarithm of the distance."""
    if quantity := claim.quantities.get(expression):
        return quantity.growth.logarithms if quantity.symbols else 0
    if isinstance(expression, sympy.log):
        return int(not expression.free_symbols.isdisjoint(claim.symbols))
    if expression.is_Pow and expression.exp.is_Rational:
        return ceil(logarithms(expression.base, claim) * abs(expression.exp.p) / expression.exp.q)
    parts = [logarithms(part, claim) for part in expression.args]
    return sum(parts) if expression.is_Mul else max(parts, default=0)


def oscillates(expression: sympy.Basic, claim: Claim) -> bool:
    """Tell whether it holds a wave whose phase grows with the distance."""
    phases = [wave.args[0] for wave in expression.atoms(TrigonometricFunction)]
    phases += [wave.args[0] for wave in expression.atoms(sympy.exp) if wave.has(sympy.I)]
    phases += [
        one.exp for one in expression.atoms(sympy.Pow) if one.base.is_number and not one.base.is_positive
    ]
    return any(degree(phase, claim.symbols) > 0 for phase in phases)


def terms_beyond(expression: sympy.Expr, order: Fraction | int, claim: Claim) -> Iterator[sympy.Expr]:
    """Yield the written terms that fall faster than degree -order, each with the factors around it."""
    if expression.is_Add:
        for term in expression.args:
            yield from terms_beyond(term, order, claim)
    elif degree(expression, claim.symbols) < -order:
        yield expression
    elif expression.is_Mul:
        for index, factor in enumerate(expression.args):
            if factor.is_Add:
                rest = sympy.Mul(*expression.args[:index], *expression.args[index + 1 :])
                yield from (
                    rest * term for term in terms_beyond(factor, order + degree(rest, claim.symbols), claim)
                )


def is_within_remainder(term: sympy.Expr, claim: Claim) -> bool:
    """Tell whether the claim's O(...) covers a term, by its degree and its highest possible logarithm."""
    size = degree(term, claim.symbols), logarithms(term, claim)
    return claim.remainder is None or size <= (claim.remainder.degree, claim.remainder.logarithms)
