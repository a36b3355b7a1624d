"""Unknowns and decimals, fitted to the coefficients of all directions at once by least squares.

Each coefficient of the residual gives one equation, weighted by its measured error.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from random import Random

import sympy
from flint import arb, arb_mat, ctx

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.formulas.richardson import Estimate
from verification.judge.extrapolation.along import Constants
from verification.judge.extrapolation.ray import Ray
from verification.judge.terms import is_linear
from verification.judge.tolerances import AGREES_WITHIN, NO_CHANGE, REFUTED_BEYOND

_BITS, _KEPT_BITS = 1024, 200
#: The step of the difference quotients.
_NUDGE = Fraction(1, 2**130)
_MOST_STEPS, _MOST_HALVINGS = 20, 12
#: What is known of an unknown beforehand. It only keeps the equations solvable where the values say nothing.
_WIDEST = 1e60
#: Where Newton's method starts for every unknown, if the claim is not linear in them.
_STARTS = (Fraction(31, 29), Fraction(-23, 29), Fraction(67, 29), Fraction(7, 29))


@dataclass(frozen=True)
class Fit:
    values: Constants
    #: The error of each constant with the others free to change, and with the others held.
    errors: dict[sympy.Symbol, float]
    errors_alone: dict[sympy.Symbol, float]
    #: The coefficient that is left farthest from zero.
    worst: tuple[Ray, Estimate]

    @property
    def agrees(self) -> bool:
        return self.worst[1].errors_from_zero <= AGREES_WITHIN


def starting_values(claim: Claim) -> Iterator[Constants]:
    """Yield one set of values if the claim is linear in its unknowns, which then have one best fit."""
    typed = {one.symbol: Fraction(one.value.p, one.value.q) for one in claim.decimals}
    for turn in range(1 if is_linear(claim, claim.unknowns) else len(_STARTS) + 1):
        # Unequal values, since equal ones may make terms cancel. The last start mixes the others.
        starts = [_STARTS[turn if turn < len(_STARTS) else k % 2] for k in range(len(claim.unknowns))]
        yield typed | {u: starts[k] * Fraction(k + 10, 10) for k, u in enumerate(claim.unknowns)}


def nudged(values: Constants, symbol: sympy.Symbol) -> Constants:
    return {**values, symbol: values[symbol] + _NUDGE}


def best_fit(claim: Claim, rays: Sequence[Ray], values: Constants) -> Fit:
    """Go downhill from these values by the method of Gauss and Newton."""
    widths = {one.symbol: float(one.high - one.low) for one in claim.decimals}
    priors = [widths.get(symbol, _WIDEST) for symbol in values]
    has_fixed_slopes, slopes, found = is_linear(claim, claim.constants), None, _read(rays, values)
    with ctx.workprec(_BITS):
        for _ in range(_MOST_STEPS):
            if slopes is None or not has_fixed_slopes:
                slopes = [_change(found, _read(rays, nudged(values, c)), _NUDGE) for c in values]
            rows = arb_mat([_weighted(slope, found) for slope in slopes])
            normal = rows * rows.transpose()
            for k, prior in enumerate(priors):
                normal[k, k] += 1 / arb(prior) ** 2
            covariance = normal.mid().inv(nonstop=True)
            residual = arb_mat([_weighted([one.value for _, one in found], found)]).transpose()
            step = covariance * rows * residual
            if all(abs(entry) < NO_CHANGE for entry in (rows.transpose() * step).entries()):
                break
            values, found = _stepped(rays, values, step.entries())
        errors = {c: float(covariance[k, k].sqrt()) for k, c in enumerate(values)}
        alone = {c: float(1 / normal[k, k].sqrt()) for k, c in enumerate(values)}
    return Fit(values, errors, alone, max(found, key=lambda pair: pair[1].errors_from_zero))


def no_values_fit(claim: Claim, rays: Sequence[Ray], fit: Fit) -> bool:
    """Tell whether the values lie outside all that the formula can give, whatever its constants.

    Newton's method may miss a fit, so its failure shows nothing unless the claim is linear. Otherwise
    constants are drawn at random until the coefficients that they give span nothing new.
    """
    if fit.worst[1].errors_from_zero <= REFUTED_BEYOND or is_linear(claim, claim.constants):
        return fit.worst[1].errors_from_zero > REFUTED_BEYOND
    found, random = _read(rays, fit.values), Random(0)
    basis: list[arb_mat] = []
    idle = 0
    with ctx.workprec(_BITS), suppress(UndecidedError):
        while idle < 3 and len(basis) < len(found):
            column = _weighted(_change(found, _read(rays, _drawn(claim, random)), Fraction(1)), found)
            rest = _outside(arb_mat([column]), basis)
            length = (rest * rest.transpose())[0, 0].sqrt()
            idle = idle + 1 if length < NO_CHANGE else 0
            basis += [] if idle else [(rest / length).mid()]
        left = _outside(arb_mat([_weighted([one.value for _, one in found], found)]), basis)
        return idle > 0 and any(abs(entry) > REFUTED_BEYOND for entry in left.entries())
    return False


def _drawn(claim: Claim, random: Random) -> Constants:
    unknowns = {unknown: Fraction(10 ** random.uniform(-2, 2)) for unknown in claim.unknowns}
    typed = {
        one.symbol: one.low + (one.high - one.low) * random.randint(0, 997) / 997 for one in claim.decimals
    }
    return unknowns | {symbol: Fraction(value.p, value.q) for symbol, value in typed.items()}


def _outside(vector: arb_mat, basis: list[arb_mat]) -> arb_mat:
    for unit in basis:
        vector = (vector - unit * (vector * unit.transpose())[0, 0]).mid()
    return vector


Reading = list[tuple[Ray, Estimate]]


def _read(rays: Sequence[Ray], values: Constants) -> Reading:
    return [(ray, one) for ray in rays for one in ray.read(ray.sides, values)]


def _change(before: Reading, after: Reading, step: Fraction) -> list[arb]:
    pairs = zip(before, after, strict=True)
    return [(new.value - old.value) * step.denominator / step.numerator for (_, old), (_, new) in pairs]


def _weighted(column: list[arb], found: Reading) -> list[arb]:
    return [(entry / one.error).mid() for entry, (_, one) in zip(column, found, strict=True)]


def _stepped(rays: Sequence[Ray], values: Constants, step: list[arb]) -> tuple[Constants, Reading]:
    """Shorten the step until the formula is defined at its end."""
    for halvings in range(_MOST_HALVINGS if all(entry.is_finite() for entry in step) else 0):
        moved = {c: values[c] - _fraction(entry) / 2**halvings for c, entry in zip(values, step, strict=True)}
        with suppress(UndecidedError):
            return moved, _read(rays, moved)
    raise UndecidedError("the fit of the constants does not converge")


def _fraction(ball: arb) -> Fraction:
    with ctx.workprec(_KEPT_BITS):
        mantissa, exponent = (+ball).mid().man_exp()
    if abs(exponent) > _BITS:
        return Fraction(0) if exponent < 0 else Fraction(int(mantissa))
    return int(mantissa) * Fraction(2) ** int(exponent)
