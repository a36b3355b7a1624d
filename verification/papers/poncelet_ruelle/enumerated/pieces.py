"""Small pieces of the triangular and honeycomb lattices: their recurrent configurations, and (2.9)."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import product

from flint import fmpq, fmpq_mat

from lattice.domains.grid import Grid
from lattice.geometry.events import Event
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.lattices import HONEYCOMB, TRIANGULAR
from lattice.green.zipper import UP, Crossings
from lattice.heights.one_height import joint_probability
from lattice.model.graph import Graph
from lattice.model.recurrence import event_count
from lattice.numbers.rings import Number, PiPolynomials, Ring
from sandpile_lcft.errors import InputError

#: By the number of neighbours: the lattice, and the width and height of its piece.
_PIECES = {lattice.degree: (lattice, *size) for lattice, size in ((TRIANGULAR, (3, 3)), (HONEYCOMB, (5, 2)))}


class GreenOnPiece:
    """G and G′ on the sites of a geometry in 1..width by 1..height, by inverting its toppling matrix."""

    direction = UP

    def __init__(self, geometry: Geometry, width: int, height: int) -> None:
        sites = filter(geometry.contains, product(range(1, width + 1), range(1, height + 1)))
        self.geometry = geometry
        self.ring: Ring = PiPolynomials()
        self.graph = Graph({site: tuple(geometry.neighbours(site)) for site in sites})
        inverse = fmpq_mat(self.graph.toppling_matrix()).inv().entries()
        self._values = dict(zip(product(self.graph.sites, repeat=2), inverse, strict=True))

    def value(self, u: Site, v: Site) -> Number:
        return self.ring.rational(self._values.get((u, v), 0))

    def derivative(self, u: Site, v: Site, zipper: Crossings) -> Number:
        edges = ((start, end) for start, ends in self.graph.ends.items() for end in ends)
        terms = (self.value(u, b) * self.value(v, a) * n for a, b in edges if (n := zipper.crossing(a, b)))
        return sum(terms, self.ring.rational(0))  # (A.4)

    def counted(self, event: Event) -> fmpq:
        return fmpq(event_count(self.graph, event), self.graph.toppling_matrix().det())


def piece_count(z: int, x: int, y: int, a: int, u: int, v: int) -> fmpq:
    """Return the share of recurrent configurations with the height a at x,y, and 1 at u,v if that differs.

    The piece is open, and is of the lattice whose sites have z neighbours.
    """
    return _piece(z).counted(_event(z, (x, y), a, (u, v)))


def piece_formula(z: int, x: int, y: int, a: int, u: int, v: int) -> fmpq:
    """Return the same probability by the formula of the infinite lattice, with the piece's G and G′."""
    return joint_probability(_piece(z), _event(z, (x, y), a, (u, v)))[0]


def instances(calls: Sequence[Mapping[str, int]]) -> list[str]:
    return [f"the {_piece(z).geometry.name}" for z in sorted({int(call["z"]) for call in calls})]


@cache
def _piece(z: int) -> GreenOnPiece:
    if z not in _PIECES:
        raise InputError(f"the pieces have 3 neighbours to a site (honeycomb) or 6 (triangular), not {z}")
    lattice, width, height = _PIECES[z]
    name = f"open {width}×{height} piece of the {lattice.name} lattice"
    return GreenOnPiece(replace(Grid.of(width, height), name=name, lattice=lattice), width, height)


def _event(z: int, site: Site, height: int, other: Site) -> Event:
    piece = _piece(z).geometry
    for x, y in (site, other):
        if not piece.contains((x, y)):
            raise InputError(f"the site {x},{y} is outside the {piece.name}")
    if not 1 <= height <= z:
        raise InputError(f"heights on the {piece.name} are 1 to {z}, not {height}")
    return {other: 1} | {site: height}


NUMBERING = {"z": "graph", "a": "height"} | dict.fromkeys("xyuv", "site")
