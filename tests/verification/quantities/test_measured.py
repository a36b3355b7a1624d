"""The constants that are read off a user's lattice, and the claims that rest on them."""

import json

import pytest
import sympy

import lcft
from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.quantities.inputs import filled, inputs

SHEARED = json.dumps({"periods": [[1, 0], [0, 1]], "sites": {"a": [0, 0]}, "edges": [[1, 0], [1, 1]]})
UNEQUAL = json.dumps({"periods": [[1, 0], [0, 1]], "sites": {"a": [0, 0]}, "edges": [[1, 0], [0, 1], [0, 1]]})


def cft(sites, geometry):
    found = lcft.correlator(sites, geometry)
    return filled(found.expression, geometry, found)


def verdict(geometry=SHEARED, **keys):
    found = judge(from_keys({"geometry": geometry, **keys}).claims[0], Options())
    return found.verdict, found.evidence


@pytest.mark.parametrize("label", ["1", "2", "degree2"])
def test_the_sheared_square_lattice_has_the_correlators_of_the_exact_one(label):
    at = {sympy.Symbol("r"): 7}
    measured = cft(f"{label}@0,0 1@3*r,2*r", SHEARED).subs(at).evalf(20)
    exact = cft(f"{label}@0,0 1@r,2*r", "plane").subs(at).evalf(20)
    assert abs(measured / exact - 1) < 1e-9


def test_an_input_lies_within_its_error_of_the_exact_value():
    found = lcft.correlator("2@0,0 omega@r,0", SHEARED)
    (psi,) = inputs(found.constants, SHEARED, found.specimens)
    height_one = 2 * (sympy.pi - 2) / sympy.pi**3
    assert abs(sympy.Rational(psi.value) - height_one).evalf(30) <= psi.error < 1e-10


@pytest.mark.parametrize(("factor", "expected"), [("1", "pass"), ("(1 + 10^-6)", "fail")])
def test_the_error_of_a_constant_refutes_no_true_claim_and_hides_no_false_one(factor, expected):
    formula = f"{factor} (2 - pi)/(2 pi^3 r^2)"
    assert verdict(cft="2@0,0 omega@r,0", formula=formula, order=2) == (expected, "numerical")


def test_a_constant_known_by_digits_proves_no_closed_form():
    assert verdict(cft="2@0,0 omega@5,0", formula="(2 - pi)/(50 pi^3)")[0] == "undecided"


def test_a_repeated_edge_counts_once_for_each_copy():
    sites = "arrow@0,0:0,1 edge@r,r:r,r+1"
    assert verdict(UNEQUAL, correlator=sites, formula=f"cft({sites})", order=3) == ("pass", "numerical")
