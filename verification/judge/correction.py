"""Whether a correction that passes was itself put to the test."""

import re
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import starmap

import sympy

from verification.claims.claim import Claim, Correction
from verification.judge.finding import Finding, Options
from verification.judge.rule import verdict_of
from verification.judge.sides import with_constants
from verification.judge.terms import all_terms, doubled, inner_terms, shortened
from verification.judge.weighing import findings_on, weigh


def findings_on_correction(claim: Claim, correction: Correction, options: Options) -> list[Finding]:
    """That each term which it writes is put to the test is one more part of a correction."""
    findings = findings_on(correction.claim, options)
    verdict, passed = verdict_of(findings)
    if verdict == "pass" and (term := unjudged_term(claim, correction, passed, options)) is not None:
        advice = "raise the order" if claim.order is not None else "take positions where it counts"
        reason = f"its term {shortened(term)} was not put to the test: {advice}"
        findings.append(Finding(passed.route, "undecided", passed.evidence, reason, part="the new terms"))
    return findings


def unjudged_term(
    claim: Claim, correction: Correction, passed: Finding, options: Options
) -> sympy.Expr | None:
    """Return a term that the correction writes, but that could be doubled and still pass.

    Moving a wrong term beyond the order mends nothing. One number or sign may multiply several terms,
    though, and then it is judged if any of them is.
    """
    corrected = correction.claim
    fixed = with_constants(corrected, passed.constants)
    # Decimals are different symbols in the two readings, so both go by their text.
    old, new = ({d.symbol: sympy.Symbol(d.text) for d in one.decimals} for one in (claim, corrected))
    values = {new.get(symbol, symbol): value for symbol, value in passed.constants.items()}
    # Constants that are not known exactly are fitted again.
    if passed.evidence == "numerical" or any(one not in passed.constants for one in corrected.constants):
        fixed, values = corrected, {text: symbol for symbol, text in new.items()}
    sides = {name: getattr(corrected, name).xreplace(new) for name in ("subject", "formula")}
    terms = [
        (name, term)
        for name, side in sides.items()
        for term in _new_terms(getattr(claim, name).xreplace(old), side)
    ]

    def is_judged(name: str, term: sympy.Expr) -> bool:
        changed = replace(fixed, **{name: doubled(term, sides[name]).xreplace(values)})
        return weigh(changed, options).outcome == "fail"

    if _changes_one_token(correction) and any(starmap(is_judged, terms)):
        return None
    return next((term for name, term in terms if not is_judged(name, term)), None)


def _new_terms(before: sympy.Expr, after: sympy.Expr) -> list[sympy.Expr]:
    """Return the terms that only `after` has, less those around one that stands nowhere else.

    Such an outer term is judged whenever the inner one is. An inner term that stands elsewhere too, as the
    x of x + y may, could be judged there, and so vouches for nothing.
    """
    old, new = all_terms(before), all_terms(after)
    written = [term for term in new if term not in old]
    unique = {term for term in written if new[term] == 1}
    return [term for term in written if unique.isdisjoint(inner_terms(term))]


def _changes_one_token(correction: Correction) -> bool:
    edits = 0
    for texts in correction.changes:
        before, after = (re.findall(r"[0-9.]+|[^\W\d]+|\S", text) for text in texts)
        opcodes = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
        edits += sum(max(j - i, m - k) for kind, i, j, k, m in opcodes if kind != "equal")
    return edits == 1
