import pytest

import verification

CORNER = "P1/(4 x^2) + P1/(4 y^2)"
UNDER_A_SINK = {"correlator": "1@0,y omega@0,2*y", "geometry": "uhp-open"}
RATIO = "P1/(4 y^2) + 8 P1/(9 y^2 (log(y) + gamma + (7/2) log(2)))"


def routes(result):
    return [route.verdict for route in result.routes]


def test_each_wall_of_a_quadrant_adds_its_term(judged):
    keys = {"correlator": "1@x,y", "geometry": "quadrant-open", "order": 2}
    assert routes(judged(CORNER, **keys)) == ["pass", "pass"]
    assert routes(judged("P1/(4 y^2)", **keys)) == ["fail", "fail"]


def test_the_side_wall_bounds_the_region(judged):
    keys = {"correlator": "1@x-y,y", "geometry": "quadrant-open"}
    assert judged("P1/(4 (x-y) abs(x-y)) + P1/(4 y^2)", **keys, order=2).verdict == "pass"
    assert judged("1", **keys).witness.position == {"x": "2", "y": "1"}


def test_a_sink_is_one_of_the_two_points_of_r_and_phi(judged):
    result = judged("-P1 cos(phi)/(4 r x)", correlator="omega@0,0 2@x,y", order=2)
    assert routes(result) == ["pass", "pass"]


def test_the_command_of_a_witness_keeps_the_sink(judged):
    witness = judged("1", probability="omega@0,0 2@x,0").witness
    assert witness.command == "sandpile-lcft prob omega@0,0 2@1,0 --exact"


def test_a_logarithm_in_a_denominator_passes_by_both_routes(judged):
    assert routes(judged(RATIO, **UNDER_A_SINK, order=2)) == ["pass", "pass"]


def test_a_term_in_one_over_a_logarithm_belongs_to_its_degree(judged):
    assert routes(judged("P1/(4 y^2)", **UNDER_A_SINK, order=2)) == ["fail", "fail"]
    assert judged("P1/(4 y^2) + O(1/(y^2 log(y)))", **UNDER_A_SINK).verdict == "pass"
    assert judged("P1/(4 y^2) + O(1/(y^2 log(y)^2))", **UNDER_A_SINK).verdict == "fail"


def test_a_cross_check_does_not_ignore_a_sink(judged):
    result = judged("probability(1@0,0 omega@0,3)", probability="1@0,0 omega@3,0", cross_check="wheel")
    assert "has no cross-check" in result.routes[1].detail


def test_an_assertion_numbers_a_sink_among_the_sites():
    sites, formula = {(3, 4): "omega", (33, 44): 2}, "-P1/(4 ((x2 - x1)^2 + (y2 - y1)^2))"
    verification.assert_agrees(sites, formula, correlator=True, relative=0.01)
    with pytest.raises(AssertionError, match="omega@3,4 2@33,44"):
        verification.assert_agrees(sites, f"2 ({formula})", correlator=True, relative=0.01)


def test_sites_may_begin_with_a_sink():
    assert verification.check("omega@0,0 2@x,y", "P2 - P1/(4 r^2)", order=2).verdict == "pass"


def test_the_digits_that_a_far_corner_allows_refute_a_formula(judged):
    assert judged("P2", probability="2@3000,2000", geometry="quadrant-open").verdict == "fail"
