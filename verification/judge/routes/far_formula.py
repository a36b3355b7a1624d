"""A formula's terms through some order, read off its values at an enormous distance.

Lattice values stop at a few hundred steps, where a term such as 1/(r + 10⁹)⁴ has not begun to show.
With no series to compare, the numerical route therefore judges these terms and not the formula itself.
"""

import sympy
from flint import arb, arb_mat, ctx

from verification.claims.claim import Claim
from verification.claims.positions import Direction
from verification.errors import UndecidedError
from verification.formulas.enclosure import enclose
from verification.judge.sides import generic_parameters

_DISTANCES = (10**100, 10**150)
_BITS_PER_DEGREE, _BITS = 700, 20_000
_NEGLIGIBLE = 1e-300
_KEPT_BITS = 320

#: The coefficient of log(t)^k / t^n, by (n, k).
Coefficients = dict[tuple[int, int], arb]


def in_t(coefficients: Coefficients, direction: Direction) -> sympy.Expr:
    """Return Σ c(n, k) log(t)^k / t^n, in the claim's symbols."""
    symbol, step = next(iter(direction.step.items()))
    t = (symbol - direction.times(0)[symbol]) / step
    return sympy.Add(*(_rational(c) * sympy.log(t) ** k / t**n for (n, k), c in coefficients.items()))


def far_coefficients(
    formula: sympy.Expr, claim: Claim, degrees: range, logarithms: int, direction: Direction
) -> Coefficients:
    """Return those for n in `degrees` that are not zero, as the formula has them along the direction."""
    basis = [(n, k) for n in degrees for k in range(logarithms + 1)]
    for bits in (min(_BITS_PER_DEGREE * (len(degrees) + 3), _BITS), _BITS):
        with ctx.workprec(bits):
            nearer, farther = (_fit(formula, claim, basis, direction, distance) for distance in _DISTANCES)
        if all(c.rad() < _NEGLIGIBLE for c in (*nearer, *farther)):
            break
    with ctx.workprec(_BITS):
        if all(abs(b) <= abs(a) * 1e-15 for a, b in zip(nearer, farther, strict=True)):
            return {}
        tolerance = max(abs(c).lower() for c in farther) * 1e-15
        if not all(abs(a - b) < tolerance for a, b in zip(nearer, farther, strict=True)):
            raise UndecidedError(
                "the formula has no steady terms in powers and logarithms through this order"
            )
        # What the two fits do not share is the trace of higher orders.
        return {term: b for term, a, b in zip(basis, nearer, farther, strict=True) if abs(a - b) < abs(b)}


def _fit(
    formula: sympy.Expr, claim: Claim, basis: list[tuple[int, int]], direction: Direction, distance: int
) -> list[arb]:
    parameters = generic_parameters(claim, sum(direction.step.values()))
    ts = [distance * (index + 1) + index for index in range(len(basis))]
    values = [enclose(formula, {**parameters, **direction.times(t)}, ctx.prec) for t in ts]
    if not all(isinstance(value, arb) and value.is_finite() for value in values):
        raise UndecidedError("the formula is not a finite real number at large distance")
    rows = [[arb(t).log() ** k / arb(t) ** n for n, k in basis] for t in ts]
    return arb_mat(rows).solve(arb_mat([[value] for value in values]), nonstop=True, algorithm="lu").entries()


def _rational(ball: arb) -> sympy.Rational:
    with ctx.workprec(_KEPT_BITS):
        mantissa, exponent = (+ball).mid().man_exp()
    return sympy.Integer(int(mantissa)) * sympy.Integer(2) ** int(exponent)
