"""Putting one changed claim before the judge."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Literal

import sympy

from sandpile_lcft.errors import InputError
from verification.claims.claim import Claim
from verification.judge.finding import Options
from verification.judge.sides import typed_values
from verification.judge.weighing import weigh
from verification.self_test.changes import Change, true_form

Fate = Literal["refuted", "enlarged", "equivalent", "survived", "undecided"]


@dataclass(frozen=True)
class Trial:
    claim: str
    change: str
    fate: Fate
    detail: str


def try_change(claim: Claim, change: Change, options: Options) -> Trial:
    """Judge the changed claim; if it is statistical and stands, judge larger changes at the same place."""
    original = true_form(claim)
    fate, detail = _fate(original, change, options)
    if fate in ("survived", "undecided") and claim.samples is not None:
        for larger in change.enlarged():
            outcome, reason = _fate(original, larger, options)
            if outcome == "refuted":
                return Trial(claim.id, str(larger), "enlarged", reason)
    return Trial(claim.id, str(change), fate, detail)


def _fate(original: Claim, change: Change, options: Options) -> tuple[Fate, str]:
    try:
        changed = change.applied_to(original)
    except InputError as error:
        return "undecided", f"the changed claim cannot be read: {str(error).splitlines()[0]}"
    finding = weigh(changed, options)
    if finding.outcome == "fail":
        return "refuted", finding.detail
    if finding.outcome == "pass" and _says_the_same(original, changed):
        return "equivalent", "the formula is mathematically the same"
    return ("survived" if finding.outcome == "pass" else "undecided"), finding.detail


def _says_the_same(original: Claim, changed: Claim) -> bool:
    """Prove it by sympy's algebra, with nothing derived filled in: a blind judge cannot excuse itself."""
    first, second = (
        (claim.subject - claim.formula).xreplace(typed_values(claim.decimals))
        for claim in (original, changed)
    )
    difference = sympy.expand_trig(first - second)
    return all(sympy.cancel(difference.xreplace(case)) == 0 for case in _integer_cases(difference, original))


def _integer_cases(difference: sympy.Expr, claim: Claim) -> Iterator[dict[sympy.Symbol, sympy.Expr]]:
    """Split the integers under a sign() by their own sign: there, sign(p - 1/3) is sign(p - 1/2)."""
    stepped = [symbol for symbol in claim.ranges if any(s.has(symbol) for s in difference.atoms(sympy.sign))]
    sizes = [sympy.Dummy(integer=True, positive=True) for _ in stepped]
    for values in product(*((size, sympy.S.Zero, -size) for size in sizes)):
        yield dict(zip(stepped, values, strict=True))
