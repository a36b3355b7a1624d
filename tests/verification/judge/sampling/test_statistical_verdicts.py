from math import log

import pytest

import lattice
import verification
from sandpile_lcft.errors import InputError
from verification.api.selection import from_keys
from verification.claims.keys import Entry
from verification.claims.reading import read_claim, read_entries
from verification.judge.finding import Options
from verification.judge.sampling import asymptotic, route
from verification.judge.verdict import judge
from verification.papers.poncelet_ruelle import PAPER
from verification.quantities.sampled.pair_fit import exact_constant

SIGMA_22 = {"correlator": "2@0,0 2@x,y", "order": 4, "samples": 300}
LOGARITHMS = "-(P1^2/2) (log(r)^2 + 2 (gamma + (3/2) log(2) + (16 - 5 pi)/(2 (pi - 2))) log(r))"
TRUTH = f"({LOGARITHMS} - 9/1000) / r^4"


def judged(**keys):
    return judge(from_keys(keys).claims[0], Options())


@pytest.fixture
def sampling_gives(monkeypatch, made_up_table):
    """Made-up samples, judged by themselves: the lattice's series has no say."""
    monkeypatch.setattr(route, "has_series", lambda claim: False)
    return lambda *how, **more: monkeypatch.setattr(
        asymptotic, "_table", lambda *_: made_up_table(*how, **more)
    )


@pytest.mark.parametrize(("sites", "order"), [("2@0,0 2@r,0 1@0,r", 4), ("2@0,0 3@9,0", None)])
def test_unless_asked_the_verdict_is_that_only_sampling_can_judge(sites, order):
    result = verification.check(sites, "0", order=order, correlator=True)
    assert result.verdict == "undecided"
    assert "only sampling can judge" in result.reason
    assert "--samples" in result.reason


def test_what_has_an_exact_value_is_never_left_to_sampling():
    result = judged(probability="2@0,0 1@5,0", formula="P1 P2", samples=100)
    assert result.verdict == "fail"
    assert result.evidence != "statistical"


@pytest.mark.parametrize("samples", [0, 1, 2.5, True, "many"])
def test_a_number_of_samples_that_is_none_is_refused(samples):
    with pytest.raises(InputError, match="samples"):
        judged(**SIGMA_22 | {"samples": samples}, formula="0")


def test_the_short_run_of_the_report_passes_and_refutes_its_variants():
    entries = (entry for _, entry in read_entries(PAPER.claim_files(), PAPER.vocabulary))
    (entry,) = (entry for entry in entries if entry.values["id"] == "beyond-sampled-psi-psi")
    result = judge(read_claim(entry), Options())
    assert (result.verdict, result.evidence) == ("pass", "statistical")
    assert "99.9% confidence" in result.reason
    formula = entry.values["formula"]
    without_log_squared = f"{formula} + (1 + (8 - pi)/(2 pi - 4))^2 P1^2 log(r)^2 / (2 r^4)"
    for wrong in (f"({formula}) * 3/2", f"({formula}) / 2", without_log_squared, "-1/(25 r^4)", "0"):
        variant = read_claim(Entry({**entry.values, "formula": wrong}, PAPER.vocabulary))
        assert judge(variant, Options()).verdict == "fail", wrong


def test_an_unknown_constant_is_measured(sampling_gives):
    sampling_gives(1e-7)
    result = judged(**SIGMA_22, formula=f"({LOGARITHMS} + C) / r^4", unknowns="C")
    assert (result.verdict, result.evidence) == ("pass", "statistical")
    assert float(result.unknowns["C"]) == pytest.approx(-0.009, abs=5e-4)


def test_a_probability_on_one_axis_passes_with_its_constant_term(sampling_gives):
    sampling_gives(1e-7)
    keys = {"probability": "2@0,0 2@r,0", "order": 4, "samples": 300}
    assert judged(**keys, formula=f"P2^2 + {TRUTH}").verdict == "pass"
    assert judged(**keys, formula=f"P2^2 + 10^-12 + {TRUTH}").verdict == "undecided"
    assert judged(**keys, formula=TRUTH).verdict == "fail"


@pytest.mark.parametrize(
    ("keys", "verdict", "reason"),
    [
        ({"formula": TRUTH}, "pass", "holds within"),
        ({"formula": f"{TRUTH} * 6/5"}, "fail", "in its size"),
        ({"formula": f"{TRUTH} * (1 + cos(4 phi)/3)"}, "fail", "in its cos 4φ"),
        ({"formula": "A / r^4", "unknowns": "A"}, "fail", "in its log r"),
        ({"formula": f"{TRUTH} * 51/50"}, "undecided", "does not fit"),
        ({"formula": "(A log(r) + B) / r^4", "unknowns": "A B"}, "undecided", "cannot tell one power"),
        ({"formula": f"{TRUTH} + 10^-9 / r^3"}, "undecided", "degree -3"),
        ({"formula": f"{TRUTH} + 10^-9 / r^5", "order": 5}, "undecided", "degree -5"),
        ({"formula": TRUTH, "order": 6}, "undecided", "cannot resolve"),
        ({"formula": f"{TRUTH} + 10^-9 (x^2 - y^2) / r^6"}, "undecided", "symmetry"),
        ({"formula": "0", "order": 3}, "undecided", "order of at least 4"),
        ({"formula": f"({LOGARITHMS} - 0.009) / r^4"}, "undecided", "in place of decimals"),
        ({"formula": "A^2 / r^4", "unknowns": "A"}, "undecided", "linear"),
        ({"formula": TRUTH, "conditions": "x > 50 y"}, "undecided", "no position"),
        ({"formula": "0", "correlator": "2@0,y 2@x,y", "geometry": "uhp-open"}, "undecided", "integer sites"),
        ({"formula": "0", "correlator": "2@0,0 2@x,0 1@0,y"}, "undecided", "integer sites"),
        ({"formula": "0", "correlator": "2@0,0 2@r+1,0"}, "undecided", "integer sites"),
    ],
)
def test_an_asymptotic_claim_passes_only_for_what_the_samples_show(sampling_gives, keys, verdict, reason):
    sampling_gives(1e-7)
    result = judged(**SIGMA_22 | keys)
    assert result.verdict == verdict
    assert reason in result.reason


def test_corrections_of_the_usual_size_do_not_refute_a_small_leading_term(sampling_gives):
    sampling_gives(1e-8, constant=exact_constant(), in_33=lambda r: (0.06 - 0.075 * log(r)) / r**6)
    keys = {"quantity": "s", "order": 4, "samples": 300}
    keys["define"] = {"s": "correlator(3@0,0 3@x,y)", "t": "cft(3@0,0 3@x,y)"}
    assert "does not fit" in judged(**keys, formula="t").reason
    assert judged(**keys, formula="2 t").verdict == "fail"


@pytest.mark.parametrize("samples", [160, 300, 500, 800, 2000, 10**4, 10**15])
def test_the_distances_of_a_fit_never_need_more_samples_than_there_are(samples):
    start, reach = asymptotic.distances(samples)
    inside = sum(start**2 <= x * x + y * y <= reach**2 for x in range(17) for y in range(1, x + 1))
    assert 0 < 2 * 4 * inside <= samples


def test_noisy_samples_or_a_bad_control_pass_nothing(sampling_gives):
    sampling_gives(1e-4)
    assert "more samples" in judged(**SIGMA_22, formula=TRUTH).reason
    sampling_gives(1e-7, control=1.1)
    assert "control is off" in judged(**SIGMA_22, formula=TRUTH).reason


@pytest.mark.parametrize(
    ("formula", "samples", "verdict", "reason"),
    [
        ("0.03", 60, "pass", "confirms the digits"),
        ("0.032", 60, "fail", "99.9% confidence"),
        ("P2 P3", 60, "fail", "99.9% confidence"),
        ("P2^2", 60, "undecided", "cannot show an exact identity"),
        ("0.0302413", 60, "undecided", "more samples"),
        ("0.030", 5, "undecided", "too few"),
    ],
)
def test_far_apart_two_heights_are_nearly_independent(formula, samples, verdict, reason):
    result = judged(probability="2@0,0 2@40,0", formula=formula, samples=samples)
    assert result.verdict == verdict
    assert reason in result.reason


def test_a_refuted_value_names_the_command_that_samples_it():
    claim = from_keys(
        {"probability": "2@1,4 2@12,5", "geometry": "uhp-open", "formula": "1/2", "samples": 99}
    )
    result = judge(claim.claims[0], Options(seed=3))
    assert (
        result.witness.command
        == "sandpile-lcft sample 2@1,4 2@12,5 --geometry uhp-open --samples 99 --seed 3"
    )
    again = lattice.sample("2@1,4 2@12,5", "uhp-open", samples=99, seed=3)
    assert float(result.witness.derived) == pytest.approx(again.value, rel=1e-5)


def test_samples_do_not_outvote_the_series(monkeypatch, made_up_table):
    monkeypatch.setattr(asymptotic, "_table", lambda *_: made_up_table(1e-7))
    refuted = judged(**SIGMA_22, formula=TRUTH)
    assert (refuted.verdict, refuted.evidence) == ("fail", "exact")
    for keys in (
        {"formula": f"({LOGARITHMS} + C_psipsi) / r^4", "define": {"C_psipsi": "-9/1000"}},
        {"formula": f"({LOGARITHMS} - 9/1000) / r^4", "define": {"C_psipsi": "12345"}},
    ):
        result = judged(**SIGMA_22, **keys)
        assert (result.verdict, result.evidence) == ("fail", "exact")
        assert [route.verdict for route in result.routes] == ["undecided", "fail"]


@pytest.mark.parametrize(("estimate", "verdict"), [("0.0088(1)", "pass"), ("0.0090(1)", "fail")])
def test_an_estimate_of_the_constant_is_typed_with_its_error(estimate, verdict):
    assert judged(**SIGMA_22, formula=f"({LOGARITHMS} - {estimate}) / r^4").verdict == verdict
