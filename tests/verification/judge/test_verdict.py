"""How findings become verdicts, above all that nothing false or empty passes."""

from dataclasses import replace

import pytest
import sympy
from sympy import pi

from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.quantities.heights import Heights

LEADING = "-P1^2/(2 r^4)"
r = sympy.Symbol("r")


def judged(formula, **keys):
    subject = {} if {"probability", "quantity", "cft"} & keys.keys() else {"correlator": "1@0,0 1@r,0"}
    (claim,) = from_keys({**subject, "formula": formula, **keys}).claims
    return judge(claim, Options())


def routes(result):
    return [route.verdict for route in result.routes]


def test_a_true_series_passes_exactly_and_by_extrapolation():
    result = judged(LEADING, order=5)
    assert (result.verdict, result.evidence, routes(result)) == ("pass", "exact", ["pass", "pass"])


def test_a_failure_names_the_lowest_degree_that_differs_with_both_terms():
    result = judged(f"{LEADING} + 1/r^5 + 1/r^6", order=6)
    assert (result.verdict, routes(result), result.witness.degree) == ("fail", ["fail", "fail"], -5)
    assert (sympy.sympify(result.witness.claimed), result.witness.derived) == (r**-5, "0")


@pytest.mark.parametrize(
    "extra", ["r", "1/10^9", "log(r)/r^4", "log(r)^2/r^4", "1/(r + 1)^4", "1/(10^40 r^4)"]
)
def test_no_extra_term_within_the_order_survives(extra):
    assert judged(f"{LEADING} + {extra}", order=4).verdict == "fail"


def test_a_formula_that_holds_on_one_side_only_needs_its_condition():
    keys = {"correlator": "1@0,0 1@x,y", "order": 4}
    formula = f"{LEADING} + (|y - x| - (y - x))/r^5"
    assert judged(formula, **keys).verdict == "fail"
    assert judged(formula, conditions="y > x", **keys).verdict == "pass"


def test_an_order_below_the_leading_term_is_undecided():
    result = judged("17/r^4", order=3)
    assert result.verdict == "undecided"
    assert "nothing was compared" in result.reason


def test_a_formula_of_zero_is_a_real_statement_about_decay():
    assert [judged("0", order=order).verdict for order in (3, 4)] == ["pass", "fail"]


@pytest.mark.parametrize("formula", [f"{LEADING} + 17/r^6", "(-P1^2/2 + 17/r^2)/r^4"])
def test_terms_beyond_the_order_are_shown_as_not_judged(formula):
    assert "not judged, being beyond the order: 17/r**6" in judged(formula, order=4).notes


def test_a_quantity_under_a_growing_factor_is_expanded_far_enough():
    keys = {"quantity": "r^6 s + r^2 P1^2/2", "define": {"s": "correlator(1@0,0 1@r,0)"}, "order": 0}
    assert judged("-4 (pi - 2)(pi - 1)/pi^6", **keys).verdict == "pass"  # (5.3) at φ = 0
    assert judged("0", **keys).verdict == "fail"


def test_an_identity_that_only_survives_samples_is_undecided():
    assert judged("P1", probability="1@x,0").verdict == "undecided"


def test_an_identity_on_a_finite_range_is_proved_position_by_position():
    assert judged("P1", probability="1@x,0", ranges={"x": [-2, 2]}).verdict == "pass"
    result = judged("P1 (2 - sign((x + 2)^2))", probability="1@x,0", ranges={"x": [-2, 2]})
    assert (result.verdict, result.witness.position) == ("fail", {"x": "-2"})


def test_the_witness_is_the_simplest_position_that_meets_the_conditions():
    result = judged(LEADING, conditions="r > 40")
    assert result.witness.position == {"r": "41"}
    assert result.witness.command == "sandpile-lcft prob 1@0,0 1@41,0 --exact --correlator"


def test_a_conformal_identity_is_proved_for_all_positions():
    assert judged(LEADING, cft="1@0,0 1@r,0").verdict == "pass"
    assert judged("-P1^2/(2 r^3)", cft="1@0,0 1@r,0").witness.position == {"r": "2"}


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [("0.0736", "pass"), ("0.07364", "pass"), ("0.0737", "fail"), ("0.07360", "fail"), ("736/10000", "fail")],
)
def test_a_decimal_is_judged_to_the_digits_typed(formula, verdict):
    assert judged(formula, probability="1@0,0").verdict == verdict


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        ("-0.0027/r^4", "pass"),
        ("-0.0028/r^4", "fail"),
        ("-0.5*0.0736^2/r^4", "pass"),
        ("-0.5*0.094^2/r^4", "fail"),
    ],
)
def test_decimals_in_a_series_are_judged_to_their_digits(formula, verdict):
    assert judged(formula, order=4).verdict == verdict


def test_unknowns_are_solved_exactly_and_a_mere_fit_is_called_one():
    result = judged("A (log r + B)/r^4", correlator="2@0,0 1@r,0", order=4, unknowns="A, B")
    constant = sympy.EulerGamma + 3 * sympy.log(2) / 2 + (16 - 5 * pi) / (2 * (pi - 2))  # (5.9)
    assert sympy.cancel(result.unknowns["B"] - constant) == 0
    assert any("tests only the form" in note for note in result.notes)


@pytest.mark.parametrize(
    ("formula", "verdict", "reason"),
    [
        ("A/r^3 + B/r^5", "fail", "differ at degree -4"),
        ("A (1/r^3 + 1/r^4) + B/r^5", "fail", "no values of A, B fit at degree -4"),
        ("(A + B)/r^4", "undecided", "underdetermined"),
        ("A/r^4 + B/r^6", "undecided", "B is free"),
        ("-A^2/r^4 + B", "undecided", "underdetermined"),
    ],
)
def test_unknowns_that_do_not_fit_or_are_not_fixed_never_pass(formula, verdict, reason):
    result = judged(formula, order=4, unknowns="A B")
    assert result.verdict == verdict
    assert reason in result.reason


@pytest.mark.parametrize(
    ("formula", "corrected", "verdict"),
    [
        ("-P1^2/(3 r^4)", "2 r", "erratum"),
        ("-P1^2/(3 r^4)", "4 r", "fail"),
        ("-3 r P1^2/(6 r^5)", "2 r", "pass"),
    ],
)
def test_an_erratum_needs_the_print_refuted_and_the_correction_passed(formula, corrected, verdict):
    assert judged(formula, order=4, correction={"replace": "3 r", "with": corrected}).verdict == verdict


@pytest.mark.parametrize("formula", [LEADING, "-P1^2/r^4"])
def test_routes_that_disagree_give_no_verdict(monkeypatch, formula):
    true_series = Heights.series

    def doubled(self, order):
        series = true_series(self, order)
        return replace(series, terms={n: 2 * term for n, term in series.terms.items()})

    monkeypatch.setattr(Heights, "series", doubled)
    result = judged(formula, order=4)
    assert result.verdict == "undecided"
    assert "disagree" in result.reason


def test_a_crash_is_undecided_with_its_error(monkeypatch):
    monkeypatch.setattr(Heights, "series", lambda self, order: 1 / 0)
    result = judged(LEADING, order=4)
    assert (result.verdict, result.evidence) == ("undecided", "none")
    assert "ZeroDivisionError" in result.reason


@pytest.mark.parametrize(
    ("formula", "order", "verdict"),
    [
        (LEADING, 4, "pass"),
        (f"{LEADING} (1 + 1/10^5)", 4, "fail"),
        (f"{LEADING} + 1/(r + 10^9)^4", 4, "fail"),
        (f"{LEADING} + exp(r/1000 - 200)", 4, "undecided"),
        ("17/r^4", 2, "undecided"),
    ],
)
def test_without_a_series_exact_values_decide_and_say_so(monkeypatch, formula, order, verdict):
    monkeypatch.delattr(Heights, "series")
    result = judged(formula, order=order)
    assert (result.verdict, result.evidence) == (verdict, "numerical")


def test_quadrature_confirms_a_green_function_and_refutes_a_wrong_one():
    assert routes(judged("3 G00/4 - 5/32", quantity="Gp(1,0, 0,0)")) == ["pass", "pass"]  # (A.11)
    assert routes(judged("3 G00/4 - 5/33", quantity="Gp(1,0, 0,0)")) == ["fail", "fail"]
