"""A numerical pass must show that it could have been a failure."""

import pytest
import sympy

from verification.api.selection import from_keys
from verification.judge.extrapolation.spread import spread_directions
from verification.judge.finding import Options

PROFILE = "P1 pi^2/(4 (W+1)^2 sin(pi y/(W+1))^2)"
ONE_SITE = {"correlator": "1@0,y", "geometry": "strip-W", "order": 2}
FAR_APART = {"correlator": "1@0,n 1@x,n", "geometry": "strip-2*n-1", "order": 4, "conditions": ["x > 10 n"]}
PRODUCT = "P1^2 pi^4/(256 n^4)"


def steps(seed, **keys):
    (claim,) = from_keys({"formula": "0", **keys}).claims
    return [tuple(map(int, one.step.values())) for one in spread_directions(claim, Options(seed))[0]]


@pytest.mark.parametrize("seed", range(4))
def test_the_directions_have_no_symmetry_and_reach_every_edge(seed):
    found = steps(seed, correlator="1@0,a 1@x,b", geometry="strip-W", order=4)
    assert not any(a + b == w or w in (2 * a, 2 * b) or a == b for w, a, b, _ in found)
    for share in ([a / w for w, a, _, _ in found], [b / w for w, _, b, _ in found]):
        assert min(share) < 1 / 5 < 4 / 5 < max(share)
    assert min(x / w for w, *_, x in found) < 1 / 5 < 1 < max(x / w for w, *_, x in found)


def test_the_seed_fixes_the_directions():
    first, again, other = (
        steps(seed, correlator="1@0,a 1@x,b", geometry="strip-W", order=4) for seed in (1, 1, 2)
    )
    assert first == again != other


def test_two_heights_cannot_be_exchanged_across_a_strip(judged):
    keys = {"correlator": "2@0,y1 1@0,y2", "geometry": "strip-W", "order": 4}
    assert judged("correlator(1@0,y1 2@0,y2)", **keys).verdict == "fail"


@pytest.mark.parametrize("condition", ["x > 2 W", "x > 7 W", "x < W/9"])
def test_a_condition_leaves_more_than_the_midline(judged, condition):
    keys = {"probability": "1@0,y 1@x,y", "geometry": "strip-W", "order": 2, "conditions": [condition]}
    assert judged("P1^2 + A/W^2", **keys, unknowns=["A"]).verdict == "fail"


@pytest.mark.parametrize(
    ("term", "verdict"),
    [("+ 0.033", "fail"), ("- 0.033", "pass"), ("- 0.034", "fail"), ("+ 0", "fail"), ("- 1/30", "fail")],
)
def test_an_exponentially_small_term_is_judged(judged, term, verdict):
    assert judged(f"{PRODUCT} {term} exp(-pi x/n)/n^4", **FAR_APART).verdict == verdict


@pytest.mark.parametrize(("factor", "named"), [("0.033", "0.033"), ("A", "A"), ("7", "exp(-pi*x/n)")])
def test_one_that_is_too_small_to_be_seen_is_named(judged, factor, named):
    keys = FAR_APART | {"conditions": ["x > 30 n"], "unknowns": ["A"] if factor == "A" else []}
    result = judged(f"{PRODUCT} - {factor} exp(-pi x/n)/n^4", **keys)
    assert result.verdict == "undecided"
    assert named in result.reason.split("; ")[-1]
    assert "is not resolved" in result.reason


@pytest.mark.parametrize(
    ("formula", "verdict"),
    [
        (f"(1 + exp(-100 y/W)) {PROFILE}", "fail"),
        (f"(1 + exp(-100 (W - y)/W)) {PROFILE}", "fail"),
        (f"(1 + exp(-1000 y/W)) {PROFILE}", "undecided"),
        (f"(1 + 10^-40) {PROFILE}", "undecided"),
        (f"{PROFILE} + 1/(W^2 (1 + 10^50 (y/W - 43/100)^2))", "undecided"),
        (f"{PROFILE} + max(0, y - 999 W/1000)/W^3", "undecided"),
        (f"{PROFILE} + max(0, 1/1000 - abs(y/W - 43/100))/W^2", "fail"),
        (f"{PROFILE} + max(0, 2/10^8 - (y/W - 43/100)^2)/W^2", "undecided"),
        ("P1 pi^2/(4 W^2 abs(sin(pi y/W))^2)", "pass"),
        ("P1 pi^2/(4 W^2 sin(pi min(y, W - y)/W)^2)", "pass"),
        (f"{PROFILE} + exp(-W) + log(1 + 1/W)/W^2", "pass"),
    ],
)
def test_every_term_and_branch_is_seen_unless_it_is_beyond_the_order(judged, formula, verdict):
    assert judged(formula, **ONE_SITE).verdict == verdict


@pytest.mark.parametrize(
    ("remainder", "verdict"),
    [("1/n^3", "pass"), ("log(n)/n^4", "pass"), ("1/n^4", "fail"), ("1/n^5", "fail")],
)
def test_a_remainder_is_judged_with_its_logarithms(judged, remainder, verdict):
    assert (
        judged(f"cft(2@0,n) + O({remainder})", correlator="2@0,n", geometry="strip-2*n-1").verdict == verdict
    )


@pytest.mark.parametrize(("factor", "verdict"), [("1", "pass"), ("sign(x)", "fail")])
def test_a_fitted_constant_holds_on_the_further_pieces_too(judged, factor, verdict):
    keys = FAR_APART | {"conditions": ["abs(x) > 10 n"], "unknowns": ["A"]}
    assert judged(f"{PRODUCT} + A*{factor} exp(-pi abs(x)/n)/n^4", **keys).verdict == verdict


def chain_value():
    """Return P₁ in the strip of one row. A leaf's one edge goes to a wall, or along the chain."""
    green = {n: (2 - sympy.sqrt(3)) ** n / (2 * sympy.sqrt(3)) for n in range(3)}
    # Cut the site off from the chain, and leave it one edge to the sink.
    change = sympy.Matrix([[-3, 1, 1], [1, -1, 0], [1, 0, -1]])
    places = (0, -1, 1)
    matrix = sympy.eye(3) + change * sympy.Matrix(3, 3, lambda i, j: green[abs(places[i] - places[j])])
    return sympy.radsimp(sympy.expand(matrix.det()))


@pytest.mark.parametrize(
    ("error", "verdict"),
    [("0", "pass"), ("10^-25", "fail"), ("10^-200", "fail"), ("exp(-999)^3", "undecided")],
)
def test_a_closed_form_is_judged_by_digits_where_there_are_only_those(judged, error, verdict):
    result = judged(f"{chain_value()} + {error}", probability="1@0,1", geometry="strip-1")
    assert result.verdict == verdict
    assert verdict != "pass" or (result.evidence, result.reason) == (
        "numerical",
        "the sides agree to 90 digits",
    )


def test_a_fraction_that_is_tuned_to_the_digits_does_not_pass(judged):
    close = sympy.Rational(str(chain_value().evalf(200))).limit_denominator(10**60)
    assert judged(str(close), probability="1@0,1", geometry="strip-1").verdict == "fail"


def test_a_sum_rule_passes_in_every_row(judged):
    total = " + ".join(f"probability({height}@0,y)" for height in range(1, 5))
    result = judged("1", quantity=total, geometry="strip-5", ranges={"y": [1, 5]})
    assert (result.verdict, result.evidence) == ("pass", "numerical")


@pytest.mark.parametrize(("distance", "verdict"), [(300, "fail"), (30_000, "undecided")])
def test_distant_sites_in_a_strip_are_not_taken_to_be_independent(judged, distance, verdict):
    keys = {"probability": f"1@0,1 1@{distance},1", "geometry": "strip-1"}
    assert judged("probability(1@0,1)^2", **keys).verdict == verdict


@pytest.mark.parametrize(
    ("condition", "formula", "verdict"),
    [
        ("y < W/30", "A/y^2", "fail"),
        ("y > 0.95 W", "A/y^2", "fail"),
        ("0.33 W < y < 0.34 W", "A/W^2", "fail"),
        ("0.33 W < y < 0.34 W", "A/(W sin(pi y/W))^2", "pass"),
        ("abs(y - W/2) < W/1000", "A/W^2", "undecided"),
    ],
)
def test_a_narrow_region_is_not_judged_along_one_direction(judged, condition, formula, verdict):
    assert judged(formula, **ONE_SITE, conditions=[condition], unknowns=["A"]).verdict == verdict


@pytest.mark.parametrize(("shape", "verdict"), [("1", "fail"), ("sin(pi y/W)^2", "pass")])
def test_nor_is_a_far_one(judged, shape, verdict):
    keys = {"probability": "1@0,y 1@x,y", "geometry": "strip-W", "order": 2, "conditions": ["x > 20 W"]}
    assert judged(f"P1^2 + A/(W^2*{shape})", **keys, unknowns=["A"]).verdict == verdict


@pytest.mark.parametrize(
    "keys",
    [
        FAR_APART | {"conditions": ["x > 20 n"]},
        FAR_APART | {"correlator": "1@0,n 1@20*n,n", "conditions": []},
    ],
)
def test_sites_too_far_apart_to_be_felt_are_not_taken_to_be_independent(judged, keys):
    assert judged(PRODUCT, **keys).verdict == "undecided"


def test_a_branch_that_a_root_of_a_wave_hides_is_found(judged):
    factor = "sqrt(1 - sin(16 pi y/(31 W))^2)/cos(16 pi y/(31 W))"
    assert judged(f"{PROFILE}*{factor}", **ONE_SITE).verdict == "fail"


def test_an_unknown_that_is_zero_hides_no_term_and_no_empty_claim(judged):
    keys = ONE_SITE | {"unknowns": ["A"]}
    assert judged(f"(1 + exp(-1000 y/W)) {PROFILE} + A/W^2", **keys).verdict == "undecided"
    assert "nothing was compared" in judged("A/W", **keys | {"order": 1}).reason
