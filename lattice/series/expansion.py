"""Series of probabilities and correlators: the lattice formula, run in the ring of series."""

import gc
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache, partial

import sympy

from lattice.boundary.arrangement import in_any_arrangement, open_gaps
from lattice.errors import InputError
from lattice.geometry import Geometry, Grid, Site, Strip
from lattice.green.choice import green_in
from lattice.green.far import FarPlane
from lattice.green.sinks import denominator_of
from lattice.lattices import Lattice
from lattice.linear import Coordinate, Linear, slopes_of
from lattice.lock import LOCK
from lattice.named_geometries import parse_geometry
from lattice.progress import Progress
from lattice.series.lazy import LazySeries, Term
from lattice.series.limits import check_series_request
from lattice.series.parities import Parities, in_even_symbols
from lattice.series.polar import Polar, polar_form
from lattice.series.quotient import Part, quotient_terms
from lattice.series.result import Series, Summands
from lattice.series.scale import SeriesScale
from lattice.series.separations import has_angle, separations_among
from lattice.series.support import require_full_series
from lattice.series.written import Writer
from lattice.sites import Event, Sites, parse_request, typed_order
from lattice.support import check_sinks, sites_that_need_groves
from lattice.symbols import RESERVED
from lattice.two_heights.probability import pair_series
from lattice.two_heights.reach import ASSUMPTION, check_pair_order, is_distant_pair
from lattice.values import evaluate


def expand(
    sites: Sites,
    order: int,
    geometry: str = "plane",
    *,
    correlator: bool = False,
    progress: Progress | None = None,
) -> Series:
    """Return the series of a probability or a correlator through total degree −order, logarithms included.

    Coordinates are integer combinations of symbols, which are positive, generic and large together.
    The series is derived by algebra, with exact coefficients, and is in the coordinates that were typed.
    Up to three heights above 1 may be on a boundary. Two distant ones, alone on the plane, reach order 4,
    under the series' ``remarks``. On the honeycomb one series holds for all parities of the symbols.
    ``progress`` is told the number of orders done and their total. Raises InputError for a request that is
    malformed or past a limit.

    >>> expand("1@0,0 1@r,0 1@0,r", 8, correlator=True)
    degree -8:
      + (pi - 2)**2*(3*pi - 2)/(pi**9*r**8)
    """
    sites = list(sites) if isinstance(sites, Iterator) else sites
    event, space = symbolic_request(sites, parse_geometry(geometry), subtracted=correlator)
    if is_pair := is_distant_pair(event, space):
        check_pair_order(event, order)
    tall = sites_that_need_groves(event, space, correlator)
    # Sites on a boundary have a different series in each order from left to right.
    gaps = {} if is_pair else {f"sign{k}": gap for k, gap in enumerate(open_gaps(tall))}
    places = typed_order(sites)
    parities = Parities(space.lattice, places)
    signs = {name: gap.to_sympy() / sympy.Abs(gap.to_sympy()) for name, gap in gaps.items()}
    signs |= parities.meanings
    with LOCK, collector_paused():
        scale, plane = supplier_for(event, space, order, list(signs), places)
        if is_pair:
            series, divisor = pair_series(scale, plane, event, correlator), scale.one
        elif parities:
            series, divisor = _in_any_parity(parities, scale, event, space, correlator)
        else:
            series = in_any_arrangement(
                tall,
                lambda row: evaluate(plane, space, dict.fromkeys(row, 0) | event, correlator)[0],
                {gap: scale.generator(name) for name, gap in gaps.items()},
            )
            divisor = denominator_of(green_in(space, plane))
        assumptions, polar = _assumptions(event, space, scale), polar_form(scale, space.lattice, places)
        written = write_series(series, scale, assumptions, progress, signs, divisor, polar)
    return replace(written, remarks=(ASSUMPTION,)) if is_pair else written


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


def symbolic_request(sites: Sites, geometry: Geometry, *, subtracted: bool = False) -> tuple[Event, Geometry]:
    if isinstance(geometry, Grid):
        raise InputError(f"{geometry.name} is finite, so nothing in it has a series: ask for a value instead")
    if isinstance(geometry, Strip):
        raise InputError(
            f"no series is derived in {geometry.name}: ask for a value instead. "
            "`check` compares a formula in the width with values, by extrapolation"
        )
    event, geometry = parse_request(sites, geometry, symbolic=True)
    check_sinks(event, geometry, subtracted)
    if not is_distant_pair(event, geometry):
        require_full_series(event, geometry, subtracted)
    for name in {name for site in (*event, *geometry.sinks) for axis in site for name in slopes_of(axis)}:
        if name in RESERVED:
            raise InputError(f"the symbol {name!r} is taken by a constant or function: use one such as r")
    return event, geometry


def supplier_for(
    event: Event, geometry: Geometry, order: int, further: Sequence[str] = (), places: Sequence[Site] = ()
) -> tuple[SeriesScale, FarPlane]:
    """Directions are measured from the first of the ``places``, which are the sites and the sinks."""
    sites = places or (*event, *geometry.sinks)
    images = (image for site in sites for _, image in geometry.images(site))
    separations = separations_among(images, geometry.lattice)
    check_series_request(event, geometry, separations, order)
    return _supplier(tuple(separations), order, tuple(further), geometry.lattice)


@lru_cache(maxsize=1)
def _supplier(
    separations: tuple[Site, ...], order: int, further: tuple[str, ...], lattice: Lattice
) -> tuple[SeriesScale, FarPlane]:
    """The series of G and G′ are kept, since the next request often differs only in its heights."""
    scale = SeriesScale(separations, order, further, lattice)
    return scale, FarPlane(scale)


def write_series(
    series: LazySeries,
    scale: SeriesScale,
    assumptions: tuple[str, ...] = (),
    progress: Progress | None = None,
    further: Mapping[str, sympy.Expr] | None = None,
    divisor: LazySeries | None = None,
    polar: Polar | None = None,
) -> Series:
    """Compute the terms of series/divisor and write them; in r and φ too, if that is all they depend on."""
    writer, polar = Writer(scale, further), polar or polar_form(scale)
    divisor = divisor or scale.one
    summands: Summands = {}
    shown: Summands = {}
    terms = []
    orders = quotient_terms(scale, series, divisor)
    for n in range(scale.order + 1):
        if progress:
            progress(n, scale.order + 1)
        terms.append(next(orders))
        if part := _written(writer.cartesian, terms[n], n, divisor):
            summands[n] = part
    if polar is None:
        return Series(scale.order, assumptions, summands, summands)
    if polar.lift:
        terms = [*quotient_terms(scale, polar.recentred(scale, series), polar.recentred(scale, divisor))]
    for n, parts in enumerate(terms):
        if part := _written(partial(writer.polar, form=polar), parts, n, divisor):
            shown[n] = part
    return Series(scale.order, assumptions, summands, shown, polar.legend)


def _written(
    write: Callable[[Term, int], list[sympy.Expr]], parts: list[Part], order: int, divisor: LazySeries
) -> list[sympy.Expr]:
    """Write the parts, with the divisor's first term scaled so that it starts with its bare logarithms."""
    if not any(power for _, power in parts):
        return [summand for term, _ in parts for summand in write(term, order)]
    below = write(divisor.term(0), 0)
    size = below[0].as_independent(sympy.log, as_Add=False)[0]
    logs = sympy.Add(*(summand / size for summand in below))
    return [summand / size**power / logs**power for term, power in parts for summand in write(term, order)]


def _in_any_parity(
    parities: Parities, scale: SeriesScale, event: Event, geometry: Geometry, subtracted: bool
) -> tuple[LazySeries, LazySeries]:
    """Return the numerator and the denominator, each summed over the cases."""
    top = bottom = scale.rational(0)
    for odd, indicator in parities.cases(scale):
        sites = {in_even_symbols(site, odd): height for site, height in event.items()}
        space = geometry.with_sinks(*(in_even_symbols(sink, odd) for sink in geometry.sinks))
        above, below = evaluate(FarPlane(scale.with_odd(odd)), space, sites, subtracted)
        top, bottom = top + above * indicator, bottom + below * indicator
    return top, bottom


def _assumptions(event: Event, geometry: Geometry, scale: SeriesScale) -> tuple[str, ...]:
    """Return what does not follow from the symbols being positive: sites are inside, and far apart."""

    def relation(coordinate: Coordinate, sign: str) -> str | None:
        slopes = slopes_of(coordinate).items()
        left, right = (tuple((n, abs(s)) for n, s in slopes if s * side > 0) for side in (1, -1))
        return f"{Linear(left)} {sign} {Linear(right)}" if left and right else None

    depths = [wall.depth(*site) for site in (*event, *geometry.sinks) for wall in geometry.walls]
    inside = [relation(depth, ">") for depth in depths]
    lengths = [basis[0] for basis in scale.bases if not has_angle(basis)]
    apart = [relation(a, "!=") for a in lengths if {relation(a, ">"), relation(-a, ">")}.isdisjoint(inside)]
    return tuple(dict.fromkeys(text for text in inside + apart if text))
