"""The integrals of appendix A. Each has an exact value or series, and quadrature as a second route."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

import sympy
from flint import arb, ctx

from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import as_sympy
from sandpile_lcft.lock import LOCK
from verification.formulas.algebra.expansion import expansion
from verification.papers.poncelet_ruelle.appendices import inner_integrals, outer_integrals, quadrature
from verification.quantities.coordinates import OfCoordinates, coordinates
from verification.quantities.green import G00
from verification.quantities.quantity import Expansion, Point

MAX_STEPS = 200

#: Enough for extrapolation, and much faster than the precision that it asks for.
_QUADRATURE_BITS = 160

_INNER = {
    "first_inner": inner_integrals.FIRST,
    "second_inner": inner_integrals.SECOND,
    "shifted_inner": inner_integrals.SHIFTED,
}
_OUTER: dict[str, tuple[Callable[[int, int], sympy.Expr], Callable[[int, int, float], arb]]] = {
    "green_integral": (outer_integrals.green, quadrature.green),
    "first_two_pieces": (outer_integrals.first_two_pieces, quadrature.first_two_pieces),
    "third_piece": (outer_integrals.third_piece, quadrature.third_piece),
}


@dataclass(frozen=True)
class Inner(OfCoordinates):
    """An integral over α₂, at α₁ = 1/n. Its series comes from the closed form, its balls from quadrature."""

    @property
    def family(self) -> str:
        return "integrals over α₂"

    def admits(self, point: Point) -> bool:
        return self.at(point)[0] > 0

    def exact(self, point: Point) -> sympy.Expr:
        return _INNER[self.name].closed_form(sympy.Rational(1, self.at(point)[0]))

    def enclose(self, point: Point, bits: int) -> arb:
        return _by_quadrature(self.name, self.at(point)[0], min(bits, _QUADRATURE_BITS))

    def series(self, order: int) -> Expansion:
        (n,) = self.arguments
        alpha = 1 / as_sympy(n)
        return Expansion(expansion(_INNER[self.name].closed_form(alpha), self.symbols, order))


@dataclass(frozen=True)
class Outer(OfCoordinates):
    """An integral for G or G′ from the origin to (p, q)."""

    def admits(self, point: Point) -> bool:
        p, q = self.at(point)
        return max(abs(p), abs(q)) <= MAX_STEPS and (q >= 0 or self.name == "green_integral")

    def exact(self, point: Point) -> sympy.Expr:
        return _OUTER[self.name][0](*self.at(point))

    def estimate(self, point: Point) -> arb:
        p, q = self.at(point)
        return _OUTER[self.name][1](p, q, float(point[G00]))


@dataclass(frozen=True)
class DampedSine(OfCoordinates):
    """The integral of (A.29), with the power of the logarithm as the third argument."""

    def admits(self, point: Point) -> bool:
        return self.at(point)[1] > 0

    def closed_form(self) -> sympy.Expr:
        p, q, k = map(as_sympy, self.arguments)
        return outer_integrals.damped_sine(p, q, int(k))

    def exact(self, point: Point) -> sympy.Expr:
        return self.closed_form().xreplace(point)

    def estimate(self, point: Point) -> arb:
        return quadrature.damped_sine(*self.at(point))


@lru_cache(maxsize=1024)
def _by_quadrature(name: str, n: int, bits: int) -> arb:
    with LOCK, ctx.workprec(bits):
        return _INNER[name].by_quadrature(1 / arb(n))


def _damped_sine(*arguments: sympy.Expr) -> DampedSine:
    values = coordinates(arguments, 3)
    if values[2] not in (0, 1):
        raise InputError("the third argument, the power of the logarithm, is 0 or 1")
    return DampedSine("damped_sine", values)


FUNCTIONS = {
    **{name: Inner.function(name, 1) for name in _INNER},
    **{name: Outer.function(name, 2) for name in _OUTER},
    "damped_sine": _damped_sine,
}
