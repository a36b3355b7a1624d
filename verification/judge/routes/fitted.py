"""Unknowns and decimals in a strip, where no series fixes them: a fit to the extrapolated coefficients.

Each direction, degree and power of the logarithm gives one linear equation, weighted by its measured error.
"""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from math import floor, inf, isfinite, log10

import sympy
from flint import arb, arb_mat, ctx

from verification.claims.claim import Claim
from verification.claims.positions import Direction
from verification.errors import UndecidedError
from verification.judge import decimals
from verification.judge.constants import typed_values
from verification.judge.extrapolation import Estimate, leading_coefficients
from verification.judge.finding import Finding, Witness
from verification.judge.growth import logarithms
from verification.judge.routes import ray
from verification.judge.routes.across_a_strip import in_more_shapes, shape
from verification.judge.routes.comparison import ONLY_THE_FORM
from verification.judge.routes.far_formula import Coefficients, far_coefficients
from verification.judge.sides import with_constants

#: The error at which the first direction is left, and each other.
_GOALS = (1e-12, 1e-9)
_BITS = 256
_FLOAT_ERROR = 1e-15


@dataclass(frozen=True)
class _Equation:
    """The `slopes` times the changes of the constants add up to the `estimate`."""

    slopes: list[arb]
    estimate: Estimate
    #: The error, as a fraction of the subject's leading coefficient.
    relative: float
    direction: Direction
    degree: int


def fit_constants(claim: Claim, order: int, chosen: Sequence[Direction]) -> Finding:
    """The claim has its closed forms put in."""
    factors = {constant: claim.formula.diff(constant) for constant in claim.constants}
    is_linear = not any(factor.has(*claim.constants, *claim.quantities) for factor in factors.values())
    if claim.subject.has(*factors) or not is_linear or any(one.divisor for one in claim.quantities.values()):
        raise UndecidedError(
            "without a series, an unknown or a decimal must be a factor of a term in the formula, "
            "and no logarithm may stand in a denominator"
        )
    guesses = {**dict.fromkeys(claim.unknowns, sympy.S.Zero), **typed_values(claim.decimals)}
    guessed = with_constants(claim, guesses)
    logs, degrees = logarithms(claim.subject - claim.formula, claim), ray.degrees_through(order, claim)

    def slopes_along(direction: Direction) -> dict[sympy.Symbol, Coefficients]:
        return {c: far_coefficients(f, claim, degrees, logs, direction) for c, f in factors.items()}

    slopes = [*map(slopes_along, chosen)]
    lowest = {c: min((n for there in slopes for n, _ in there[c]), default=order + 1) for c in factors}
    if late := [c for c, n in lowest.items() if n > order]:
        raise UndecidedError(f"{_name(late[0], claim)} stands only beyond the order")
    chosen = in_more_shapes(claim, chosen, max(Counter(lowest.values()).values()))
    slopes += map(slopes_along, chosen[len(slopes) :])
    start = min(lowest.values())
    with suppress(UndecidedError):  # the degrees above hold no constant
        if isinstance(above := ray.along(guessed, start - 1, chosen[0], True, ray.SHARPNESS), Finding):
            return above
    equations = [
        equation
        for one, there in zip(chosen, slopes, strict=True)
        for equation in _equations(
            guessed, range(start, order + 1), logs, one, [*there.values()], _GOALS[one is not chosen[0]]
        )
    ]
    return _concluded(claim, guesses, equations, order)


def _equations(
    claim: Claim, degrees: range, logs: int, direction: Direction, slopes: list[Coefficients], goal: float
) -> Iterator[_Equation]:
    order, best = degrees[-1], None
    prepared = replace(ray.Ray.of(claim, order, direction, alone=True), logs=logs)
    for samples in prepared.windows():
        with prepared.precision():
            power, size = prepared.leading_term(samples)
            fit = leading_coefficients(samples.ts, samples.residual, degrees[0], logs, count=len(degrees))
        if (
            any(abs(estimate.value) > ray.REFUTED_BEYOND * estimate.error for estimate in fit)
            and power > order
        ):
            power, size = order, size / (samples.ts[-1] * direction.shortest) ** (power - order)
        scale = size / direction.shortest**order
        relative = max(estimate.error for estimate in fit) / scale if scale else inf
        if isfinite(relative) and (best is None or relative < best[0]):
            best = relative, fit, scale, power
        if relative < goal:
            break
    if best is None:
        raise UndecidedError(f"along {direction}, the values do not reach the asymptotic regime")
    _, fit, scale, power = best
    if power > order:
        raise UndecidedError("the quantity vanishes through this order: raise it")
    for (n, k), estimate in zip(((n, k) for n in degrees for k in range(logs + 1)), fit, strict=True):
        # The powers of the logarithm in one degree are found together, and share their error.
        shared = fit[(n - degrees[0]) * (logs + 1) :][: logs + 1]
        error = max(_FLOAT_ERROR * scale, *(max(e.error, _FLOAT_ERROR * abs(e.value)) for e in shared))
        row = [slope.get((n, k), arb(0)) for slope in slopes]
        yield _Equation(row, replace(estimate, error=error), error / scale, direction, -n)


def _concluded(
    claim: Claim, guesses: Mapping[sympy.Symbol, sympy.Expr], equations: list[_Equation], order: int
) -> Finding:
    with ctx.workprec(_BITS):
        matrix = arb_mat([[slope / one.estimate.error for slope in one.slopes] for one in equations])
        right = arb_mat([[arb(one.estimate.value) / one.estimate.error] for one in equations])
        covariance = (matrix.transpose() * matrix).inv(nonstop=True)
        changes = covariance * matrix.transpose() * right
        misses = [float(miss) for miss in (right - matrix * changes).entries()]
    if not all(change.is_finite() and change.rad() < 1e-20 for change in changes.entries()):
        raise UndecidedError("the constants are not fixed one by one: write some of them as fractions")
    miss, worst = max(zip(misses, equations, strict=True), key=lambda pair: abs(pair[0]))
    if abs(miss) > ray.REFUTED_BEYOND:
        names = ", ".join(_name(constant, claim) for constant in claim.constants)
        left = f"{miss * worst.estimate.error:+.4g}"
        reason = f"no values of {names} fit: along {worst.direction}, the best leave {left} t^{worst.degree}"
        witness = Witness("the best fit", "the extrapolation", f"{left} t^{worst.degree}", worst.degree)
        return Finding(ray.ROUTE, "fail", "numerical", reason, witness=witness)
    found = {
        constant: (guesses[constant] + sympy.Float(changes[k, 0].str(30, radius=False), 30), error)
        for k, constant in enumerate(claim.constants)
        for error in [float(covariance[k, k].sqrt())]
    }
    excess = 0.0
    for decimal in claim.decimals:
        value, error = found[decimal.symbol]
        excess = max(excess, float(max(decimal.low - value, value - decimal.high)) / error)
        if excess > ray.REFUTED_BEYOND:
            shown = _rounded(value, error)
            witness = Witness(decimal.text, str(shown), f"{float(value - decimal.value):.3g}", worst.degree)
            return Finding(
                ray.ROUTE, "fail", "numerical", f"{decimal.text} should be {shown}", witness=witness
            )
    tolerance = ray.AGREES_WITHIN * max(one.relative for one in equations)
    first = ray.AGREES_WITHIN * max(
        one.relative for one in equations if one.direction is equations[0].direction
    )
    if (
        first > ray.SHARPNESS
        or tolerance > ray.SHARPNESS_BESIDE
        or max(abs(miss), excess) > ray.AGREES_WITHIN
    ):
        raise UndecidedError(f"the extrapolation is not sharp enough (its error is {tolerance:.0e})")
    values = {constant: _rounded(*pair) for constant, pair in found.items()}
    notes = [f"{_name(c, claim)} is fitted as {v}, by extrapolation" for c, v in values.items()]
    directions = list({str(one.direction): one.direction for one in equations}.values())
    distinct = len(equations) // len(directions) * len({shape(claim, one) for one in directions})
    notes += [ONLY_THE_FORM] * (distinct <= len(claim.unknowns))
    detail = ray.agreement(directions, order, tolerance)
    detail += f", {decimals.agreement(claim.decimals)}" * bool(claim.decimals)
    return Finding(ray.ROUTE, "pass", "numerical", detail, constants=values, notes=tuple(notes))


def _rounded(value: sympy.Float, error: float) -> sympy.Float:
    """Keep the digits that the tolerance leaves."""
    digits = floor(log10(abs(float(value)) / (ray.AGREES_WITHIN * error))) if value else 0
    return sympy.Float(str(sympy.Float(value, digits)), digits) if digits > 0 else sympy.Float(0)


def _name(constant: sympy.Symbol, claim: Claim) -> str:
    return next((decimal.text for decimal in claim.decimals if decimal.symbol == constant), constant.name)
