"""Random expressions against mpmath, which shares no code with the normal forms or the enclosures."""

import operator
from itertools import permutations

import mpmath
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from sympy import Abs, I, atan2, cos, log, sin, sqrt

from sandpile_lcft.errors import UndecidedError
from verification.formulas.algebra.expansion import expansion
from verification.formulas.algebra.normal_form import is_zero, tidy

x, y = sympy.symbols("x y")
POINTS = list(permutations(("0.13", "0.71", "1.93", "17.3"), 2))


def held(function):
    return lambda *arguments: function(*arguments, evaluate=False)


OPERATIONS = [
    *(operator.add, operator.sub, operator.mul, operator.truediv, held(atan2)),
    lambda a, _: held(Abs)(a),
    lambda a, _: held(log)(a),
    lambda a, _: held(sqrt)(a),
    lambda a, _: held(log)(held(Abs)(a)),
    lambda a, b: held(Abs)(a + I * b),
    lambda a, b: held(cos)(3 * held(atan2)(a, b)),
    lambda a, b: held(sin)(2 * held(atan2)(a, b)),
]
LEAVES = [x, y, x - y, y - 1, 2 * x + 1, x**2 + y**2, sympy.Integer(6), sympy.pi - 4]


@st.composite
def expressions(draw, most_operations):
    made = list(LEAVES)
    for _ in range(draw(st.integers(0, most_operations))):
        made.append(draw(st.sampled_from(OPERATIONS))(*(draw(st.sampled_from(made[::-1])) for _ in "ab")))
        assume(not made[-1].has(sympy.nan, sympy.zoo))
    return made[-1] if len(made) > len(LEAVES) else draw(st.sampled_from(LEAVES))


# Each is an identity for some signs of a and b, and most are not for the others.
LAWS = [
    lambda a, b: held(log)(a * b) - held(log)(a) - held(log)(b),
    lambda a, b: held(log)(a**2 * b**2) - 2 * held(log)(held(Abs)(a)) - 2 * held(log)(b),
    lambda a, b: held(sqrt)(a**2 * b**2) - a * held(Abs)(b),
    lambda a, b: held(sqrt)(a / b) * held(sqrt)(b) - held(sqrt)(a),
    lambda a, b: held(Abs)(a + b) - held(Abs)(a) - held(Abs)(b),
    lambda a, b: held(Abs)(a * b) - held(Abs)(a) * held(Abs)(b),
    lambda a, b: held(atan2)(a, b) + held(atan2)(b, a) - sympy.pi / 2,
    lambda a, b: held(cos)(2 * held(atan2)(a, b)) * (a**2 + b**2) - b**2 + a**2,
]


MPMATH = {sympy.Add: lambda *terms: mpmath.fsum(terms), sympy.Mul: lambda *factors: mpmath.fprod(factors)}
MPMATH |= {sympy.Pow: pow, Abs: abs, log: mpmath.log, cos: mpmath.cos, sin: mpmath.sin}
MPMATH |= {sympy.atan: mpmath.atan, atan2: lambda b, a: mpmath.atan2(b.real, a.real)}


def value(expression, point):
    if expression.is_Rational:
        return mpmath.mpf(expression.p) / expression.q
    if expression.is_Atom:
        return {x: mpmath.mpf(point[0]), y: mpmath.mpf(point[1]), I: mpmath.j, sympy.pi: +mpmath.pi}[
            expression
        ]
    return MPMATH[expression.func](*(value(argument, point) for argument in expression.args))


@settings(max_examples=60)
@given(st.sampled_from(LAWS), expressions(2), expressions(1), st.booleans())
def test_what_is_proved_zero_is_zero_at_every_point(law, a, b, ordered):
    expression = law(a, b)
    assume(is_zero(expression, [x, y], [x > y] if ordered else []))
    with mpmath.workdps(60):
        for point in POINTS:
            if not ordered or float(point[0]) > float(point[1]):
                assert abs(value(expression, point)) < 1e-25


@settings(max_examples=60)
@given(expressions(3))
def test_the_tidy_form_has_the_same_values_and_is_never_told_apart(expression):
    tidied = tidy(expression, [x, y])
    assume(tidied is not expression)
    assert is_zero(tidied - expression, [x, y]) is not False
    with mpmath.workdps(60):
        for point in POINTS[::5]:
            assert abs(value(tidied, point) - value(expression, point)) < 1e-25


@settings(max_examples=60)
@given(expressions(3), st.integers(0, 3))
def test_an_expansion_leaves_a_remainder_of_the_next_order(expression, order):
    try:
        terms = expansion(expression, [x, y], order)
    except UndecidedError:
        assume(False)
    with mpmath.workdps(600):
        for point in (("3e40", "7e40"), ("5e40", "2e40")):
            remainder = value(expression, point) - sum(value(term, point) for term in terms.values())
            assert abs(remainder) < mpmath.mpf(10) ** (-40 * order - 10)
