"""⟨∏(δ − P) ω … ω⟩ with the paper's ω, which gives its site one more edge to the sink, and is not normalised.

A tree uses the new edge or it does not. So ω is 1 plus a sink at its site, weighted by its number of trees.
"""

from itertools import combinations
from typing import Any

from flint import arb, ctx, fmpq_poly

from lattice.geometry.events import Moment, Request
from lattice.geometry.graphs import Geometry
from lattice.geometry.limits import ENCLOSURE_REACH, bits_lost_in_correlator, has_rigorous_bound
from lattice.green.plane import ExactPlane, Plane
from lattice.green.shared import ball_plane, shared_precision
from lattice.heights.evaluation import check_request, evaluate
from lattice.numbers.exact import Exact
from lattice.numbers.rings import Number, PiPolynomials
from lattice.series.assembly import write_series
from lattice.series.expansion import collector_paused, supplier_for
from lattice.series.parities import Parities
from lattice.series.request import symbolic_request
from lattice.series.result import Series
from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import Sites

#: Bits for what the subtraction of the means cancels, for each site.
_LOSS = 32


def dissipative_exact(request: Request) -> Any:
    """Return the correlator as a sympy expression. The ω's stand at the geometry's ``sinks``.

    >>> from lattice.domains.grid import Grid
    >>> grid = Grid.of(2, 1).with_sinks((2, 1))
    >>> dissipative_exact(Request.of({(1, 1): 1}, grid, Moment.CORRELATOR))  # (4 − 19 × 3/15)/15
    1/75
    """
    check_request(request, exact=True)
    geometry = request.geometry
    with LOCK:
        total = _total(ExactPlane(PiPolynomials(), 0, geometry.lattice.periods), request)
    return Exact.of(total, fmpq_poly([1]), geometry.lattice.radicand).to_sympy()


def dissipative_ball(request: Request, bits: int) -> arb:
    check_request(request)
    event, geometry = request.footprint, request.geometry
    if not has_rigorous_bound(event, geometry):
        raise UndecidedError(f"dissipative has values within {ENCLOSURE_REACH} steps only")
    bits += _LOSS * len(request.factors) + bits_lost_in_correlator(event, geometry)
    with LOCK, ctx.workprec(shared_precision(bits)):
        return _total(ball_plane(geometry.lattice), request)


def dissipative_series(sites: Sites, order: int, geometry: Geometry) -> Series:
    request = symbolic_request(sites, geometry, Moment.CORRELATOR, sinks_suffice=True)
    event, geometry = request.footprint, request.geometry
    if Parities(geometry.lattice, [*event, *geometry.sinks]):
        raise UndecidedError("dissipative has a series only where each x + y has a fixed parity")
    with LOCK, collector_paused():
        scale, plane = supplier_for(event, geometry, order)
        return write_series(_total(plane, request), scale)


def _total(plane: Plane, request: Request) -> Number:
    """Return the sum over the subsets of the ω's that act as sinks.

    Where no wall is open the empty subset has no tree, and the unit is the number of trees with one sink.
    """
    geometry = request.geometry
    sizes = range(0 if geometry.is_open else 1, len(geometry.sinks) + 1)
    subsets = (sinks for size in sizes for sinks in combinations(geometry.sinks, size))
    return sum(evaluate(plane, request.with_sinks(*sinks))[0] for sinks in subsets)
