"""From a claim to a verdict: which routes run, and how their findings are weighed."""

import re
import time
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from textwrap import shorten

import sympy

from verification.claims.claim import Claim
from verification.errors import InputError, UndecidedError
from verification.judge.constants import typed_values
from verification.judge.finding import Finding, Options
from verification.judge.growth import terms_beyond
from verification.judge.judgement import Judgement, Mending, Route, Verdict
from verification.judge.routes import identity, numerical, quadrature, rederivation, series
from verification.judge.sampling import route as sampling
from verification.judge.sides import with_constants


def judge(claim: Claim, options: Options) -> Judgement:
    """Return the verdict. Nothing that goes wrong in a derivation escapes: it makes the claim undecided."""
    started = time.perf_counter()
    decisive, findings = weigh(claim, options)
    verdict: Verdict = decisive.outcome
    notes = [claim.note] * bool(claim.note) + [note for finding in findings for note in finding.notes]
    notes += _beyond_the_order(claim)
    if verdict != "undecided":
        notes += dict.fromkeys(remark for one in claim.quantities.values() for remark in one.remarks())
    mending = None
    if claim.correction and verdict == "fail":
        corrected, second = weigh(claim.correction.claim, options)
        statement = claim.correction.claim.statement
        mending = Mending(claim.correction.changes, corrected.outcome, _routes(second), statement)
        if corrected.outcome == "pass":
            verdict = "erratum"
            notes += [note for note in corrected.notes if note not in notes]
            if [finding.outcome for finding in (*findings, *second)] != ["fail", "fail", "pass", "pass"]:
                notes.append("within this claim, only one route ran")
        else:
            notes.append(f"the stated correction does not pass: {corrected.detail}")
    elif claim.correction and verdict == "pass":
        notes.append("the printed form passes, so the stated correction is not needed")
    solved = decisive.constants if decisive.outcome != "fail" else {}
    return replace(
        unjudged(claim, decisive.detail, time.perf_counter() - started),
        verdict=verdict,
        evidence=decisive.evidence,
        derived=findings[0].derived,
        display=findings[0].display,
        witness=decisive.witness,
        unknowns={unknown.name: solved[unknown] for unknown in claim.unknowns if unknown in solved},
        notes=tuple(notes),
        routes=_routes(findings),
        correction=mending,
    )


def unjudged(claim: Claim, reason: str, seconds: float) -> Judgement:
    about = (claim.id, claim.title, claim.equations, claim.tables, claim.statement)
    return Judgement(*about, "undecided", "none", reason, seconds=seconds)


def weigh(claim: Claim, options: Options) -> tuple[Finding, list[Finding]]:
    """Return the finding that decides the claim as it stands, and those of all the routes that ran."""
    try:
        if claim.order is not None:
            decisive, findings = _weigh_asymptotic(claim, claim.order, options)
        else:
            exact = _attempt(identity.ROUTE, partial(identity.compare_exactly, claim, options))
            decisive, findings = _confirmed(claim, exact, partial(_identity_again, options), options)
        if decisive.outcome == "undecided" and sampling.is_needed(claim):
            decisive = _attempt(sampling.ROUTE, partial(sampling.compare_samples, claim, options))
            findings = [decisive]
        return decisive, findings
    except Exception as error:  # a defect in one derivation must not take the other claims with it
        crash = Finding("none", "undecided", "none", f"crashed with {type(error).__name__}: {error}")
        return crash, [crash]


def _identity_again(options: Options, claim: Claim) -> Finding | None:
    return quadrature.estimate_again(claim) or rederivation.compare_again(claim, options)


def _weigh_asymptotic(claim: Claim, order: int, options: Options) -> tuple[Finding, list[Finding]]:
    def extrapolated(judged: Claim, alone: bool = False) -> Finding:
        return _attempt(numerical.ROUTE, partial(numerical.extrapolate, judged, order, options, alone=alone))

    exact = _attempt(series.ROUTE, partial(series.compare_series, claim, order, options.brief))
    if exact.outcome == "pass" and (claim.unknowns or claim.decimals):
        # The formula was expanded for generic constants, and special ones can change its degrees.
        fixed = with_constants(claim, exact.constants)
        again = _attempt(series.ROUTE, partial(series.compare_series, fixed, order, options.brief))
        if again.outcome != "pass":
            reason = f"the constants that fit the expansion do not survive being put back: {again.detail}"
            doubt = replace(exact, outcome="undecided", detail=reason, constants={}, notes=())
            return doubt, [doubt]
    if exact.missing is not None:
        return _confirmed(claim, exact, extrapolated, options)
    second = extrapolated(claim, alone=True)
    if second.outcome == "undecided":
        return replace(second, detail=f"{exact.detail}; {second.detail}"), [exact, second]
    second = replace(
        second, notes=("nothing was compared exactly: the verdict rests on these directions alone",)
    )
    return second, [exact, second]


def _confirmed(
    claim: Claim, exact: Finding, second_route: Callable[[Claim], Finding | None], options: Options
) -> tuple[Finding, list[Finding]]:
    """The exact finding decides, unless the second route contradicts it."""
    constants = [*claim.unknowns, *(decimal.symbol for decimal in claim.decimals)]
    is_settled = exact.outcome != "undecided" and all(symbol in exact.constants for symbol in constants)
    is_wanted = is_settled and not options.brief
    second = second_route(with_constants(claim, exact.constants)) if is_wanted else None
    if second is None:
        return exact, [exact]
    if exact.outcome == "fail" and second.outcome == "pass":
        # There is no conflict if the second route confirms the derived form too.
        mended = with_constants(replace(claim, formula=claim.formula + exact.missing), exact.constants)
        if (again := second_route(mended)) and again.outcome == "pass":
            second = replace(second, outcome="undecided", detail="it cannot resolve so small a difference")
    if {exact.outcome, second.outcome} == {"pass", "fail"}:
        reason = f"the routes disagree: {exact.detail}, but {second.detail}"
        return Finding(exact.route, "undecided", "none", reason), [exact, second]
    return exact, [exact, second]


def _attempt(route: str, work: Callable[[], Finding]) -> Finding:
    try:
        return work()
    except (UndecidedError, InputError) as error:
        return Finding(route, "undecided", "none", str(error))


def _beyond_the_order(claim: Claim) -> list[str]:
    terms = [] if claim.order is None else list(terms_beyond(claim.formula, claim.order, claim))
    shown = shorten(str(sympy.Add(*terms).xreplace(typed_values(claim.decimals))), 160, placeholder=" ...")
    notes = [f"not judged, being beyond the order: {shown}"] if terms else []
    if claim.order is not None and re.search(r"\bO\(", claim.statement.formula):
        notes.append(
            f"O(...) only sets the order: the terms of degree {-claim.order - 1} may hold logarithms"
        )
    return notes


def _routes(findings: list[Finding]) -> tuple[Route, ...]:
    return tuple(Route(f.route, f.outcome, f.evidence, f.detail) for f in findings)
