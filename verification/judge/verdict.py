"""Judging one claim: its findings, the verdict that the rule draws from them, and all that explains it."""

import time
from dataclasses import replace

import sympy

from sandpile_lcft.lock import LOCK
from verification.claims.claim import Claim
from verification.judge import decimals
from verification.judge.correction import findings_on_correction
from verification.judge.extent import assumptions_of, scope_of
from verification.judge.finding import Finding, Options
from verification.judge.growth import is_within_remainder, terms_beyond
from verification.judge.judgement import Judgement, Mending, Route
from verification.judge.rule import verdict_of
from verification.judge.sides import typed_values
from verification.judge.terms import shortened
from verification.judge.weighing import as_typed, findings_on


def judge(claim: Claim, options: Options) -> Judgement:
    """Return the verdict. Nothing that goes wrong in a derivation escapes: it makes the claim undecided."""
    with LOCK:
        return _judged(claim, options)


def _judged(claim: Claim, options: Options) -> Judgement:
    started = time.perf_counter()
    claim = claim.seeded(options.seed, options.examples)
    findings, of_correction = findings_on(claim, options), []
    if claim.correction and verdict_of(findings)[0] == "fail":
        of_correction = findings_on_correction(claim, claim.correction, options)
    verdict, decisive = verdict_of(findings, of_correction)
    # What stands in the end is the claim itself or, for an erratum, its correction.
    standing, shown, mending = claim, decisive, None
    notes = _notes(claim, findings, decisive)
    if claim.correction and of_correction:
        corrected = verdict_of(of_correction)[1]
        statement = claim.correction.claim.statement
        mending = Mending(claim.correction.changes, corrected.outcome, _routes(of_correction), statement)
        notes += _on_correction(findings, of_correction)
        if verdict == "erratum":
            standing, shown = claim.correction.claim.seeded(options.seed, options.examples), corrected

    elif claim.correction and verdict == "pass":
        notes.append("the printed form passes, so the stated correction is not needed")
    notes += [note if standing is claim else f"in the corrected form, {note}" for note in _beyond(standing)]
    solved = decisive.constants if decisive.outcome == "pass" else {}
    generic = [as_typed(one, claim) for one in findings if not one.part]
    source = next((one for one in generic if one.derived is not None), generic[-1])
    derived, display = source.derived, source.display
    if derived is not None and decimals.is_long(derived):
        display = decimals.shown(derived, claim.decimals)
    scope, scope_detail = scope_of(standing, None if shown.evidence == "none" else shown, findings)
    is_derived = verdict != "undecided"
    return replace(
        unjudged(claim, decisive.detail, time.perf_counter() - started),
        verdict=verdict,
        evidence=decisive.evidence,
        derived=derived,
        display=display,
        witness=as_typed(decisive, claim).witness,
        unknowns={unknown.name: solved[unknown] for unknown in claim.unknowns if unknown in solved},
        notes=tuple(dict.fromkeys(notes)),
        routes=_routes(findings),
        correction=mending,
        scope=scope,
        scope_detail=scope_detail,
        assumptions=assumptions_of(claim, is_derived) | assumptions_of(standing, is_derived),
    )


def _notes(claim: Claim, findings: list[Finding], decisive: Finding) -> list[str]:
    notes = [claim.note, *claim.cautions] if claim.note else [*claim.cautions]
    notes += [
        note for one in findings if one.outcome != "pass" or decisive.outcome == "pass" for note in one.notes
    ]
    lacking = [one.detail for one in findings if one.lacks_series]
    if lacking and decisive.evidence == "numerical" and decisive.outcome != "undecided":
        notes.append(
            f"not compared exactly, since {lacking[0]}: "
            "the verdict rests on these directions and this tolerance alone"
        )
    witness, failing = decisive.witness, None
    if witness and (witness.position or not claim.symbols):
        failing = {sympy.Symbol(name): sympy.Rational(at) for name, at in witness.position.items()}
    if decisive.outcome != "undecided":
        notes += [remark for one in claim.quantities.values() for remark in one.remarks(failing)]
    return notes


def _on_correction(findings: list[Finding], of_correction: list[Finding]) -> list[str]:
    corrected = verdict_of(of_correction)[1]
    if corrected.outcome != "pass":
        return [f"the stated correction does not pass: {corrected.detail}"]
    refuting = {one.route for one in findings if one.outcome == "fail"}
    passing = {one.route for one in of_correction if one.outcome == "pass" and not one.part}
    if len(refuting) > 1 and len(passing) > 1:
        return [*corrected.notes]
    if len({one.route for one in findings}) == len({one.route for one in of_correction}) == 1:
        return [*corrected.notes, "within this claim, only one route ran"]
    return [*corrected.notes, "within this claim, the second route did not settle both forms"]


def unjudged(claim: Claim, reason: str, seconds: float) -> Judgement:
    about = (claim.id, claim.title, claim.equations, claim.tables, claim.statement)
    scope, scope_detail = scope_of(claim, None)
    undecided = Judgement(*about, "undecided", "none", reason, seconds=seconds)
    return replace(
        undecided, notes=claim.cautions, scope=scope, scope_detail=scope_detail, assumptions=claim.assumptions
    )


def _beyond(claim: Claim) -> list[str]:
    beyond = () if claim.order is None else terms_beyond(claim.formula, claim.order, claim)
    terms = [term for term in beyond if is_within_remainder(term, claim)]
    total = sympy.Add(*terms).xreplace(typed_values(claim.decimals))
    return [f"not judged, being beyond the order: {shortened(total)}"] if terms else []


def _routes(findings: list[Finding]) -> tuple[Route, ...]:
    """A pass that could not have seen what another route refutes is shown as settling nothing."""
    refuted = {one.part for one in findings if one.outcome == "fail" and one.may_refute}
    return tuple(
        Route(one.route, "undecided", one.evidence, f"the difference is below its tolerance: {one.detail}")
        if one.outcome == "pass" and one.is_coarse and one.part in refuted
        else Route(one.route, one.outcome, one.evidence, one.detail)
        for one in findings
        if one.route != "none" or one.outcome != "pass"
    )
