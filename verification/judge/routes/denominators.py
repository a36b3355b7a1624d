"""Logarithms in denominators, which sinks bring. No fit by powers of a logarithm follows 1/(log t + c).

Both sides are therefore multiplied by those denominators, scaled to degree 0, which changes no order.
"""

from collections import Counter
from dataclasses import dataclass, replace
from functools import reduce
from operator import add, or_

import sympy

from verification.claims.claim import Claim
from verification.formulas.algebra.scaling import degree
from verification.judge.growth import logarithms
from verification.judge.sides import open_quantities


@dataclass(frozen=True)
class Clearing:
    #: The claim, with the divisors among its quantities.
    claim: Claim
    #: The factors to multiply by: those that are written out, and those that hold quantities.
    written: sympy.Expr
    derived: sympy.Expr
    #: The highest power of the logarithm in either side, once it is multiplied.
    logarithms: int


def clearing(claim: Claim) -> Clearing:
    residual, one = sympy.Add(claim.subject, -claim.formula, evaluate=False), sympy.S.One
    divisors = [divisor for symbol in open_quantities(claim) if (divisor := claim.quantities[symbol].divisor)]
    if not divisors:
        return Clearing(claim, one, one, logarithms(residual, claim))
    claim = replace(claim, quantities={**claim.quantities, **{sympy.Symbol(d.label): d for d in divisors}})
    product = _product(_poles(residual, claim))
    written, derived = product.as_independent(*claim.quantities, as_Add=False)
    scale = claim.symbols[0] ** sympy.Rational(degree(written, claim.symbols))
    return Clearing(
        claim, written / scale, derived, net_logarithms(residual, claim) + net_logarithms(product, claim)
    )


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
        return quantity.logarithms - quantity.divisor.logarithms
    if expression.is_Pow and expression.exp.is_Integer:
        return net_logarithms(expression.base, claim) * int(expression.exp)
    if expression.is_Add or expression.is_Mul:
        return (max if expression.is_Add else sum)(net_logarithms(part, claim) for part in expression.args)
    return logarithms(expression, claim)
