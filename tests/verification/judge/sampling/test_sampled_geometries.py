"""Claims judged by sampling in corners and strips, on the other lattices, and with omega."""

import shlex

import pytest

import lattice
from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge


def judged(**keys):
    return judge(from_keys(keys).claims[0], Options())


#: The omegas cut (1, 1) and (2, 1) off from the rest. Their 15 recurrent configurations are all but (1, 1).
WALLED_IN = "omega@0,1 omega@3,1 omega@1,2 omega@2,2"


@pytest.mark.parametrize(
    ("sites", "geometry", "samples", "right", "wrong"),
    [
        (f"2@1,1 {WALLED_IN}", "uhp-open", 30_000, "0.3", "0.25"),  # 4/15
        ("3@0,0 3@30,0", "honeycomb", 60, "0.39", "0.38"),  # (5/8)²
        ("6@0,0 6@30,0", "triangular", 60, "0.08", "0.084"),  # 0.28615², from the exact one-site value
        ("4@0,1 4@30,1", "strip-1", 20_000, "0.08", "0.09"),  # (1/√12)², each being G(0) of the chain
    ],
)
def test_digits_are_confirmed_or_refuted(sites, geometry, samples, right, wrong):
    keys = {"probability": sites, "geometry": geometry, "samples": samples}
    results = (judged(**keys, formula=formula) for formula in (right, wrong))
    assert [(one.verdict, one.evidence) for one in results] == [
        ("pass", "statistical"),
        ("fail", "statistical"),
    ]


def test_a_witness_keeps_its_omega_and_the_width_of_its_strip():
    keys = {"probability": "2@0,1 omega@1,W", "geometry": "strip-W", "ranges": {"W": [2, 2]}}
    witness = judged(**keys, formula="1/2", samples=999).witness
    words = shlex.split(witness.command)
    assert words[2:6] == ["2@0,1", "omega@1,2", "--geometry", "strip-2"]
    again = lattice.sample(words[2:4], "strip-2", samples=999)
    assert float(witness.derived) == pytest.approx(again.value, rel=1e-5)


@pytest.mark.parametrize(
    ("sites", "geometry", "cause"),
    [
        ("2@0,2 omega@1,1", "uhp-open", "with omega"),
        ("2@0,0 omega@1,1 omega@3,0", "plane", "with omega"),
        ("2@0,0 3@1,0", "honeycomb", "on the honeycomb"),
        ("2@1,1 3@9,9", "quadrant-mixed", "distant heights"),
    ],
)
def test_unless_asked_the_verdict_says_why_only_sampling_can_judge(sites, geometry, cause):
    result = judged(probability=sites, geometry=geometry, formula="0.1")
    assert result.verdict == "undecided"
    assert "only sampling can judge" in result.reason
    assert cause in result.reason


def test_one_height_with_the_only_sink_is_not_left_to_sampling():
    assert judged(probability="2@1,0 omega@0,0", formula="P2", samples=100).evidence != "statistical"


@pytest.mark.parametrize(
    ("sites", "geometry"), [("2@0,0 2@x,y omega@0,1", "plane"), ("2@0,0 2@x,y", "triangular")]
)
def test_the_samples_of_the_plain_square_lattice_judge_no_other_leading_term(sites, geometry):
    result = judged(correlator=sites, geometry=geometry, order=4, formula="0", samples=300)
    assert result.verdict == "undecided"
    assert "give integer sites" in result.reason
