import pytest

from verification.api import selection
from verification.api.verbs import planned_run
from verification.claims.keys import Entry
from verification.claims.reading import read_claim
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.papers.poncelet_ruelle import PAPER
from verification.self_test.junk import JunkPlan
from verification.self_test.junk_worker import observe
from verification.self_test.summary import SelfTest

P1 = {"probability": "1@0,0", "formula": "2 (pi - 2)/pi^3"}
COPIED = {"probability": "2@0,0", "formula": "P1 + X1/3"}
SERIES = {"correlator": "1@0,0 1@r,0", "order": 4}
CASES = {
    "value": (P1, "refuted"),
    "series": (SERIES | {"formula": "-P1^2/(2 r^4)"}, "refuted"),
    "harmonic": ({"quantity": "G(3,1) + G(1,1) + G(2,2) + G(2,0)", "formula": "4 G(2,1)"}, "refuted"),
    "copied": (COPIED, "survived"),
    "copied again, from the cache": (COPIED, "survived"),
    "copied series": (SERIES | {"formula": "S", "define": {"S": "correlator(1@0,1 1@r,1)"}}, "survived"),
    "admitted": (COPIED | {"restates": "P₂ is computed so"}, "restated"),
    "itself": ({"probability": "1@0,0", "formula": "P1"}, "restated"),
    "counted": (COPIED | {"cross_check": "wheel"}, "witnessed"),
    "excused": (COPIED | {"survives_junk": "it holds on any graph"}, "explained"),
    "falsely admitted": (P1 | {"restates": "it was typed in"}, "mislabelled"),
    "falsely excused": (P1 | {"survives_junk": "it holds on any graph"}, "mislabelled"),
    "algebra": ({"quantity": "(x + 1)^2", "formula": "x^2 + 2 x + 1", "symbols": ["x"]}, "untouched"),
}


@pytest.fixture(scope="module")
def claims():
    tables = ({"id": name, **keys} for name, (keys, _) in CASES.items())
    return [read_claim(Entry.validated(table, PAPER.vocabulary)) for table in tables]


@pytest.fixture(scope="module")
def junk(claims):
    results = [judge(claim, Options()) for claim in claims]
    return JunkPlan.drawn(claims, None, 0).tried(planned_run(0, 2, 120, 1), results)


def test_junk_tells_a_derived_value_from_a_copied_formula(junk):
    assert {trial.claim: trial.fate for trial in junk.trials} == {
        name: fate for name, (_, fate) in CASES.items()
    }


def test_an_unexplained_survivor_or_a_false_label_fails_the_self_test(junk):
    test = SelfTest(0, (), junk)
    assert not test
    assert {trial.claim for trial in test.unrefuted} == {
        name for name, (_, fate) in CASES.items() if fate in ("survived", "mislabelled")
    }


def test_the_workers_of_true_verdicts_never_see_the_junk(junk):
    assert selection.from_keys(P1).judged(planned_run(0, 2, 120, 1))[0].verdict == "pass"


def test_a_process_without_junk_refuses_to_measure(claims):
    with pytest.raises(RuntimeError, match="no junk"):
        observe(claims[0], Options())


def test_the_sample_has_one_claim_for_fifteen_changes_and_follows_the_seed(claims):
    first, again, other = ([c.id for c in JunkPlan.drawn(claims, 60, seed).claims] for seed in (1, 1, 2))
    assert first == again != other
    assert len(first) == 4
