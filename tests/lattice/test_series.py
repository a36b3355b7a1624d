"""Series against exact values: the remainder after order N must fall at the rate of the next order."""

import pickle
from decimal import Decimal
from fractions import Fraction
from functools import cache

import mpmath
import pytest
import sympy
from flint import ctx
from hypothesis import given, settings
from hypothesis import strategies as st

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import parse_sites
from lattice.geometry.graphs import PLANE
from lattice.green.plane import ExactPlane
from lattice.numbers.rings import Balls
from lattice.series.green import G00, derivative_series, green_series
from sandpile_lcft.linear import Linear
from sandpile_lcft.sites import read_sites

expand = cache(lattice.expand)
ORIGIN = 0.75  # any value of G00


def at(site, values):
    return tuple(axis.at(values) if isinstance(axis, Linear) else axis for axis in site)


def assert_remainder_has_degree(n, series, exact, direction, scales=(32, 64, 128)):
    """The remainder times scale^n must tend to a + b log(scale), whose second difference vanishes.

    One that is a power too large, or too small, has a second difference of a quarter of its size.
    """
    function = sympy.lambdify([G00, *direction], series, "mpmath", docstring_limit=0)
    scaled = []
    for scale in scales:
        values = {name: scale * size for name, size in direction.items()}
        with mpmath.workdps(120):
            scaled.append(scale**n * (exact(values) - function(*map(mpmath.mpf, [ORIGIN, *values.values()]))))
    assert abs(scaled[0] - 2 * scaled[1] + scaled[2]) < max(map(abs, scaled)) / 8


def assert_converges(sites, order, geometry, correlator, direction, next_order):
    event = parse_sites(sites, parse_geometry(geometry), symbolic=True)
    compute = lattice.correlator if correlator else lattice.probability

    def exact(values):
        return compute({at(site, values): h for site, h in event.items()}, geometry, digits=60).to_mpmath()

    series = expand(sites, order, geometry, correlator=correlator).to_sympy()
    assert_remainder_has_degree(next_order, series, exact, direction)


@settings(max_examples=8)
@given(st.integers(1, 4), st.integers(-3, 3), st.integers(1, 3))
def test_two_sites_on_the_plane_converge_in_every_direction(height, x, y):
    assert_converges(f"{height}@0,0 1@x,y", 8, "plane", True, {"x": x, "y": y}, 10)


@settings(max_examples=6)
@given(st.integers(2, 4), st.tuples(st.integers(-3, 3), st.integers(-3, 3)).filter(any))
def test_two_sites_along_a_lattice_direction_converge_through_order_twelve(height, direction):
    assert_converges("{}@0,0 1@{}*r,{}*r".format(height, *direction), 12, "plane", False, {"r": 1}, 14)


@pytest.mark.parametrize(
    ("geometry", "sites", "order", "correlator", "directions", "next_order"),
    [
        ("plane", "3@0,0 1@x2,y2 1@x3,y3", 8, True, [(1, 2, 3, 1), (2, -1, -1, -1)], 10),
        ("plane", "2@0,0 1@r,0 1@0,r 1@-r,2*r", 8, True, [(1,)], 10),
        ("plane", "4@1,2 1@0,r+1 1@0,-r", 7, False, [(1,)], 8),
        ("plane", "3@0,0 1@1,0 1@r,r 1@r+1,r+1", 6, False, [(1,)], 7),
        ("uhp-open", "2@0,y", 10, True, [(1,)], 12),
        ("uhp-closed", "3@0,y", 10, False, [(1,)], 11),
        ("duhp-open", "4@0,y", 10, False, [(1,)], 12),
        ("duhp-closed", "2@0,y", 10, True, [(1,)], 11),
        ("uhp-open", "4@0,y 1@x,1", 6, True, [(1, 2), (3, 1)], 8),
        ("uhp-closed", "2@0,y 1@x,1", 6, True, [(1, 2)], 7),
        ("uhp-closed", "3@0,1 1@x,y", 5, True, [(2, 1)], 6),
        ("uhp-open", "2@0,y1 1@0,y2", 6, True, [(1, 2), (3, 1)], 8),
        ("uhp-open", "3@0,y1 1@x,y2", 6, True, [(1, 1, 2), (2, 3, 1)], 8),
        ("uhp-closed", "2@0,y1 1@x,y2", 6, True, [(1, 1, 2), (2, 3, 1)], 7),
        ("duhp-open", "4@0,y1 1@x,y2", 4, False, [(1, 2, 3)], 6),
        ("duhp-closed", "3@0,y1 1@x,y2", 4, True, [(1, 4, 2), (2, 1, 4)], 5),
    ],
)
def test_series_converge_at_the_rate_of_the_next_order(
    geometry, sites, order, correlator, directions, next_order
):
    names = sorted(
        {n for _, site in read_sites(sites) for a in site if isinstance(a, Linear) for n in a.symbols}
    )
    for direction in directions:
        assert_converges(
            sites, order, geometry, correlator, dict(zip(names, direction, strict=True)), next_order
        )


def test_the_rate_test_notices_a_wrong_last_coefficient():
    series = expand("2@0,0 1@r,0", 8, correlator=True)

    def exact(values):
        return lattice.correlator({(0, 0): 2, (values["r"], 0): 1}, digits=60).to_mpmath()

    with pytest.raises(AssertionError):
        assert_remainder_has_degree(10, series.to_sympy() + series.terms[8] / 100, exact, {"r": 1})


def exact_plane(compute):
    with ctx.workprec(400):
        mantissa, exponent = compute(ExactPlane(Balls(), ORIGIN)).mid().man_exp()
    return mpmath.ldexp(int(mantissa), int(exponent))


@settings(max_examples=6)
@given(st.integers(-3, 3), st.integers(1, 3), st.integers(-2, 2))
def test_the_series_of_the_green_function_converges(x, y, shift):
    ((_, offset),) = read_sites(f"1@x+{shift},y".replace("+-", "-"))
    series = sympy.Add(*green_series(offset, 14).values())
    exact = lambda values: exact_plane(lambda plane: plane.value(at(offset, values)))  # noqa: E731
    assert_remainder_has_degree(15 if shift else 16, series, exact, {"x": x, "y": y}, (64, 128, 256))


@pytest.mark.parametrize(
    ("pair", "order", "directions"),
    [
        ("0,0 x,y", 8, [{"x": 2, "y": 1}, {"x": -1, "y": -2}, {"x": 1, "y": -3}, {"x": -1, "y": 0}]),
        ("x,y -1,2", 6, [{"x": 1, "y": 2}, {"x": -2, "y": -1}]),
        ("2,-1 1,-r", 6, [{"r": 1}]),
        ("2,-1 0,-r", 6, [{"r": 1}]),
        ("x,y x+1,y-2", 7, [{"x": 1, "y": 2}, {"x": -2, "y": -1}]),
        ("0,-r 1,-r", 5, [{"r": 1}]),
        ("r,0 -2*r,0", 6, [{"r": 1}]),
        ("r,2*r+1 -r,-r", 8, [{"r": 1}]),
        ("a,b x,y", 3, [{"a": 1, "b": 2, "x": 3, "y": -1}, {"a": -1, "b": -2, "x": 1, "y": -2}]),
    ],
)
def test_the_series_of_the_zipper_derivative_converges(pair, order, directions):
    u, v = parse_sites([f"1@{site}" for site in pair.split()], PLANE, symbolic=True)
    series = sympy.Add(*derivative_series(u, v, order).values())

    def exact(values):
        return exact_plane(lambda plane: plane.derivative(at(u, values), at(v, values)))

    for direction in directions:
        assert_remainder_has_degree(order + 1, series, exact, direction, (64, 128, 256))


def test_the_four_heights_sum_to_nothing_in_a_correlator():
    total = sum(expand(f"{height}@0,0 1@x,y", 8, correlator=True).to_sympy() for height in range(1, 5))
    assert sympy.expand(total.subs({"x": 3, "y": 4})) == 0


def test_every_written_form_is_the_same_series():
    series = pickle.loads(pickle.dumps(expand("3@0,0 1@x+1,y", 7, correlator=True)))
    point = {"x": 5, "y": -2}
    shown = [line for line in str(series).splitlines() if line.startswith("  ")]
    polar = sympy.sympify("".join(shown)).subs({"r": sympy.sqrt(29), "varphi": sympy.atan2(-2, 5)})
    expected = series.to_sympy().subs(point).evalf(30)
    assert abs(polar.evalf(30) / expected - 1) < 1e-25
    assert abs(sympy.sympify(series.text).subs(point).evalf(30) / expected - 1) < 1e-25
    assert "(log(r) + EulerGamma + 3*log(2)/2)" in str(series)
    assert r"\cos{\left(4 \varphi \right)}" in series.latex()


def test_a_series_says_what_it_assumes():
    assert expand("2@0,y1 1@x,y2", 2, "duhp-open").assumptions == ("y2 > x",)
    assert expand("2@0,y1 1@0,y2", 2, "uhp-open").assumptions == ("y1 != y2",)
    assert expand("2@0,y1 1@x,y2", 2, "uhp-open").assumptions == ()


def test_without_symbols_the_series_is_the_exact_value():
    exact = lattice.probability("3@0,0 1@2,1", exact=True).to_sympy()
    assert sympy.expand(expand("3@0,0 1@2,1", 4).to_sympy()) == exact


@pytest.mark.parametrize(
    ("sites", "order", "geometry", "cause"),
    [
        ("2@0,0 1@x,y", 99, "plane", "order 99 is past the limit"),
        ("2@0,0 1@x,y", -1, "plane", "whole number"),
        ("2@0,0 1@x,y", 4, "grid-9x9", "finite"),
        ("2@0,0 2@x,y 1@0,r", 4, "plane", "above 1"),
        ("2@0,-y", 4, "uhp-open", "outside"),
        ("2@0,0 1@pi,0", 4, "plane", "'pi' is taken"),
        ("2@0,0 1@r/2,0", 4, "plane", "integer combination"),
        ("2@0,0 1@r+5000,0", 4, "plane", "5000 is past the limit"),
    ],
)
def test_a_bad_request_for_a_series_is_refused_with_its_cause(sites, order, geometry, cause):
    with pytest.raises(lattice.InputError, match=cause):
        lattice.expand(sites, order, geometry)


def test_a_series_is_summed_in_mpmath():
    series = expand("1@0,0 1@r,0", 4, correlator=True)
    assert mpmath.almosteq(series.to_mpmath(r=10), -2 * (mpmath.pi - 2) ** 2 / mpmath.pi**6 / 10**4, 1e-14)
    with pytest.raises(lattice.InputError, match="needed for r"):
        series.to_mpmath()


@pytest.mark.parametrize("name", ["N", "S", "E", "O", "Q", "beta", "lambda", "Symbol", "max"])
def test_a_name_that_sympy_uses_is_an_ordinary_coordinate(name):
    series = lattice.expand(f"1@0,0 1@{name},0", 4, correlator=True)
    expected = -2 * (sympy.pi - 2) ** 2 / sympy.pi**6 / sympy.Symbol(name) ** 4
    assert sympy.expand(series.to_sympy() - expected) == 0
    assert sympy.expand(sympy.sympify(series.text) - expected) == 0
    assert f"*{name}**4" in str(series) or f"({name}**4" in str(series)


def test_an_assumption_on_names_that_sympy_uses_is_typeset():
    assert lattice.expand("1@E,N", 2, "duhp-open").latex().count("N > E") == 1


@pytest.mark.parametrize("ten", [10.0, mpmath.mpf(10), sympy.Float(10), Decimal(10), Fraction(10)])
def test_a_float_costs_a_series_no_digits(ten):
    series = expand("1@0,0 1@r,0", 4, correlator=True)
    with mpmath.workdps(50):
        expected = -2 * (mpmath.pi - 2) ** 2 / mpmath.pi**6 / 10**4
        assert abs(series.to_mpmath(r=ten) / expected - 1) < 1e-49


@pytest.mark.parametrize("value", ["10", None, [10], sympy.Symbol("x")])
def test_a_series_is_summed_at_numbers_only(value):
    with pytest.raises(lattice.InputError, match="value of r must be a number"):
        expand("1@0,0 1@r,0", 4, correlator=True).to_mpmath(r=value)


def test_the_polar_names_differ_from_every_spelling_of_a_coordinate():
    assert "where r = sqrt(phi**2 + y**2), varphi0 = " in str(expand("1@0,0 1@phi,y", 4, correlator=True))
    assert "where r00 = " in str(expand("1@0,0 1@r,r_0", 4, correlator=True))
