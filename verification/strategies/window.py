"""The part of a geometry from which sites are drawn."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from hypothesis import strategies as st

from lattice.geometry.graphs import Geometry, Wall
from sandpile_lcft.errors import InputError

Site = tuple[int, int]


@dataclass(frozen=True)
class Window:
    """The sites with |x|, |y| <= radius that are deeper than the margin for every wall."""

    space: Geometry
    radius: int
    margin: int

    def sites(self) -> st.SearchStrategy[Site]:
        xs = self._columns()
        if self.margin < 0 or not xs or not self._rows(xs[0]):
            raise InputError(
                f"{self.space.name} has no site within the radius {self.radius} with the margin {self.margin}"
            )
        return _among(xs).flatmap(lambda x: st.tuples(st.just(x), _among(self._rows(x))))

    def is_apart(self, new: Site, placed: Iterable[Site], separation: int) -> bool:
        """A squared distance is a whole number on every lattice, so rounding it is exact."""
        return all(
            round(math.dist(self._point(new), self._point(old)) ** 2) >= separation**2 for old in placed
        )

    def net(self, count: int) -> Iterator[Site]:
        """Yield sites column by column, on a net that is fine enough to place so many."""

        def thinned(span: range) -> list[int]:
            return [*span[:: 1 + (span.stop - span.start) // (16 * count)], span[-1]]

        return ((x, y) for x in thinned(self._columns()) for y in thinned(self._rows(x)))

    def has_room(self, count: int, separation: int) -> bool:
        """Pack the sites on a net. What this cannot fit, chance hardly will."""
        placed: list[Site] = []
        for site in self.net(count):
            if self.is_apart(site, placed, separation):
                placed.append(site)
            if len(placed) == count:
                return True
        return False

    def _columns(self) -> range:
        """Each wall is asked at the end of the column that suits it best."""
        walls, radius = self.space.walls, self.radius
        return self._within((slopes(w)[0], max(w.depth(0, -radius), w.depth(0, radius))) for w in walls)

    def _rows(self, x: int) -> range:
        return self._within((slopes(wall)[1], wall.depth(x, 0)) for wall in self.space.walls)

    def _within(self, depths: Iterable[tuple[int, int]]) -> range:
        """Return the coordinates that are deep enough, given each depth's slope (0 or ±1) and value at 0."""
        low, high = -self.radius, self.radius
        for slope, depth in depths:
            low = max(low, self.margin + 1 - depth) if slope > 0 else low
            high = min(high, depth - self.margin - 1) if slope < 0 else high
        return range(low, high + 1)

    def _point(self, site: Site) -> tuple[float, float]:
        lattice = self.space.lattice
        return lattice.position(*site, 1 - 2 * (sum(site) % 2), math.sqrt(lattice.radicand))


def slopes(wall: Wall) -> tuple[int, int]:
    """Return what a step in x, and one in y, adds to the wall's depth."""
    return wall.depth(1, 0) - wall.depth(0, 0), wall.depth(0, 1) - wall.depth(0, 0)


def _among(span: range) -> st.SearchStrategy[int]:
    return st.integers(span[0], span[-1])
