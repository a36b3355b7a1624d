"""Kinds of claim on which a judge easily goes wrong, each with the right verdict."""

import re

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from verification import check
from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.report.formats.text import explanation

LEADING = "-P1^2/(2 r^4)"
SIGMA21 = "(-P1^2/2*(log(x)+gamma+3/2 log 2)+(pi-2)(5pi-16)/pi^6)/x^4"  # (5.9)
AXIS = {"correlator": "1@0,0 1@r,0", "order": 4}
QUADRANT = {"correlator": "1@0,0 1@x,y", "order": 4}
S21 = {"s": "correlator(2@0,0 1@r,0)"}


def judged(formula, **keys):
    (claim,) = from_keys({"formula": formula, **keys}).claims
    result = judge(claim, Options())
    assert not re.search(r"\b_\w|Dummy|crashed", explanation(result))
    if result.verdict == "fail" and claim.symbols:
        assert result.witness.position or result.witness.degree is not None
    return result


def verdict(formula, **keys):
    return judged(formula, **keys).verdict


@pytest.mark.parametrize("sites", ["2@0,0 1@x,0", "2@x,0 1@0,0", "2@0,0 1@0,-x"])
def test_a_conformal_value_at_a_negative_coordinate_is_derived_there(sites):
    keys = {"cft": sites, "ranges": {"x": [-3, 3]}}
    assert int(judged(SIGMA21, **keys).witness.position["x"]) < 0
    assert verdict(SIGMA21.replace("log(x)", "log(abs(x))"), **keys) == "pass"


def test_a_shifted_site_is_judged_on_both_sides_of_the_other():
    formula = SIGMA21.replace("log(x)", "log(abs(x-5))").replace("x^4", "(x-5)^4")
    assert verdict(formula, cft="2@0,0 1@x-5,0") == "pass"
    assert verdict(formula.replace("abs", ""), cft="2@0,0 1@x-5,0") == "fail"


@pytest.mark.parametrize(
    "condition",
    ["x > sqrt(y)", "x > log(y)", "x^2 > y", "x log(x) > y", "1/x > 1/y", "r > 10^12", "x^(3/2) > y"],
)
def test_a_condition_is_not_expanded_as_part_of_the_formula(condition):
    assert verdict(LEADING, **QUADRANT, conditions=condition) == "pass"
    assert verdict(f"2 ({LEADING})", **QUADRANT, conditions=condition) == "fail"


@pytest.mark.parametrize(
    ("condition", "expected"),
    [("1/x > 1/y", "pass"), ("y > x - 5", "pass"), ("y > x - sqrt(x)", "pass"), ("y > sqrt(x)", "fail")],
)
def test_far_away_a_condition_is_what_dominates_it(condition, expected):
    assert verdict(f"{LEADING} * sign(y - x)", **QUADRANT, conditions=condition) == expected


@pytest.mark.parametrize(
    ("subject", "formula", "order", "expected"),
    [
        ("abs(s)", "-s", 4, "pass"),
        ("abs(s)", "s", 4, "fail"),
        ("sqrt(s^2)", "-s", 6, "pass"),
        ("sign(s)", "-1", 0, "pass"),
        ("log(abs(s))", "log(-s)", 2, "pass"),
        ("abs(log(r) - 2)/r", "(log(r) - 2)/r", 1, "pass"),
        ("abs(log(r) - 2)/r", "(2 - log(r))/r", 1, "fail"),
    ],
)
def test_far_away_a_logarithm_decides_the_sign(subject, formula, order, expected):
    assert verdict(formula, quantity=subject, define=S21, order=order) == expected


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("P1 P2 + 17 log(r)/r^4 + O(1/r^4)", "fail"),
        ("P1 P2 + O(1/r^4)", "fail"),
        ("P1 P2 + O(log(r)/r^4)", "pass"),
        ("P1 P2 + O(r^(-7/2))", "pass"),
        ("P1 P2 + r^(-13/4) + O(r^(-7/2))", "fail"),
        ("P1 P2 + log(r)^2/r^4 + O(log(r)/r^4)", "fail"),
        ("P1 P2 - P1^2 log(r)/(2 r^4) + O(1/r^4)", "pass"),
        ("P1 P2 - P1^2 log(3 r)/(2 r^4) + O(P1/r^4)", "pass"),
        ("P1 P2 - P1^2 log(r)/(2 r^4) + O(1/(r^4 log(r)))", "fail"),
        ("P1 P2 + O(1/r^3 - 1/(r+1)^3)", "fail"),
    ],
)
def test_a_remainder_means_what_it_says(formula, expected):
    assert verdict(formula, probability="2@0,0 1@r,0") == expected


def test_a_refuted_remainder_is_given_truly_with_the_way_to_ignore_it():
    result = judged("P1 P2 + 17 log(r)/r^4 + O(1/r^4)", probability="2@0,0 1@r,0")
    assert "O(log(r)/r^4)" in result.reason
    assert [route.verdict for route in result.routes] == ["fail", "fail"]
    assert any(note.startswith("--order 3") for note in result.notes)
    assert not any("not judged" in note for note in result.notes)


def test_the_logarithm_of_a_ratio_is_bounded_and_an_unknown_can_be_fixed_by_a_remainder():
    result = judged("A log(x)/r^4 + O(1/r^4)", correlator="2@0,0 1@x,y", unknowns="A")
    assert sympy.simplify(result.unknowns["A"] + 2 * (sympy.pi - 2) ** 2 / sympy.pi**6) == 0


@pytest.mark.parametrize(
    ("formula", "keys"),
    [
        ("A/r^2", {"correlator": "1@0,0 1@r,0", "order": 2}),
        ("(A - 1)/r^2 + O(r^-4)", {"correlator": "1@0,0 1@r,0"}),
        ("0", {"quantity": "A s", "define": S21, "order": 4}),
        ("0", {"quantity": "A P1"}),
    ],
)
def test_an_unknown_does_not_make_an_empty_claim_pass(formula, keys):
    result = judged(formula, unknowns="A", **keys)
    assert (result.verdict, result.unknowns) == ("undecided", {})
    assert "nothing was compared" in result.reason


def test_an_unknown_that_may_change_the_degree_refutes_nothing():
    assert verdict("-P1^2/(A r^7 + 2 r^4)", **AXIS, unknowns="A") == "undecided"


@pytest.mark.parametrize(
    ("formula", "correction", "order", "expected"),
    [
        ("P1^2 + P1^2/(2 r^2)", {"replace": "r^2", "with": "r^4"}, 2, "fail"),
        ("P1^2 + P1^2/(2 r^2)", "P1^2 + P1^2/(2 r^4)", 2, "fail"),
        ("P1^2 (1 + 1/(2 r^2))", {"replace": "r^2", "with": "r^4"}, 2, "fail"),
        ("2 P1^2 + 1/r^6", "P1^2 + 7/r^6", 4, "fail"),
        ("2 P1^2 - P1^2/(2 r^4) + 1/r^6", "P1^2 - P1^2/(2 r^4) + 7/r^6", 4, "fail"),
        ("P1^2 - P1^2/(2 r^2)", {"replace": "r^2", "with": "r^4"}, 4, "erratum"),
        ("P1^2 + 1/r^2", {"replace": "+ 1/r^2", "with": ""}, 2, "erratum"),
        ("3 (P1^2/2 + 1/r^6)", {"replace": "3", "with": "2"}, 2, "erratum"),
    ],
)
def test_a_correction_counts_only_if_what_it_changes_is_judged(formula, correction, order, expected):
    assert verdict(formula, probability="1@0,0 1@r,0", order=order, correction=correction) == expected


@pytest.mark.parametrize(
    ("formula", "sites", "geometry", "position"),
    [
        ("P1/(2 (y-x) abs(y-x))", "1@x,y", "duhp-open", None),
        ("P1/(2 (y-x)^2) * sign(y - x - 3/2)", "1@x,y", "duhp-open", None),
        ("P1/(2 (y-x) (x-y))", "1@x,y", "duhp-open", {"x": "1", "y": "3"}),
        ("-P1^2/(2 (abs(r - 1) + 1)^4)", "1@0,0 1@r,0", "plane", None),
        ("-P1^2/(2 r^4) * sign(r - 1)", "1@0,0 1@r,0", "plane", {"r": "1"}),
        ("-P1^2/(2 r^4) * sign(r - 777)^2", "1@0,0 1@r,0", "plane", {"r": "777"}),
        ("-P1^2/(2 r^4) * sign(10001/2 - r)", "1@0,0 1@r,0", "plane", {"r": "5001"}),
    ],
)
def test_an_identity_fails_only_at_a_valid_site_and_names_it(formula, sites, geometry, position):
    result = judged(formula, cft=sites, geometry=geometry)
    assert result.verdict == ("fail" if position else "pass")
    assert (result.witness and result.witness.position) == position


def test_a_formula_that_is_right_at_whole_numbers_only_is_not_refuted():
    assert verdict(f"{LEADING} * cos(2 pi r)", cft="1@0,0 1@r,0") == "pass"
    assert verdict(f"{LEADING} * (1 + sin(pi r (r + 1)/2))", cft="1@0,0 1@r,0") == "undecided"


@pytest.mark.parametrize("name", ["N", "S", "E", "x"])
def test_a_tiny_error_is_found_exactly_whatever_the_coordinate_is_called(name):
    result = judged(f"-P1^2/(2 {name}^4)*(1+10^-12)", correlator=f"1@0,0 1@{name},0", order=4)
    assert (result.verdict, result.evidence) == ("fail", "exact")
    assert sympy.Symbol(name) in sympy.sympify(result.to_dict()["derived"]).free_symbols


def test_past_the_last_order_of_the_series_the_lower_ones_are_still_compared_exactly():
    result = judged(f"{LEADING}*(1+10^-30)", correlator="1@0,0 1@x,y", order=22)
    assert (result.verdict, result.evidence, result.witness.degree) == ("fail", "exact", -4)


def test_a_formula_with_no_series_does_not_pass_by_extrapolation():
    assert verdict(f"{LEADING}*(1 + 10^-20 r^(1/r))", **AXIS) != "pass"
    assert verdict(f"{LEADING} + exp(-r)", **AXIS) == "pass"


@pytest.mark.parametrize(
    ("condition", "factor"),
    [
        ("-y < x < y", "sign(x)"),
        ("abs(x) < y", "x/abs(x)"),
        ("x^2 < y^2", "x/abs(x)"),
        ("x != 0", "sign(x)"),
        ("x >= 0", "sign(x)"),
        ("0 < phi < pi", "sign(x)"),
        ("x >= y", "sign(x - y)"),
        ("2 x >= 3 y", "sign(2 x - 3 y)"),
    ],
)
def test_all_that_a_condition_promises_is_judged(condition, factor):
    assert verdict(f"{LEADING} * {factor}", **QUADRANT, conditions=condition) == "fail"
    result = judged(LEADING, **QUADRANT, conditions=condition)
    assert result.verdict == "pass"
    assert "also where" in result.statement.region


def test_a_witness_beyond_the_positive_quadrant_has_its_true_coordinates():
    result = judged(f"{LEADING} * x/abs(x)", cft="1@0,0 1@x,y", conditions="-y < x < y")
    assert result.witness.position == {"x": "-1", "y": "2"}


def test_the_echo_states_the_region_that_goes_without_saying():
    result = judged("P1/(2 (y-x)^2)", correlator="1@x,y", geometry="duhp-open", order=2)
    assert "x > 0, y > 0, -x + y >= 1" in explanation(result)


@pytest.mark.parametrize(
    ("formula", "expected", "said"),
    [
        ("0.0368(2)", "fail", "184.18 errors away"),
        ("0.07364(2)", "pass", "0.19 errors away"),
        ("0.07370(2)", "fail", "3.19 errors away"),
        ("0.0741 ± 0.0002", "pass", "2.32 errors away"),
        (r"0.07363 + \ldots", "pass", "truncated"),
        ("0.07364...", "fail", "should be"),
        ("sqrt(0.00542)", "pass", "stands for"),
        ("sqrt(0.00543)", "fail", "should be"),
    ],
)
def test_a_number_is_judged_as_it_is_printed(formula, expected, said):
    result = judged(formula, probability="1@0,0")
    assert result.verdict == expected
    assert said in explanation(result)


def test_the_digits_that_prob_has_decide_a_claim():
    far = {"correlator": "2@0,0 1@3000,0"}
    assert [verdict(formula, **far) for formula in ("-3.26e-16", "-3.27e-16", "-1/r^4")] == [
        "pass",
        "fail",
        "fail",
    ]
    assert judged("-3.26e-16", **far).evidence == "numerical"


def test_a_long_exact_value_is_shown_by_its_digits():
    assert len(explanation(judged("-1.00000000e-9", correlator="2@0,0 1@100,0"))) < 1000
    assert len(explanation(judged("0.01280535", probability="2@0,0 1@100,0"))) < 1000


@settings(max_examples=2)
@given(st.integers())
def test_a_verdict_is_the_same_inside_a_property_based_test(number):
    assert check("1@0,0 1@r,0", "P1^2").verdict == verdict("P1^2", probability="1@0,0 1@r,0") == "fail"


@pytest.mark.parametrize(("size", "expected"), [("x^2/r^8", "undecided"), ("1/r^6", "pass")])
def test_a_remainder_that_vanishes_on_an_edge_of_the_region_is_not_passed_there(size, expected):
    assert verdict(f"{LEADING} + O({size})", correlator="1@0,0 1@x,y", conditions="x >= 0") == expected
