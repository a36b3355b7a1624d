"""What a fit shows of a claim's unknowns and decimals: that none fit, or that each is resolved."""

from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import floor, log10

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.judge import decimals
from verification.judge.extrapolation.along import Constants
from verification.judge.extrapolation.fitting import Fit, best_fit, no_values_fit, starting_values
from verification.judge.extrapolation.ray import Ray, RefutedError
from verification.judge.extrapolation.spread import shape
from verification.judge.finding import ONLY_THE_FORM, Finding, Options, Witness
from verification.judge.tolerances import (
    AGREES_WITHIN,
    REFUTED_BEYOND,
    UNKNOWN_RESOLVED,
)


def fitted(claim: Claim, rays: list[Ray], values: Constants, is_first: bool) -> Fit:
    """Return the best fit, having tried every start the first time; or raise if that refutes the claim."""
    fits = []
    for start in starting_values(claim) if is_first else [values]:
        with suppress(UndecidedError):
            fits.append(best_fit(claim, rays, start))
    if not fits:
        raise UndecidedError("the fit of the constants does not converge")
    fit = min(fits, key=lambda one: max(one.worst[1].errors_from_zero, AGREES_WITHIN))
    ray, worst = fit.worst
    if no_values_fit(claim, rays, fit):
        names = ", ".join(_name(constant, claim) for constant in claim.constants)
        left = f"{float(worst.value):+.4g} t^{-worst.power}"
        reason = f"no values of {names} fit: along {ray.direction}, the best leave {left}"
        if claim.unknowns and ray.along.is_complex:
            raise UndecidedError(f"{reason}, but only real values are tried: write a complex one as A + I B")
        raise RefutedError(reason, Witness("the best fit", "the extrapolation", left, -worst.power))
    for decimal in claim.decimals if fit.agrees else ():
        value, error = fit.values[decimal.symbol], fit.errors[decimal.symbol]
        if max(decimal.low - value, value - decimal.high) > REFUTED_BEYOND * error:
            shown = str(_rounded(value, error))
            witness = Witness(decimal.text, shown, f"{float(value - decimal.value):.3g}", -ray.start)
            raise RefutedError(f"{decimal.text} should be {shown}", witness)
    return fit


def with_constants(passed: Finding, claim: Claim, rays: list[Ray], fit: Fit, options: Options) -> Finding:
    """Each constant must be resolved, and the unknowns must have no other values that fit."""
    for decimal in claim.decimals:
        value, error = fit.values[decimal.symbol], fit.errors_alone[decimal.symbol]
        if not options.is_on_piece and REFUTED_BEYOND * error > decimal.high - decimal.low:
            raise UndecidedError(
                f"the last digit of {decimal.text} is not resolved: changing it would not be seen"
            )
        if max(decimal.low - value, value - decimal.high) > AGREES_WITHIN * error:
            raise UndecidedError(
                f"the best fit has {float(value):.12g} for {decimal.text}, but does not refute it"
            )
    for unknown in claim.unknowns:
        bound = UNKNOWN_RESOLVED / AGREES_WITHIN * max(abs(float(fit.values[unknown])), 1)
        if not fit.errors_alone[unknown] < bound:
            raise UndecidedError(
                f"{unknown} is not resolved: changing it would not be seen through this order"
            )
        if not fit.errors[unknown] < bound:
            raise UndecidedError(f"{unknown} is not fixed apart from the other constants: give some a value")
    for start in list(starting_values(claim))[1:]:
        _require_the_same(claim, rays, fit, start)
    rounded = {c: _rounded(fit.values[c], fit.errors[c]) for c in claim.constants}
    values = {unknown: rounded[unknown] for unknown in claim.unknowns}
    errors = {c: AGREES_WITHIN * fit.errors[c] for c in claim.constants}
    notes = [
        f"{_name(c, claim)} is fitted as {rounded[c]} ± {errors[c]:.0e}, by extrapolation"
        for c in claim.constants
        if c in claim.unknowns or fit.errors[c] < 2 * fit.errors_alone[c]
    ]
    if len({shape(claim, ray.direction) for ray in rays}) * len(rays[0].estimates) <= len(claim.unknowns):
        notes.append(ONLY_THE_FORM)
    detail = f"{passed.detail}, {decimals.agreement(claim.decimals)}" if claim.decimals else passed.detail
    measured = {c: (sympy.Rational(fit.values[c]), sympy.Rational(errors[c])) for c in claim.unknowns}
    return replace(passed, detail=detail, constants=values, measured=measured, notes=tuple(notes))


def _require_the_same(claim: Claim, rays: list[Ray], fit: Fit, start: Constants) -> None:
    try:
        other = best_fit(claim, rays, start)
    except UndecidedError:
        return
    for unknown in claim.unknowns if other.agrees else ():
        first, second = fit.values[unknown], other.values[unknown]
        if abs(first - second) > REFUTED_BEYOND * fit.errors[unknown]:
            raise UndecidedError(f"underdetermined: {unknown} = {float(first):.9g} or {float(second):.9g}")


def significant(claim: Claim, fit: Fit) -> Constants:
    """Return the values, with 0 for each unknown that agrees with it."""
    zeros = [u for u in claim.unknowns if abs(fit.values[u]) <= AGREES_WITHIN * fit.errors[u]]
    return {**fit.values, **dict.fromkeys(zeros, Fraction(0))}


def _rounded(value: Fraction, error: float) -> sympy.Float:
    """Keep the digits that the tolerance leaves."""
    digits = floor(log10(abs(value) / (AGREES_WITHIN * error))) if value else 0
    if digits < 1:
        return sympy.Float(0)
    return sympy.Float(str(sympy.Float(sympy.Rational(value), digits)), digits)


def _name(constant: sympy.Symbol, claim: Claim) -> str:
    return next((decimal.text for decimal in claim.decimals if decimal.symbol == constant), constant.name)
