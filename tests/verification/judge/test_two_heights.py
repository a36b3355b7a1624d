"""Claims on two distant heights above 1, which have a leading term but no exact values."""

import pytest

from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge

LOGARITHMS = "-(P1^2/2) (log(r)^2 + 2 (gamma + (3/2) log(2) + (16 - 5 pi)/(2 (pi - 2))) log(r))"
FORM = f"({LOGARITHMS} + C_psipsi)/r^4"
LATTICE = {"correlator": "2@0,0 2@x,y", "order": 4}
THEORY = {"Pair": "cft(2@0,0 2@x,y)"}
#: From a separate program.
CONSTANT = -0.008628958


def judged(**keys):
    return judge(from_keys(keys).claims[0], Options())


@pytest.mark.parametrize(("formula", "verdict"), [(FORM, "pass"), (f"{FORM} + 10^-30/r^4", "fail")])
def test_the_series_alone_decides_and_its_assumption_is_named(formula, verdict):
    result = judged(**LATTICE, formula=formula)
    assert (result.verdict, result.evidence) == (verdict, "exact")
    assert [route.route for route in result.routes] == ["series"]
    assert "arm-exponents" in result.assumptions


def test_the_theory_inherits_the_assumption_with_the_constant_only():
    assert "arm-exponents" in judged(cft="2@0,0 2@x,y", formula=FORM).assumptions
    assert "arm-exponents" not in judged(cft="1@0,0 1@x,y", formula="-P1^2/(2 r^4)").assumptions


@pytest.mark.parametrize(
    "keys",
    [
        LATTICE | {"formula": FORM},
        LATTICE | {"formula": "Pair", "define": THEORY},
        {"cft": "2@0,0 2@x,y", "formula": FORM},
    ],
)
def test_the_constant_can_be_solved_for(keys):
    result = judged(**keys, unknowns=["C_psipsi"])
    assert result.verdict == "pass"
    assert float(result.unknowns["C_psipsi"]) == pytest.approx(CONSTANT, abs=5e-10)


@pytest.mark.parametrize("formula", [FORM, "Pair"])
@pytest.mark.parametrize(("value", "verdict"), [(str(CONSTANT), "pass"), ("-87/10000", "fail")])
def test_a_claims_own_value_of_the_constant_is_the_one_that_is_judged(formula, value, verdict):
    assert judged(**LATTICE, formula=formula, define=THEORY | {"C_psipsi": value}).verdict == verdict


def test_past_the_leading_term_a_claim_can_fail_but_not_pass():
    assert judged(**LATTICE | {"order": 6}, formula="0").verdict == "fail"
    result = judged(**LATTICE | {"order": 6}, formula=FORM)
    assert result.verdict == "undecided"
    assert "ask for order 4" in result.reason
    assert "--samples" not in result.reason


@pytest.mark.parametrize(
    ("sites", "remainder", "verdict"),
    [("2@x,y", "r^-5", "pass"), ("2@x+1,y", "r^-5", "fail"), ("2@x,y", "r^-6", "undecided")],
)
def test_the_rest_is_bounded_as_far_as_the_arm_exponents_go(sites, remainder, verdict):
    result = judged(correlator=f"2@0,0 {sites}", formula=f"Pair + O({remainder})", define=THEORY)
    assert result.verdict == verdict


@pytest.mark.parametrize(("constant", "verdict"), [("23/24", "pass"), ("22/24", "fail")])
def test_a_product_needs_only_the_leading_terms(constant, verdict):
    parts = {f"s{a}{b}": f"correlator({a}@0,0 {b}@r,0)" for a, b in ("22", "11", "21")}
    formula = f"P1^4 (pi^2/9 - {constant})/(4 r^8)"
    assert judged(quantity="s22 s11 - s21^2", formula=formula, order=8, define=parts).verdict == verdict


@pytest.mark.parametrize(
    ("sites", "remainder", "verdict"),
    [
        ("2@0,0 2@r,0", "r^(-11/2)", "undecided"),
        ("2@0,0 2@r,0", "log(r)^2/r^6", "undecided"),
        ("2@0,0 2@r,0 omega@2*r,0", "r^(-9/2)", "pass"),
        ("2@0,0 2@r,0 omega@2*r,0", "log(r)^2/r^5", "undecided"),
    ],
)
def test_the_terms_left_out_may_lie_between_two_whole_degrees(sites, remainder, verdict):
    assert judged(correlator=sites, formula=f"cft({sites}) + O({remainder})").verdict == verdict


@pytest.mark.parametrize(("factor", "verdict"), [("2", "pass"), ("sqrt(r)", "undecided")])
def test_a_growing_factor_brings_up_the_terms_left_out(factor, verdict):
    assert judged(quantity=f"{factor} correlator(2@0,0 curl@r,0)", formula="0", order=4).verdict == verdict


@pytest.mark.parametrize(
    "sites", ["2@0,0 2@x,y omega@u,v", "3@0,0 4@3*r,0 omega@r,r", "4@0,0 2@0,-r omega@0,-3*r"]
)
def test_with_the_sink_at_a_site_the_lattice_has_the_term_of_the_theory(sites):
    result = judged(correlator=sites, formula=f"cft({sites})", order=4)
    assert (result.verdict, result.evidence) == ("pass", "exact")
    assert "arm-exponents" in result.assumptions


@pytest.mark.parametrize(("constant", "verdict"), [("(P1/4)^2", "pass"), ("(P1/4)^2/2", "fail")])
def test_the_lattice_refutes_the_half_of_rho_rhobar_that_follows_from_the_paper(constant, verdict):
    sinks = {"Beside": "omega@0,r", "Between": "omega@0,0", "Far": ""}
    parts = {name: f"cumulant(2@-r,0 2@r,0 {sink})" for name, sink in sinks.items()}
    result = judged(quantity="2 Beside - Between - Far", formula=f"{constant}/(2 r^4)", order=4, define=parts)
    assert result.verdict == verdict


@pytest.mark.parametrize(("field", "verdict"), [("rho", "pass"), ("rhobar", "fail")])
@pytest.mark.parametrize("others", ["2@0,0", "4@0,0 omega@0,2*r"])
def test_beside_a_height_the_arrow_is_rho(others, field, verdict):
    formula = f"-4 cft({others} {field}@3*r,r)/(pi P1)"
    result = judged(correlator=f"{others} arrow@3*r,r", formula=formula, order=3)
    assert result.verdict == verdict
    assert "arm-exponents" in result.assumptions
