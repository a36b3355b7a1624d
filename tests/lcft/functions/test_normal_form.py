"""The normal form, against sympy's own algebra and calculus."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from lcft.functions import budget
from lcft.functions.calculus import derivative, laurent, log, substitute
from lcft.functions.conversion import from_sympy, to_sympy
from lcft.functions.rational import total, variable
from sandpile_lcft.errors import InputError, UndecidedError

X, Y = sympy.symbols("x y")
POINT = {X: sympy.Rational(17, 3), Y: sympy.Rational(2, 7)}

small = st.integers(-3, 3)
positive_polynomials = st.sampled_from([X, Y, X - Y, X + 1, X**2 + Y**2, 6 * X * (X - Y)])
terms = st.builds(
    lambda c, p, n, q, k: c * p**n * sympy.log(q) ** k,
    small,
    positive_polynomials,
    small,
    positive_polynomials,
    st.integers(0, 2),
)
expressions = st.lists(terms, min_size=1, max_size=3).map(lambda parts: sympy.Add(*parts))


def agree(function, expression):
    return abs((to_sympy(function, ["x"]) - expression).subs(POINT).evalf(40, chop=1e-30)) < 1e-25


@given(expressions, expressions)
def test_arithmetic_agrees_with_sympy(first, second):
    assert agree(from_sympy(first) * from_sympy(second) - from_sympy(first), first * second - first)


@given(expressions)
def test_derivatives_agree_with_sympy(expression):
    assert agree(derivative(from_sympy(expression), "x", "y"), expression.diff(X, Y))


@given(expressions)
def test_substitution_is_simultaneous_and_reaches_logarithms(expression):
    x, y = variable("x"), variable("y")
    moved = substitute(from_sympy(expression), {"x": x / y, "y": 1 / (x + 1)})
    assert agree(moved, expression.subs({X: X / Y, Y: 1 / (X + 1)}, simultaneous=True))


def test_equal_functions_have_one_normal_form():
    x, y = variable("x"), variable("y")
    assert log(x**2 - y**2) - log((y - x) / 12) == log(x + y) + 2 * log(2) + log(3)
    assert hash((x * y + y) / y) == hash(x + 1)


def test_laurent_series_keeps_the_logarithm_of_the_small_variable():
    x, y = variable("x"), variable("y")
    series = laurent(log(x * (y + x)) / x, "x", 1)
    assert series == {-1: log(x) + log(y), 0: 1 / y, 1: -1 / (2 * y**2)}


def test_a_complex_logarithm_is_that_of_the_modulus():
    assert from_sympy(sympy.log(sympy.Abs(X + sympy.I * Y))) == from_sympy(sympy.log(X**2 + Y**2) / 2)


@pytest.mark.parametrize("expression", [sympy.sqrt(X), sympy.sin(X), sympy.Float(0.5), "x + 1"])
def test_other_functions_are_refused(expression):
    with pytest.raises(InputError):
        from_sympy(expression)


def test_a_product_too_large_to_interrupt_is_refused():
    large = total(variable(name) for name in "abcdef") ** 15
    with pytest.raises(UndecidedError, match="size limit"):
        large * (large + 1)


def test_the_time_limit_ends_with_its_block():
    x = variable("x")
    with pytest.raises(UndecidedError, match="time limit"), budget.time_limit(1e-9):
        total(x**n for n in range(1000))
    assert x * x == x**2
