"""What the names in a claim mean: shorthands, definitions, the theory's constants and further quantities."""

import pytest

from sandpile_lcft.errors import InputError
from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge

LEADING = "-P1^2/(2 r^4)"
PAIRS = {"t": "correlator(1@0,0 1@2*x,0)", "s": "correlator(1@0,0 1@0,x)"}
FAR_G = "(log({}) + gamma + 3/2 log 2)/(2 pi)"


def claim_of(formula, **keys):
    return from_keys({"formula": formula, **keys}).claims[0]


def judged(formula, **keys):
    return judge(claim_of(formula, **keys), Options())


def test_a_verdict_names_the_other_reading():
    result = judged("(pi-2)2/pi^3", probability="1@0,0")
    assert result.verdict == "pass"
    assert "read as (pi - 2)*2, although (pi - 2)^2 may be meant" in result.notes


def test_definitions_conditions_and_corrections_have_cautions():
    keys = {"define": {"s": "P1(x)"}, "conditions": "y > (x+1)2", "correction": "log(2)3 s"}
    assert len(claim_of("s", correlator="1@0,0 1@x,y", **keys).cautions) == 3


def test_a_shorthand_with_two_meanings_has_the_first_and_a_note():
    result = judged(f"17 ({LEADING})", quantity="s + t", define=PAIRS, order=4)
    assert result.verdict == "pass"
    assert any(note.startswith("r is read as") and "1@0,x" in note for note in result.notes)
    assert claim_of("0", quantity="s + t", define=PAIRS, conditions="r > 3").cautions
    assert not claim_of(f"{LEADING} + t", correlator="1@0,0 1@x,0", define=PAIRS).cautions


@pytest.mark.parametrize(
    "unused",
    [
        {"t": "correlator(1@0,0 1@2*x,0)"},
        {"t": "correlator(1@0,0 1@r,0)"},
        {"t": "correlator(1@u,v; duhp-open)", "w": "t(2) + 0.5"},
        {"t": "probability(1@0,0; honeycomb)"},
    ],
)
def test_an_unused_definition_changes_nothing(unused):
    used = {"s": "correlator(1@0,0 1@x,y)"}
    plain, other = (claim_of(LEADING, quantity="s", define=one, order=4) for one in (used, unused | used))
    for part in ("subject", "formula", "quantities", "symbols", "conditions", "cautions", "decimals"):
        assert getattr(plain, part) == getattr(other, part)
    assert unused.keys() <= other.statement.definitions.keys()


def test_an_unused_definition_must_be_readable_and_may_bring_in_a_coordinate():
    with pytest.raises(InputError, match="unknown name"):
        claim_of("P1", probability="1@0,0", define={"t": "nonsense"})
    define = {"a": "probability(1@0,0; honeycomb)", "t": "correlator(1@0,0 1@x,y)"}
    assert judged("G00 - " + FAR_G.format("r"), quantity="G(x, y)", define=define, order=1).verdict == "pass"


def test_one_site_in_a_quadrant_is_measured_from_the_corner():
    keys = {"correlator": "1@x,y", "geometry": "quadrant-open", "order": 2}
    assert judged("P1/(r sin(2 phi))^2", **keys).verdict == "pass"
    assert judged("P1/(r cos(2 phi))^2", **keys).verdict == "fail"
    with_pair = claim_of("r correlator(1@x,y 1@x,3*y)", **keys)
    assert "x" not in with_pair.statement.definitions["r"]
    assert with_pair.cautions


@pytest.mark.parametrize(
    ("formula", "keys", "verdict"),
    [
        ("(P1 log(y)/4 + psi_open)/y^2", {"correlator": "2@0,y", "geometry": "uhp-open", "order": 2}, "pass"),
        (r"(P1 \log(y)/4 + \psi_{closed})/y^2", {"cft": "2@0,y", "geometry": "uhp-open"}, "fail"),
        ("1 + (gamma + 3/2 log 2)/(2 pi)", {"quantity": "γ₀"}, "pass"),
        ("3 sqrt(3)/pi", {"quantity": "h1_phi", "geometry": "honeycomb"}, "pass"),
        ("(8 - 3 pi)/pi^2", {"quantity": "h1_T_closed", "geometry": "quadrant-mixed"}, "pass"),
        ("(8 - 3 pi)/pi^2", {"quantity": "h1_T", "geometry": "uhp-open"}, "fail"),
        ("1", {"quantity": "C_psipsi", "geometry": "honeycomb"}, "undecided"),
        ("h1 T", {"quantity": "h1T", "symbols": ["h1", "T"]}, "pass"),
        ("3", {"quantity": "gamma0", "define": {"gamma_0": "3"}}, "pass"),
        ("(gamma + 3/2 log 2)/(2 pi)", {"quantity": "gamma0", "define": {"gamma0": "gamma0 - 1"}}, "pass"),
    ],
)
def test_the_theorys_constants_are_names(formula, keys, verdict):
    assert judged(formula, **keys).verdict == verdict


@pytest.mark.parametrize(
    ("formula", "cause"),
    [("h3_T", "no h3_T on uhp-closed"), ("h1_T cft(1@0,y; uhp-open)", "h1_T is ambiguous")],
)
def test_a_constant_needs_one_geometry_that_has_it(formula, cause):
    with pytest.raises(InputError, match=cause):
        claim_of(formula, cft="1@0,y", geometry="uhp-closed")


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [("omega@0,y", "uhp-open"), ("omega@0,0 omega@x,y", "plane"), ("omega@x,y", "quadrant-mixed")],
)
def test_omegas_alone_agree_with_the_theory(sites, geometry):
    keys = {"dissipative": sites, "geometry": geometry, "order": 0}
    assert judged(f"cft({sites})", **keys).verdict == "pass"
    assert judged(f"cft({sites}) + 1/100", **keys).verdict == "fail"


@pytest.mark.parametrize(
    ("quantity", "formula", "conditions", "verdict"),
    [
        ("Gop(0, y, x, y)", "log(1 + 4 y^2/x^2)/(4 pi)", [], "pass"),
        ("Gop(0, 1, x, y)", "y/(pi (x^2 + y^2))", [], "pass"),
        ("Gop(0, 1, x, y)", "y/(pi (x^2 + y^2))", ["y > -x"], "fail"),
        ("Gop(0, 0, x, y)", "0", [], "pass"),
        ("Gcl(x, y, x, y)", "2 G00 - " + FAR_G.format("2y - 1"), [], "pass"),
        ("Gcl(x, y, x, y)", "2 G00 - " + FAR_G.format("2y"), [], "fail"),
        ("Gdop(x, y, x, y)", FAR_G.format("sqrt(2) |y - x|"), ["y > x"], "pass"),
        ("Gdop(x, y, x, y)", FAR_G.format("sqrt(2) |y - x|"), [], "fail"),  # it is 0 where y < x
        ("Gdcl(x, y, x, y)", "2 G00 - " + FAR_G.format("sqrt(2) (y - x - 1)"), ["y > x"], "pass"),
    ],
)
def test_the_green_function_of_a_half_plane_has_a_series(quantity, formula, conditions, verdict):
    result = judged(formula, quantity=quantity, symbols=["x", "y"], conditions=conditions, order=1)
    assert (result.verdict, result.evidence) == (verdict, "exact")
