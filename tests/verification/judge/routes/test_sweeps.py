from verification.api.selection import from_catalogue, from_keys
from verification.judge.extrapolation.directions import confirming_directions
from verification.judge.finding import Options
from verification.judge.verdict import judge

(SWEEP,) = from_catalogue(["sweep-uhp-closed-sigma11"]).claims


def test_the_seed_fixes_the_directions_and_examples_their_number():
    first, again, other = (confirming_directions(SWEEP, Options(seed, 5)) for seed in (1, 1, 2))
    assert first == again != other
    assert len({str(direction) for direction in first}) == 5


def test_exact_lattice_values_follow_the_conformal_prediction_in_random_directions():
    assert [route.verdict for route in judge(SWEEP, Options(seed=7, examples=3)).routes] == ["pass", "pass"]


def test_a_sweep_refutes_the_prediction_for_the_other_boundary():
    keys = {"correlator": "1@0,y", "geometry": "uhp-closed", "formula": "C", "order": 2, "sweep": True}
    (claim,) = from_keys({**keys, "define": {"C": "cft(1@0,y; uhp-open)"}}).claims
    assert [route.verdict for route in judge(claim, Options()).routes] == ["fail", "fail"]
