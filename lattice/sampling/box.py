"""The finite graph that is sampled: a grid, or a rectangle cut from an infinite geometry."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from math import sqrt
from typing import Any

import numpy as np

from lattice.domains.table import parse_geometry
from lattice.geometry.graphs import Geometry, Site, minus, plus
from lattice.sampling.wilson import ABSENT, SINK, empty_pile

MAX_SIDE = 16_384

Symmetry = Callable[[Site], Site]


@dataclass(frozen=True)
class Box:
    """The geometry's sites in 1..width by 1..height.

    The geometry keeps its own boundary. Where the box cuts it there is a *wall*, which stands for infinity.
    So it is open, unless the ``sinks`` have taken the place of infinity.
    """

    name: str
    width: int
    height: int
    sinks: tuple[Site, ...] = ()
    #: The translation that has brought the sinks, and the sites with them, into the box.
    shift: Site = (0, 0)
    #: If any sites are listed, only they and their images are sure to be drawn.
    watched: tuple[Site, ...] = ()

    @property
    def geometry(self) -> Geometry:
        return parse_geometry(self.name).with_sinks(*self.sinks)

    @property
    def kinds(self) -> int:
        return self.geometry.lattice.kinds

    @property
    def row(self) -> int:
        """The number of cells in a row, frame included."""
        return (self.width + 2) | (self.kinds - 1)

    @property
    def work(self) -> int:
        """What a sample costs, in sites of the square lattice."""
        return self.width * self.height

    @property
    def decay_rate(self) -> float:
        return self.geometry.decay_rate

    @property
    def spacings(self) -> tuple[float, float]:
        """The Euclidean distance between the lines of constant x, and between those of constant y."""
        lattice = self.geometry.lattice
        along_x, along_y = (
            complex(*lattice.position(*site, 1, sqrt(lattice.radicand))) / 2 for site in ((2, 0), (0, 2))
        )
        area = (along_x.conjugate() * along_y).imag
        return area / abs(along_y), area / abs(along_x)

    def index(self, site: Site) -> int:
        return int(site[1] * self.row + site[0])

    def cells(self) -> np.ndarray:
        """Return the rows of cells: 0 at a site, and SINK or ABSENT elsewhere."""
        cells = self._cells_at(range(self.row), range(self.height + 2))
        for sink in self.sinks:
            cells[sink[::-1]] = SINK
        return cells

    def pile(self) -> Any:
        """Return the arrays into which a configuration is drawn: here a ``Pile``."""
        lattice = self.geometry.lattice
        pile = empty_pile(self.cells(), lattice)
        if not self.watched:
            return pile
        inside = list(filter(self.geometry.contains, self.watched))
        images = [image(site) for image in self.symmetries() for site in inside]
        around = [plus(site, step) for site in images for step in lattice.steps_at(site)]
        starts = np.array([self.index(site) for site in dict.fromkeys(images + around)], np.int64)
        return pile._replace(starts=starts)

    def wall_distances(self, x: np.ndarray, y: np.ndarray) -> list[np.ndarray]:
        """Return the Euclidean distance of the sites to each side of the box that cuts the geometry."""
        right, top, (across, up) = self.width + 1, self.height + 1, self.spacings
        sides = [
            (across * x, [(0, 1), (0, top - 1)]),
            (across * (right - x), [(right, 1), (right, top - 1)]),
            (up * y, [(1, 0), (right - 1, 0)]),
            (up * (top - y), [(1, top), (right - 1, top)]),
        ]
        return [distance for distance, ends in sides if any(map(self.geometry.contains, ends))]

    def symmetries(self) -> list[Symmetry]:
        """Return the rotations and reflections that keep the graph, and so its measure."""
        # Every boundary runs from one corner of the box to another, so the cells there tell them all.
        corners = self._cells_at(*([0, 1, 2, side - 1, side, side + 1] for side in (self.width, self.height)))
        swaps, flips = (False, True) if self.width == self.height else (False,), (False, True)
        keeping_walls = (
            self._symmetry(swap, x, y)
            for swap, y, x in product(swaps, flips, flips)
            if np.array_equal(corners, (corners.T if swap else corners)[:: 1 - 2 * y, :: 1 - 2 * x])
        )
        return list(filter(self._keeps_edges_and_sinks, keeping_walls))

    def _cells_at(self, xs: Sequence[int], ys: Sequence[int]) -> np.ndarray:
        """Return the cells in these columns and rows, as they are without the sinks."""
        geometry, x, y = self.geometry, np.array(xs, np.int16), np.array(ys, np.int16)
        cells = np.zeros((len(y), len(x)), np.uint8)
        frame = SINK if geometry.is_open or not self.sinks else ABSENT
        cells[:, (x < 1) | (x > self.width)] = cells[(y < 1) | (y > self.height)] = frame
        for wall in geometry.walls:
            beyond = wall.depth(x, y[:, None]) <= 0
            np.maximum(cells, beyond * np.uint8(SINK if wall.is_open else ABSENT), out=cells)
        return cells

    def _symmetry(self, swap: bool, flip_x: bool, flip_y: bool) -> Symmetry:
        def image(site: Site) -> Site:
            x, y = site[::-1] if swap else site
            return self.width + 1 - x if flip_x else x, self.height + 1 - y if flip_y else y

        return image

    def _keeps_edges_and_sinks(self, image: Symmetry) -> bool:
        steps_at = self.geometry.lattice.steps_at
        keeps_edges = all(
            {minus(image(plus(site, step)), image(site)) for step in steps_at(site)}
            == set(steps_at(image(site)))
            for site in ((0, 0), (1, 0))
        )
        return keeps_edges and set(map(image, self.sinks)) == set(self.sinks)
