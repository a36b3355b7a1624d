"""Where the positions of a map, the walls and the fixed sites lie on the page."""

from dataclasses import dataclass
from functools import cached_property
from math import pi, sqrt, tan

import numpy as np

from lattice.geometry.graphs import Site, Wall, is_concrete, plus
from lattice.geometry.observables import face
from sandpile_lcft.linear import slopes_of
from sandpile_lcft.sites import CURL, Label, TreeLabel
from verification.maps.moving_sites import MovingSites, Position


@dataclass(frozen=True)
class Layout:
    """The page of a map in two symbols, with points as complex numbers."""

    moving: MovingSites

    @cached_property
    def mover(self) -> int | None:
        """The first site that moves in two directions. Without one, the axes are the two symbols."""
        return next((k for k in range(len(self.moving.sites)) if self._sites_per_position(k)), None)

    def point(self, site: Site) -> complex:
        lattice, (x, y) = self.moving.geometry.lattice, site
        return complex(*lattice.position(x, y, 1 - 2 * ((x + y) % 2), sqrt(lattice.radicand)))

    def cell(self, position: Position) -> list[complex]:
        """Return the corners of the part of the page that is nearest to the position's site."""
        if self.mover is None:
            return _parallelogram(complex(*position), 1, 1j)
        site, lattice = self.moving.at(*position)[self.mover][1], self.moving.geometry.lattice
        centre = self.point(site)
        if self.moving.geometry.naming.names:  # A symbol steps by whole cells.
            return _parallelogram(
                centre, *(self.point(plus(site, s)) - centre for s in self._steps(self.mover))
            )
        if self._sites_per_position(self.mover) > 1:  # A doubled step keeps the parity of x + y.
            sides = (self.point((2 * x, 2 * y)) / 2 for x, y in self._steps(self.mover))
            return _parallelogram(centre, *sides)
        to_corner = complex(1, tan(pi / lattice.degree)) / 2
        return [centre + (self.point(plus(site, s)) - centre) * to_corner for s in lattice.steps_at(site)]

    @cached_property
    def view(self) -> tuple[complex, complex]:
        """The lower left and upper right corners. It takes in the fixed sites that are not too far out."""
        first, second = ((*span[:2], *span[-2:]) for span in self.moving.spans)
        corners = np.array([corner for u in first for v in second for corner in self.cell((u, v))])
        low, high = _box(corners)
        points = (point for label, site in self.fixed for point in self.outline(label, site))
        near = [point for point in points if abs(point - (low + high) / 2) < abs(high - low)]
        low, high = _box(np.array([low, high, *near]))
        least = 0.6 * (
            abs(self.point((0, 1)) - self.point((0, 0))) if self.moving.geometry.naming.names else 1
        )
        margin = complex(max(least, (high - low).real / 70), max(least, (high - low).imag / 70))
        return low - margin, high + margin

    @cached_property
    def fixed(self) -> list[tuple[Label, Site]]:
        sites = self.moving.sites if self.mover is not None else ()
        return [(label, site) for label, site in sites if is_concrete(site)]

    def outline(self, label: Label, site: Site) -> list[complex]:
        """Return the site; with the far end of an arrow or an edge, or the way around the face of a curl."""
        sites = [site, label.end(site)] if isinstance(label, TreeLabel) and label.step else [site]
        if label == TreeLabel(CURL):
            sites = [*face(self.moving.geometry.lattice, site), site]
        return [*map(self.point, sites)]

    def is_in_view(self, point: complex) -> bool:
        low, high = self.view
        return low.real <= point.real <= high.real and low.imag <= point.imag <= high.imag

    def walls(self) -> list[tuple[Wall, complex, complex]]:
        """Return the ends of what is in view of each wall. It is drawn half a step outside its first row."""
        if self.mover is None:
            return []
        walls, (low, high) = self.moving.geometry.walls, self.view
        sides = [(1, -low.real), (-1, high.real), (1j, -low.imag), (-1j, high.imag)]
        lines = [self._half_plane(wall) for wall in walls]
        segments = ((wall, _clipped(line, [*sides, *lines])) for wall, line in zip(walls, lines, strict=True))
        return [(wall, *ends) for wall, ends in segments if ends]

    def _half_plane(self, wall: Wall) -> "HalfPlane":
        (a, b), along_x, along_y = wall.normal, self.point((2, 0)) / 2, self.point((0, 2)) / 2
        return 1j * (b * along_x - a * along_y) / (along_x.conjugate() * along_y).imag, wall.depth(0, 0) - 0.5

    def _steps(self, index: int) -> list[Site]:
        x, y = map(slopes_of, self.moving.sites[index][1])
        return [(x.get(name, 0), y.get(name, 0)) for name in self.moving.symbols]

    def _sites_per_position(self, index: int) -> int:
        (a, b), (c, d) = self._steps(index)
        return abs(a * d - b * c)


#: (n, c) stands for the points z with n·z + c ≥ 0.
HalfPlane = tuple[complex, float]


def _clipped(line: HalfPlane, others: list[HalfPlane]) -> tuple[complex, complex] | None:
    """Return the part of the half-plane's edge that lies in all the others."""
    normal, constant = line
    start, along = -constant / normal.conjugate(), 1j * normal
    first, last = -np.inf, np.inf
    for other, offset in others:
        slope, room = (other.conjugate() * along).real, (other.conjugate() * start).real + offset
        if slope > 0:
            first = max(first, -room / slope)
        elif slope < 0:
            last = min(last, -room / slope)
        elif room < -1e-9:
            return None
    return (start + first * along, start + last * along) if first < last else None


def _parallelogram(centre: complex, first: complex, second: complex) -> list[complex]:
    return [centre + (a * first + b * second) / 2 for a, b in ((1, 1), (-1, 1), (-1, -1), (1, -1))]


def _box(points: np.ndarray) -> tuple[complex, complex]:
    return complex(points.real.min(), points.imag.min()), complex(points.real.max(), points.imag.max())
