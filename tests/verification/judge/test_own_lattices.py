"""Claims on a supplied lattice. Most are the square lattice in disguise, whose results the paper gives."""

from math import log2

import pytest
from hypothesis import given, settings

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment
from sandpile_lcft.errors import InputError
from verification import assert_agrees
from verification.quantities.heights import Heights
from verification.strategies import configurations

SQUARE = {"periods": [[1, 0], [0, 1]], "sites": {"a": [0, 0]}, "edges": [["a", "a", 1, 0], ["a", "a", 0, 1]]}
DOUBLED = {
    "periods": [[2, 0], [0, 1]],
    "sites": {"a": [0, 0], "b": [1, 0]},
    "edges": [["a", "b", 0, 0], ["b", "a", 1, 0], ["a", "a", 0, 1], ["b", "b", 0, 1]],
}
STRETCHED = SQUARE | {"periods": [[1000, 0], [0, 1]]}
SIGMA = "-P1^2/(2 r^4)"


def test_a_closed_form_passes_by_its_digits_and_a_near_miss_fails(judged):
    keys = {"quantity": "P1 + 2 P2 + 3 P3 + 4 P4", "geometry": "kagome"}
    right, wrong = judged("19/6", **keys), judged("19/6 + 10^-60", **keys)
    assert (right.verdict, right.evidence, right.reason) == (
        "pass",
        "numerical",
        "the sides agree to 90 digits",
    )
    assert (wrong.verdict, wrong.evidence) == ("fail", "numerical")


@pytest.mark.parametrize(("formula", "verdict"), [("0.1875", "pass"), ("0.1876", "fail")])
def test_estimated_digits_are_no_enclosure(judged, formula, verdict):
    result = judged(formula, probability="1@0,0,b", geometry="dice")
    assert (result.verdict, result.evidence) == (verdict, "numerical")


def test_a_one_site_value_needs_sites_that_agree(judged):
    with pytest.raises(InputError, match=r"P1 has no one value on dice.*probability\(1@0,0,a; dice\)"):
        judged("3/16", quantity="P1", geometry="dice")
    with pytest.raises(InputError, match="P1 is ambiguous"):
        judged("P1 + probability(1@0,0)", quantity="probability(1@0,0,a; kagome)")
    assert judged("2/pi^2 - 4/pi^3", quantity="P1", geometry="kagome").verdict == "fail"


@pytest.mark.parametrize(
    ("geometry", "sites", "formula", "order", "verdict"),
    [
        (DOUBLED, "1@0,0,a 1@n,0,b", SIGMA, 5, "pass"),
        (DOUBLED, "1@0,0,a 1@n,0,b", "-P1^2/(32 n^4)", 4, "pass"),
        (
            DOUBLED,
            "1@0,0,a 1@n,0,b",
            "-P1^2/(32 n^4)",
            5,
            "fail",
        ),  # the offset in the cell makes an odd order
        (DOUBLED, "1@0,0,a 1@n,0,b", SIGMA, 6, "fail"),
        (DOUBLED, "1@0,0,a 1@n,0,b", f"(-1)^n ({SIGMA})", 4, "fail"),
        (DOUBLED, "1@0,0,a 1@n,0,b", "1/r^6", 3, "undecided"),
        (STRETCHED, "1@0,0 1@x,y", "-P1^2/(2 r^4 (cos(phi)^2/10^6 + sin(phi)^2)^2)", 4, "pass"),
        (STRETCHED, "1@0,0 1@x,y", f"10^12 ({SIGMA})", 4, "fail"),
    ],
)
def test_an_order_is_judged_in_the_drawing(judged, geometry, sites, formula, order, verdict):
    result = judged(formula, correlator=sites, geometry=geometry, order=order)
    assert (result.verdict, result.evidence) == (verdict, "numerical")
    assert "exact values" not in result.reason


def test_a_coordinate_called_r_gets_a_note(judged):
    result = judged("-P1^2/(32 r^4)", correlator="1@0,0,a 1@r,0,a", geometry=DOUBLED, order=4)
    assert result
    assert any("r counts cells" in note for note in result.notes)


@pytest.mark.parametrize("mass", [1, "1/1000000000000"])
@pytest.mark.parametrize(
    ("formula", "verdict"), [("-1/r^4", "fail"), ("0", "undecided"), ("A/r^4", "undecided")]
)
def test_no_order_passes_with_a_mass(judged, mass, formula, verdict):
    keys = {"geometry": SQUARE | {"dissipation": {"a": mass}}, "unknowns": ["A"] * ("A" in formula)}
    assert judged(formula, correlator="1@0,0 1@n,0", order=4, **keys).verdict == verdict


def test_a_closed_form_must_agree_in_the_digits_where_massive_sites_feel_each_other(judged):
    heavy = SQUARE | {"dissipation": {"a": 100}}
    name, sites = parse_geometry(heavy).name, "1@0,0 1@3,3"
    effect = float(lattice.correlator(sites, name, digits=3)) / float(lattice.probability("1@0,0", name)) ** 2
    assert Heights.read(sites, name, Moment.PROBABILITY).faint_bits({}) >= -log2(abs(effect))


def test_the_complex_arrow_is_a_vector_of_the_drawing(judged):
    plain = "probability(arrow@1,0 omega@0,0; plane)"
    keys = {"probability": "arrow@1,0 omega@0,0", "geometry": STRETCHED}
    assert [judged(formula, **keys).verdict for formula in (f"1000 {plain}", plain)] == ["pass", "fail"]


def test_an_arrow_far_from_the_sink_is_that_of_the_built_in_lattice(judged):
    sites = "arrow@n,2*n omega@0,0"
    assert judged(f"probability({sites}; plane)", probability=sites, geometry=SQUARE, order=3)


@settings(max_examples=4)
@given(configurations([1, 1], DOUBLED, separation=20, radius=15))
def test_drawn_sites_have_names_and_a_euclidean_distance(sites):
    assert all(site[2] in "ab" for site in sites)
    assert_agrees(sites, SIGMA, geometry=DOUBLED, correlator=True, relative=0.03)


@given(configurations([6, "arrow"], "dice", radius=2))
def test_a_drawn_height_fits_its_site(sites):
    (_, _, name), (start, end) = sites
    assert name == "a"
    assert (start[2] == "a") != (end[2] == "a")


def test_a_factor_of_a_measured_correlator_must_be_resolved(judged):
    sites = "2@0,0,a 1@x,0,a"
    keys = {"correlator": sites, "geometry": "square-octagon", "order": 3}
    assert judged(f"cft({sites})", **keys).verdict == "pass"
    assert "not resolved" in judged(f"(1 + exp(-40)) cft({sites})", **keys).reason


def test_a_pendant_site_leaves_the_field_of_a_height_undecided(judged):
    sites = {"a": [0, 0], "p": ["1/3", "1/3"]}
    pendant = SQUARE | {"sites": sites, "edges": [*SQUARE["edges"], ["a", "p", 0, 0]]}
    result = judged("0", cft="2@0,0,a 2@x,0,a", geometry=parse_geometry(pendant).name)
    assert (result.verdict, "symmetry" in result.reason) == ("undecided", True)


def test_an_unknown_that_holds_the_divergent_constant_is_not_refuted(judged):
    keys = {"green": "u@0,0 v@x,y", "geometry": parse_geometry(SQUARE).name, "order": 0, "unknowns": "A"}
    assert judged("A - log(r)/(2 pi)", **keys).verdict == "undecided"
