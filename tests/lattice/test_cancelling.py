"""Exact values in sympy, against digits that ball arithmetic gives with no exact value."""

import copy
import math
import operator
import pickle
from fractions import Fraction
from functools import cache

import mpmath
import pytest
import sympy

import lattice
from sandpile_lcft.sympy_internals import evaluable

X = sympy.Symbol("x")


@cache
def exact_and_digits(compute, sites):
    return compute(sites, exact=True).to_sympy(), sympy.Float(compute(sites, digits=320).value, 320)


@pytest.fixture
def pair():
    value, digits = exact_and_digits(lattice.correlator, "1@0,0 1@40,0")
    return value, float(digits)


@pytest.mark.parametrize("compute", [lattice.probability, lattice.correlator])
@pytest.mark.parametrize("sites", ["1@0,0 1@8,0", "1@0,0 1@40,0", "3@0,0 1@25,31", "1@0,0 1@1000,0"])
def test_an_exact_value_has_the_right_digits_in_sympy(compute, sites):
    value, digits = exact_and_digits(compute, sites)
    assert float(value) == pytest.approx(float(digits), rel=1e-15, abs=0)
    assert complex(value) == pytest.approx(float(digits), rel=1e-15, abs=0)
    assert abs(sympy.N(value, 300) / digits - 1) < 1e-298


@pytest.mark.parametrize("number", [float, Fraction, sympy.Float, sympy.Rational])
def test_comparisons_are_right(pair, number):
    value, digits = pair
    below, above = number(digits * (1 + 1e-9)), number(digits * (1 - 1e-9))
    assert [below < value, value < above, value >= below, above >= value, value < 0] == [True] * 5
    assert [below > value, value > above, value.is_positive] == [False] * 3


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
@pytest.mark.parametrize("other", [3, 0.5, Fraction(1, 3), sympy.Float(2), sympy.pi, 1 - 2 / sympy.pi])
def test_arithmetic_keeps_the_digits(pair, operation, other):
    value, digits = pair
    assert math.isclose(operation(value, other), operation(digits, float(other)), rel_tol=1e-13)
    assert math.isclose(operation(other, value), operation(float(other), digits), rel_tol=1e-13)


def test_functions_copies_and_symbols_keep_the_digits(pair):
    value, digits = pair
    same = [
        -abs(value),
        -sympy.exp(sympy.log(-value)),
        copy.deepcopy(value),
        pickle.loads(pickle.dumps(value)),
    ]
    same += [(value * X).evalf().subs(X, 1), (value + X).evalf().subs(X, 0), sympy.Matrix([value]).evalf()[0]]
    assert [float(one) for one in same] == pytest.approx([digits] * len(same), rel=1e-13, abs=0)


def test_it_is_the_plain_sum_in_all_but_its_digits(pair):
    value, _ = pair
    plain = sympy.sympify(lattice.correlator("1@0,0 1@40,0", exact=True).exact)
    assert (value == plain, plain == value, value != plain, value == [], value - plain) == (1, 1, 0, 0, 0)
    assert {plain: "found"}[value] == "found"
    for show in (str, sympy.srepr, sympy.latex):
        assert show(value) == show(plain)


def test_a_sum_inside_a_product_or_a_function_is_reached(pair):
    plain, digits = sympy.Add(*pair[0].args), pair[1]
    inside = sympy.pi * sympy.atan(plain, evaluate=False) / plain**2
    assert math.isclose(evaluable(inside), math.pi * math.atan(digits) / digits**2, rel_tol=1e-13)


def test_an_exact_value_gives_mpmath_all_the_digits_that_it_works_with():
    value = lattice.probability("1@0,0", exact=True)
    with mpmath.workdps(200):
        assert abs(value.to_mpmath() - 2 * (mpmath.pi - 2) / mpmath.pi**3) < mpmath.mpf(10) ** -200
