"""Unknowns that no linear equation gives: exponents, scales and shifts."""

import pytest
import sympy

P1 = 2 * (sympy.pi - 2) / sympy.pi**3
PAIR = {"correlator": "1@0,0 1@x,y"}
STRIP = {"correlator": "1@0,y", "geometry": "strip-W"}


@pytest.mark.parametrize(
    ("formula", "keys", "exponent"),
    [
        ("A/r^eta", PAIR | {"order": 4}, 4),
        ("A r^eta", PAIR | {"order": 5}, -4),
        ("A/(x^2 + y^2)^eta", PAIR | {"order": 4}, 2),
        ("A/r^(3 eta)", PAIR | {"order": 4}, sympy.Rational(4, 3)),
        ("A exp(-eta log(r))", PAIR | {"order": 4}, 4),
        ("A/r^eta + O(r^-6)", PAIR, 4),
        ("P1^2 + A/r^eta", {"probability": "1@0,0 1@r,0", "order": 4}, 4),
        ("A/r^eta", {"cft": "1@0,0 1@r,0"}, 4),
        ("A/r^eta", PAIR | {"geometry": "honeycomb", "order": 4}, 4),
        ("A/(W sin(pi y/W))^eta", STRIP | {"order": 2}, 2),
    ],
)
def test_an_exponent_is_found(judged, formula, keys, exponent):
    result = judged(formula, **keys, unknowns=["A", "eta"])
    assert (result.verdict, result.unknowns["eta"]) == ("pass", exponent)


@pytest.mark.parametrize(
    ("formula", "keys", "verdict"),
    [
        ("A/r^eta", PAIR | {"order": 6}, "fail"),
        ("A/x^eta", PAIR | {"order": 4}, "fail"),
        ("A/r^eta", {"correlator": "2@0,0 1@r,0", "order": 4}, "fail"),
        ("A/y^eta", STRIP | {"order": 2}, "fail"),
        ("A/r^eta", PAIR | {"order": 3}, "undecided"),
        ("P1^2 + A/r^eta", {"probability": "1@0,0 1@r,0", "order": 2}, "undecided"),
        ("A/r^eta", {"correlator": "1@0,0 1@r,0", "ranges": {"r": [2, 3]}}, "undecided"),
    ],
)
def test_an_exponent_mends_no_wrong_form_and_is_not_guessed(judged, formula, keys, verdict):
    assert judged(formula, **keys, unknowns=["A", "eta"]).verdict == verdict


@pytest.mark.parametrize(
    ("formula", "order", "values"),
    [
        ("(A + B cot(pi y/W)^2)/W^2", 2, [P1 * sympy.pi**2 / 4] * 2),
        ("A/(W^2 sin(pi y/W)^B)", 2, [P1 * sympy.pi**2 / 4, 2]),
        ("A/((W + B) sin(pi y/(W + B)))^2", 3, [P1 * sympy.pi**2 / 4, 1]),
    ],
)
def test_extrapolation_fits_unknowns_wherever_they_stand(judged, formula, order, values):
    found = judged(formula, **STRIP, order=order, unknowns=["A", "B"]).unknowns
    assert [float(found[name]) for name in "AB"] == pytest.approx([*map(float, values)], rel=1e-12)


def test_it_fits_the_scale_of_a_logarithm(judged):
    keys = {"correlator": "2@0,n", "geometry": "strip-2*n-1", "order": 2, "unknowns": ["A", "n0"]}
    found = judged("A log(n/n0)/n^2", **keys).unknowns
    assert float(found["A"]) == pytest.approx(float(P1 * sympy.pi**2 / 16), rel=1e-12)


@pytest.mark.parametrize(
    ("formula", "order", "verdict"),
    [
        ("A/(y + B)^2", 3, "fail"),
        ("A B/y^2", 2, "fail"),
        ("A^2/(W sin(pi y/W))^2 + B/W^2", 2, "undecided"),
        ("A/((W + B) sin(pi y/W))^2", 2, "undecided"),
    ],
)
def test_they_pass_only_with_one_value_each(judged, formula, order, verdict):
    assert judged(formula, **STRIP, order=order, unknowns=["A", "B"]).verdict == verdict


def test_a_root_of_pi_is_no_new_number(judged):
    keys = {"quantity": "sqrt(pi) x + pi y", "symbols": ["x", "y"], "unknowns": ["A"]}
    assert judged("A x + A sqrt(pi) y", **keys).unknowns == {"A": sympy.sqrt(sympy.pi)}


def test_a_wrong_conformal_form_in_a_strip_is_refuted_without_solving_in_sines(judged):
    keys = {"cft": "1@0,u 1@x,v", "geometry": "strip-W", "unknowns": ["A"]}
    verdicts = [judged(f"A cft(1@0,v 1@x,u) {rest}", **keys).verdict for rest in ("", "+ 1/W^4")]
    assert verdicts == ["pass", "fail"]
    del keys["unknowns"]
    verdicts = [judged(f"{factor} cft(1@0,v 1@x,u) pi/3", **keys).verdict for factor in ("0.9549", "0.9548")]
    assert verdicts == ["pass", "fail"]
