"""Formulas that know both how they are typed and what they are worth."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import mpmath

import lattice
import lcft
from verification.quantities.inputs import filled

DIGITS = 80
mp = mpmath.mp.clone()
mp.dps = DIGITS + 20


class NoSuchSites(Exception):
    """Sites coincide or lie outside the geometry."""


@dataclass(frozen=True)
class Term:
    text: str
    at: Callable[[dict], object]
    #: For each term of the expanded formula, a function that multiplies that term alone by a factor.
    summands: tuple = ()

    def _joined(sign, function, swapped=False):
        def join(a, b):
            def parts(one):
                return one.summands or ((lambda factor: factor * one,) if sign in "+-" else ())

            summands = (
                *(
                    lambda factor, scaled=scaled: join(scaled(factor), b)
                    for scaled in parts(a)
                    if sign != "^"
                ),
                *(
                    lambda factor, scaled=scaled: join(a, scaled(factor))
                    for scaled in parts(b)
                    if sign in "+-*"
                ),
            )
            text = f"({a.text} {sign} {b.text})"
            return Term(text, lambda point: function(a.at(point), b.at(point)), summands)

        return lambda self, other: join(term(other), self) if swapped else join(self, term(other))

    __add__, __radd__ = _joined("+", operator.add), _joined("+", operator.add, True)
    __sub__, __rsub__ = _joined("-", operator.sub), _joined("-", operator.sub, True)
    __mul__, __rmul__ = _joined("*", operator.mul), _joined("*", operator.mul, True)
    __truediv__, __rtruediv__ = _joined("/", operator.truediv), _joined("/", operator.truediv, True)
    __pow__ = _joined("^", operator.pow)

    def __neg__(self):
        return Term(f"(-{self.text})", lambda point: -self.at(point))

    def called(self, name):
        return Term(name, self.at)


def term(value):
    if isinstance(value, Term):
        return value
    return Term(str(value) if value >= 0 else f"({value})", lambda point: mp.mpf(value))


def symbol(name):
    return Term(name, lambda point: mp.mpf(point[name]))


def _function(name, function):
    def call(*arguments):
        terms = [term(argument) for argument in arguments]
        text = f"{name}({', '.join(one.text for one in terms)})"
        return Term(text, lambda point: function(*(one.at(point) for one in terms)))

    return call


def _log(value):
    return mp.log(value) if value else 1 / value


log, modulus = _function("log", _log), _function("abs", abs)
sqrt, exp, cos, sin, atan, atan2, sign = (
    _function(name, getattr(mp, name)) for name in ("sqrt", "exp", "cos", "sin", "atan", "atan2", "sign")
)
cosh, acosh, asinh = (_function(name, getattr(mp, name)) for name in ("cosh", "acosh", "asinh"))
least, largest, Gamma = _function("min", min), _function("max", max), _function("Gamma", mp.gamma)
pi, gamma = Term("pi", lambda point: +mp.pi), Term("gamma", lambda point: +mp.euler)


def alternating(n):
    return Term(f"((-1)^{n.text})", lambda point: (-1) ** (int(mp.nint(n.at(point))) % 2))


@cache
def value(kind, sites, geometry):
    """What `prob` or `cft` gives at integer sites."""
    try:
        if kind == "cft":
            return mp.mpf(
                str(filled(lcft.correlator(sites, geometry).expression, geometry).evalf(DIGITS + 10))
            )
        return mp.mpf(getattr(lattice, kind)(sites, geometry, digits=DIGITS).value)
    except (lattice.InputError, lcft.InputError) as error:
        if "limit" in str(error):
            raise
        raise NoSuchSites from None


def one_site(height, geometry="plane"):
    return Term(f"P{height}", lambda point: value("probability", f"{height}@0,0", geometry))


P = {height: one_site(height) for height in (1, 2, 3, 4)}
