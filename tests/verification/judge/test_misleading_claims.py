"""Claims that are false, or say less than they seem to, in ways that are easy to miss."""

import pytest
import sympy

from verification import InputError, check, verify

LEADING = "-P1^2/(2 r^4)"


def pair(formula, **keys):
    return check("1@0,0 1@r,0", formula, correlator=True, **keys)


def checked_file(tmp_path, text):
    path = tmp_path / "claims.toml"
    path.write_text(f'[[claim]]\nid = "a"\ncorrelator = "1@0,0 1@r,0"\n{text}', encoding="utf-8")
    return check(path)


def test_an_oscillating_formula_does_not_pass_where_its_wave_happens_to_vanish():
    result = pair(f"{LEADING} * (1 + 100 sin(pi r/3))", order=4)
    assert result.verdict == "undecided"
    assert "oscillates" in result.reason


@pytest.mark.parametrize(("extra", "order"), [("10^-12/(A r^7 + r^5)", 5), ("1/(A r^7)", 4)])
def test_a_solved_unknown_is_put_back_before_the_formula_is_expanded(extra, order):
    assert pair(f"{LEADING} + A/r^3", order=order, unknowns="A").verdict == "pass"
    assert pair(f"{LEADING} + A/r^3 + {extra}", order=order, unknowns="A").verdict == "undecided"


def test_a_bulk_conformal_formula_is_not_said_to_hold_on_the_boundary():
    result = check("1@0,y", "P1/(4 y^2)", cft=True, geometry="uhp-open", ranges={"y": (1, 3)})
    assert "each of the 2 positions of the 3" in result.reason


def test_a_pass_that_rests_on_rounding_says_so_in_its_reason():
    assert pair("-0.5 * 1.1 * P1^2/r^4", order=4).reason.endswith("to the digits typed")


@pytest.mark.parametrize("formula", [0.07, sympy.Float("0.0700000000"), sympy.Symbol("P1") * (4 / 5)])
def test_a_float_is_refused(formula):
    with pytest.raises(InputError, match="holds a float"):
        check("1@0,0", formula)


def test_an_equation_number_must_be_text():
    with pytest.raises(InputError, match="chosen by text"):
        verify(5.10)


def test_a_correction_cannot_lower_the_order(tmp_path):
    with pytest.raises(InputError, match="same order"):
        checked_file(tmp_path, 'formula = "1/r^4 + O(r^-5)"\ncorrection = "0 + O(r^-2)"')


def test_the_key_of_a_subject_is_free_as_a_name(judged):
    assert judged("dissipative", probability="1@0,0", define={"dissipative": "P1"}).verdict == "pass"
    with pytest.raises(InputError, match="'dissipative' is a key of the claim"):
        judged("0", define={"dissipative": "1@0,0 omega@1,0"})


def test_several_more_edges_are_not_offered_as_omegas_on_another_lattice(judged):
    with pytest.raises(InputError, match="Use correlator"):
        judged("0", dissipative="1@0,0 omega@r,0 omega@-r,0", geometry="triangular", order=2)


def test_a_remainder_that_falls_only_as_a_logarithm_is_refused_with_the_cause(judged):
    with pytest.raises(InputError, match="must fall as a power"):
        judged("P1 + O(1/log(x))", probability="1@0,0 omega@1,0 omega@x,0")


def test_a_key_below_the_table_of_definitions_is_not_taken_for_one(tmp_path):
    with pytest.raises(InputError, match="'order' is a key of the claim"):
        checked_file(tmp_path, 'formula = "-s^2/(2r^4) + O(r^-5)"\n[claim.define]\ns = "P1"\norder = 6')
