"""Rigorous values of an expression at a point, in ball arithmetic."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from math import prod
from typing import Any

import flint
import sympy
from flint import acb, arb, fmpq

from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.lock import LOCK
from verification.formulas.gamma import Gamma


def enclose(expression: sympy.Expr, point: Mapping[Any, Any], bits: int) -> arb | acb:
    """Return a ball that holds the value: an `arb` if it is provably real, else an `acb`.

    `point` maps symbols, or their names, to integers, fractions, sympy numbers or balls. `bits` is the
    working precision, so cancellation widens the ball. Roots and logarithms take their principal values.
    At a pole the ball is not finite. An unknown function or a symbol without a value is an UndecidedError.

    >>> r = sympy.Symbol("r")
    >>> enclose(sympy.log(r) / sympy.pi, {r: 2}, 64).str(10, radius=False)
    '0.2206356002'
    """
    with LOCK, flint.ctx.workprec(bits):
        values = {sympy.Symbol(s) if isinstance(s, str) else s: _ball(value) for s, value in point.items()}
        value = _evaluate(sympy.sympify(expression, strict=True), values)
        return value.real if value.imag.is_zero() else value


def _ball(value: Any) -> acb:
    if isinstance(value, Fraction):
        return acb(fmpq(value.numerator, value.denominator))
    return _evaluate(value, {}) if isinstance(value, sympy.Basic) else acb(value)


def _angle(y: acb, x: acb) -> acb:
    real = x.imag.is_zero() and y.imag.is_zero()
    return acb(arb.atan2(y.real, x.real) if real and not (x.is_zero() and y.is_zero()) else arb.nan())


_CONSTANTS: dict[sympy.Expr, Callable[[], Any]] = {
    sympy.pi: arb.pi,
    sympy.EulerGamma: arb.const_euler,
    sympy.E: arb.const_e,
    sympy.Catalan: arb.const_catalan,
    sympy.I: lambda: acb(0, 1),
}
_FUNCTIONS: dict[type, Callable[..., Any]] = {
    sympy.Add: lambda first, *terms: sum(terms, first),
    sympy.Mul: lambda first, *factors: prod(factors, start=first),
    sympy.Pow: pow,
    sympy.log: acb.log,
    sympy.exp: acb.exp,
    sympy.cos: acb.cos,
    sympy.sin: acb.sin,
    sympy.tan: acb.tan,
    sympy.cosh: acb.cosh,
    sympy.sinh: acb.sinh,
    sympy.tanh: acb.tanh,
    Gamma: acb.gamma,
    sympy.atan: acb.atan,
    sympy.atan2: _angle,
    sympy.Abs: abs,
    sympy.sign: acb.sgn,
    sympy.conjugate: acb.conjugate,
    sympy.re: lambda z: z.real,
    sympy.im: lambda z: z.imag,
    sympy.arg: acb.arg,
}


def _evaluate(expression: sympy.Expr, known: dict[sympy.Expr, acb]) -> acb:
    if expression.is_Rational:
        return acb(expression.p if expression.q == 1 else fmpq(expression.p, expression.q))
    if (ball := known.get(expression)) is not None:
        return ball
    if expression.is_Float:
        exact = sympy.Rational(expression)
        value = fmpq(exact.p, exact.q)
    elif expression in _CONSTANTS:
        value = _CONSTANTS[expression]()
    elif expression.is_Pow and expression.exp.is_Rational:
        base, exponent = _evaluate(expression.base, known), expression.exp
        value = (base if exponent.q == 1 else base.root(exponent.q)) ** exponent.p
    elif function := _FUNCTIONS.get(sympy.Add if expression.is_Add else expression.func):
        arguments = [_evaluate(argument, known) for argument in expression.args]
        # FLINT takes 0 * nan and sgn(nan) to be finite, but an undefined part leaves the whole undefined.
        defined = all(map(acb.is_finite, arguments))
        value = function(*arguments) if defined else arb.nan()
    else:
        raise UndecidedError(f"no numerical value is known for {expression}")
    ball = known[expression] = value if isinstance(value, acb) else acb(value)
    return ball
