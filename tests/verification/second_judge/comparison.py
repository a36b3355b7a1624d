"""The product's verdict on a case, set against the evaluation."""

import re
from fractions import Fraction

from verification import InputError
from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.report.formats.text import explanation

from .evaluation import differ_at, is_false_in_the_limit, is_position, is_true
from .terms import mp


def compared(case):
    """Return the product's verdict, and what is wrong with it, if anything."""
    try:
        (claim,) = from_keys(case.keys).claims
    except InputError:
        return "refused", None
    result = judge(claim, Options())
    if leak := re.search(r"crashed with.*|(?<![\w}])_\w+", explanation(result)):
        return result.verdict, f"it says {leak[0]!r}"
    if result.verdict == "undecided":
        return "undecided", None
    return result.verdict, _fault(case, result)


def _fault(case, result):
    if case.is_hollow:
        return "a hollow claim passes" if result.verdict == "pass" else None
    truth = is_true(case, case.right)
    if case.intended is not None and truth != case.intended:
        return f"built to be {case.intended}, but evaluated as {truth}"
    if case.misprint is not None:
        return _fault_of_correction(case, result, truth)
    if result.verdict == "pass":
        solved = {name: mp.mpf(str(value.evalf(100))) for name, value in result.unknowns.items()}
        if solved and case.subjects[0].is_extrapolated:
            solved = {name: _meant(number, case.unknowns[name]) for name, number in solved.items()}
        return None if (is_true(case, case.right, solved) if solved else truth) else "a false pass"
    return _fault_of_failure(case, result, truth)


def _meant(fitted, built):
    """A fitted constant has few digits. It stands for the one built in, or for a simple multiple nearby."""
    ratio = float(fitted / built)
    fraction = Fraction(ratio).limit_denominator(30)
    return (
        mp.mpf(built) * fraction.numerator / fraction.denominator if abs(fraction - ratio) < 1e-5 else fitted
    )


def _fault_of_failure(case, result, truth):
    witness = result.witness
    if case.subjects and not (witness and (witness.position or witness.degree is not None)):
        return "a failure with no position or degree"
    if case.subjects and case.order is None:
        point = {name: int(value) for name, value in witness.position.items()}
        if not is_position(case, point):
            return f"a failure at {point}, which is no position"
        if case.is_precise and not case.unknowns:
            return None if differ_at(case, case.right, point) else f"a false fail at {point}"
    return "a false fail" if truth and not is_false_in_the_limit(case, case.right) else None


def _fault_of_correction(case, result, truth):
    if is_true(case, case.misprint):
        return "built with a misprint, but evaluated as true"
    is_mended = truth and not case.hides_a_term
    if result.verdict == "fail" and result.correction.verdict == "undecided" and not case.hides_a_term:
        return None
    expected = "erratum" if is_mended else "fail"
    return None if result.verdict == expected else f"{result.verdict} in place of {expected}"
