"""Whether a correction that passes was itself put to the test."""

import re
from collections import Counter
from dataclasses import replace
from difflib import SequenceMatcher
from itertools import starmap

import sympy
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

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
    if passed.evidence == "numerical" and passed.constants:  # they are not exact, so they are fitted again
        fixed, values = corrected, {text: symbol for symbol, text in new.items()}
    sides = {name: getattr(corrected, name).xreplace(new) for name in ("subject", "formula")}
    terms = [
        (name, term)
        for name, side in sides.items()
        for term in _new_terms(getattr(claim, name).xreplace(old), side)
    ]

    def is_judged(name: str, term: sympy.Expr) -> bool:
        doubled = replace(fixed, **{name: _doubled(term, sides[name]).xreplace(values)})
        return weigh(doubled, replace(options, brief=True))[0].outcome == "fail"

    if _changes_one_token(correction) and any(starmap(is_judged, terms)):
        return None
    return next((term for name, term in terms if not is_judged(name, term)), None)


def _new_terms(before: sympy.Expr, after: sympy.Expr) -> list[sympy.Expr]:
    """Return the terms that only `after` has, less those around one that stands nowhere else.

    Such an outer term is judged whenever the inner one is. An inner term that stands elsewhere too, as the
    x of x + y may, could be judged there, and so vouches for nothing.
    """
    old, new = _all_terms(before), _all_terms(after)
    written = [term for term in new if term not in old]
    unique = {term for term in written if new[term] == 1}
    return [term for term in written if unique.isdisjoint(_inner_terms(term))]


def _all_terms(whole: sympy.Expr) -> Counter[sympy.Expr]:
    """Count the terms of the sum, and of all the sums within it."""
    terms = [term for term in sympy.Add.make_args(whole) if term != 0]
    return sum(map(_inner_terms, terms), Counter(terms))


def _inner_terms(part: sympy.Expr) -> Counter[sympy.Expr]:
    counts = (_all_terms(one) if _is_sum(one, part) else _inner_terms(one) for one in part.args)
    return sum(counts, Counter())


def _is_sum(argument: sympy.Expr, parent: sympy.Expr) -> bool:
    """An exponent or a phase is a sum even with one term: exp(1/r^4) is 1 + 1/r^4 + ..."""
    return argument.is_Add or isinstance(parent, sympy.exp | sympy.cos | sympy.sin | HyperbolicFunction)


def _doubled(term: sympy.Expr, whole: sympy.Expr) -> sympy.Expr:
    """Return the sum with the term doubled wherever it stands, in a denominator or a function too."""

    def within(part: sympy.Expr) -> sympy.Expr:
        arguments = tuple(_doubled(term, one) if _is_sum(one, part) else within(one) for one in part.args)
        return part if arguments == part.args else part.func(*arguments)

    return sympy.Add(*(2 * one if one == term else within(one) for one in sympy.Add.make_args(whole)))


def _changes_one_token(correction: Correction) -> bool:
    edits = 0
    for texts in correction.changes:
        before, after = (re.findall(r"[0-9.]+|[^\W\d]+|\S", text) for text in texts)
        opcodes = SequenceMatcher(None, before, after, autojunk=False).get_opcodes()
        edits += sum(max(j - i, m - k) for kind, i, j, k, m in opcodes if kind != "equal")
    return edits == 1
