"""Logarithms in denominators, which sinks bring. No fit by powers of a logarithm follows 1/(log t + c).

Both sides are therefore multiplied by those denominators, scaled to degree 0, which changes no order.
"""

from collections import Counter
from dataclasses import replace
from functools import reduce
from operator import add, or_

import sympy

from verification.claims.claim import Claim
from verification.judge.growth import logarithms


def with_divisors(claim: Claim) -> Claim:
    """Return the claim with the denominators of its quantities among its quantities."""
    divisors = [one.divisor for one in claim.quantities.values() if one.divisor]
    return replace(claim, quantities={**claim.quantities, **{sympy.Symbol(d.label): d for d in divisors}})


def common_denominator(sides: sympy.Tuple, claim: Claim) -> sympy.Expr:
    return _product(reduce(or_, (_poles(side, claim) for side in sides)))


def _poles(expression: sympy.Expr, claim: Claim) -> Counter[sympy.Expr]:
    """Return the factors of a common denominator that have logarithms, each with its power."""
    if (quantity := claim.quantities.get(expression)) and quantity.divisor:
        return Counter([sympy.Symbol(quantity.divisor.label)])
    if expression.is_Add or expression.is_Mul:
        return reduce(or_ if expression.is_Add else add, (_poles(part, claim) for part in expression.args))
    if not (expression.is_Pow and expression.exp.is_Integer and logarithms(expression.base, claim)):
        return Counter()
    poles = _poles(expression.base, claim)
    if expression.exp < 0:
        poles = Counter([expression.base * _product(poles)])
    return Counter({factor: n * abs(int(expression.exp)) for factor, n in poles.items()})


def _product(poles: Counter[sympy.Expr]) -> sympy.Expr:
    return sympy.Mul(*(factor**n for factor, n in poles.items()))


def net_logarithms(expression: sympy.Expr, claim: Claim) -> int:
    """Return the power of the logarithm above the line, less that below it."""
    if (quantity := claim.quantities.get(expression)) and quantity.divisor:
        return quantity.growth.logarithms - quantity.divisor.growth.logarithms
    if expression.is_Pow and expression.exp.is_Integer:
        return net_logarithms(expression.base, claim) * int(expression.exp)
    if expression.is_Add or expression.is_Mul:
        return (max if expression.is_Add else sum)(net_logarithms(part, claim) for part in expression.args)
    return logarithms(expression, claim)
