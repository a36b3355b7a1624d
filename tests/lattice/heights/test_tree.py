"""Observables of the spanning tree in the infinite geometries."""

import random

import pytest
import sympy
from sympy import pi

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import read_request
from lattice.heights.tree import Link
from lattice.model.completion import has_spanning_tree

PLACES = [
    ("plane", ""),
    ("plane", "omega@3,4"),
    ("plane", "omega@3,4 omega@7,1"),
    ("uhp-open", ""),
    ("uhp-closed", "omega@4,1"),
    ("duhp-closed", ""),
    ("quadrant-mixed", ""),
    ("quadrant-closed", ""),
    ("strip-3", ""),
    ("triangular", ""),
    ("honeycomb", "omega@3,4"),
]


def exact(sites, geometry="plane"):
    return lattice.probability(sites, geometry, exact=True).to_sympy()


def value(sites, geometry):
    return float(lattice.probability(sites, geometry))


def test_the_known_values():
    assert exact("edge@0,0:1,0") == sympy.Rational(1, 2)
    assert sympy.expand(exact("degree1@0,0") - (8 / pi**2 - 16 / pi**3)) == 0


@pytest.mark.parametrize(("geometry", "edges"), [("plane", 4), ("triangular", 6), ("honeycomb", 3)])
def test_a_tree_has_one_edge_for_each_site(geometry, edges):
    degrees = [exact(f"degree{k}@0,0", geometry) for k in range(1, edges + 1)]
    assert sympy.expand(sum(degrees)) == 1
    assert (
        sympy.expand(sum(k * p for k, p in enumerate(degrees, start=1))) == 2 == exact("degree@0,0", geometry)
    )


@pytest.mark.parametrize(("geometry", "sinks"), PLACES)
def test_a_site_has_one_arrow_and_an_edge_is_an_arrow_either_way(geometry, sinks):
    others = f"1@2,3 degree2@1,3 {sinks}"
    ends = ["{},{}".format(*end) for end in parse_geometry(geometry).neighbours((1, 2))]
    arrows = [value(f"arrow@1,2:{end} {others}", geometry) for end in ends]
    assert sum(arrows) == pytest.approx(value(others, geometry), rel=1e-13)
    either = (value(f"arrow@{way} degree2@1,2 {sinks}", geometry) for way in ("1,3:2,3", "2,3:1,3"))
    assert sum(either) == pytest.approx(value(f"edge@1,3:2,3 degree2@1,2 {sinks}", geometry), rel=1e-13)


@pytest.mark.parametrize(("geometry", "sinks"), [one for one in PLACES if one[0] != "strip-3"])
def test_an_event_has_no_tree_just_if_its_determinant_vanishes(geometry, sinks):
    generator, space = random.Random(3), read_request(f"1@1,2 {sinks}", parse_geometry(geometry)).geometry
    sites = [site for site in ((1, 2), (2, 2), (1, 3), (2, 3), (3, 3), (2, 4)) if space.contains(site)]
    edges = [*{Link((u, v)): (u, v) for u in sites for v in space.neighbours(u)}.values()]
    outcomes = set()
    for _ in range(30):
        chosen = generator.sample(edges, 6)
        words = [
            "{}@{},{}:{},{}".format("arrow" if k < 3 else "edge", *u, *v) for k, (u, v) in enumerate(chosen)
        ]
        is_possible = has_spanning_tree(space, chosen[:3], chosen[3:], [])
        assert (exact(" ".join([*words, sinks]), geometry) != 0) == is_possible, words
        outcomes.add(is_possible)
    assert outcomes == {True, False}


def test_arrows_cannot_all_lead_away_from_the_only_sink():
    away = "arrow@1,0:2,0 arrow@0,1:0,2 arrow@-1,0:-2,0 arrow@0,-1:0,-2"
    assert value(f"{away} omega@0,0", "plane") == 0 < value(f"{away} omega@0,0 omega@5,5", "plane")


def test_a_loop_of_arrows_is_impossible_where_there_are_only_digits():
    loop = lattice.probability("arrow@0,2:1,2 arrow@1,2:1,3 arrow@1,3:0,3 arrow@0,3:0,2", "strip-7")
    assert (loop.value, loop.error) == ("0", "0")


def test_a_mean_that_vanishes_by_symmetry_is_zero_within_a_bound():
    mean = lattice.probability("curl@0,3", "strip-7")
    assert mean.value == "0"
    assert 0 < float(mean.error) < 1e-30


@pytest.mark.parametrize(
    ("sites", "geometry", "moment", "order"),
    [
        ("arrow@0,0:1,0 arrow@x,y:x,y+1", "plane", "correlator", 4),
        ("degree3@0,y edge@x,1:x+1,1", "uhp-closed", "cumulant", 5),
        ("2@0,0 degree@x,y", "plane", "correlator", 5),
        ("curl@0,0 arrow@x,y:x+1,y", "honeycomb", "cumulant", 4),
        ("edge@0,0:1,0 1@x,0 omega@0,y omega@x,y", "plane", "cumulant", 4),
    ],
)
def test_a_series_leaves_a_remainder_of_the_next_order(sites, geometry, moment, order):
    series = lattice.expand(sites, order, geometry, **{moment: True})

    def remainder(x, y):
        placed = (
            sites.replace("x+1", str(x + 1))
            .replace("y+1", str(y + 1))
            .replace("x", str(x))
            .replace("y", str(y))
        )
        return abs(
            float(getattr(lattice, moment)(placed, geometry, digits=25)) - float(series.to_mpmath(x=x, y=y))
        )

    assert 0 < remainder(201, 120) < remainder(51, 30) / 4 ** (order + 0.5)


def test_a_correlator_subtracts_the_plane_in_the_bulk_and_the_own_mean_on_the_boundary():
    for sites, mean in [("arrow@0,2:0,1", 0.25), ("edge@0,1:0,2", 0.5), ("degree@0,2", 2)]:
        assert float(lattice.correlator(sites, "uhp-open")) == pytest.approx(value(sites, "uhp-open") - mean)
    for sites in ("arrow@0,1:0,2", "edge@0,1:1,1", "edge@0,0:0,1", "degree2@0,1"):
        assert lattice.correlator(sites, "uhp-open").value == "0"


@pytest.mark.parametrize("sites", ["2@0,3 1@4,2 1@1,1", "2@0,1 3@2,1 1@1,4"])
def test_three_heights_have_the_cumulant_of_their_probabilities(sites):
    a, b, c = sites.split()

    def p(*words):
        return value(words, "uhp-open")

    expected = p(a, b, c) - p(a) * p(b, c) - p(b) * p(a, c) - p(c) * p(a, b) + 2 * p(a) * p(b) * p(c)
    assert float(lattice.cumulant(sites, "uhp-open")) == pytest.approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    ("sites", "geometry", "cause"),
    [
        ("edge@0,0:1,1", "plane", "not neighbours"),
        ("edge@0,0:0,0", "plane", "not neighbours"),
        ("arrow@0,0:r,0", "plane", "not neighbours"),
        ("arrow@0,1:0,0", "uhp-closed", "not neighbours in uhp-closed"),
        ("edge@1,0:1,1", "honeycomb", "not neighbours in honeycomb"),
        ("edge@x,y:x,y+1", "honeycomb", "for one parity"),
        ("edge@0,0", "plane", "write edge@X,Y:U,V"),
        ("2@0,0:1,0", "plane", "only arrow and edge"),
        ("degree5@0,0", "plane", "from 1 to 4 edges"),
        ("degree0@0,0", "plane", "from 1 to 4 edges"),
        ("degree4@0,1", "uhp-closed", "from 1 to 3 edges"),
        ("arrow@0,0:0,1", "uhp-open", "outside uhp-open"),
        ("arrow@0,0:0,1 omega@0,0", "plane", "part of the sink"),
        ("arrow@0,0", "plane", "complex number"),
        ("degre2@0,0", "plane", "degree2@X,Y"),
        ("2@0,0 degree2@1,0", "plane", "use `sample`"),
        ("2@0,0 2@0,2 edge@9,0:9,1", "plane", "only one"),
        (" ".join(f"degree2@{3 * k},0" for k in range(5)), "plane", "determinants"),
    ],
)
def test_a_refusal_names_its_cause(sites, geometry, cause):
    with pytest.raises(lattice.InputError, match=cause):
        lattice.expand(sites, 2, geometry)
