import math
from itertools import combinations, product

import pytest
import sympy
from hypothesis import assume, find, given, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import read_request
from verification import InputError, assert_agrees
from verification.strategies import configurations, geometries, moebius_maps, sites
from verification.strategies.window import Window

EVERY = geometries(max_grid_side=6, max_strip_width=6, extended=True)
INFINITE = geometries(extended=True) | st.sampled_from(["strip-12", "triangular-open", "honeycomb-open"])

#: The squared length of (x, y) on the triangular lattice, and from an even site of the honeycomb.
NORMS = {
    "triangular": lambda x, y: x * x - x * y + y * y,
    "honeycomb": lambda x, y: (3 * x * x + (3 * y - (x + y) % 2) ** 2) / 4,
}


def test_new_geometries_are_drawn_only_on_request():
    with pytest.raises(NoSuchExample):
        find(geometries(), lambda name: name != "plane" and "uhp" not in name)
    for name in ("quadrant-open", "quadrant-closed", "triangular", "honeycomb", "strip-3"):
        assert find(EVERY, lambda drawn, name=name: drawn == name) == name


@given(EVERY, st.data())
def test_sites_lie_in_their_geometry_and_radius(geometry, data):
    site = data.draw(sites(geometry, radius=8))
    assert parse_geometry(geometry).contains(site)
    assert max(map(abs, site)) <= 8


@given(INFINITE, st.data())
def test_configurations_are_separated_from_each_other_and_from_the_outside(geometry, data):
    drawn = data.draw(configurations([3, "omega", 1], geometry, separation=5))
    assert list(drawn.values()) == [3, "omega", 1]
    norm = NORMS.get(geometry, lambda x, y: x * x + y * y)
    for (x, y), (u, v) in combinations(drawn, 2):
        assert norm(u - x, (v - y) * (-1) ** ((x + y) % 2 * (geometry == "honeycomb"))) >= 25
    disc = [(i, j) for i in range(-5, 6) for j in range(-5, 6) if math.hypot(i, j) < 5]
    assert all(parse_geometry(geometry).contains((x + i, y + j)) for x, y in drawn for i, j in disc)


def test_a_separation_of_one_admits_the_neighbours_on_the_honeycomb():
    window = Window(parse_geometry("honeycomb"), 9, 0)
    for site in product(range(-9, 10), repeat=2):
        assert window.is_apart(site, window.space.neighbours(site), 1)


@pytest.mark.parametrize(
    ("strategy", "cause"),
    [
        (lambda: sites("grid-3x3", margin=2), "no site"),
        (lambda: sites("strip-4", margin=2), "no site"),
        (lambda: sites("quadrant-mixed", radius=3, margin=3), "no site"),
        (lambda: sites("strip-W"), "a number for its width"),
        (lambda: configurations([4], "honeycomb"), "from 1 to 3"),
        (lambda: configurations([7], "triangular"), "from 1 to 6"),
        (lambda: configurations(["degree4"], "honeycomb"), "'degree1' to 'degree3'"),
        (lambda: configurations(["curl"], "strip-1"), "no site with a curl"),
        (lambda: configurations(["omega"]), "one or more heights"),
        (lambda: configurations([1] * 5, "grid-2x2"), "too little room"),
        (lambda: configurations([1, 1], "quadrant-open", separation=900, radius=1500), "too little room"),
    ],
)
def test_a_strategy_that_could_draw_nothing_is_refused(strategy, cause):
    with pytest.raises(InputError, match=cause):
        strategy()


@given(INFINITE | st.just("grid-4x3"), st.data())
def test_observables_of_the_tree_are_drawn_where_their_geometry_has_them(geometry, data):
    labels = ["curl", "arrow", "edge", "degree3", 1, "omega"]
    drawn = data.draw(configurations(labels, geometry, radius=3))
    assert list(drawn.values()) == labels
    request = read_request(drawn, parse_geometry(geometry))
    assert [(one.site, one.end) for one in request.tree[1:3]] == list(drawn)[1:3]


def test_an_arrow_is_drawn_in_every_direction_and_into_the_sink():
    for end in ((0, 0), (1, 1), (0, 2), (-1, 1)):
        assert find(
            configurations(["arrow"], "uhp-open", radius=1), lambda drawn, end=end: ((0, 1), end) in drawn
        )


@settings(max_examples=10)
@given(configurations(["arrow"], "strip-1"))
def test_a_formula_knows_the_far_end_of_an_arrow(sites):
    """On a chain each edge to the sink has the probability G(0) = 1/√12, and the other two share the rest."""
    formula = "(v1 - y1)^2 / sqrt(12) + (u1 - x1)^2 (1/2 - 1/sqrt(12))"
    assert_agrees(sites, formula, geometry="strip-1", relative=1e-9)


def test_an_assertion_takes_the_complex_arrow():
    """On the first row of the open half-plane the arrow leads down with G(0, 1) = 1 - 2/pi."""
    up = lattice.probability({((0, 1), (0, 2)): "arrow"}, "uhp-open", exact=True).exact
    assert_agrees("arrow@0,1", f"I ({up} - 1 + 2/pi)", geometry="uhp-open")
    assert_agrees("arrowbar@0,1", f"-I ({up} - 1 + 2/pi)", geometry="uhp-open", relative=1e-9)
    for relative in (None, 0.5):
        with pytest.raises(AssertionError, match="arrow@0,1"):
            assert_agrees("arrow@0,1", f"-I ({up} - 1 + 2/pi)", geometry="uhp-open", relative=relative)


@given(INFINITE, st.booleans(), st.data())
def test_the_heights_of_a_site_sum_to_the_probability_without_it(geometry, with_omega, data):
    space = parse_geometry(geometry)
    others = [1, "omega"] if with_omega and not space.is_open else [1]
    drawn = data.draw(configurations([2, *others], geometry, radius=4))
    site, *rest = drawn
    heights = range(1, space.degree(site) + 1)
    total = sum(float(lattice.probability(drawn | {site: height}, geometry)) for height in heights)
    assert total == pytest.approx(
        float(lattice.probability({s: drawn[s] for s in rest}, geometry)), abs=1e-13
    )


SYMMETRIES = {
    "quadrant-open": lambda x, y: (y, x),
    "quadrant-closed": lambda x, y: (y, x),
    "strip-7": lambda x, y: (3 - x, 8 - y),
    "triangular": lambda x, y: (x - y, x),
    "honeycomb": lambda x, y: (x + 1, -y),
}


@given(st.sampled_from(list(SYMMETRIES)), st.sampled_from([(3, 1), (1, 1, "omega")]), st.data())
def test_a_symmetry_of_the_geometry_keeps_a_probability(geometry, heights, data):
    drawn = data.draw(configurations(heights, geometry, radius=5))
    image = {SYMMETRIES[geometry](*site): height for site, height in drawn.items()}
    first, second = (float(lattice.probability(one, geometry)) for one in (drawn, image))
    assert first == pytest.approx(second, abs=1e-14)


@given(moebius_maps())
def test_a_moebius_map_scales_chords_by_its_derivative(f):
    z, w = sympy.Rational(1, 7) + sympy.I / 11, sympy.Rational(2, 13) + 3 * sympy.I
    assume(f.c * z + f.d != 0)
    assert sympy.expand((f(z) - f(w)) ** 2 - f.derivative(z) * f.derivative(w) * (z - w) ** 2) == 0
    assert f(z) != f(w)


@given(moebius_maps(real=True))
def test_a_real_map_keeps_the_upper_half_plane(f):
    assert sympy.im(f(1 + sympy.I)) > 0


def test_the_assertion_is_exact_unless_given_a_tolerance():
    assert_agrees({(3, 4): 1}, "P1 (x1^2 + y1^2)/25")
    with pytest.raises(AssertionError, match="fail"):
        assert_agrees("1@0,0 1@30,40", "-P1^2/(2 r^4)", correlator=True)
    with pytest.raises(AssertionError, match="sandpile-lcft prob 1@0,0 1@3,4"):
        assert_agrees("1@0,0 1@3,4", "-P1^2/(2 r^4)", correlator=True, relative=1e-3)
