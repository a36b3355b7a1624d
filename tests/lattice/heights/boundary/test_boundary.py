"""Heights above 1 on a boundary, against the solver for nearby sites, sum rules and the sampler."""

import mpmath
import pytest
import sympy

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import parse_sites, read_request
from lattice.green.choice import green_in
from lattice.green.plane import ExactPlane
from lattice.heights.evaluation import evaluate
from lattice.heights.nearby.probability import nearby_probability
from lattice.numbers.rings import PiPolynomials, Polynomials

PLANE = ExactPlane(PiPolynomials())
pi, x = sympy.pi, sympy.Symbol("x")


def along_boundary(sites, name, plane=PLANE):
    geometry = parse_geometry(name)
    return evaluate(plane, read_request(sites, geometry))[0]


def with_a_zipper(sites, name):
    geometry = parse_geometry(name)
    return nearby_probability(green_in(geometry, PLANE), parse_sites(sites, geometry))


@pytest.mark.parametrize("name", ["uhp-open", "uhp-closed"])
@pytest.mark.parametrize(
    "sites",
    [
        "2@0,1 3@1,1",
        "3@2,1 2@0,1",
        "2@0,1 2@3,1",
        "3@0,1 3@2,1 1@1,3 1@-4,2",
        "3@3,1 3@0,1 1@1,1 1@7,1",  # a leaf takes away an edge of the arc
        "3@0,1 3@1,1 2@3,1",
        "2@0,1 2@2,1 2@4,1",
        "3@0,1 3@2,1 2@0,2 1@0,3",  # the site off the boundary becomes a leaf
    ],
)
def test_nearby_sites_have_the_value_that_a_zipper_gives(sites, name):
    assert along_boundary(sites, name) == with_a_zipper(sites, name) != 0


def test_the_closed_diagonal_has_the_value_that_a_zipper_gives():
    sites = "2@0,1 2@5,6 2@6,7 1@2,5"
    assert along_boundary(sites, "duhp-closed") == with_a_zipper(sites, "duhp-closed") != 0


@pytest.mark.parametrize(
    ("name", "fixed", "site"),
    [
        ("uhp-open", "2@0,1", "17,1"),
        ("uhp-open", "4@0,1 1@5,1 1@30,1 1@3,9", "17,1"),
        ("uhp-open", "2@0,1 3@1,1", "-9,1"),
        ("uhp-closed", "2@0,1 2@20,1 1@4,3", "9,1"),
    ],
)
def test_summing_over_a_distant_height_gives_the_marginal(name, fixed, site):
    total = sum(along_boundary(f"{fixed} {height}@{site}", name) for height in range(1, 5))
    assert total == along_boundary(fixed, name) != 0


def test_the_divergent_green_function_at_the_origin_cancels():
    ring = Polynomials("origin")
    for name in ("uhp-open", "uhp-closed"):
        value = along_boundary("2@0,1 3@7,1 1@2,4", name, ExactPlane(ring, ring.generators["origin"]))
        assert value.degrees()[0] > 0 == value.degrees()[1]


def test_the_closed_boundary_has_no_logarithm_since_a_constant_in_g_between_two_sites_cancels(monkeypatch):
    ring = Polynomials("g1", "g2", "g3")
    plane = ExactPlane(ring)
    green = green_in(parse_geometry("uhp-closed"), plane)
    true_value = green.value

    def shifted(u, v):
        gap = abs(round(u[0] / 10) - round(v[0] / 10))
        return true_value(u, v) + (ring.generators[f"g{gap}"] if gap and min(u[1], v[1]) > 0 else 0)

    monkeypatch.setattr(green, "value", shifted)
    in_pi, *in_constants = along_boundary("2@0,1 2@10,1 2@30,1", "uhp-closed", plane).degrees()
    assert in_pi > 0 == max(in_constants)


def test_the_sampler_agrees():
    for sites, name in (("4@0,1 2@5,1 1@2,2", "uhp-open"), ("3@0,1 2@3,1 2@7,1", "uhp-closed")):
        estimate = lattice.sample(sites, name, samples=1500, box=96, seed=1)
        exact = float(lattice.probability(sites, name))
        assert estimate.error < 0.05 * exact
        assert abs(estimate.value - exact) < 4 * estimate.error + 2 * abs(estimate.bias)


def test_two_heights_two_on_the_closed_boundary_have_a_term_of_degree_five():
    terms = lattice.expand("2@0,1 2@x,1", 5, "uhp-closed", correlator=True).terms
    assert sympy.expand(terms[4] * x**4) == -61 / (4 * pi**2) + 96 / pi**3 - 144 / pi**4
    assert terms[5] == -2 / (pi**2 * x**5)


@pytest.mark.parametrize(
    ("sites", "name", "order"),
    [
        ("2@0,1 2@{x},1", "uhp-closed", 8),
        ("2@0,1 2@{x},1", "uhp-open", 12),  # the last term has a logarithm
        ("3@0,1 4@{x},1 1@-{x},{x}", "uhp-open", 6),
        ("2@0,1 3@{x},1 2@{x}+1,1", "uhp-closed", 6),
    ],
)
def test_values_differ_from_the_series_by_its_next_order(sites, name, order):
    series = lattice.expand(sites.format(x="x"), order, name, correlator=True)
    with mpmath.workdps(100):
        for r in (300, 10**9):  # by enclosure, and by far values
            value = lattice.correlator(sites.format(x=r), name, digits=100).to_mpmath()
            last = series.terms[order].subs(x, r).evalf(30)
            assert abs(value - series.to_mpmath(x=r)) < abs(last) * 60 / r


@pytest.mark.parametrize(("a", "b"), [(400, 1000), (1000, 400)])
def test_one_series_serves_both_orders_of_the_sites(a, b):
    series = lattice.expand("2@a,1 3@b,1", 6, "uhp-closed", correlator=True)
    value = lattice.correlator(f"2@{a},1 3@{b},1", "uhp-closed")
    assert series.assumptions == ("a != b",)
    assert float(series.to_mpmath(a=a, b=b)) == pytest.approx(float(value), rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("sites", "name"),
    [
        ("2@0,1 2@9,1 2@20,1 2@30,1", "uhp-open"),
        ("2@0,1 2@9,2", "uhp-open"),
        ("2@0,1 2@9,10", "duhp-open"),
    ],
)
def test_other_heights_near_a_boundary_are_left_to_the_sampler(sites, name):
    with pytest.raises(lattice.InputError, match=r"up to 3 on the boundary.*use `sample`"):
        lattice.probability(sites, name)
