"""From the findings on a claim and on its correction to a verdict."""

import time
from dataclasses import replace
from textwrap import shorten

import sympy

from lattice.lock import LOCK
from verification.claims.claim import Claim, Correction
from verification.judge import decimals
from verification.judge.constants import typed_values
from verification.judge.correction import unjudged_term
from verification.judge.extent import assumptions_of, scope_of
from verification.judge.finding import Finding, Options
from verification.judge.growth import is_within_remainder, terms_beyond
from verification.judge.judgement import Judgement, Mending, Route, Verdict
from verification.judge.weighing import weigh


def judge(claim: Claim, options: Options) -> Judgement:
    """Return the verdict. Nothing that goes wrong in a derivation escapes: it makes the claim undecided."""
    with LOCK:
        return _judged(claim, options)


def _judged(claim: Claim, options: Options) -> Judgement:
    started = time.perf_counter()
    claim = claim.seeded(options.seed, options.examples)
    decisive, findings = weigh(claim, options)
    shown = decisive
    verdict: Verdict = decisive.outcome
    notes = [claim.note] * bool(claim.note) + [note for one in (*findings, decisive) for note in one.notes]
    notes += claim.cautions
    if verdict != "undecided":
        notes += [remark for one in claim.quantities.values() for remark in one.remarks()]
    if decisive.witness and (decisive.witness.position or not claim.symbols):
        point = {sympy.Symbol(name): sympy.Rational(at) for name, at in decisive.witness.position.items()}
        notes += [remark for one in claim.quantities.values() for remark in one.remarks_at(point)]
    mending = None
    if claim.correction and verdict == "fail":
        mending, corrected, remarks = _mending(claim, claim.correction, findings, options)
        if mending.verdict == "pass":
            verdict, shown = "erratum", corrected
        notes += remarks
    elif claim.correction and verdict == "pass":
        notes.append("the printed form passes, so the stated correction is not needed")
    if claim.correction and verdict == "erratum":
        notes += [f"in the corrected form, {note}" for note in _beyond_the_order(claim.correction.claim)]
    else:
        notes += _beyond_the_order(claim)
    solved = decisive.constants if decisive.outcome != "fail" else {}
    derived, display = findings[0].derived, findings[0].display
    if derived is not None and decimals.is_long(derived):
        display = decimals.shown(derived, claim.decimals)
    standing = claim
    if claim.correction and verdict == "erratum":
        standing = claim.correction.claim.seeded(options.seed, options.examples)
    scope, scope_detail = scope_of(standing, None if shown.evidence == "none" else shown, findings)
    assumptions = assumptions_of(claim, is_derived=verdict != "undecided")
    if verdict == "erratum":
        assumptions |= assumptions_of(standing, is_derived=True)
    return replace(
        unjudged(claim, decisive.detail, time.perf_counter() - started),
        verdict=verdict,
        evidence=decisive.evidence,
        derived=derived,
        display=display,
        witness=decisive.witness,
        unknowns={unknown.name: solved[unknown] for unknown in claim.unknowns if unknown in solved},
        notes=tuple(dict.fromkeys(notes)),
        routes=_routes(findings),
        correction=mending,
        scope=scope,
        scope_detail=scope_detail,
        assumptions=assumptions,
    )


def _mending(
    claim: Claim, correction: Correction, refuting: list[Finding], options: Options
) -> tuple[Mending, Finding, list[str]]:
    """Return how the correction of a refuted claim fares, the deciding finding, and the notes."""
    decisive, findings = weigh(correction.claim, options)
    if (
        decisive.outcome == "pass"
        and (term := unjudged_term(claim, correction, decisive, options)) is not None
    ):
        advice = "raise the order" if claim.order is not None else "take positions where it counts"
        reason = f"its term {_shortened(term)} was not put to the test: {advice}"
        decisive = replace(decisive, outcome="undecided", detail=reason)
        findings = [replace(one, outcome="undecided", detail=reason) for one in findings[:1]]
    mending = Mending(correction.changes, decisive.outcome, _routes(findings), correction.claim.statement)
    if decisive.outcome != "pass":
        return mending, decisive, [f"the stated correction does not pass: {decisive.detail}"]
    is_confirmed = [one.outcome for one in (*refuting, *findings)] == ["fail", "fail", "pass", "pass"]
    alone = ["within this claim, only one route ran"] * (not is_confirmed)
    return mending, decisive, [*decisive.notes, *alone]


def unjudged(claim: Claim, reason: str, seconds: float) -> Judgement:
    about = (claim.id, claim.title, claim.equations, claim.tables, claim.statement)
    scope, scope_detail = scope_of(claim, None)
    undecided = Judgement(*about, "undecided", "none", reason, seconds=seconds)
    return replace(undecided, scope=scope, scope_detail=scope_detail, assumptions=claim.assumptions)


def _beyond_the_order(claim: Claim) -> list[str]:
    beyond = () if claim.order is None else terms_beyond(claim.formula, claim.order, claim)
    terms = [term for term in beyond if is_within_remainder(term, claim)]
    total = sympy.Add(*terms).xreplace(typed_values(claim.decimals))
    return [f"not judged, being beyond the order: {_shortened(total)}"] if terms else []


def _shortened(term: sympy.Expr) -> str:
    return shorten(str(term), 160, placeholder=" ...")


def _routes(findings: list[Finding]) -> tuple[Route, ...]:
    return tuple(Route(f.route, f.outcome, f.evidence, f.detail) for f in findings)
