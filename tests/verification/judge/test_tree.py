"""Claims on the spanning tree: its events, the numbers made of them, and cumulants."""

import pytest

from verification import InputError

TWO, STRIP = {"order": 2, "correlator": "arrow@0,0 arrow@x,y"}, {"order": 1, "geometry": "strip-W"}
DRIFT = "cot(pi y/W)/(2 W)"


@pytest.mark.parametrize(
    ("keys", "true", "false"),
    [
        ({"probability": "edge@0,0:0,1"}, "1/2", "1/4"),
        ({"probability": "arrow@0,0 omega@2,1"}, "0.12 + 0.06 I", "0.12 + 0.07 I"),
        (
            {"probability": "arrow@x,y", "geometry": "duhp-open", "order": 1},
            "(0.159 - 0.159 I)/(y - x)",
            "(0.159 - 0.158 I)/(y - x)",
        ),
        (
            {"probability": "arrow@0,0 omega@x,y", "geometry": "honeycomb", "order": 1},
            "3 sqrt(3) exp(I phi)/(4 pi r)",
            "3 sqrt(3) exp(-I phi)/(4 pi r)",
        ),
        (TWO, "1/(pi^2 (x - I y)^2)", "1/(pi^2 (x + I y)^2)"),
        ({**TWO, "correlator": "arrow@0,0 arrowbar@x,y"}, "1/(pi^2 r^2)", "1/(2 pi^2 r^2)"),
        ({**TWO, "geometry": "triangular"}, "3 exp(2 I phi)/(4 pi^2 r^2)", "3 cos(2 phi)/(4 pi^2 r^2)"),
        ({"cumulant": "curl@0,0 curl@x,y", "order": 4}, "-2/(pi^2 r^4)", "2/(pi^2 r^4)"),
        ({"quantity": "cumulant(div@0,0 1@x,y)", "order": 5}, "-cumulant(degree@0,0 1@x,y)", "0"),
        ({**STRIP, "probability": "arrow@0,y"}, f"-I {DRIFT}", f"I {DRIFT}"),
        ({**STRIP, "probability": "arrowbar@0,y"}, f"I {DRIFT}", f"I {DRIFT} + 10^-6/W"),
        (
            {"cumulant": "1@0,y 1@0,2*y", "geometry": "uhp-open", "order": 4},
            "correlator(1@0,y 1@0,2*y) - correlator(1@0,y) correlator(1@0,2*y)",
            "correlator(1@0,y 1@0,2*y)",
        ),
    ],
)
def test_a_true_claim_passes_and_a_near_miss_fails(judged, keys, true, false):
    assert (judged(true, **keys).verdict, judged(false, **keys).verdict) == ("pass", "fail")


def test_a_complex_series_is_confirmed_by_values(judged):
    result = judged("1/(pi^2 (x - I y)^2)", **TWO)
    assert [(one.route, one.verdict) for one in result.routes] == [
        ("series", "pass"),
        ("extrapolation", "pass"),
    ]


def test_a_real_unknown_that_fits_no_complex_value_refutes_nothing(judged):
    keys = {**STRIP, "probability": "arrow@0,y"}
    assert judged(f"A {DRIFT}", unknowns="A", **keys).verdict == "undecided"
    assert judged(f"(A + I B) {DRIFT}", unknowns="A B", **keys).verdict == "pass"


def test_a_position_at_which_a_wall_takes_the_edge_away_is_no_position(judged):
    keys = {"probability": "edge@0,y:0,y-1", "geometry": "uhp-closed", "ranges": {"y": [1, 3]}}
    assert judged("probability(arrow@0,y:0,y-1) + probability(arrow@0,y-1:0,y)", **keys).verdict == "pass"


def test_a_refusal_names_the_complex_arrow_as_it_was_typed(judged):
    with pytest.raises(InputError, match="arrow@0,0 is outside"):
        judged("0", probability="arrow@0,0", geometry="uhp-open")


def test_a_search_that_had_no_values_is_not_reported_as_one(judged):
    result = judged("1", correlator="2@0,0 arrow@x,y")
    assert result.verdict == "undecided"
    assert "has exact values with heights 1 only" in result.reason
    assert "no counterexample" not in result.reason


def test_a_verdict_says_that_neighbours_were_no_cluster(judged):
    result = judged("cft(2@0,0 1@1,0 1@r,0)", correlator="2@0,0 1@1,0 1@r,0", order=4)
    assert any("In braces" in note for note in result.notes)


def test_a_parity_that_is_open_is_named_with_the_sites_as_typed(judged):
    result = judged("0", cft="edge@0,0:1,0 edge@x,y:x+1,y", geometry="honeycomb")
    assert "the field of edge@x,y:x+1,y depends on the parity" in result.reason


def test_no_cross_check_of_heights_takes_the_tree_for_absent(judged):
    result = judged("P1/2", probability="1@0,0 edge@0,0:1,0", cross_check="algebra")
    assert result.verdict == "fail"
    assert "pass" not in [one.verdict for one in result.routes]
