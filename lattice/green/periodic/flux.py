"""A zipper on a supplied lattice: a straight one along the side of the cells, and a few more edges.

All that matters of a zipper is that the transports around its head multiply to z, those around any other
face to 1, and that it crosses no edge of its site. So it need not be a line, and may carry halves.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

from flint import fmpq

from lattice.geometry.drawing import DrawnLattice
from lattice.geometry.graphs import Site, minus, plus
from lattice.geometry.observables import face

Edge = tuple[Site, Site]


@dataclass(frozen=True)
class CellZipper:
    """The zipper whose head is the face between the site's last edge and its first."""

    lattice: DrawnLattice
    site: Site

    def to_frame(self, site: Site) -> Site:
        """Return where a site is when the zipper's own is moved to the cell (0, 0)."""
        return minus(site, (self.site[0] - self.lattice.kind(self.site), self.site[1]))

    def in_order(self, site: Site, neighbours: list[Site]) -> list[Site]:
        """It starts between the site's last edge and its first."""
        return neighbours

    def crossing(self, start: Site, end: Site) -> fmpq:
        edge, (sign, extra) = (self.to_frame(start), self.to_frame(end)), self.parts
        return sign * straight(*edge) + extra.get(edge, 0)

    @property
    def parts(self) -> tuple[int, dict[Edge, fmpq]]:
        """The sign of the ``straight`` zipper in it, and what it adds to that, in its frame."""
        return _parts(self.lattice, self.lattice.kind(self.site))


def straight(start: Site, end: Site) -> fmpq:
    """Return the crossing of the zipper that runs between the cells X = −1 and X = 0, from Y = 0 upwards."""
    return fmpq(((end[0] >= 0) - (start[0] >= 0)) * ((start[1] >= 0) + (end[1] >= 0)), 2)


@lru_cache(maxsize=64)
def _parts(lattice: DrawnLattice, kind: int) -> tuple[int, dict[Edge, fmpq]]:
    site = kind, 0
    fluxes = {sides[0]: sum(straight(*side) for side in sides) for sides in _faces_at_corner(lattice)}
    sign = int(sum(fluxes.values()))
    assert abs(sign) == 1
    extra: dict[Edge, fmpq] = defaultdict(fmpq)

    def add(start: Site, end: Site, amount: fmpq) -> None:
        extra[start, end] += amount
        extra[end, start] -= amount

    # The flux through each face is led to the head, along a tree of faces.
    head = _sides(lattice, site, lattice.steps_at(site)[-1])
    ways: dict[Edge, list[Edge]] = {head[0]: []}
    for sides in (queue := [head]):
        if fluxes.keys() <= ways.keys():
            break
        for start, end in sides:
            if (beyond := _sides(lattice, end, minus(start, end)))[0] not in ways:
                ways[beyond[0]] = [*ways[sides[0]], (start, end)]
                queue.append(beyond)
    for first_side, flux in fluxes.items():
        for edge in ways[first_side]:
            add(*edge, sign * flux)
    # A gauge transformation at each neighbour frees the site's own edges.
    for end in {plus(site, step) for step in lattice.steps_at(site)}:
        amount = sign * straight(site, end) + extra[site, end]
        for step in set(lattice.steps_at(end)):
            add(end, plus(end, step), amount)
    return sign, {edge: amount for edge, amount in extra.items() if amount}


def _faces_at_corner(lattice: DrawnLattice) -> Iterator[list[Edge]]:
    """Yield the faces that reach to both sides of X = −1/2 and of Y = −1/2, some more than once."""
    for kind, steps in enumerate(lattice.steps):
        for step in steps:
            columns, rows = zip(
                *((x // lattice.kinds, y) for x, y in face(lattice, (kind, 0), step)), strict=True
            )
            for x, y in product(range(-max(columns), -min(columns)), range(-max(rows), -min(rows))):
                yield _sides(lattice, (kind + x * lattice.kinds, y), step)


def _sides(lattice: DrawnLattice, site: Site, step: Site) -> list[Edge]:
    """Return the sides of the face on the left of that step, sorted, so that the first one names it."""
    corners = face(lattice, site, step)
    return sorted(zip(corners, [*corners[1:], site], strict=True))
