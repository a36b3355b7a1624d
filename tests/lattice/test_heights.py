from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, pi

import lattice
from lattice.domains.table import NAMED_GEOMETRIES
from lattice.geometry.graphs import PLANE
from lattice.green.images import GreenByImages
from lattice.green.plane import ExactPlane
from lattice.green.zipper import DOWN, LEFT, RIGHT, UP
from lattice.heights.one_height import joint_probability
from lattice.numbers.rings import PiPolynomials, Polynomials

PLANE_AND_HALVES = [g for g in NAMED_GEOMETRIES.values() if g.name == "plane" or "uhp" in g.name]

SYMMETRIES = {
    "plane": [lambda x, y: (x + 3, y - 5), lambda x, y: (-y, x), lambda x, y: (y, x)],
    "uhp": [lambda x, y: (x + 3, y), lambda x, y: (-x, y)],
    "duhp": [lambda x, y: (x + 2, y + 2), lambda x, y: (-y, -x)],
}
ZIPPERS = {"plane": [DOWN, RIGHT, LEFT], "uhp": [RIGHT, LEFT], "duhp": [LEFT]}


@st.composite
def events(draw):
    """Crowd the sites, so that they often touch each other, the boundary and the zipper."""
    geometry = draw(st.sampled_from(PLANE_AND_HALVES))
    size = draw(st.sampled_from([2, 3, 9]))
    cells = [(x, y) for x in range(-size, size) for y in range(-1, size + 1) if geometry.contains((x, y))]
    site, *ones = draw(st.lists(st.sampled_from(cells), min_size=1, max_size=4, unique=True))
    return geometry, {site: draw(st.integers(1, 4))} | dict.fromkeys(ones, 1)


def exactly(geometry, event, **choices):
    return joint_probability(GreenByImages(geometry, ExactPlane(PiPolynomials())), event, **choices)


@pytest.mark.parametrize(
    ("geometry", "sites", "reference"),
    [
        ("plane", "2@0,0 1@1,0", "0.0103411071242028522118440"),
        ("plane", "3@0,0 1@3,7", "0.0225520552604206890207963"),
        ("plane", "2@0,0 1@2,0 1@0,3", "0.000897315012749771272126927"),
        ("uhp-open", "2@0,5 1@2,1", "0.0183482420149995674361700"),
        ("uhp-closed", "3@0,5 1@2,2", "0.0191377158636131652934886"),
        ("duhp-closed", "2@0,3", "0.153891143639427784346073"),
    ],
)
def test_probabilities_start_with_the_digits_of_an_independent_evaluation(geometry, sites, reference):
    assert lattice.probability(sites, geometry, digits=40).value.startswith(reference)


@pytest.mark.parametrize(
    ("geometry", "height", "expected"),  # Brankov, Ivashkevich and Priezzhev, J. Phys. I 3 (1993) 1729
    [
        ("uhp-closed", 2, 1 / pi),
        ("uhp-closed", 3, Rational(1, 4) + 1 / pi),
        ("uhp-closed", 4, 0),
        ("uhp-open", 2, -Rational(33, 4) + 66 / pi - 160 / pi**2 + 1024 / (9 * pi**3)),
        ("uhp-open", 4, 1 - 2 / pi),
    ],
)
def test_boundary_heights_have_their_known_probabilities(geometry, height, expected):
    assert lattice.probability({(7, 1): height}, geometry, exact=True).to_sympy() == expected


def test_the_mean_height_is_25_eighths():
    mean = sum(h * lattice.probability({(0, 0): h}, exact=True).to_sympy() for h in range(1, 5))
    assert sympy.expand(mean) == Rational(25, 8)


@given(events())
def test_the_four_heights_each_by_its_own_groves_sum_to_the_marginal(case):
    geometry, event = case
    site, *ones = event
    total = sum(exactly(geometry, event | {site: height}) for height in range(1, 5))
    assert total == exactly(geometry, dict.fromkeys(ones, 1))


@given(events())
def test_probabilities_have_the_symmetries_of_their_geometry(case):
    geometry, event = case
    for symmetry in SYMMETRIES[geometry.name.split("-")[0]]:
        assert exactly(geometry, {symmetry(*site): h for site, h in event.items()}) == exactly(
            geometry, event
        )


@given(events(), st.integers(1, 3))
def test_probabilities_depend_neither_on_the_zipper_nor_on_the_cut_edges(case, kept):
    geometry, event = case
    expected = exactly(geometry, event, direction=UP, kept=0)
    assert exactly(geometry, event, kept=kept) == expected
    for direction in ZIPPERS[geometry.name.split("-")[0]]:
        assert exactly(geometry, event, direction=direction) == expected


@given(events())
def test_the_divergent_green_function_cancels(case):
    geometry, event = case
    ring = Polynomials("origin")
    green = GreenByImages(geometry, ExactPlane(ring, ring.generators["origin"]))
    assert green.value((0, 1), (0, 1)).degrees()[1] == (not geometry.is_open)
    assert joint_probability(green, event).degrees()[1] <= 0


@given(events(), st.integers(1, 60), st.booleans())
def test_digits_are_within_their_bound_of_the_exact_value(case, digits, subtracted):
    geometry, event = case
    compute = lattice.correlator if subtracted else lattice.probability
    value = compute(event, geometry.name, digits=digits)
    truth = Fraction(str(compute(event, geometry.name, exact=True).to_sympy().evalf(150, maxn=2000)))
    assert value.rigorous
    assert abs(Fraction(value.value) - truth) <= Fraction(value.error) <= abs(truth) * Fraction(6, 10**digits)


@pytest.mark.parametrize("height", [2, 3, 4])
def test_heights_one_along_the_zipper_give_what_their_rotation_gives(height):
    event = {(0, 0): height, (0, 2): 1, (-1, 3): 1, (0, 4): 1, (-1, 1): 1}
    assert exactly(PLANE, event) == exactly(PLANE, {(y, -x): h for (x, y), h in event.items()}) != 0


@pytest.mark.parametrize(
    ("geometry", "sites"),
    [
        ("plane", "1@0,0 1@0,1"),
        ("plane", "2@0,0 1@1,0 1@-1,0"),
        ("plane", "1@0,0 1@2,0 1@1,1 1@1,-1"),
        ("plane", "3@9,9 1@0,0 1@1,0 1@5000,0"),
        ("uhp-closed", "4@0,1"),
        ("uhp-closed", "1@0,1 1@2,1 1@1,2"),
        ("duhp-closed", "3@0,1"),
        ("duhp-closed", "1@0,2 1@1,3"),
    ],
)
def test_impossible_events_give_exactly_zero(geometry, sites):
    value = lattice.probability(sites, geometry)
    assert (value.value, value.error, value.method) == ("0", "0", "exact")


def test_a_neighbour_that_only_the_tall_site_connects_is_counted():
    walls = dict.fromkeys([(2, 0), (1, 1), (1, -1)], 1)
    values = [lattice.probability({(0, 0): h} | walls, digits=30) for h in range(1, 5)]
    assert values[0].value == "0"
    marginal = Fraction(lattice.probability(walls, digits=30).value)
    assert abs(sum(Fraction(v.value) for v in values) - marginal) < 1e-32
    assert all(float(v) > 1e-7 for v in values[1:])


def test_many_heights_one_far_apart_are_nearly_independent():
    ones = {(7 * x + y, 9 * y + 5): 1 for x in range(4) for y in range(3)}
    product = float(lattice.probability("3@0,0")) * float(lattice.probability("1@0,0")) ** len(ones)
    assert float(lattice.probability({(0, 0): 3} | ones)) == pytest.approx(product, rel=0.02)
