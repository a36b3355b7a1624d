import pickle
from fractions import Fraction

import mpmath
import pytest
import sympy

import lattice
from lattice.geometry import limits


def test_a_value_converts_to_mpmath_sympy_and_float_without_losing_digits():
    value = pickle.loads(pickle.dumps(lattice.probability("1@0,0", digits=50)))
    with mpmath.workdps(60):
        expected = 2 / mpmath.pi**2 - 4 / mpmath.pi**3
    assert abs(value.to_mpmath() - expected) < 1e-55
    assert abs(value.to_sympy() - sympy.Float(expected, 60)) < 1e-50
    assert float(value) == float(expected)
    assert value.exact is None


def test_an_exact_value_is_written_as_text_and_as_latex():
    value = lattice.probability("1@0,1", "uhp-open", exact=True)
    assert value.exact == "9/2 - 42/pi + 320/(3*pi**2) - 512/(9*pi**3)"
    assert value.latex() == r"\frac{9}{2} - \frac{42}{\pi} + \frac{320}{3\pi^{2}} - \frac{512}{9\pi^{3}}"


def test_an_exact_value_with_thousands_of_digits_prints_and_reads_back():
    value = lattice.correlator("1@0,0 1@1500,1000", exact=True, digits=20)
    assert "*10**4000" in value.exact
    assert sympy.sympify(value.exact) == value.to_sympy()
    assert value.value == lattice.correlator("1@0,0 1@1500,1000", digits=20).value
    assert len(value.latex()) > 10_000


def test_more_digits_than_python_prints_in_an_integer():
    with mpmath.workdps(5100):
        expected = mpmath.nstr(mpmath.mpf(3) / 4 - 2 / mpmath.pi, 5000, strip_zeros=False)
    assert lattice.probability("1@0,1", "uhp-closed", digits=5000).value == expected


@pytest.mark.parametrize(
    ("geometry", "sites"),
    [
        ("plane", "3@0,0 1@0,400"),
        ("plane", "4@0,0 1@-1,300 1@150,7"),
        ("uhp-open", "2@0,200 1@3,1"),
        ("uhp-closed", "3@0,2 1@400,3"),
        ("duhp-closed", "4@0,160 1@-1,330"),
        ("duhp-open", "2@0,200 1@1,201"),
    ],
)
def test_the_series_route_agrees_with_the_rigorous_one(geometry, sites, monkeypatch):
    bound = lattice.correlator(sites, geometry, digits=12)
    monkeypatch.setattr(limits, "ENCLOSURE_REACH", 10)
    estimate = lattice.correlator(sites, geometry, digits=12)
    assert (bound.method, bound.rigorous) == ("enclosure", True)
    assert (estimate.method, estimate.rigorous) == ("asymptotic series", False)
    assert estimate.value == bound.value
    assert estimate.ball.overlaps(bound.ball)


@pytest.mark.parametrize(("geometry", "sites"), [("plane", "2@0,0 1@3*r,-r"), ("uhp-closed", "3@0,r 1@r,1")])
def test_a_billion_steps_away_the_value_is_the_symbolic_series(geometry, sites):
    series = lattice.expand(sites, 8, geometry, correlator=True).to_sympy().subs("r", 10**9).evalf(60)
    far = sites.replace("3*r", str(3 * 10**9)).replace("r", str(10**9))
    value = lattice.correlator(far, geometry, digits=30)
    assert abs(Fraction(value.value) - Fraction(str(series))) <= Fraction(value.error) < 1e-65


@pytest.mark.parametrize(
    ("geometry", "sites"), [("plane", "3@4,4"), ("uhp-open", "2@0,1"), ("uhp-closed", "4@0,1 1@5,5")]
)
def test_a_correlator_that_vanishes_identically_is_exactly_zero(geometry, sites):
    value = lattice.correlator(sites, geometry)
    assert (value.value, value.error) == ("0", "0")


def ones(count):
    return " ".join(f"1@{2 * x},0" for x in range(count))


@pytest.mark.parametrize(
    ("compute", "sites", "options", "cause"),
    [
        (lattice.probability, "1@0,0", {"digits": 0}, "at least 1"),
        (lattice.probability, "1@0,0", {"digits": 2.5}, "whole number"),
        (lattice.probability, "1@0,0", {"digits": 10**6}, "limit of 10000"),
        (lattice.probability, ones(51), {}, "limit of 50"),
        (lattice.probability, ones(13), {"exact": True}, "limit of 12"),
        (lattice.correlator, ones(11), {}, "limit of 10 for a correlator"),
        (lattice.probability, "2@0,0 1@9000,0", {"exact": True}, "limit of 2500"),
        (lattice.probability, "2@0,0 1@700,0 1@0,5 1@0,9", {"exact": True}, "limit of 625 with 4 site"),
        (lattice.correlator, ones(8), {"exact": True}, "limit of 7"),
        (lattice.probability, ones(4), {"digits": 1001}, "limit of 1000 for more than 3"),
        (lattice.probability, "2@0,0 1@9000,0", {"digits": 101}, "limit of 100"),
        (lattice.probability, "2@0,0 1@99999999999,0", {}, "limit of 10000000000"),
        (lattice.probability, "2@1,1", {"geometry": "grid-500x500"}, "limit of 10000 sites"),
        (lattice.probability, "2@0,0 3@9,9", {}, "above 1"),
    ],
)
def test_a_request_past_a_limit_is_refused_with_its_cause(compute, sites, options, cause):
    with pytest.raises(lattice.InputError, match=cause):
        compute(sites, **options)


@pytest.mark.parametrize("geometry", ["uhp-open", "uhp-closed", "duhp-open", "duhp-closed"])
@pytest.mark.parametrize(
    "sites",
    [
        "3@0,1 1@-3,2",
        "2@0,2 1@0,1",
        "3@0,9 1@0,4 1@1,2",
        "4@0,9 1@1,5 1@-1,7",
        "2@-1,6 1@0,1 1@0,3",
        "2@0,3 3@1,3 1@0,1",
    ],
)
def test_a_zipper_down_to_the_boundary_gives_the_value_of_one_that_goes_up(sites, geometry):
    """Digits use the first and exact values the second. Here it meets the other sites, and the boundary."""
    digits, exact = (lattice.probability(sites, geometry, digits=40, exact=flag) for flag in (False, True))
    assert digits.ball.overlaps(exact.ball)
