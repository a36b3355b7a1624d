"""Claims on a user's lattice or graph are left to sampling just where the engine has no value."""

import pytest

from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge

KING = {
    "periods": [[1, 0], [0, 1]],
    "sites": {"a": [0, 0]},
    "edges": [["a", "a", 1, 0], ["a", "a", 0, 1], ["a", "a", 1, 1], ["a", "a", 1, -1]],
}
LEAKY = KING | {"edges": KING["edges"][:2], "dissipation": {"a": 1}}
MASSIVE = LEAKY | {"dissipation": {"a": "1/2"}}


def judged(**keys):
    return judge(from_keys(keys).claims[0], Options())


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"probability": "4@0,0", "geometry": KING}, "cross in its drawing"),
        ({"cumulant": "2@0,0 1@r,0", "geometry": KING, "order": 3}, "cross in its drawing"),
        ({"probability": "2@0,0", "geometry": LEAKY}, "has dissipation"),
        ({"probability": "2@0,0,a 2@1,0,a", "geometry": "kagome"}, "2@0,0,a 2@1,0,a are 2 heights above 1"),
    ],
)
def test_samples_are_asked_for_with_the_cause(keys, cause):
    result = judged(**keys, formula="0")
    assert result.verdict == "undecided"
    assert cause in result.reason
    assert "--samples N" in result.reason


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"correlator": "2@0,0 2@1,0", "geometry": KING}, "--cumulant"),
        ({"probability": "2@0,0", "geometry": MASSIVE}, "heights 1 only"),
    ],
)
def test_samples_are_not_asked_for_where_they_would_not_help(keys, cause):
    reason = judged(**keys, formula="0.1").reason
    assert cause in reason
    assert "--samples" not in reason


def test_a_value_that_the_engine_has_is_not_sampled():
    result = judged(probability="2@0,0,a", geometry="kagome", formula="0.15", samples=60)
    assert (result.verdict, result.evidence) == ("pass", "numerical")


def test_digits_are_confirmed_or_refuted_on_a_lattice():
    """The square lattice's exact value is 0.05252."""
    keys = {"probability": "2@0,0 3@1,0", "geometry": KING | {"edges": KING["edges"][:2]}, "samples": 60}
    results = [judged(**keys, formula=formula) for formula in ("0.05", "0.06")]
    assert [(one.verdict, one.evidence) for one in results] == [
        ("pass", "statistical"),
        ("fail", "statistical"),
    ]
