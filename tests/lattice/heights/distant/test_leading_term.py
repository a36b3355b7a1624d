from functools import cache

import pytest
import sympy

import lattice

r, x, y = sympy.symbols("r x y")


@cache
def leading(sites):
    return lattice.expand(sites, 4, correlator=True).to_sympy()


def vanishes(expression):
    return abs(sympy.N(expression.subs({r: 7, x: 3, y: 5}) + 1, 50) - 1) < 1e-45


def test_the_constant_is_that_of_a_separate_program():
    """It drew its classes at random, fitted exact values, and took the twists from the loop model."""
    assert float(leading("2@0,0 2@r,0").subs(r, 1)) == pytest.approx(-0.008628958, abs=5e-10)


@pytest.mark.parametrize(
    ("sites", "distance"),
    [
        ("2@0,0 3@x,y", sympy.sqrt(x**2 + y**2)),
        ("3@0,0 2@x,y", sympy.sqrt(x**2 + y**2)),
        ("2@0,0 3@0,-r", r),
        ("2@r,r 3@0,0", sympy.sqrt(2) * r),
        ("2@0,r 3@2*r+5,-1", sympy.sqrt(5) * r),
    ],
)
def test_the_leading_term_depends_on_the_distance_alone(sites, distance):
    assert vanishes(leading(sites) - leading("2@0,0 3@r,0").subs(r, distance))


@pytest.mark.parametrize("height", [2, 3, 4])
def test_the_four_heights_sum_to_nothing(height):
    assert vanishes(sum(leading(f"{height}@0,0 {other}@r,0") for other in (1, 2, 3, 4)))


def test_a_probability_is_the_product_of_two_plus_the_correlator():
    alone = [lattice.probability(f"{height}@0,0", exact=True).to_sympy() for height in (2, 4)]
    assert vanishes(lattice.expand("2@0,0 4@r,0", 4).to_sympy() - sympy.prod(alone) - leading("2@0,0 4@r,0"))


def test_the_series_says_what_it_rests_on_apart_from_its_inequalities():
    series = lattice.expand("2@x,0 2@y,0", 4, correlator=True)
    assert series.assumptions == ("x != y",)
    (remark,) = series.remarks
    assert "arm exponents" in remark
    assert remark in str(series)
    assert remark in series.latex()
    assert lattice.expand("2@x,0 1@y,0", 4).remarks == ()


@pytest.mark.parametrize("order", [5, 6, 99])
def test_a_higher_order_is_refused_with_the_reason_and_the_order_that_works(order):
    with pytest.raises(lattice.InputError, match=r"leading term.*-46/9.*ask for order 4"):
        lattice.expand("2@0,0 3@x,y", order)
