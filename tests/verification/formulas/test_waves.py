"""Sines and hyperbolic functions of ratios of the coordinates, as they stand in a strip."""

import pytest
import sympy
from sympy import cos, cosh, log, pi, sin, sinh, tanh

from verification import InputError
from verification.formulas.algebra.expansion import expansion
from verification.formulas.algebra.normal_form import is_zero
from verification.formulas.reading.grammar import parse

x, u, v, W = SYMBOLS = sympy.symbols("x u v W")
k = pi / (W + 1)
INSIDE = [u < W + 1, v < W + 1]
DIRECT, MIRRORED = (cosh(k * x) - cos(k * (u + sign * v)) for sign in (-1, 1))
HALF_DIRECT, HALF_MIRRORED = (sinh(k * x / 2) ** 2 + sin(k * (u + sign * v) / 2) ** 2 for sign in (-1, 1))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\sinh^2 x + \cosh 2x", sinh(x) ** 2 + cosh(2 * x)),
        ("Tanh[x] coth(x)", tanh(x) * cosh(x) / sinh(x)),
        ("sech(x) + csch(x)", 1 / cosh(x) + 1 / sinh(x)),
    ],
)
def test_hyperbolic_functions_are_read(text, expected):
    assert parse(text, {"x": x}).expression.doit() == expected


def test_a_tower_of_them_is_refused():
    with pytest.raises(InputError, match="tower"):
        parse("cosh(cosh(cosh(9)))", {})


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (DIRECT, 2 * HALF_DIRECT),
        (log(DIRECT / MIRRORED), log(HALF_DIRECT) - log(HALF_MIRRORED)),
        (log(sin(k * u) ** 2 / k**2), 2 * log(sin(k * u)) - 2 * log(k)),
        (log(tanh(k * x)), log(sinh(k * x)) - log(cosh(k * x))),
        (sin(k * (W + 1 - u)), sin(k * u)),
        (abs(sinh(k * (x + sympy.I * u) / 2)) ** 2, (cosh(k * x) - cos(k * u)) / 2),
    ],
)
def test_the_addition_laws_are_known(left, right):
    assert is_zero(left - right, SYMBOLS, INSIDE) is True
    assert is_zero(left + right, SYMBOLS, INSIDE) is False


@pytest.mark.parametrize("wave", [cos(k * u), sin(2 * k * u), sin(k * x), cosh(k * x) - 2 * cos(k * u)])
def test_what_changes_sign_is_not_taken_for_positive(wave):
    assert is_zero(sympy.Abs(wave, evaluate=False) - wave, SYMBOLS, INSIDE) is not True


@pytest.mark.parametrize("function", [sin, cosh, tanh, lambda a: log(sin(a))])
def test_the_width_is_expanded_inside_a_function(function):
    terms, angle = expansion(function(k * u), SYMBOLS, 1, INSIDE), sympy.Dummy()
    expected = {0: function(angle), 1: -angle * function(angle).diff(angle) / W}
    for n, term in expected.items():
        assert abs((terms[n] - term.subs(angle, pi * u / W)).subs({u: 2, W: 7}).evalf(30)) < 1e-25
