"""Series of probabilities and correlators: the lattice formula, run in the ring of series."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache

import sympy

from lattice.domains.table import parse_geometry
from lattice.geometry.events import Event, Moment, Request
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.lattices import Lattice
from lattice.green.far import FarPlane
from lattice.heights.boundary.arrangement import in_any_arrangement, open_gaps
from lattice.heights.distant.probability import pair_series
from lattice.heights.distant.reach import check_pair_order, is_distant_pair, pair_assumption
from lattice.heights.evaluation import Formula, evaluate
from lattice.heights.refusals import sites_that_need_groves
from lattice.series.assembly import write_series
from lattice.series.lazy import LazySeries
from lattice.series.limits import check_series_request
from lattice.series.parities import Parities, in_even_symbols
from lattice.series.polar import polar_form
from lattice.series.request import assumptions_of, symbolic_request
from lattice.series.result import Series
from lattice.series.scale import SeriesScale
from lattice.series.separations import separations_among
from sandpile_lcft.lock import LOCK
from sandpile_lcft.progress import Progress
from sandpile_lcft.sites import Sites, read_sites


def expand(
    sites: Sites,
    order: int,
    geometry: str = "plane",
    *,
    correlator: bool = False,
    cumulant: bool = False,
    progress: Progress | None = None,
) -> Series:
    """Return the series of a probability, correlator or cumulant through degree −order, logarithms included.

    Coordinates are integer combinations of symbols, which are positive, generic and large together.
    The series is derived by algebra, with exact coefficients, and is in the coordinates that were typed.
    Up to three heights above 1 may be on a boundary. Two distant ones on the plane, or one with a distant
    arrow, reach order 4 under the series' ``remarks``, also with one distant ``omega``.
    On the honeycomb one series holds for all parities of the symbols.
    ``progress`` is told the number of orders done and their total. Raises InputError for a request that is
    malformed or past a limit.

    >>> expand("1@0,0 1@r,0 1@0,r", 8, correlator=True)
    degree -8:
      + (pi - 2)**2*(3*pi - 2)/(pi**9*r**8)
    """
    moment = Moment.chosen(correlator=correlator, cumulant=cumulant)
    return series_through(sites, order, geometry, moment, progress, as_bound=False)


def series_through(
    sites: Sites, order: int, geometry: str, moment: Moment, progress: Progress | None, *, as_bound: bool
) -> Series:
    """With ``as_bound``, a distant pair goes on to the last degree that no term left out can have."""
    space = parse_geometry(geometry)
    sites = read_sites(sites, naming=space.naming)
    request = symbolic_request(sites, space, moment)
    event, space = request.footprint, request.geometry
    if is_pair := is_distant_pair(request):
        check_pair_order(request, order, as_bound=as_bound)
    above_one = sites_that_need_groves(request.heights, space, request.subtracted)
    # Sites on a boundary have a different series in each order from left to right.
    gaps = {} if is_pair else {f"sign{k}": gap for k, gap in enumerate(open_gaps(above_one))}
    places = [site for _, site in sites]
    parities = Parities(space.lattice, places)
    signs = {name: gap.to_sympy() / sympy.Abs(gap.to_sympy()) for name, gap in gaps.items()}
    signs |= parities.meanings
    with LOCK, collector_paused():
        scale, plane = supplier_for(event, space, order, list(signs), places)
        if is_pair:
            series, divisor = pair_series(scale, plane, request)
        elif parities:
            series, divisor = in_any_parity(parities, scale, request)
        elif len(above_one) > 1:
            series = in_any_arrangement(
                above_one,
                lambda row: evaluate(plane, Request.of(dict.fromkeys(row, 0) | event, space, moment))[0],
                {gap: scale.generator(name) for name, gap in gaps.items()},
            )
            divisor = scale.one
        else:
            series, divisor = evaluate(plane, request)
        assumptions, polar = assumptions_of(event, space, scale), polar_form(scale, space.lattice, places)
        written = write_series(series, scale, assumptions, progress, signs, divisor, polar)
    return replace(written, remarks=(pair_assumption(request),)) if is_pair else written


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector: a calculation makes a million small objects, and all stay alive."""
    was_enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()


def supplier_for(
    event: Event, geometry: Geometry, order: int, further: Sequence[str] = (), places: Sequence[Site] = ()
) -> tuple[SeriesScale, FarPlane]:
    """Return the ring of series that the request needs, and G and G′ on the plane in that ring.

    ``places`` are the sites and the sinks in the order typed. Directions are measured from the first.
    """
    sites = places or (*event, *geometry.sinks)
    images = (image for site in sites for _, image in geometry.images(site))
    separations = separations_among(images, geometry.lattice)
    check_series_request(event, geometry, separations, order)
    kept = _light_supplier if len(separations) == 1 and order <= _LIGHT_ORDER else _heavy_supplier
    return kept(tuple(separations), order, tuple(further), geometry.lattice)


def _supplier(
    separations: tuple[Site, ...], order: int, further: tuple[str, ...], lattice: Lattice
) -> tuple[SeriesScale, FarPlane]:
    """Return a new ring with its G and G′. Both are cached: the next request may differ only in heights."""
    scale = SeriesScale(separations, order, further, lattice)
    return scale, FarPlane(scale)


#: Through this order the series in one separation take little memory, so several suppliers are kept.
_LIGHT_ORDER = 6
_light_supplier, _heavy_supplier = (lru_cache(maxsize=count)(_supplier) for count in (6, 1))


def in_any_parity(
    parities: Parities, scale: SeriesScale, request: Request, formula: Formula = evaluate
) -> tuple[LazySeries, LazySeries]:
    """Return the numerator and the denominator, each summed over the cases."""
    top = bottom = scale.rational(0)
    for odd, indicator in parities.cases(scale):
        factors = tuple((label, in_even_symbols(site, odd)) for label, site in request.factors)
        sinks = (in_even_symbols(sink, odd) for sink in request.geometry.sinks)
        above, below = formula(
            FarPlane(scale.with_odd(odd)), replace(request.with_sinks(*sinks), factors=factors)
        )
        top, bottom = top + above * indicator, bottom + below * indicator
    return top, bottom
