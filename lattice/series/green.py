"""The series of G and G′ themselves (A.3), (A.42), with G₀₀, the angles and the dilogarithm kept."""

from functools import lru_cache
from itertools import permutations
from typing import Any

import sympy

from lattice.geometry.graphs import Site, is_concrete, minus
from lattice.green.far import FarPlane
from lattice.series.factored import PI
from lattice.series.lazy import LazySeries
from lattice.series.scale import SeriesScale
from lattice.series.separations import large_part, separations_among
from lattice.series.written import Writer
from sandpile_lcft.linear import Linear, as_sympy, can_be_positive

G00 = sympy.Symbol("G00")


@lru_cache(maxsize=64)
def green_series(offset: Site, order: int) -> dict[int, Any]:
    """Return the part of each degree −n of G at an offset on the plane.

    >>> green_series((Linear.symbol("r"), 0), 10)[10]
    501451/(4224*pi*r**10)
    """
    scale = _CompleteScale([offset], order)
    return scale.write(scale.plane().value(offset))


@lru_cache(maxsize=64)
def derivative_series(u: Site, v: Site, order: int) -> dict[int, Any]:
    """Return the part of each degree −n of G′(u, v) on the plane, for the paper's zipper.

    Either site may be near the head or far from it. An angle is π/2 + atan2(−x, y), cut along the zipper.
    """
    scale = _CompleteScale([u, v], order)
    plane = scale.plane()
    series = plane.derivative(u, v)
    # The formulas leave a site that runs along the zipper on its left; going round it sweeps the site (A.7).
    for sign, (x, y) in ((1, u), (-1, v)):
        if isinstance(x, int) and x > 0 and isinstance(y, Linear) and not can_be_positive(y):
            series += sign * plane.value(minus(v, u))
    return scale.write(series)


class _CompleteScale(SeriesScale):
    def __init__(self, sites: list[Site], order: int) -> None:
        self._far = [large for large in dict.fromkeys(map(large_part, sites)) if not is_concrete(large)]
        self._meanings = {"origin": G00}
        self._meanings |= {f"angle{k}": _angle(large) for k, large in enumerate(self._far)}
        for (j, u), (k, v) in permutations(enumerate(self._far), 2):
            self._meanings[f"dilogarithm{j}{k}"] = _bloch_wigner(u, v)
        super().__init__(separations_among([(0, 0), *sites]), order, list(self._meanings))

    def plane(self) -> FarPlane:
        return FarPlane(self, self.generator("origin"))

    def write(self, series: LazySeries) -> dict[int, Any]:
        writer = Writer(self, self._meanings)
        terms = {n: sympy.Add(*writer.cartesian(series.term(n), n)) for n in range(self.order + 1)}
        return {n: term.xreplace({PI: sympy.pi}) for n, term in terms.items()}

    def angle(self, large: Site) -> LazySeries:
        # The angle of a gap between two far sites enters nothing.
        return self.generator(f"angle{self._far.index(large)}") if large in self._far else self.rational(0)

    def dilogarithm(self, u: Site, v: Site) -> LazySeries:
        name = f"dilogarithm{self._far.index(u)}{self._far.index(v)}"
        return self.point(minus(u, v)).log.real * (self.angle(u) - self.angle(v)) + self.generator(name)


def _angle(site: Site) -> Any:
    positive = {symbol: sympy.Dummy(positive=True) for axis in site for symbol in as_sympy(axis).free_symbols}
    angle = sympy.pi / 2 + sympy.atan2(-as_sympy(site[0]), as_sympy(site[1]))
    fixed = angle.xreplace(positive)
    return fixed if fixed.is_number else angle


def _bloch_wigner(u: Site, v: Site) -> Any:
    (a, b), (c, d) = (map(as_sympy, site) for site in (u, v))
    if sympy.expand(a * d - b * c) == 0:
        return sympy.Integer(0)
    ratio = (a + sympy.I * b) / (c + sympy.I * d)
    dilogarithm = sympy.im(sympy.polylog(2, ratio, evaluate=False), evaluate=False)
    angle = sympy.atan2(a * d - b * c, c * (c - a) + d * (d - b))  # of 1 − ratio
    return dilogarithm + angle * sympy.log((a**2 + b**2) / (c**2 + d**2)) / 2
