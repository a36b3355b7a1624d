"""Which routes a claim takes, and how their findings are weighed against each other."""

from dataclasses import replace
from functools import partial

from lattice.two_heights.reach import PAIR_ORDER
from verification.claims.claim import Claim, Piece
from verification.claims.order import is_same_size
from verification.claims.region import on_piece
from verification.errors import UndecidedError
from verification.judge.asymptotic import asymptotically
from verification.judge.confirmation import Weighed, attempt, confirmed, disagreement
from verification.judge.constants import typed_values
from verification.judge.finding import Finding, Options
from verification.judge.routes import identity, quadrature, rederivation, series
from verification.judge.routes.cross_check import cross_check
from verification.judge.sampling import route as sampling
from verification.judge.scales import Scales, in_logarithms, in_scales, scales_of
from verification.judge.sides import is_undefined, with_constants
from verification.quantities.inputs import PAIR_CONSTANT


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
        decisive, findings = asymptotically(claim, claim.order, options)
    else:
        exact = attempt(identity.ROUTE, partial(identity.compare_exactly, claim, options))
        decisive, findings = confirmed(claim, exact, partial(identity_again, options), options)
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
    sampled = attempt(sampling.ROUTE, partial(sampling.compare_samples, claim, options))
    if claim.order is None or options.brief or not sampling.has_series(claim):
        return sampled, [sampled]
    order = min(claim.order, PAIR_ORDER)
    leading = replace(claim, order=order, remainder=claim.remainder if order < PAIR_ORDER else None)
    exact = attempt(series.ROUTE, partial(series.compare_series, leading, order, options))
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
        return disagreement(exact, sampled), [exact, sampled]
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
    remainder = claim.remainder
    if finding.outcome == "pass" and remainder and not is_same_size(remainder, piece.values, there.symbols):
        finding = replace(
            finding, outcome="undecided", detail="the O(...) has another size, and was not judged"
        )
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
