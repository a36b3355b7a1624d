"""Which routes a claim takes, and how their findings are weighed against each other."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import sympy

from lattice.two_heights.reach import PAIR_ORDER
from verification.claims.claim import Claim, Piece
from verification.claims.region import on_piece
from verification.errors import InputError, UndecidedError
from verification.judge.constants import typed_values
from verification.judge.finding import Finding, Options
from verification.judge.growth import is_within_remainder, logarithms, terms_beyond
from verification.judge.routes import identity, numerical, quadrature, rederivation, series
from verification.judge.routes.cross_check import cross_check
from verification.judge.sampling import route as sampling
from verification.judge.scales import Scales, in_logarithms, in_scales, scales_of
from verification.judge.sides import is_undefined, with_constants
from verification.quantities.inputs import PAIR_CONSTANT

#: The finding that decides, and those of all the routes that ran.
Weighed = tuple[Finding, list[Finding]]


def weigh(claim: Claim, options: Options) -> Weighed:
    """Judge the claim as it stands, on its whole region. Whatever goes wrong makes it undecided."""
    try:
        claim = claim.seeded(options.seed, options.examples)
        weighed = _on_region(claim, options)
        if weighed[0].outcome == "undecided" and claim.samples is None and (scales := scales_of(claim)):
            return _with_scales(claim, scales, options)
        return weighed
    except Exception as error:  # a defect in one derivation must not take the other claims with it
        crash = Finding("none", "undecided", "none", f"crashed with {type(error).__name__}: {error}")
        return crash, [crash]


def _on_region(claim: Claim, options: Options) -> Weighed:
    decisive, findings = _where_generic(claim, options)
    for piece in claim.pieces:
        if decisive.outcome == "pass":
            decisive, further = _also_on(piece, claim, decisive, options)
            findings += further
        elif decisive.outcome == "undecided" and not claim.constants and claim.samples is None:
            there, further = _also_on(piece, claim, decisive, options)
            if there.outcome == "fail":
                decisive, findings = there, findings + further
    return decisive, findings


def _with_scales(claim: Claim, scales: Scales, options: Options) -> Weighed:
    fitted, findings = _on_region(in_logarithms(claim, scales), options)
    decisive = in_scales(claim, scales, fitted)
    if decisive.outcome == fitted.outcome:
        return decisive, [decisive if one is fitted else one for one in findings]
    if decisive.outcome == "fail":  # the decimal, taken as it is typed, shows where
        as_typed = with_constants(claim, {**fitted.constants, **typed_values(claim.decimals)})
        witness = _on_region(as_typed, options)[0].witness
        decisive = replace(decisive, outcome="fail" if witness else "undecided", witness=witness)
    return decisive, [decisive]


def _where_generic(claim: Claim, options: Options) -> Weighed:
    if claim.samples is not None and sampling.is_needed(claim):
        return _by_sampling(claim, options)
    if claim.order is not None:
        decisive, findings = _asymptotically(claim, claim.order, options)
    else:
        exact = _attempt(identity.ROUTE, partial(identity.compare_exactly, claim, options))
        decisive, findings = _confirmed(claim, exact, partial(identity_again, options), options)
    if decisive.outcome == "undecided" and sampling.is_needed(claim) and not sampling.has_series(claim):
        advice = _by_sampling(claim, options)[0].detail
        return replace(decisive, detail=f"{advice} ({decisive.detail})"), findings
    if decisive.outcome == "pass" and claim.unknowns and claim.subject.has(*claim.quantities):
        fixed = with_constants(claim, decisive.constants)
        if not (fixed.subject.has(*claim.quantities) or fixed.formula.has(*claim.quantities)):
            reason = "the unknowns fit only by removing every derived quantity, so nothing was compared"
            return Finding(decisive.route, "undecided", decisive.evidence, reason), findings
    return decisive, findings


def _by_sampling(claim: Claim, options: Options) -> Weighed:
    """Samples decide, as was asked; but not against the leading term, where the lattice derives one."""
    sampled = _attempt(sampling.ROUTE, partial(sampling.compare_samples, claim, options))
    if claim.order is None or options.brief or not sampling.has_series(claim):
        return sampled, [sampled]
    order = min(claim.order, PAIR_ORDER)
    leading = replace(claim, order=order, remainder=claim.remainder if order < PAIR_ORDER else None)
    exact = _attempt(series.ROUTE, partial(series.compare_series, leading, order, options))
    is_whole = claim.order == order and claim.remainder == leading.remainder
    if exact.outcome == "fail" and sampled.outcome != "fail":
        if f"define.{PAIR_CONSTANT}" in claim.texts:  # a measured value, which is meant as approximate
            caution = f"the samples cannot see it, but without them this claim fails: {exact.detail}"
            return replace(sampled, notes=(caution, *sampled.notes)), [sampled]
        coarse = replace(
            sampled, outcome="undecided", detail=f"too coarse to see it: {sampled.detail}", notes=()
        )
        return exact, [exact, coarse]
    if exact.outcome == "pass" and sampled.outcome == "fail":
        return _disagreement(exact, sampled), [exact, sampled]
    if exact.outcome == "pass" and sampled.outcome == "undecided" and is_whole:
        return exact, [exact, sampled]
    return sampled, [sampled]


def _also_on(piece: Piece, claim: Claim, passed: Finding, options: Options) -> Weighed:
    """Return the finding that stands once a further piece of the region is judged too."""
    place = f"where {piece.where}"
    try:
        there = on_piece(with_constants(claim, passed.constants), piece)
    except UndecidedError as error:
        return Finding(passed.route, "undecided", "none", f"{place}, {error}"), []
    if is_undefined(there.formula) or is_undefined(there.subject):
        return replace(
            passed, notes=(*passed.notes, f"not judged {place}: the formula is undefined there")
        ), []
    finding, findings = _where_generic(there, replace(options, may_be_empty=True))
    findings = [replace(one, detail=f"{place}, {one.detail}") for one in findings]
    if finding.outcome == "pass":
        return replace(passed, evidence=finding.evidence) if finding.evidence != "exact" else passed, findings
    put = ", ".join(f"{value} for {symbol}" for symbol, value in piece.values.items())
    witness = finding.witness
    if witness and (witness.position or not there.symbols):
        at = {symbol: int(witness.position[symbol.name]) for symbol in there.symbols}
        position = {s.name: str(piece.values.get(s, s).subs(at)) for s in claim.symbols}
        witness = replace(witness, position=position)
    return replace(finding, detail=f"{place} (putting {put}), {finding.detail}", witness=witness), findings


def identity_again(options: Options, claim: Claim) -> Finding | None:
    """Return what the second route finds of an identity, if it has one."""
    return (
        cross_check(claim) or quadrature.estimate_again(claim) or rederivation.compare_again(claim, options)
    )


def _asymptotically(claim: Claim, order: int, options: Options) -> Weighed:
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
    return _confirmed(claim, exact, second, options)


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
    second = replace(second, notes=(caution,))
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
    return _attempt(
        numerical.ROUTE, partial(numerical.extrapolate, claim, order, options, alone=alone, gap=gap)
    )


def _confirmed(
    claim: Claim, exact: Finding, second_route: Callable[[Claim], Finding | None], options: Options
) -> Weighed:
    """The exact finding decides, unless the second route contradicts it."""
    is_settled = exact.outcome != "undecided" and all(symbol in exact.constants for symbol in claim.constants)
    is_wanted = is_settled and not options.brief
    second = second_route(with_constants(claim, exact.constants)) if is_wanted else None
    if second is None:
        return exact, [exact]
    if exact.outcome == "fail" and second.outcome == "pass" and exact.missing is not None:
        # The gap is not zero where this route looks, so if both forms pass it is too coarse to tell.
        mended = with_constants(replace(claim, formula=claim.formula + exact.missing), exact.constants)
        if (again := second_route(mended)) and again.outcome == "pass":
            detail = f"the difference is below its tolerance, for the derived form fits too: {again.detail}"
            second = replace(second, outcome="undecided", detail=detail)
    if {exact.outcome, second.outcome} == {"pass", "fail"}:
        return _disagreement(exact, second), [exact, second]
    return exact, [exact, second]


def _disagreement(exact: Finding, second: Finding) -> Finding:
    return Finding(
        exact.route, "undecided", "none", f"the routes disagree: {exact.detail}, but {second.detail}"
    )


def _attempt(route: str, work: Callable[[], Finding]) -> Finding:
    try:
        return work()
    except (UndecidedError, InputError) as error:
        return Finding(route, "undecided", "none", str(error))
