"""Gathering the findings on a claim: every route that applies, on every part of its region."""

from collections.abc import Iterable
from dataclasses import replace

import sympy

from sandpile_lcft.errors import InputError, UndecidedError
from verification.claims.claim import Claim, Piece
from verification.claims.order import is_same_size
from verification.claims.region.whole import on_piece
from verification.judge.finding import Finding, Options
from verification.judge.routes.table import ROUTES, Case, Route
from verification.judge.rule import verdict_of
from verification.judge.sides import is_undefined, with_found


def weigh(claim: Claim, options: Options) -> Finding:
    """Return the finding that stands for the claim, apart from any correction."""
    return verdict_of(findings_on(claim, options))[1]


def findings_on(claim: Claim, options: Options) -> list[Finding]:
    """Whatever goes wrong makes the claim undecided."""
    try:
        return _on_region(claim.seeded(options.seed, options.examples), options)
    except Exception as error:  # a defect in one derivation must not take the other claims with it
        return [Finding("none", "undecided", "none", f"crashed with {type(error).__name__}: {error}")]


def run_routes(case: Case, routes: Iterable[Route] = ROUTES) -> list[Finding]:
    for route in routes:
        if not route.applies(case):
            continue
        try:
            finding = route.run(case)
        except (UndecidedError, InputError) as error:
            finding = Finding(route.name, "undecided", "none", str(error))
        if finding is not None:
            is_coarse = route.is_coarse or finding.is_coarse
            case.found.append(
                replace(finding, may_pass=route.may_pass, may_refute=route.may_refute, is_coarse=is_coarse)
            )
    return case.found


def _on_region(claim: Claim, options: Options) -> list[Finding]:
    findings = run_routes(Case(claim, options))
    if claim.base:
        findings = [replace(_placed(one, Piece(claim.base.where, {}), claim), part="") for one in findings]
    verdict, generic = verdict_of(findings)
    # A piece is judged for the constants that were found, and is not sampled only to be refuted.
    if verdict == "pass" or (verdict == "undecided" and not claim.constants and claim.samples is None):
        for piece in claim.pieces:
            findings += _on_piece(with_found(claim, generic), piece, options)
            if verdict_of(findings)[0] == "fail":
                break
    return findings


def _on_piece(claim: Claim, piece: Piece, options: Options) -> list[Finding]:
    place = f"where {piece.where}"
    try:
        there = on_piece(claim, piece)
    except UndecidedError as error:
        return [Finding("none", "undecided", "none", f"{place}, {error}", part=place)]
    if is_undefined(there.formula) or is_undefined(there.subject):
        note = f"not judged {place}: the formula is undefined there"
        return [Finding("none", "pass", "exact", note, notes=(note,), may_pass=True, part=place)]
    findings = [
        _placed(one, piece, claim) for one in run_routes(Case(there, replace(options, is_on_piece=True)))
    ]
    # What a pass has to say of the constants was said at the generic positions.
    findings = [replace(one, notes=()) if one.outcome == "pass" else one for one in findings]
    if claim.remainder and not is_same_size(claim.remainder, piece.values, there.symbols):
        reason = f"{place}, the O(...) has another size, and was not judged"
        findings.append(Finding("none", "undecided", "none", reason, part=f"the O(...) {place}"))
    return findings


def _placed(finding: Finding, piece: Piece, claim: Claim) -> Finding:
    """Return a finding on a piece, with its position in the claim's own coordinates."""
    place, witness = f"where {piece.where}", finding.witness
    if finding.outcome == "pass":
        return replace(finding, detail=f"{place}, {finding.detail}", part=place)
    moved = {symbol: sympy.sympify(piece.values.get(symbol, symbol)) for symbol in claim.symbols}
    at = {sympy.Symbol(name): sympy.Rational(n) for name, n in witness.position.items()} if witness else {}
    if witness and all(value.free_symbols <= at.keys() for value in moved.values()):
        witness = replace(witness, position={s.name: str(value.xreplace(at)) for s, value in moved.items()})
    base = claim.base.values if claim.base else {}
    typed = {symbol: base.get(symbol, symbol).xreplace(moved) for symbol in claim.symbols}
    put = ", ".join(f"{value} for {symbol}" for symbol, value in typed.items() if value != symbol)
    detail = f"{place} (putting {put}), {finding.detail}" if put else f"{place}, {finding.detail}"
    return replace(finding, detail=detail, part=place, witness=witness)


def as_typed(finding: Finding, claim: Claim) -> Finding:
    """Where a region lies at x < 0 alone, the claim has -x for x: turn a position and a series back."""
    if claim.base is None:
        return finding
    turned, witness = {symbol.name for symbol in claim.base.values}, finding.witness
    if witness:
        position = {
            name: str(-sympy.Rational(n)) if name in turned else n for name, n in witness.position.items()
        }
        witness = replace(witness, position=position)
    derived = None if finding.derived is None else finding.derived.xreplace(claim.base.values)
    return replace(finding, witness=witness, derived=derived, display=None)
