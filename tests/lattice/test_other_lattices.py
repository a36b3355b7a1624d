"""Values on the triangular and honeycomb lattices."""

from itertools import product

import mpmath
import pytest
import sympy
from flint import arb, ctx, fmpq

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.graphs import minus
from lattice.geometry.lattices import TRIANGULAR
from lattice.green.choice import green_in
from lattice.green.far import FarPlane
from lattice.green.far_balls import BallScale
from lattice.green.plane import ExactPlane
from lattice.green.sinks import EndedZipper
from lattice.green.zipper import DOWN, UP, Zipper
from lattice.heights.one_height import joint_probability
from lattice.numbers.rings import Balls, PiPolynomials

LATTICES = {"triangular": 6, "honeycomb": 3}


def exact(sites, name):
    return lattice.probability(sites, name, exact=True).to_sympy()


def supplier(name, origin=0, sinks=()):
    ring = PiPolynomials()
    return green_in(
        parse_geometry(name).with_sinks(*sinks), ExactPlane(ring, ring.rational(origin), TRIANGULAR)
    )


def test_the_height_1_on_the_honeycomb_has_the_known_probability():
    assert (
        exact("1@0,0", "honeycomb") == exact("1@3,4", "honeycomb") == sympy.Rational(1, 12)
    )  # arXiv:0912.3331


@pytest.mark.parametrize(("name", "visit"), [("triangular", "5/18"), ("honeycomb", "13/36")])
def test_the_mean_height_follows_from_the_loop_erased_walk_of_kenyon_and_wilson(name, visit):
    degree = LATTICES[name]
    mean = sum(height * exact(f"{height}@0,0", name) for height in range(1, degree + 1))
    assert mean == (degree * (1 + sympy.Rational(visit)) + 1) / 2


@pytest.mark.parametrize("name", LATTICES)
@pytest.mark.parametrize(
    "others", ["1@1,0", "1@0,2 1@1,4", "1@-7,-12", "1@4,2 omega@1,-3", "1@0,3 omega@1,1"]
)
def test_the_heights_of_a_site_add_up(name, others):
    assert sum(exact(f"{h}@0,0 {others}", name) for h in range(1, LATTICES[name] + 1)) == exact(others, name)


@pytest.mark.parametrize(
    ("name", "symmetry"),
    [
        ("triangular", lambda x, y: (x - y, x)),
        ("triangular", lambda x, y: (y, x)),
        ("honeycomb", lambda x, y: (-x, y)),
        ("honeycomb", lambda x, y: (x + 1, -y)),
        ("honeycomb", lambda x, y: ((-x - 3 * y + (x + y) % 2) // 2, (x - y + (x + y) % 2) // 2)),  # by 120°
    ],
)
@pytest.mark.parametrize("last", [1, "omega"])
def test_a_symmetry_of_the_lattice_changes_no_probability(name, symmetry, last):
    event = {(0, 0): 2, (1, 4): 1, (-3, 1): last}
    assert exact(event, name) == exact({symmetry(*site): height for site, height in event.items()}, name) != 0


@pytest.mark.parametrize("name", LATTICES)
def test_the_zipper_the_kept_edge_and_the_divergent_constant_change_nothing(name):
    event = {(0, 0): 3, (-1, 0): 1, (0, 3): 1, (1, -4): 1}
    choices = zip((0, 5, 0, 2), (UP, UP, DOWN, DOWN), range(4), strict=True)
    first, *others = (joint_probability(supplier(name, g), event, direction=d, kept=k) for g, d, k in choices)
    assert first != 0
    assert others == [first] * 3


@pytest.mark.parametrize(("x", "y"), [(1, 2), (5, 0), (-4, 7), (6, 6), (9, -3), (13, 6)])
def test_the_triangular_green_function_is_its_fourier_integral(x, y):
    def integrand(k):
        """The integral over the other momentum is done by residues."""
        cosh = (3 - mpmath.cos(2 * k)) / (2 * mpmath.cos(k))
        wave = mpmath.cos((2 * x - y) * k) * mpmath.exp(-abs(y) * mpmath.acosh(cosh))
        return (wave - 1) / (2 * mpmath.pi * mpmath.cos(k) * mpmath.sqrt(cosh**2 - 1))

    with mpmath.workdps(25):
        expected = mpmath.quad(integrand, mpmath.linspace(0, mpmath.pi / 2, 5), method="gauss-legendre")
    assert abs(float(ExactPlane(Balls(), 0, TRIANGULAR).value((x, y))) - expected) < 1e-14


@pytest.mark.parametrize("name", LATTICES)
@pytest.mark.parametrize("direction", [DOWN, UP])
@pytest.mark.parametrize("head", [(0, 0), (1, 0)])
@pytest.mark.parametrize("sinks", [(), ((2, 1),)])
def test_g_and_its_derivative_invert_the_laplacian_with_the_zipper(name, direction, head, sinks):
    green, zipper = supplier(name, 0 if sinks else 3, sinks), Zipper.beside(head, direction)
    zipper = EndedZipper.of(zipper, head, green.geometry) if sinks else zipper
    for u, v in product(filter(green.geometry.contains, product(range(-2, 4), repeat=2)), [(0, 0), (3, -4)]):
        ends = green.geometry.neighbours(u)
        assert sum(green.value(u, v) - green.value(end, v) for end in ends) == int(u == v)
        around = sum(green.derivative(e, v, zipper) - zipper.crossing(u, e) * green.value(e, v) for e in ends)
        assert around == len(ends) * green.derivative(u, v, zipper)


@pytest.mark.parametrize("name", LATTICES)
def test_the_derivative_is_the_sum_along_the_zipper(name):
    geometry, zipper = parse_geometry(name), Zipper()
    green = green_in(geometry, ExactPlane(Balls(), 0, TRIANGULAR))
    a, b, c = (2, 1), (-1, -3), (3, -2)
    total = 0  # of (A.4) between two dipoles, whose terms fall as the fourth power
    for start in ((0, -m) for m in range(200)):
        for end in (end for end in geometry.neighbours(start) if end[0] == 1):
            (p, q), (r, s) = ([green.value(u, e) - green.value(c, e) for e in (start, end)] for u in (a, b))
            total += q * r - p * s
    expected = sum(green.derivative(u, v, zipper) for u, v in ((a, b), (b, c), (c, a)))
    assert abs(total - expected) < 1e-5 < abs(expected) / 100


@pytest.mark.parametrize("origin", [None, fmpq(3)])
def test_far_values_on_the_triangular_lattice_are_the_exact_ones(origin):
    pairs = [((2, -3), (-90, 70)), ((0, 0), (0, -90)), ((0, 0), (1, -90)), ((80, 3), (-20, 99))]
    pairs += [((80, 3), (81, 4)), ((0, -90), (1, -91)), ((-5, -90), (0, -91)), ((-90, -3), (90, 3))]
    with ctx.workprec(400):
        far = FarPlane(BallScale(100, TRIANGULAR), origin and arb(origin))
        near = ExactPlane(Balls(), arb(origin or 0), TRIANGULAR)
        for u, v in pairs:
            assert abs(far.value(minus(u, v)) - near.value(minus(u, v))) < 1e-28
            assert abs(far.derivative(u, v) - near.derivative(u, v)) < 1e-28


@pytest.mark.parametrize("name", LATTICES)
def test_digits_have_a_bound_up_to_1000_steps_and_come_from_the_series_beyond(name):
    near = lattice.correlator("2@0,0 1@60,-81", name, digits=30)
    assert (near.method, near.rigorous) == ("enclosure", True)
    assert near.value == lattice.correlator("2@0,0 1@60,-81", name, digits=30, exact=True).value
    # The same separation, turned so that it is within the reach of the bound.
    inside, outside = {"triangular": ("-501,501", "1002,501"), "honeycomb": ("501,501", "1002,0")}[name]
    bounded, far = (lattice.correlator(f"3@0,0 1@{site}", name, digits=30) for site in (inside, outside))
    assert (bounded.rigorous, far.method, far.rigorous) == (True, "asymptotic series", False)
    assert far.value == bounded.value


@pytest.mark.parametrize(
    ("sites", "name"),
    [("1@0,0 1@1,1", "triangular"), ("1@0,0 1@0,1", "honeycomb"), ("2@0,0 1@1,0 1@0,1", "honeycomb")],
)
def test_a_forbidden_configuration_has_the_probability_zero(sites, name):
    assert exact(sites, name) == 0
    assert exact("1@0,0 1@0,-1", "honeycomb") != 0 != exact("1@0,0 1@1,-1", "triangular")


@pytest.mark.parametrize("name", LATTICES)
def test_what_the_lattice_does_not_take_is_refused_with_its_cause(name):
    for call in (
        lambda: lattice.probability("2@0,0 3@1,0", name),
        lambda: lattice.expand("2@0,0 2@r,0", 4, name),
    ):
        with pytest.raises(lattice.InputError, match=f"2 heights above 1: the {name} lattice takes one"):
            call()
    with pytest.raises(lattice.InputError, match="Ask for the probability"):
        lattice.correlator("2@0,0 1@1,0 2@5,0", name)
    assert float(lattice.probability("2@0,0 1@1,0 2@5,0", name)) > 0
    with pytest.raises(lattice.InputError, match=f"and {LATTICES[name]} on the {name} lattice"):
        lattice.probability(f"{LATTICES[name] + 1}@0,0", name)


@pytest.mark.parametrize(
    ("sites", "name", "options", "cause"),
    [
        ("2@0,0 1@626,0", "triangular", {"exact": True}, "limit of 625 with 2 site.*above 1 in triangular"),
        ("2@0,0 omega@626,0", "honeycomb", {"exact": True}, "limit of 625 .* and a sink in honeycomb"),
        ("2@0,0 " + " ".join(f"1@{2 * n + 2},0" for n in range(20)), "triangular", {}, "limit of 20 with a"),
        ("2@900,900", "quadrant-open", {"digits": 51}, "limit of 50 with a height above 1 in quadrant-open"),
    ],
)
def test_a_dearer_geometry_has_lower_limits_and_says_so(sites, name, options, cause):
    with pytest.raises(lattice.InputError, match=cause):
        lattice.probability(sites, name, **options)


@pytest.mark.parametrize(
    ("sites", "name"),
    [
        ("1@3,1 omega@0,0", "plane"),
        ("1@3000000,1 omega@0,0", "honeycomb"),
        ("1@3,1 omega@0,5", "uhp-closed"),
    ],
)
def test_a_lone_height_1_does_not_feel_where_the_only_sink_is(sites, name):
    value = lattice.correlator(sites, name)
    assert (value.value, value.method) == ("0", "exact")
