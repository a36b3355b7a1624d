"""The finite graph that is sampled: a grid, or a square cut from an infinite geometry."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from lattice.geometry import PLANE, Geometry, Grid, HalfPlane, Site
from lattice.named_geometries import parse_geometry
from lattice.sampling.wilson import ABSENT, SINK

MAX_SIDE = 16_384


@dataclass(frozen=True)
class Box:
    """The geometry's sites in 1..width by 1..height.

    The geometry keeps its own boundary. Where the box cuts it there is an open *wall*.
    """

    name: str
    width: int
    height: int

    @property
    def geometry(self) -> Geometry:
        return parse_geometry(self.name)

    @property
    def row(self) -> int:
        """The number of cells in a row, frame included."""
        return self.width + 2

    @property
    def slide(self) -> Site:
        """The shortest translation that keeps the boundary of a half-plane."""
        geometry = self.geometry
        assert isinstance(geometry, HalfPlane)
        return (1, 1) if geometry.depth(1, 0) else (1, 0)

    def index(self, site: Site) -> int:
        return int(site[1] * self.row + site[0])

    def cells(self) -> np.ndarray:
        """Return the rows of cells: 0 at a site, and SINK or ABSENT elsewhere."""
        geometry = self.geometry
        cells = np.full((self.height + 2, self.row), SINK, np.uint8)
        cells[1:-1, 1:-1] = 0
        if isinstance(geometry, HalfPlane):
            y, x = (axis.astype(np.int16) for axis in np.indices(cells.shape, sparse=True))
            outside = np.broadcast_to(geometry.depth(x, y) <= 0, cells.shape)
            cells[outside] = SINK if geometry.is_open else ABSENT
        return cells

    def wall_distances(self, x: np.ndarray, y: np.ndarray) -> list[np.ndarray]:
        """Return the distance of the sites to each wall of a half-plane's box."""
        left, right, top = x, self.width + 1 - x, self.height + 1 - y
        return [left, top] if self.slide == (1, 1) else [left, right, top]

    def symmetries(self) -> list[Callable[[Site], Site]]:
        """Return the rotations and reflections that keep the graph, and so its measure."""
        geometry = self.geometry
        flips = [(False, False), (True, False), (False, True), (True, True)]
        if geometry is PLANE or isinstance(geometry, Grid) or (geometry.is_open and self.slide == (1, 0)):
            swaps = (False, True) if self.width == self.height else (False,)
            return [self._symmetry(swap, *flip) for swap in swaps for flip in flips]
        diagonal = self.slide == (1, 1)
        return [self._symmetry(False, False, False), self._symmetry(diagonal, True, diagonal)]

    def _symmetry(self, swap: bool, flip_x: bool, flip_y: bool) -> Callable[[Site], Site]:
        def image(site: Site) -> Site:
            x, y = site[::-1] if swap else site
            return self.width + 1 - x if flip_x else x, self.height + 1 - y if flip_y else y

        return image
