import pytest

from sandpile_lcft.errors import InputError
from verification.api.selection import from_keys
from verification.claims.region.positions import positions
from verification.judge.finding import Options
from verification.judge.verdict import judge

P1 = {"probability": "1@0,0", "formula": "2 (pi - 2)/pi^3"}
MIRROR = {"quantity": "G(x, y)", "formula": "G(y, x)"}
DRAWN = MIRROR | {"ranges": {"y": [1, 2]}, "random": {"x": [-40, 40]}, "draws": 3}


def claim_of(keys):
    return from_keys(keys).claims[0]


@pytest.mark.parametrize(
    ("keys", "scope", "detail"),
    [
        (P1, "general", ""),
        ({"correlator": "1@0,0 1@r,0", "formula": "-P1^2/(2 r^4)", "order": 4}, "general", ""),
        ({"quantity": "(x + 1)^2", "formula": "x^2 + 2 x + 1", "symbols": ["x"]}, "general", ""),
        (MIRROR | {"ranges": {"x": [1, 3], "y": [4, 5]}}, "instances", "6 positions"),
        (DRAWN, "instances", "6 positions, drawn at random"),
        (DRAWN | {"cross_check": "algebra"}, "general", ""),
        (DRAWN | {"cross_check": "algebra", "instances": "G alone"}, "instances", "G alone"),
        (P1 | {"instances": "the height 1"}, "instances", "the height 1"),
        (P1 | {"restates": "it is typed in"}, "restatement", "it is typed in"),
        (P1 | {"formula": "P1"}, "restatement", "the two sides are the same expression"),
    ],
)
def test_the_scope_follows_from_how_the_claim_was_judged(keys, scope, detail):
    result = judge(claim_of(keys), Options()).to_dict()
    assert (result["verdict"], result["scope"], result["scope_detail"]) == ("pass", scope, detail)


def test_extrapolation_alone_shows_instances():
    keys = {"correlator": "1@0,n", "geometry": "strip-2*n", "formula": "P1 pi^2/(16 n^2)", "order": 2}
    result = judge(claim_of(keys), Options())
    assert (result.verdict, result.evidence, result.scope) == ("pass", "numerical", "instances")


def test_a_proof_that_does_not_go_through_widens_nothing():
    keys = {
        "quantity": "Gp(p, p)",
        "formula": "-G(p, p)/2",
        "ranges": {"p": [1, 3]},
        "cross_check": "algebra",
    }
    result = judge(claim_of(keys), Options())
    assert (result.verdict, result.scope, result.routes[1].verdict) == ("pass", "instances", "undecided")


def test_draws_follow_the_seed_and_grow_with_the_examples():
    first, again, other, more = (
        list(positions(claim_of(DRAWN).seeded(*run))) for run in ((1, 2), (1, 2), (2, 2), (1, 4))
    )
    assert first == again != other
    assert (len(first), len(more)) == (6, 12)


def test_a_claim_lists_the_assumptions_that_it_states():
    result = judge(claim_of(P1 | {"assumptions": {"limit": "The infinite volume limit exists."}}), Options())
    assert result.assumptions == {"limit": "The infinite volume limit exists."}
    assert result.to_dict()["assumptions"] == ["limit"]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (P1 | {"assumptions": ["limit"]}, "say what 'limit' means"),
        (P1 | {"cross_check": "oracle"}, "not one of algebra"),
        (MIRROR | {"symbols": ["x", "y"], "order": 2, "cross_check": "algebra"}, "with no order"),
        ({key: value for key, value in DRAWN.items() if key != "draws"}, "go together"),
        (DRAWN | {"draws": 0}, "from 1 to"),
        (DRAWN | {"draws": 6000}, "past the limit"),
        (DRAWN | {"random": {"x": [1, 9], "y": [1, 9]}}, "in 'ranges' too"),
    ],
)
def test_a_bad_key_is_refused_with_its_cause(keys, cause):
    with pytest.raises(InputError, match=cause):
        claim_of(keys)
