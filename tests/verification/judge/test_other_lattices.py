import pytest
import sympy

from verification import InputError

PAIR = {"correlator": "1@0,0 1@x,y", "geometry": "honeycomb"}
LEADING = "-3/(32 pi^2 r^4)"
#: The same for even x + y, where the second site is at (√3 x/2, 3y/2).
IF_EVEN = "-1/(6 pi^2 (x^2 + 3 y^2)^2)"
EVEN, ODD = "(-1)^(x + y) > 0", "(-1)^(x + y) < 0"


@pytest.mark.parametrize(
    ("geometry", "mean", "value"),
    [("honeycomb", "P1 + 2 P2 + 3 P3", "61/24"), ("triangular", "P1 + 2P2 + 3P3 + 4P4 + 5P5 + 6P6", "13/3")],
)
def test_the_one_site_values_are_those_of_the_geometry(judged, geometry, mean, value):
    assert judged(value, quantity=mean, geometry=geometry).verdict == "pass"


def test_they_are_those_of_a_defined_quantity_and_the_result_says_so(judged):
    result = judged("P1", quantity="s", define={"s": "probability(1@1,0; honeycomb)"})
    assert (result.verdict, result.statement.definitions["P1"]) == ("pass", "probability(1@0,0; honeycomb)")


@pytest.mark.parametrize(
    ("formula", "keys", "cause"),
    [
        ("P4", {"geometry": "honeycomb"}, "has P1 to P3"),
        ("P5", {}, "end at 4"),
        ("G(1, 0)", {"geometry": "triangular"}, "belongs to the square lattice"),
        (r"\P_1 s", {"define": {"s": "probability(1@0,0; honeycomb)"}}, "P1 is ambiguous"),
    ],
)
def test_a_name_of_another_lattice_is_refused(judged, formula, keys, cause):
    with pytest.raises(InputError, match=cause):
        judged(formula, probability="1@0,0", **keys)


def test_p5_may_be_a_name_of_ones_own(judged):
    assert judged("P5/2", probability="1@0,0", define={"P5": "2 P1"}).verdict == "pass"


def test_distances_and_angles_are_euclidean(judged):
    keys = {"define": {"s": "correlator(1@0,0 1@n,n; triangular)"}}
    assert judged("n + pi/3", quantity="r + phi + s - s", **keys, ranges={"n": [1, 3]}).verdict == "pass"


def test_both_parities_are_judged_by_both_routes(judged):
    result = judged(LEADING, **PAIR, order=5)
    assert [route.verdict for route in result.routes] == ["pass", "pass"]
    assert "t + (0, 1)" in result.routes[1].detail


def test_a_formula_for_the_even_sites_fails_at_the_odd_ones(judged):
    result = judged(IF_EVEN, **PAIR, order=5)
    assert [route.verdict for route in result.routes] == ["fail", "fail"]
    assert result.reason == "the two sides differ at degree -5 where x + y is odd"


@pytest.mark.parametrize("keys", [{**PAIR, "order": 5}, {"cft": PAIR["correlator"], "geometry": "honeycomb"}])
def test_a_condition_picks_a_parity(judged, keys):
    assert [judged(IF_EVEN, **keys, conditions=[one]).verdict for one in (EVEN, ODD)] == ["pass", "fail"]


def test_a_sign_that_only_the_formula_has_is_judged_too(judged):
    assert judged(f"(-1)^x ({LEADING})", **PAIR, order=4, conditions=[EVEN]).verdict == "fail"


def test_unknowns_are_solved_for_all_parities_at_once(judged):
    found = judged("(A + B (-1)^(x + y))/r^4", **PAIR, order=4, unknowns=["A", "B"]).unknowns
    assert found == {"A": -3 / (32 * sympy.pi**2), "B": 0}


def test_conditions_that_leave_no_parity_are_refused(judged):
    with pytest.raises(InputError, match="no direction"):
        judged(LEADING, **PAIR, order=4, conditions=[EVEN, ODD])


def test_a_condition_picks_among_the_ranges(judged):
    keys = {"cft": PAIR["correlator"], "geometry": "honeycomb", "ranges": {"x": [1, 3], "y": [-1, 1]}}
    results = [judged(IF_EVEN, **keys, conditions=[one, "r > 1"]) for one in (EVEN, ODD)]
    assert [(result.verdict, result.evidence) for result in results] == [("pass", "exact"), ("fail", "exact")]
