"""Parts of a claim that are easily left unjudged: within a correction, or at the edge of the region."""

import pytest
import sympy

from verification import InputError, check
from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge

PAIR = {"probability": "1@0,0 1@r,0", "order": 2}
OPEN = {"correlator": "1@0,y", "geometry": "uhp-open", "order": 3}
QUADRANT = {"correlator": "1@0,0 1@x,y", "order": 4}
LEADING = "-P1^2/(2 r^4)"


def judged(formula, **keys):
    (claim,) = from_keys({"formula": formula, **keys}).claims
    return judge(claim, Options())


@pytest.mark.parametrize(
    ("formula", "printed", "corrected", "keys"),
    [
        ("P1^2 + P1^2/(2 r^2)", "P1^2 + P1^2/(2 r^2)", "P1^2 (1 + 1/(2 r^4))", PAIR),
        ("P1^2 exp(1/r^2)", "r^2", "r^4", PAIR),
        ("P1^2 (1 + 1/r^2)^2", "r^2", "r^4", PAIR),
        ("P1^2/(1 - 1/r^2)", "r^2", "r^4", PAIR),
        ("P1/(4 y^2 + 7 y)", "7 y", "7", OPEN),
        (f"{LEADING} + 1/r^3", "1/r^3", "log(r)/r^5", QUADRANT),
        ("P1/(4 (y + 7)^2)", "7", "7/y", OPEN),
    ],
)
def test_a_term_moved_beyond_the_order_inside_a_bracket_mends_nothing(formula, printed, corrected, keys):
    result = judged(formula, correction={"replace": printed, "with": corrected}, **keys)
    assert (result.verdict, result.correction.verdict) == ("fail", "undecided")


def test_a_judged_change_inside_a_denominator_is_an_erratum():
    keys = OPEN | {"geometry": "uhp-closed", "correction": {"replace": "y + 1", "with": "y - 1"}}
    assert judged("-P1/(4 (y + 1/2)^2)", **keys).verdict == "erratum"


def test_an_erratum_has_the_scope_of_its_correction():
    result = judged("2 s", probability="1@0,0", define={"s": "probability(1@0,0)"}, correction="s")
    assert (result.verdict, result.scope) == ("erratum", "restatement")


@pytest.mark.parametrize(
    ("condition", "factor"),
    [
        ("abs(2x) < y", "sign(x)"),
        ("abs(x + 1) < y", "sign(x)"),
        ("abs(x/y) < 1", "sign(x)"),
        ("abs(x - y) < 2y", "sign(x)"),
        ("abs(phi) < pi/4", "sign(y)"),
        ("abs(x) <= y", "sign(y - x)"),
        ("abs(x) <= y", "sign(y + x)"),
        ("-y <= x < y", "sign(y + x)"),
    ],
)
def test_a_condition_is_judged_wherever_it_reaches(condition, factor):
    assert judged(f"{factor} ({LEADING})", conditions=[condition], **QUADRANT).verdict == "fail"


def test_the_region_names_the_walls_on_both_sides():
    result = judged(LEADING, conditions=["abs(x) <= y"], **QUADRANT)
    assert result.verdict == "pass"
    assert result.statement.region.split("; also where ")[1:] == [
        "x = y",
        "x = 0",
        "x < 0",
        "x < 0 and x = -y",
    ]


def test_a_modulus_of_a_difference_leaves_the_symbols_positive():
    assert "also" not in judged(LEADING, cft="1@0,0 1@x,y", conditions=["abs(x - y) > 5"]).statement.region


def test_a_counterexample_on_the_edge_refutes_a_claim_that_is_undecided_inside():
    result = judged("sign(x) cos(2 pi x) (-P1^2/(2 r^4))", cft="1@0,0 1@x,1", conditions=["x >= 0"])
    assert result.witness.position == {"x": "0"}


def test_a_failure_outside_the_half_plane_says_that_the_site_is_the_sink():
    result = judged("G(0,y,0,2) + G(0,y,0,-1)", quantity="Gcl(0,y,0,2)", ranges={"y": [0, 2]})
    assert result.notes == ("(0, 0) is outside uhp-closed, so it is the sink: Gcl is 0",)


def test_a_sympy_constant_is_not_taken_for_the_coordinate_of_its_name():
    assert check("E", sympy.E, ranges={"E": (1, 2)}).verdict == "fail"
    with pytest.raises(InputError, match="unknown name"):
        check("I", sympy.I, ranges={"I": (1, 2)})


def test_an_erratum_on_several_pieces_is_confirmed_by_both_routes():
    result = judged("P1^2/(2 r^4)", correction=LEADING, conditions=["x >= y"], **QUADRANT)
    assert (result.verdict, result.notes) == ("erratum", ())
