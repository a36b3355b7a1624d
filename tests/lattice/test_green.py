from itertools import product

import mpmath
import pytest
import sympy
from flint import arb, ctx, fmpq
from hypothesis import given
from hypothesis import strategies as st
from sympy import Rational, pi

from lattice.domains.table import NAMED_GEOMETRIES
from lattice.geometry.graphs import STEPS, plus
from lattice.geometry.lattices import SQUARE, TRIANGULAR
from lattice.green.far import FarPlane
from lattice.green.far_balls import BallScale
from lattice.green.matching import flux_from_corner, ratio_on_diagonal
from lattice.green.plane import ExactPlane
from lattice.green.zipper import DOWN, LEFT, RIGHT, UP, Zipper
from lattice.groves.minors import green_entry
from lattice.numbers.rings import Balls, PiPolynomials
from lattice.quantities.intermediate import G00, Modified, green, green_derivative

PLANE_AND_HALVES = [g for g in NAMED_GEOMETRIES.values() if g.name == "plane" or "uhp" in g.name]


def sites(size):
    return st.tuples(st.integers(-size, size), st.integers(-size, size))


@pytest.mark.parametrize(
    ("offset", "resistance"),  # OEIS A355565 to A355567
    [
        ((3, 1), 46 / (3 * pi) - 4),
        ((4, 0), 40 - 368 / (3 * pi)),
        ((5, 2), Rational(97, 2) - 2236 / (15 * pi)),
    ],
)
def test_green_gives_the_known_resistances(offset, resistance):
    assert sympy.expand(2 * (G00 - green((0, 0), offset)) - resistance) == 0


@pytest.mark.parametrize(("p", "q"), [(0, 7), (5, 31), (12, 12), (9, 400)])
def test_green_is_the_fourier_integral(p, q):
    def integrand(alpha):
        sinh_half = mpmath.sin(alpha / 2)
        beta = 2 * mpmath.asinh(sinh_half)
        return (mpmath.exp(-q * beta) * mpmath.cos(p * alpha) - 1) / mpmath.sinh(beta) / (2 * mpmath.pi)

    with mpmath.workdps(30), ctx.workprec(120):
        expected = mpmath.quad(integrand, [0, *(mpmath.pi / 2**k for k in range(8, -1, -1))])
        assert abs(ExactPlane(Balls()).value((p, q)) - arb(str(expected))) < 1e-22


@given(st.sampled_from(PLANE_AND_HALVES), sites(4), sites(4))
def test_green_and_its_derivative_invert_the_laplacian_with_a_zipper(geometry, u, v):
    u, v = ((x, y if geometry.contains((x, y)) else abs(x) + abs(y) + 1) for x, y in (u, v))
    zipper, name = Zipper.beside((0, 2), UP), geometry.name
    ends = geometry.neighbours(u)
    assert sympy.expand(sum(green(u, v, name) - green(end, v, name) for end in ends)) == int(u == v)
    first_order = sum(
        green_derivative(u, v, name, zipper)
        - green_derivative(end, v, name, zipper)
        - zipper.crossing(end, u) * green(end, v, name)
        for end in ends
    )
    assert sympy.expand(first_order) == 0


@given(sites(12), sites(12))
def test_the_derivative_is_antisymmetric_and_linear_in_the_divergence(u, v):
    assert green_derivative(u, v) + green_derivative(v, u) == 0
    assert green_derivative(u, v).diff(G00, 2) == 0


@pytest.mark.parametrize("direction", [DOWN, RIGHT, UP, LEFT])
def test_woodbury_on_a_grid_is_the_inverse_of_the_modified_laplacian(direction):
    zipper = Zipper.beside((3, 3), direction)
    on_zipper = (zipper.from_frame((0, 0)), zipper.from_frame((1, 0)))
    removed = [on_zipper, ((1, 1), (1, 2)), ((5, 3), (6, 3))]
    cells = [(x, y) for x in range(1, 6) for y in range(1, 6)]

    def laplacian(edges):
        """Return it at z = 1, and its derivative there."""
        value, slope = sympy.zeros(len(cells)), sympy.zeros(len(cells))
        for i, site in enumerate(cells):
            for end in (plus(site, step) for step in STEPS):
                if (site, end) not in edges and (end, site) not in edges:
                    value[i, i] += 1
                    if end in cells:
                        value[i, cells.index(end)] = -1
                        slope[i, cells.index(end)] = -zipper.crossing(end, site)
        return value, slope

    value, slope = laplacian(removed)
    inverse = value.to_DM().to_field().inv().to_Matrix()
    derivative = -inverse * slope * inverse
    graph = Modified(removed, cells, "grid-5x5", zipper)
    assert graph.tree_ratio() == value.det("domain-ge") / laplacian([])[0].det("domain-ge")
    for u, v in [(0, 0), (0, 4), (7, 2), (3, 21), (12, 18)]:
        assert [graph.average(green_entry(u, v, order)) for order in (0, 1)] == [
            inverse[u, v],
            derivative[u, v],
        ]
    assert not derivative.is_zero_matrix


anywhere = st.one_of(sites(4), sites(200), st.tuples(st.integers(-2, 2), st.integers(-200, 200)))


@given(anywhere, st.one_of(anywhere, sites(2)), st.booleans())
def test_asymptotic_balls_hold_the_exact_values(u, v, relative):
    assert_far_agrees(u, plus(u, v) if relative else v)


@pytest.mark.parametrize(
    ("u", "v"),
    [
        ((0, -90), (1, -90)),  # on the two sides of the zipper
        ((1, -90), (-1, -170)),
        ((3, -4), (1, -130)),  # swept when the head moves
        ((90, 90), (180, 180)),  # on a cut of the dilogarithm
        ((90, 90), (-90, -90)),
        ((70, 0), (80, 0)),  # one near the head and one far, yet near each other
        ((90, 10), (-20, 100)),
    ],
)
def test_asymptotic_balls_hold_the_exact_values_at_awkward_places(u, v):
    assert_far_agrees(u, v)


def assert_far_agrees(u, v):
    with ctx.workprec(400):
        origin = arb(3) / 7
        far, exact = FarPlane(BallScale(100), origin), ExactPlane(Balls(), origin)
        for estimate, truth in (far.value(v), exact.value(v)), (far.derivative(u, v), exact.derivative(u, v)):
            assert estimate.overlaps(truth)
            assert estimate.rad() < 1e-26


def test_the_constants_of_the_far_derivative_are_those_of_a42_and_a44():
    assert (ratio_on_diagonal() - fmpq(1, 8), flux_from_corner()) == (fmpq(-5, 8), fmpq(-3, 8))


@pytest.mark.parametrize("kind", [SQUARE, TRIANGULAR])
def test_the_derivative_does_not_depend_on_the_pairs_that_were_asked_before(kind):
    used = ExactPlane(PiPolynomials(), 0, kind)
    places = [(0, 0), (1, -1), (-1, -3), (2, 1), (19, -2), (20, 0), (31, 1), (-12, 9), (-11, 12)]
    for (x, y), (right, up) in product(places, [(1, 0), (0, -1), (-1, -1), (23, 8), (-9, -30)]):
        pair = (x, y), (x + right, y + up)
        assert used.derivative(*pair) == ExactPlane(PiPolynomials(), 0, kind).derivative(*pair)
