"""The paper's intermediate objects as sympy expressions, with the divergent G₀₀ as the symbol ``G00``.

The series of G and G′ are in ``lattice.series.green``.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

import sympy
from flint import arb, ctx

from lattice.domains.table import parse_geometry
from lattice.geometry.events import Event, parse_sites
from lattice.geometry.graphs import STEPS, Site, plus
from lattice.green.choice import green_in
from lattice.green.images import Green
from lattice.green.plane import ExactPlane
from lattice.green.shared import ball_plane, shared_precision
from lattice.green.zipper import Zipper
from lattice.groves.minors import Combination
from lattice.heights.one_height import annular_graph, predecessor_forests
from lattice.heights.woodbury import Edge, ModifiedGraph
from lattice.numbers.polynomials import combination
from lattice.numbers.rings import Number, Polynomials
from lattice.series.assembly import write_series
from lattice.series.expansion import collector_paused, supplier_for
from lattice.series.green import G00
from lattice.series.request import symbolic_request
from lattice.series.result import Series
from sandpile_lcft.errors import InputError
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import Sites
from sandpile_lcft.sympy_internals import evaluable

#: Down from the face whose lower left corner is the origin.
PAPER_ZIPPER = Zipper()

#: Exact values are long, so they are kept between requests only this near the origin.
KEPT_REACH = 64

_COMPASS = dict(zip("ENWS", STEPS, strict=True))


def green(u: Site, v: Site, geometry: str = "plane") -> Any:
    """Return G(u, v).

    >>> green((0, 0), (2, 0))
    G00 - 1 + 2/pi
    """
    return _to_sympy(_symbolic_green(geometry, u, v).value(u, v))


def green_derivative(u: Site, v: Site, geometry: str = "plane", zipper: Zipper = PAPER_ZIPPER) -> Any:
    """Return G′(u, v). On a half-plane the zipper must not run into the boundary.

    >>> green_derivative((1, 1), (2, 1))
    -G00/pi + G00/4 + 1/32
    """
    return _to_sympy(_symbolic_green(geometry, u, v, zipper.origin).derivative(u, v, zipper))


class Modified:
    """A geometry less some edges, with nodes counterclockwise from the zipper; they are numbered from 0.

    >>> graph = Modified([((0, 0), (0, 1)), ((0, 0), (0, -1))], [(0, 0)])
    >>> graph.tree_ratio()
    -4/pi**2 + 2/pi
    """

    def __init__(
        self,
        removed: Sequence[Edge],
        nodes: Sequence[Site],
        geometry: str = "plane",
        zipper: Zipper = PAPER_ZIPPER,
    ) -> None:
        self._graph = ModifiedGraph(
            _symbolic_green(geometry, *nodes, *sum(removed, ())), removed, nodes, zipper
        )

    def tree_ratio(self) -> Any:
        """Return Z̄/Z."""
        return _to_sympy(self._graph.tree_ratio())

    def average(self, combination: Combination) -> Any:
        """Return Ḡ or Ḡ′ for a ``green_entry``, and Z̄[σ]/Z̄ for a ``grove_fraction``."""
        return _to_sympy(self._graph.evaluate(combination)) / self.tree_ratio()


def predecessor_fraction(sites: Sites, predecessors: str, geometry: str = "plane") -> Any:
    """Return the fraction X_D of spanning trees in which just these neighbours precede the first site.

    ``predecessors`` holds letters of "ENWS". The first site's height is not used. The other sites have
    height 1, which counts the trees of the graph where they have one edge left, as in (5.5).

    >>> predecessor_fraction("2@1,1", "E", "grid-2x1")
    1/5
    """
    event = parse_sites(sites, parse_geometry(geometry))
    with LOCK:
        return _to_sympy(_predecessor_fraction(_symbolic_green(geometry, *event), event, predecessors))


def predecessor_ball(sites: Sites, predecessors: str, bits: int, geometry: str = "plane") -> arb:
    """Return a ball around ``predecessor_fraction``, computed with at least that many bits."""
    space = parse_geometry(geometry)
    with LOCK, ctx.workprec(shared_precision(bits)):
        return _predecessor_fraction(green_in(space, ball_plane()), parse_sites(sites, space), predecessors)


def predecessor_series(sites: Sites, predecessors: str, order: int, geometry: str = "plane") -> Series:
    """Return the series of ``predecessor_fraction``."""
    request = symbolic_request(sites, parse_geometry(geometry))
    event, space = request.heights, request.geometry
    with LOCK, collector_paused():
        scale, plane = supplier_for(event, space, order)
        return write_series(_predecessor_fraction(green_in(space, plane), event, predecessors), scale)


def _predecessor_fraction(supplier: Green, event: Event, predecessors: str) -> Number:
    site, *leaves = event
    graph, nodes = annular_graph(supplier, site, leaves)
    ends = {plus(site, _COMPASS.get(letter, (0, 0))) for letter in predecessors}
    if not ends < set(nodes) or any(event[leaf] != 1 for leaf in leaves):
        raise InputError(
            f"{predecessors!r} must name some, not all, free neighbours of the only height above 1"
        )
    chosen = [index for index, node in enumerate(nodes) if node in ends]
    return graph.evaluate(predecessor_forests(len(nodes), chosen)) * (len(nodes) - len(chosen))


def _symbolic_green(geometry: str, *sites: Site) -> Green:
    is_near = all(abs(axis) <= KEPT_REACH for site in sites for axis in site)
    return green_in(parse_geometry(geometry), _kept_plane() if is_near else _symbolic_plane())


def _symbolic_plane() -> ExactPlane:
    ring = Polynomials("origin")
    return ExactPlane(ring, ring.generators["origin"])


_kept_plane = cache(_symbolic_plane)


def _to_sympy(polynomial: Number) -> Any:
    terms = ((c, _monomial(int(p), int(g))) for (p, g), c in polynomial.terms())
    return evaluable(combination(terms))


@cache
def _monomial(p: int, g: int) -> Any:
    return G00**g / sympy.pi**p
