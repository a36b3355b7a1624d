"""The pieces into which sites on an open boundary cut the sink, as further nodes.

Hold one arc of the row y = 0 at potential 1, and the rest of the row at 0. The potential H at a site, and
the current into each arc, extend the Green function to a symmetric matrix on sites and arcs, on which
edges are removed as usual. H is the conjugate of a Green function of the dual lattice, whose boundary is
closed, so it is found by finitely many steps however long the arc is.
"""

from collections.abc import Sequence
from typing import NamedTuple

from lattice.geometry.graphs import Site, minus
from lattice.green.images import Green
from lattice.green.zipper import Zipper
from lattice.heights.woodbury import Edge
from lattice.numbers.rings import Number
from sandpile_lcft.linear import Coordinate


class Arc(NamedTuple):
    """The sites (x, 0) with start < x <= stop. It has a third entry so as to equal no site."""

    start: Coordinate
    stop: Coordinate
    row: int = 0


class GreenWithArcs:
    """G on ``uhp-open`` between the arcs and the ends of the edges. ``dual`` supplies ``uhp-closed``.

    ``places`` are x of some sites of the row, from left to right; the arcs start and stop at them.
    On edges that do not lead to one of those, H is right up to a constant, which their removal does not see.
    """

    def __init__(
        self, green: Green, dual: Green, places: Sequence[Coordinate], edges: Sequence[Edge]
    ) -> None:
        self.geometry, self.ring, self.direction = green.geometry, green.ring, green.direction
        self._green, self._dual, self._places = green, dual, places
        self._ends: dict[Site, list[Site]] = {}
        for u, v in edges:
            self._ends.setdefault(u, []).append(v)
            self._ends.setdefault(v, []).append(u)
        self._potentials: dict[Arc, dict[Site, Number]] = {}

    def value(self, u: Site | Arc, v: Site | Arc) -> Number:
        if not isinstance(v, Arc):
            return self.value(v, u) if isinstance(u, Arc) else self._green.value(u, v)
        if isinstance(u, Arc):  # the current from the lattice into u
            return self._conjugate(v, (u.stop, 0)) - self._conjugate(v, (u.start, 0))
        if v not in self._potentials:
            self._potentials[v] = self._potential(v)
        return self._potentials[v].get(u, self.ring.rational(0))

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        raise NotImplementedError("the arcs and the sink share a face, so no zipper is needed")

    def _conjugate(self, arc: Arc, face: Site) -> Number:
        """Return the harmonic conjugate of the arc's potential H, on the face with this lower left corner.

        It is the potential on the dual lattice of a source and a drain at the two ends of the arc.
        """
        centre = (face[0], face[1] + 1)
        return self._dual.value(centre, (arc.start, 1)) - self._dual.value(centre, (arc.stop, 1))

    def _rise(self, arc: Arc, u: Site, v: Site) -> Number:
        """Return H(v) − H(u) along an edge: the conjugate on its right less that on its left."""
        step = minus(v, u)
        if sum(step) < 0:
            return -self._rise(arc, v, u)
        right, left = (u, minus(u, (1, 0))) if step == (0, 1) else (minus(u, (0, 1)), u)
        return self._conjugate(arc, right) - self._conjugate(arc, left)

    def _potential(self, arc: Arc) -> dict[Site, Number]:
        known: dict[Site, Number] = {}
        for start in [*((x, 0) for x in self._places), *self._ends]:
            if start not in known:
                known[start] = self.ring.rational(int(start == (arc.stop, 0)))
                queue = [start]
                for site in queue:
                    for end in self._ends[site]:
                        if end not in known:
                            known[end] = known[site] + self._rise(arc, site, end)
                            queue.append(end)
        return known
