"""A claim with an order: by series as far as they go, and by extrapolation beside or beyond them."""

from dataclasses import replace
from functools import partial

import sympy

from verification.claims.claim import Claim
from verification.errors import InputError, UndecidedError
from verification.judge.confirmation import Weighed, attempt, confirmed
from verification.judge.finding import Finding, Options
from verification.judge.growth import is_within_remainder, logarithms, terms_beyond
from verification.judge.routes import exponential, numerical, series
from verification.judge.sampling import route as sampling


def asymptotically(claim: Claim, order: int, options: Options) -> Weighed:
    if exponential.is_needed(claim):
        finding = attempt(exponential.ROUTE, partial(exponential.refute_powers, claim, order))
        return finding, [finding]
    try:
        exact = series.compare_series(claim, order, options)
    except series.NoSeriesError as error:
        return _short_of_series(claim, order, str(error), options)
    except (UndecidedError, InputError) as error:
        # The fault lies with the formula. Its values can refute it, but a pass would hide a small error.
        exact = Finding(series.ROUTE, "undecided", "none", str(error))
        second = _extrapolated(claim, order, options, alone=True)
        reason = f"{exact.detail}; {second.detail}"
        undecided = replace(second, outcome="undecided", detail=reason)
        return second if second.outcome == "fail" else undecided, [exact, second]
    return _with_extrapolation(claim, order, exact, options)


def _with_extrapolation(claim: Claim, order: int, exact: Finding, options: Options) -> Weighed:
    gap = exact.missing if exact.outcome == "fail" and not claim.constants else None
    if gap is not None and not options.brief and not any(numerical.directions_showing(claim, gap)):
        reason = f"{exact.detail}, but no valid direction was found along which they do"
        return Finding(exact.route, "undecided", "none", reason), [exact]
    if sampling.is_needed(claim):  # there are no exact values, and so no second route
        return exact, [exact]
    second = partial(_extrapolated, order=series.order_reached(exact, order), options=options, gap=gap)
    return confirmed(claim, exact, second, options)


def _short_of_series(claim: Claim, order: int, why: str, options: Options) -> Weighed:
    """Compare exactly as far as the series go, and only then let extrapolation judge the rest."""
    bare = replace(claim, remainder=None)
    for lower in range(order - (claim.remainder is None), -1, -1):
        try:
            exact = series.compare_series(replace(bare, order=lower), lower, options)
        except (UndecidedError, InputError):
            continue
        if exact.outcome == "fail" or lower == order:
            decisive, findings = _with_extrapolation(bare, lower, exact, options)
            return _held_to_remainder(claim, order, decisive, why), findings
        break
    lacking = Finding(series.ROUTE, "undecided", "none", why)
    second = _extrapolated(claim, order, options, alone=True)
    caution = (
        f"not compared exactly, since {why}: the verdict rests on these directions and this tolerance alone"
    )
    if second.outcome == "undecided":
        return replace(second, detail=f"{why}; {second.detail}"), [lacking, second]
    second = replace(second, notes=(caution, *second.notes))
    return _held_to_remainder(claim, order, second, why), [lacking, second]


def _held_to_remainder(claim: Claim, order: int, finding: Finding, why: str) -> Finding:
    """With no series of the next degree, an O(...) passes only if it allows all that can stand there."""
    if finding.outcome != "pass" or claim.remainder is None:
        return finding
    terms = terms_beyond(claim.formula, order, claim)
    size = (-order - 1, max(logarithms(side, claim) for side in (claim.subject, claim.formula)))
    if size <= (claim.remainder.degree, claim.remainder.logarithms) and all(
        is_within_remainder(t, claim) for t in terms
    ):
        return finding
    reason = f"{finding.detail}, but O(...) was not judged, since {why}: give --order {order} in its place"
    return replace(finding, outcome="undecided", detail=reason)


def _extrapolated(
    claim: Claim, order: int, options: Options, alone: bool = False, gap: sympy.Expr | None = None
) -> Finding:
    if sampling.is_needed(claim):
        return Finding(numerical.ROUTE, "undecided", "none", "there are no exact values to extrapolate")
    return attempt(
        numerical.ROUTE, partial(numerical.extrapolate, claim, order, options, alone=alone, gap=gap)
    )
