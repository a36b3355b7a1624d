"""The part of a geometry from which sites are drawn."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from hypothesis import strategies as st

from lattice.geometry.graphs import Geometry, Wall
from sandpile_lcft.errors import InputError

Site = tuple[int, int]

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Window:
    """The sites with |x|, |y| <= radius that are deeper than the margin for every wall.

    Where sites have names, x and y count cells; of a finite graph it is the whole.
    """

    space: Geometry
    radius: int
    margin: int

    def sites(self) -> st.SearchStrategy[Site]:
        xs = self._columns()
        if self.margin < 0 or not xs or not self._rows(xs[0]):
            raise InputError(
                f"{self.space.name} has no site within the radius {self.radius} with the margin {self.margin}"
            )
        drawn = _among(xs).flatmap(lambda x: st.tuples(st.just(x), _among(self._rows(x))))
        return drawn.filter(self.space.contains) if self.space.sinks else drawn

    def is_apart(self, new: Site, placed: Iterable[Site], separation: int) -> bool:
        """A separation of 1 only asks for different sites, however near a user has drawn them."""
        if separation == 1:
            return new not in placed
        return all(math.dist(self._point(new), self._point(old)) > separation - _ROUNDING for old in placed)

    def typed(self, site: Site) -> Any:
        """Return the site as a key of a user's mapping: (x, y), (x, y, name), or a name."""
        naming = self.space.naming
        if not naming.has_cells:
            return naming.written(site)
        x, y, index = naming.cell_of(site)
        return (x, y, naming.names[index]) if naming.names[1:] else site

    def net(self, count: int) -> Iterator[Site]:
        """Yield sites column by column, on a net that is fine enough to place so many."""

        def thinned(span: range) -> list[int]:
            return [*span[:: 1 + (span.stop - span.start) // (16 * count)], span[-1]]

        columns = self._columns()
        every_name = columns[: len(self.space.naming.names)]
        return ((x, y) for x in (*every_name, *thinned(columns)) for y in thinned(self._rows(x)))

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
        walls, radius, naming = self.space.walls, self.radius, self.space.naming
        if count := len(naming.names):
            return range(-radius * count, (radius + 1) * count) if naming.has_cells else range(1, count + 1)
        return self._within((slopes(w)[0], max(w.depth(0, -radius), w.depth(0, radius))) for w in walls)

    def _rows(self, x: int) -> range:
        if not self.space.naming.has_cells:
            return range(1, 2)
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
