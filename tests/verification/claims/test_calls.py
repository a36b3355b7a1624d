import pytest

from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge
from verification.self_test.changes import changes_of
from verification.self_test.trial import try_change

TWICE = {"quantity": "2 probability(1@(0, 0)) - probability[1@5,5; plane]", "formula": "P1"}


def claim_of(keys):
    (claim,) = from_keys(keys).claims
    return claim


@pytest.mark.parametrize(
    "keys",
    [
        TWICE,
        {"correlator": "1@0,y", "geometry": "uhp-open", "formula": "cft(1@0,y)", "order": 2},
        {"cft": "1@0,n", "geometry": "strip-2*n-1", "formula": "4 cft(1@0,2*n; strip-(4*n-1))"},
        {"probability": "1@0,0", "formula": "s/3", "define": {"s": "3 probability(1@1,1)"}},
        {
            "probability": "1@0,0",
            "formula": "probability1 probability(1@1,1)",
            "define": {"probability1": "1"},
        },
    ],
)
def test_a_quantity_may_stand_within_a_formula(keys):
    assert judge(claim_of(keys), Options()).verdict == "pass"


def test_the_statement_says_what_each_name_stands_for():
    statement = claim_of(TWICE).statement
    assert statement.quantity == "2*probability1 - probability2"
    assert statement.definitions == {
        "probability1": "probability(1@0,0)",
        "probability2": "probability(1@5,5)",
    }


def test_the_self_test_changes_the_numbers_around_a_quantity_and_none_of_its_sites():
    claim = claim_of(TWICE)
    assert [try_change(claim, change, Options()).fate for change in changes_of(claim)] == ["refuted"] * 4
