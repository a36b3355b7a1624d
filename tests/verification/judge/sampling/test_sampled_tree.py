"""Claims judged by sampling on a height above 1 with an arrow, and on cumulants."""

import pytest

from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge


def judged(**keys):
    return judge(from_keys(keys).claims[0], Options())


def test_a_height_two_with_an_arrow_has_its_digits_confirmed_or_refuted():
    """Of the 15 trees of two sites, 3 have this arrow. Each gives the other site the height 2 with 1/3."""
    keys = {"probability": "2@1,1 arrow@2,1:1,1", "geometry": "grid-2x1", "samples": 100_000}
    results = [judged(**keys, formula=formula) for formula in ("0.07", "0.06")]
    assert [(one.verdict, one.evidence) for one in results] == [
        ("pass", "statistical"),
        ("fail", "statistical"),
    ]


def test_a_cumulant_subtracts_the_means_of_its_own_geometry():
    """The height 2 has the probability 4/15, so this is 1/15 - (4/15) (3/15) = 0.0133."""
    keys = {"cumulant": "2@1,1 arrow@2,1:1,1", "geometry": "grid-2x1", "samples": 100_000}
    assert judged(**keys, formula="0.01").verdict == "pass"
    refuted = judged(**keys, formula="0.02")
    assert refuted.verdict == "fail"
    assert "sample 2@1,1 arrow@2,1:1,1 --cumulant" in refuted.witness.command


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"correlator": "2@0,0 arrow@3,0:4,0"}, "a height above 1 with an arrow or a curl: ask for it with"),
        ({"probability": "2@0,0 edge@0,0:1,0"}, "with its own edges: ask for it with"),
        ({"probability": "2@0,1 edge@3,1:4,1 omega@0,5", "geometry": "uhp-open"}, "above 1 with omega"),
        ({"correlator": "2@0,0 arrow@3,0"}, "write one direction"),
        ({"correlator": "2@0,0 arrow@3,0", "samples": 10}, "write one direction"),
        ({"probability": "2@0,0 2@9,0 edge@3,0:4,0"}, "keep one, or leave out the tree"),
        (
            {"dissipative": "2@0,1 omega@3,3", "geometry": "uhp-open", "samples": 10},
            "state the claim on the correlator",
        ),
        (
            {"cumulant": "2@0,1 arrow@r,1:r+1,1", "geometry": "uhp-open", "order": 3, "samples": 10},
            "no series: put integers for the symbols",
        ),
    ],
)
def test_what_is_not_sampled_is_undecided_with_its_cause_and_a_way_on(keys, cause):
    result = judged(**keys, formula="0")
    assert result.verdict == "undecided"
    assert cause in result.reason
