"""A supplied lattice as it is drawn, with straight edges: their order around a site, and any crossing."""

from cmath import phase
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations_with_replacement, product
from math import ceil, floor, tau
from typing import Any

from lattice.geometry.lattices import Lattice, Site
from sandpile_lcft.linear import as_sympy, constant_part
from sandpile_lcft.unit_cell import UnitCell

#: Points that are nearer than this, in periods, touch.
_TOUCH = 1e-9

Segment = tuple[complex, complex]


@dataclass(frozen=True, eq=False, kw_only=True)
class DrawnLattice(Lattice):
    """It has a list of ``steps`` for each site of the cell, counterclockwise from the east.

    A repeated edge is a repeated step. The edges to the sink are not among them.
    """

    cell: UnitCell = field(repr=False)

    has_alike_sites = False
    has_rational_steps = False

    @staticmethod
    def of(cell: UnitCell) -> "DrawnLattice":
        edges = [*cell.edges, *((b, a, -x, -y) for a, b, x, y in cell.edges)]
        steps: list[list[Site]] = [[] for _ in cell.names]

        def angle(a: int, b: int, x: int, y: int) -> float:
            return (phase(complex(*cell.point(x, y, b)) - complex(*cell.point(0, 0, a))) + _TOUCH) % tau

        for a, b, x, y in sorted(edges, key=lambda edge: (angle(*edge), edge)):
            steps[a].append(cell.naming.in_cell(x, y, b - a))

        def position(x: Any, y: Any, sign: Any, root: Any) -> Site:
            """In floats, for integers or arrays of them. ``point`` is exact."""
            across, kind = divmod(x, len(steps))
            places = [cell.point(across, y, k) for k in range(len(steps))]
            first, second = (sum((kind == k) * at[axis] for k, at in enumerate(places)) for axis in (0, 1))
            return first, second

        return DrawnLattice(cell.shown, tuple(map(tuple, steps)), 1, position, effort=2, cell=cell)

    @cached_property
    def sink_edges(self) -> tuple[int, ...]:
        """How many edges each site has to the sink. A conductance that is no whole number is one edge."""
        return tuple(int(amount) if amount.denominator == 1 else 1 for amount in self.cell.dissipation)

    @property
    def degree(self) -> int:
        return max(len(steps) + more for steps, more in zip(self.steps, self.sink_edges, strict=True))

    @property
    def periods(self) -> Lattice:
        return self

    def kind(self, site: Site) -> int:
        return constant_part(site[0]) % len(self.steps)

    def point(self, site: Site) -> Site:
        """Return the exact Euclidean position, in sympy's numbers and symbols."""
        x, y, kind = self.cell.naming.cell_of(site)
        return self.cell.point(as_sympy(x), as_sympy(y), kind, exact=True)

    @cached_property
    def crossing(self) -> str | None:
        naming = self.cell.naming
        edges = {
            (a, b, x, y): (self._in_periods(0, 0, a), self._in_periods(x, y, b))
            for a, b, x, y in (max((a, b, x, y), (b, a, -x, -y)) for a, b, x, y in self.cell.edges)
        }
        for one, other in combinations_with_replacement(edges, 2):
            first = (naming.in_cell(0, 0, one[0]), naming.in_cell(*one[2:], one[1]))
            for x, y in _shifts(edges[one], edges[other]):
                second = naming.in_cell(x, y, other[0]), naming.in_cell(x + other[2], y + other[3], other[1])
                start, end = (place + complex(x, y) for place in edges[other])
                if first != second and _meet(edges[one], (start, end), len({*first, *second}) < 4):
                    return " and ".join(":".join(map(naming.written, edge)) for edge in (first, second))
        return None

    @cached_property
    def lines_through_a_site(self) -> tuple[int, ...]:
        """Repeat a path from a site to its next copy along X, or Y: so many such lines may meet."""
        paths: dict[Site, list[Site]] = {(0, 0): []}
        ends = (self.kinds, 0), (0, 1)
        for site in (queue := [(0, 0)]):
            if all(end in paths for end in ends):
                break
            for near in ((site[0] + x, site[1] + y) for x, y in self.steps_at(site)):
                if near not in paths:
                    paths[near] = [*paths[site], near]
                    queue.append(near)
        return tuple(max(Counter(map(self.kind, paths[end])).values()) for end in ends)

    def _in_periods(self, x: int, y: int, kind: int) -> complex:
        """Return a site's position in the drawing that is sheared so that its periods are 1 and i."""
        u, v, place = (complex(a.rough, b.rough) for a, b in (*self.cell.periods, self.cell.positions[kind]))
        return complex(x + _cross(place, v) / _cross(u, v), y + _cross(u, place) / _cross(u, v))


def _cross(u: complex, v: complex) -> float:
    return (u.conjugate() * v).imag


def _shifts(fixed: Segment, moved: Segment) -> Iterator[tuple[int, ...]]:
    """Return the translations after which the boxes around the two overlap."""
    gaps = [p - q for p, q in product(fixed, moved)]
    axes = [gap.real for gap in gaps], [gap.imag for gap in gaps]
    return product(*(range(ceil(min(axis) - _TOUCH), floor(max(axis) + _TOUCH) + 1) for axis in axes))


def _meet(one: Segment, other: Segment, share_a_site: bool) -> bool:
    touches = sum(_lies_on(point, line) for ends, line in ((one, other), (other, one)) for point in ends)
    if share_a_site or touches:
        return touches > 2 * share_a_site
    return all(
        _cross(b - a, p - a) * _cross(b - a, q - a) < -(_TOUCH**2)
        for (a, b), (p, q) in ((one, other), (other, one))
    )


def _lies_on(point: complex, segment: Segment) -> bool:
    start, end = segment
    along = ((point - start) / (end - start)).real if start != end else 0
    return abs(start + min(max(along, 0), 1) * (end - start) - point) < _TOUCH
