"""Unknowns and decimals that are not simply coefficients."""

import pytest
import sympy

from verification import assert_agrees
from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge

# G(r, 0) - G00 tends to -log(sqrt(8) e^gamma r)/(2 pi), and that scale is 5.0376.
GREEN = {"quantity": "G(r, 0) - G00", "symbols": ["r"], "order": 0}
# By (5.9), the constant beside log r is 1.7448.
SIGMA21 = {"correlator": "2@0,0 1@r,0", "order": 4}


def judged(formula, **keys):
    (claim,) = from_keys({"formula": formula, **keys}).claims
    return judge(claim, Options())


def test_the_scale_of_a_logarithm_is_solved_for():
    result = judged("-log(r/r0)/(2 pi)", unknowns=["r0"], **GREEN)
    assert result.verdict == "pass"
    assert abs((result.unknowns["r0"] * sympy.sqrt(8) * sympy.exp(sympy.EulerGamma)).evalf(30) - 1) < 1e-25


def test_no_scale_mends_a_wrong_coefficient():
    result = judged("-log(r/r0)/pi", unknowns=["r0"], **GREEN)
    assert (result.verdict, result.witness.degree) == ("fail", 0)


def test_a_decimal_scale_is_judged_to_its_digits():
    assert judged("-log(5.04 r)/(2 pi)", **GREEN).verdict == "pass"
    wrong = judged("-log(5.03 r)/(2 pi)", **GREEN)
    assert (wrong.verdict, wrong.witness.degree) == ("fail", 0)
    assert "5.0376" in wrong.reason


@pytest.mark.parametrize(
    ("constant", "expected"),
    [
        ("0.58 + 1.04 + 0.13", "pass"),
        ("0.87 + 0.88", "pass"),
        ("0.8(1) + 0.5(1)", "pass"),
        ("0.8... + 0.8...", "pass"),
        ("0.8(1) + 0.2(1)", "fail"),
        ("0.87 + 0.89", "fail"),
    ],
)
def test_the_slack_of_decimals_adds_up_in_a_series(constant, expected):
    assert judged(f"-P1^2/2*(log r + {constant})/r^4", **SIGMA21).verdict == expected


def test_no_value_is_given_for_a_decimal_that_the_claim_does_not_fix():
    result = judged("0.03(1) + 0.04(2)", probability="1@0,0")
    assert result.notes == ("not fixed by the claim, so only judged together: 0.03(1), 0.04(2)",)


def test_a_wrong_decimal_is_shown_the_root_of_its_own_sign():
    assert "≈ 0.27135" in judged("0.28^2", probability="1@0,0").reason


def test_a_relative_assertion_reaches_as_far_as_prob():
    assert_agrees("1@0,0 1@100000,0", "-P1^2/(2 r^4)", correlator=True, relative=1e-6)
    with pytest.raises(AssertionError, match="not within"):
        assert_agrees("1@0,0 1@100000,0", "-P1^2/r^4", correlator=True, relative=1e-6)


def test_a_relative_assertion_takes_green_functions_if_their_divergence_cancels():
    assert_agrees("1@0,0", "4 P1 (G(0, 0) - G(1, 0))", relative=1e-9)
    with pytest.raises(AssertionError, match="depends on G00"):
        assert_agrees("1@0,0", "P1 + G00/10^9", relative=0.1)
