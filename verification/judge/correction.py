"""Whether a correction that passes was itself put to the test."""

import re
from collections.abc import Iterator
from dataclasses import replace
from difflib import SequenceMatcher

import sympy

from verification.claims.claim import Claim, Correction
from verification.judge.finding import Finding, Options
from verification.judge.sides import with_constants
from verification.judge.weighing import weigh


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
    terms = [
        term
        for before, after in ((claim.subject, corrected.subject), (claim.formula, corrected.formula))
        for term in _new_terms(before.xreplace(old), after.xreplace(new))
    ]

    def is_judged(term: sympy.Expr) -> bool:
        doubled = replace(fixed, formula=fixed.formula + term.xreplace(values))
        return weigh(doubled, replace(options, brief=True))[0].outcome == "fail"

    if _changes_one_token(correction) and any(map(is_judged, terms)):
        return None
    return next((term for term in terms if not is_judged(term)), None)


def _new_terms(before: sympy.Expr, after: sympy.Expr) -> Iterator[sympy.Expr]:
    """Yield the innermost summands of `after` that `before` lacks, each with the factors around it."""
    old = set(sympy.Add.make_args(before))
    for term in sympy.Add.make_args(after):
        if term in old or term == 0:
            continue
        factors = set(sympy.Mul.make_args(term))
        for other in old:
            gained, lost = (
                factors - set(sympy.Mul.make_args(other)),
                set(sympy.Mul.make_args(other)) - factors,
            )
            if (
                len(gained) == len(lost) == 1
                and any(factor.is_Add for factor in (*gained, *lost))
                and term.is_Mul
            ):
                yield from (sympy.Mul(*(factors - gained)) * inner for inner in _new_terms(*lost, *gained))
                break
        else:
            yield term


def _changes_one_token(correction: Correction) -> bool:
    edits = 0
    for texts in correction.changes:
        before, after = (re.findall(r"[0-9.]+|[^\W\d]+|\S", text) for text in texts)
        opcodes = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
        edits += sum(max(j - i, m - k) for kind, i, j, k, m in opcodes if kind != "equal")
    return edits == 1
