"""G and G′ as finite sums of the scalar Green function g and of its products.

Write G = A g, where Δ A = P. Let χ be 1 on the cells with X ≥ 0 and H on those with Y ≥ 0, and let
Z(B) = (H [B, χ] + [B, χ] H)/2 be an operator's part along the straight zipper. Then (A.4) is G Z(Δ) G, and

    G Z(Δ) G = A g Z(P) g − H [A, χ] g + G ([H, [P, χ]]/2 − [H, Δ] [A, χ]) g − G [H, [Δ, χ]] G/2.

A product with two commutators is a finite sum near the corner of χ and H. So is g Z(P) g, since g is even.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache, cached_property, lru_cache
from itertools import product

from flint import arb, fmpq

from lattice.geometry.drawing import DrawnLattice
from lattice.geometry.graphs import Geometry, Site, minus, plus
from lattice.green.periodic.flux import CellZipper, Edge
from lattice.green.periodic.fourier import ScalarGreen
from lattice.green.periodic.symbol import Offset, Symbol
from lattice.green.zipper import UP
from lattice.numbers.rings import Balls, Ring

_KEPT = 50_000


class PeriodicGreen:
    """A supplier for the precision of its ``scalar``. Without a mass, G₀₀ at the first site is ``origin``."""

    direction = UP

    def __init__(
        self, geometry: Geometry, lattice: DrawnLattice, symbol: Symbol, scalar: ScalarGreen, origin: int = 0
    ) -> None:
        self.geometry = geometry
        self.ring: Ring = Balls()
        self._lattice, self._symbol, self._scalar, self._origin = lattice, symbol, scalar, origin
        self._g = lru_cache(_KEPT)(lambda x, y: scalar(x, y) + self._level)
        self._between = lru_cache(_KEPT)(self._new_value)
        self._along = lru_cache(_KEPT)(self._scalar_derivative)
        self._sources = lru_cache(512)(self._new_sources)
        self._corner = cache(self._new_corner)

    @cached_property
    def _level(self) -> arb:
        """The constant in g."""
        if self._symbol.is_massive:
            return arb(0)
        entry = self._symbol.adjugate[0][0]
        return (self._origin - sum(self._scalar(*offset) * c for offset, c in entry.items())) / sum(
            entry.values()
        )

    def value(self, u: Site, v: Site) -> arb:
        if not (self.geometry.contains(u) and self.geometry.contains(v)):
            return arb(0)
        (start, a), (end, b) = self._split(u), self._split(v)
        return self._between(a, b, *minus(end, start))

    def derivative(self, u: Site, v: Site, zipper: CellZipper) -> arb:
        u, v, (sign, _) = zipper.to_frame(u), zipper.to_frame(v), zipper.parts
        (start, a), (end, b) = self._split(u), self._split(v)
        total = arb(0)
        for offset, c in self._symbol.adjugate[a][b].items():
            middle = plus(start, offset)
            total += self._along(middle, end) * c
            if start[1] >= 0 and (jump := _jump(start, middle, 0)):
                total -= self._g(*minus(end, middle)) * c * jump
        sources = self._sources(v, self._lattice.kind(zipper.site))
        return sum((self.value(u, site) * amount for site, amount in sources.items()), total * sign)

    def _split(self, site: Site) -> tuple[Offset, int]:
        x, kind = divmod(site[0], self._lattice.kinds)
        return (x, site[1]), kind

    def _new_value(self, a: int, b: int, x: int, y: int) -> arb:
        return sum((self._g(x - i, y - j) * c for (i, j), c in self._symbol.adjugate[a][b].items()), arb(0))

    def _new_sources(self, v: Site, kind: int) -> dict[Site, arb]:
        """Return the finite sums near the corner, without their first factor G."""
        (sign, extra), (end, b) = CellZipper(self._lattice, (kind, 0)).parts, self._split(v)
        sources: dict[Site, arb] = defaultdict(arb)
        for (site, cell), c in self._corner(b).items():
            sources[site] += self._g(*minus(end, cell)) * c * sign
        for site, other in self._corner_edges:
            sources[site] -= self.value(other, v) * _jump(site, other, 0) * _jump(site, other, 1) * sign / 2
        for (site, other), amount in extra.items():
            copies = self._lattice.steps_at(site).count(minus(other, site))
            sources[site] -= self.value(other, v) * amount * copies
        return sources

    @cached_property
    def _corner_edges(self) -> list[Edge]:
        """The edges, in both directions, along which both χ and H change."""
        lattice = self._lattice
        return [
            (site, plus(site, step))
            for kind, steps in enumerate(lattice.steps)
            for step in steps
            for x, y in _cells_across(((kind + step[0]) // lattice.kinds, step[1]))
            for site in [(x * lattice.kinds + kind, y)]
        ]

    def _new_corner(self, b: int) -> dict[tuple[Site, Offset], fmpq]:
        """Return [H, [P, χ]]/2 − [H, Δ] [A, χ], from any site to the site b of each cell."""
        lattice, entries = self._lattice, defaultdict[tuple[Site, Offset], fmpq](fmpq)
        for offset, c in self._symbol.determinant.items():
            for x, y in _cells_across(offset):
                end = plus((x, y), offset)
                entries[(x * lattice.kinds + b, y), end] -= (
                    c * _jump((x, y), end, 0) * _jump((x, y), end, 1) / 2
                )
        for kind, steps in enumerate(lattice.steps):
            for step in steps:
                (across, up), other = self._split(plus((kind, 0), step))
                for offset, c in self._symbol.adjugate[other][b].items():
                    for x, y in _cells_across((offset[0], up)):
                        site, end = ((x - across) * lattice.kinds + kind, y), plus((x, y + up), offset)
                        entries[site, end] -= c * _jump((x, y), end, 0) * _jump(site, (x, y + up), 1)
        return {key: c for key, c in entries.items() if c}

    def _scalar_derivative(self, u: Offset, v: Offset) -> arb:
        """Return g Z(P) g. With the corner midway between u and v, the half-turn about it gives the value.

        The corner is moved there, first along Y and then along X, which adds finitely many terms (A.7).
        """
        if u >= v:
            return -self._along(v, u) if u > v else arb(0)
        g, (across, up) = self._g, plus(u, v)

        def twice_step(place: int, twice_middle: int) -> int:
            return (2 * place >= twice_middle) + (2 * place > twice_middle)

        def old(place: int) -> int:
            return twice_step(place, -1)

        def swept(cell: Offset) -> int:
            return (old(cell[0]) - twice_step(cell[0], across)) * twice_step(cell[1], up)

        gauge = twice_step(u[0], across) - twice_step(v[0], across) + swept(u) - swept(v)
        total = g(*minus(v, u)) * fmpq(gauge, 4)
        for (i, j), c in self._symbol.determinant.items():
            weights: dict[Offset, int] = defaultdict(int)
            if (i, j) > (0, 0):
                for x, y in product(_span(-1, -1, i), _span(-1, up, j)):
                    change = old(y) + old(y + j) - twice_step(y, up) - twice_step(y + j, up)
                    weights[x, y] += (old(x + i) - old(x)) * change
                for x, y in product(_span(-1, across, i), _span(up, up, j)):
                    change = old(x) + old(x + i) - twice_step(x, across) - twice_step(x + i, across)
                    weights[x, y] -= (twice_step(y + j, up) - twice_step(y, up)) * change
            terms = (
                (
                    g(x - u[0], y - u[1]) * g(x + i - v[0], y + j - v[1])
                    - g(x + i - u[0], y + j - u[1]) * g(x - v[0], y - v[1])
                )
                * weight
                for (x, y), weight in weights.items()
                if weight
            )
            total += sum(terms, arb(0)) * c / 8
        return total


def _jump(start: Site, end: Site, axis: int) -> int:
    """Return the change of χ or of H. A site and its cell have coordinates of the same signs."""
    return (end[axis] >= 0) - (start[axis] >= 0)


def _cells_across(offset: Offset) -> Iterator[tuple[int, ...]]:
    """Return the cells from which this offset changes both χ and H."""
    return product(*(range(min(-length, 0), max(-length, 0)) for length in offset))


def _span(first: int, second: int, length: int) -> range:
    """Return the places from which a step of this length meets the interval between these two halves."""
    return range(-(-min(first, second) // 2) - max(length, 0), max(first, second) // 2 - min(length, 0) + 1)
