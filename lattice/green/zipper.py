"""The zipper: a straight line of edges that carry the parallel transport z (section 3.3)."""

from dataclasses import dataclass
from math import atan2, tau
from typing import Protocol

from lattice.geometry.graphs import STEPS, Site, is_concrete, minus, plus

DOWN, RIGHT, UP, LEFT = range(4)


def _turn(site: Site, quarter_turns: int) -> Site:
    x, y = site
    return ((x, y), (-y, x), (-x, -y), (y, -x))[quarter_turns % 4]


class Crossings(Protocol):
    """All that the engine asks of a zipper, whatever its shape."""

    def crossing(self, start: Site, end: Site) -> int: ...


@dataclass(frozen=True)
class Zipper:
    """The paper's zipper, turned counterclockwise ``direction`` times and moved to ``origin``.

    In its own frame the head is the face whose lower left corner is (0, 0), and the transport from
    (0, m) to (1, m) is z for every m <= 0. On the triangular lattice so is that from (0, m) to (1, m + 1),
    and the head is the upper half of the square. A quarter turn is a symmetry of the square lattice alone.
    """

    origin: Site = (0, 0)
    direction: int = DOWN

    @staticmethod
    def beside(site: Site, direction: int) -> "Zipper":
        """Return the zipper whose head touches the site and that crosses none of its edges."""
        return Zipper(minus(site, _turn((0, 1), direction)), direction)

    def around(self, site: Site) -> list[Site]:
        """Return the neighbours of the site it stands beside, counterclockwise from the zipper."""
        return self.in_order(site, [plus(site, step) for step in STEPS])

    def in_order(self, site: Site, neighbours: list[Site]) -> list[Site]:
        """Return these neighbours of that site, on any lattice, counterclockwise from the zipper."""
        return sorted(
            neighbours, key=lambda end: atan2(*_turn(minus(end, site), -self.direction)[::-1]) % tau
        )

    def to_frame(self, site: Site) -> Site:
        return _turn(minus(site, self.origin), -self.direction)

    def from_frame(self, site: Site) -> Site:
        return plus(_turn(site, self.direction), self.origin)

    def crossing(self, start: Site, end: Site) -> int:
        """Return n such that the transport along the edge is z^n.

        A site at a symbolic distance from the head is never on the zipper, which is free to bend around it.
        """
        start, end = self.to_frame(start), self.to_frame(end)
        if is_concrete(start) and {start[0], end[0]} == {0, 1} and min(start, end)[1] <= 0:
            return int(end[0] - start[0])
        return 0
