"""One series for all parities of the symbols, on a lattice whose even and odd sites differ."""

from collections.abc import Iterable, Iterator
from itertools import product
from math import prod
from typing import Any

import sympy
from flint import fmpq

from lattice.geometry.graphs import Site
from lattice.geometry.lattices import Lattice
from lattice.series.lazy import LazySeries
from lattice.series.scale import PARITY, SeriesScale
from sandpile_lcft.linear import slopes_of


class Parities:
    """The independent signs among the (−1)^(x + y) of these sites. Most lattices need none.

    Each is −1 to a sum of symbols, and has one symbol that no other has.
    """

    def __init__(self, lattice: Lattice, sites: Iterable[Site]) -> None:
        self._sums: dict[str, frozenset[str]] = {}
        for symbols in map(_deciding, sites if lattice.periods is not lattice else ()):
            for own, known in self._sums.items():
                symbols = symbols ^ known if own in symbols else symbols
            if symbols:
                new = min(symbols)
                self._sums = {own: s ^ symbols if new in s else s for own, s in self._sums.items()}
                self._sums[new] = symbols

    def __len__(self) -> int:
        return len(self._sums)

    @property
    def meanings(self) -> dict[str, Any]:
        """What the generator of each sign stands for."""
        return {PARITY + own: (-1) ** sum(map(sympy.Symbol, s)) for own, s in self._sums.items()}

    def sign(self, scale: SeriesScale, site: Site) -> LazySeries:
        """Return (−1)^(x + y) for the large part of the site."""
        signs = (scale.generator(PARITY + own) for own in self._sums if own in _deciding(site))
        return prod(signs, start=scale.one)

    def cases(self, scale: SeriesScale) -> Iterator[tuple[frozenset[str], LazySeries]]:
        """Yield the symbols that are odd in each case, and what is 1 in that case and 0 in the others."""
        for signs in product((1, -1), repeat=len(self)):
            case = dict(zip(self._sums, signs, strict=True))
            halves = ((scale.one + scale.generator(PARITY + own) * case[own]) * fmpq(1, 2) for own in case)
            yield frozenset(own for own in case if case[own] < 0), prod(halves, start=scale.one)


def in_even_symbols(site: Site, odd: frozenset[str]) -> Site:
    """Write each odd symbol as an even one plus 1."""
    x, y = (axis + sum(slope for name, slope in slopes_of(axis).items() if name in odd) for axis in site)
    return x, y


def _deciding(site: Site) -> frozenset[str]:
    return frozenset(name for name, slope in slopes_of(site[0] + site[1]).items() if slope % 2)
