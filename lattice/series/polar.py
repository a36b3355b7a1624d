"""The length r and the angle φ in which a series of one separation is shown."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from flint import fmpq

from lattice.geometry.graphs import Site, minus
from lattice.geometry.lattices import SQUARE, Lattice
from lattice.series.lazy import LazySeries, Term
from lattice.series.parities import Parities
from lattice.series.scale import SeriesScale
from lattice.series.separations import has_angle, large_part
from sandpile_lcft.linear import as_sympy


@dataclass(frozen=True)
class Polar:
    """r and φ with their meanings. r² is ``size`` times the square of the scale's only basis."""

    legend: dict[Any, Any]
    size: fmpq
    #: What r and φ add to the coefficient of i in the basis: on the honeycomb, odd sites lie lower.
    lift: Term = 0

    def recentred(self, scale: SeriesScale, series: LazySeries) -> LazySeries:
        """Return the series as a function of r and φ, by Taylor's formula in the lift."""
        if not self.lift:
            return series
        total = scale.rational(0)
        for order in range(scale.order + 1):
            term = series.term(order)
            for step in range(scale.order + 1 - order):
                total += LazySeries.monomial(scale, term, order + step)
                term = _slope(scale, term, order + step) * self.lift / -(step + 1)
                term = scale.reduce(term, scale.roots_in(term))
        return total


def polar_form(scale: SeriesScale, lattice: Lattice = SQUARE, sites: Sequence[Site] = ()) -> Polar | None:
    """Return None unless the series depends on one separation alone, whose direction varies.

    On the square lattice that is the basis. Otherwise it goes from the first group of sites to the second.
    """
    if len(scale.bases) != 1 or not has_angle(scale.bases[0]):
        return None
    if lattice.is_cartesian:
        x, y = map(as_sympy, scale.bases[0])
        return Polar(_legend(x, y), fmpq(1))
    start, end, *_ = dict.fromkeys(map(large_part, sites))
    root = sympy.sqrt(lattice.radicand)
    x, y = map(as_sympy, minus(end, start))
    x, y = lattice.position(x, y, sympy.S.One, root)
    multiple = scale.multiple(scale.separations[0]).real
    if lattice.periods is lattice:
        return Polar(_legend(x, y), multiple**2)
    # The triangular lattice of the periods has edges of length √radicand.
    parities, drop = Parities(lattice, sites), lattice.position(fmpq(0), fmpq(0), -1, 1)[1]
    odd = (parities.sign(scale, start) - parities.sign(scale, end)).term(0) / 2
    y += sympy.Rational(str(drop)) * ((-1) ** as_sympy(sum(start)) - (-1) ** as_sympy(sum(end))) / 2
    return Polar(_legend(x, y), multiple**2 * lattice.radicand, odd * drop / (multiple * lattice.radicand))


def _legend(x: Any, y: Any) -> dict[Any, Any]:
    # Formulas read phi as varphi, and r_0 as r0.
    taken = {symbol.name.replace("_", "").removeprefix("var") for symbol in x.free_symbols | y.free_symbols}

    def fresh(name: str) -> sympy.Symbol:
        return sympy.Symbol(name) if name.removeprefix("var") not in taken else fresh(name + "0")

    return {fresh("r"): sympy.sqrt(x**2 + y**2), fresh("varphi"): sympy.atan2(y, x)}


def _slope(scale: SeriesScale, term: Term, order: int) -> Term:
    """Return the derivative of a term of that order in b, where the basis is a + b i = (cos + sin i)/rho."""
    rho, cos, sin = (scale.generator(name).term(0) for name in ("rho0", "cos0", "sin0"))
    along = term.derivative("log0") - order * term - cos * term.derivative("cos0")
    return (scale.lattice.radicand * sin * along + cos * cos * term.derivative("sin0")) * rho * rho
