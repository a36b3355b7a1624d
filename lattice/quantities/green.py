"""G(u, v) in any geometry, with any sinks. Where it diverges, this is its finite part: G₀₀ is set to 0."""

from lattice.geometry.events import Request
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.limits import check_value_request
from lattice.green.choice import green_in
from lattice.green.plane import Plane
from lattice.green.sinks import denominator_of
from lattice.heights.evaluation import value_of
from lattice.numbers.result import Value
from lattice.numbers.rings import Number
from lattice.series.assembly import write_series
from lattice.series.expansion import collector_paused, in_any_parity, supplier_for
from lattice.series.parities import Parities
from lattice.series.polar import polar_form
from lattice.series.request import require_images
from lattice.series.result import Series
from sandpile_lcft.lock import LOCK


def multiple_of_origin(geometry: Geometry) -> int:
    """Return how many times G holds G₀₀: once for each image, unless sand can leave."""
    return 0 if geometry.is_open or geometry.sinks else len(geometry.images((1, 1)))


def green_value(u: Site, v: Site, geometry: Geometry, digits: int = 15, *, exact: bool = False) -> Value:
    """Return G(u, v), within the limits of a probability at these two sites.

    >>> from lattice.domains.table import parse_geometry
    >>> green_value((0, 0), (1, 0), parse_geometry("honeycomb"), exact=True).exact
    '-1/3'
    """
    request = _request(u, v, geometry)
    check_value_request(request.footprint, geometry, digits, exact=exact, subtracted=False)
    with LOCK:
        return value_of(request, digits, exact, _fraction)


def green_expansion(u: Site, v: Site, geometry: Geometry, order: int) -> Series:
    """Return the series of G(u, v)."""
    require_images(geometry)
    request, places = _request(u, v, geometry), [u, v, *geometry.sinks]
    parities = Parities(geometry.lattice, places)
    with LOCK, collector_paused():
        scale, plane = supplier_for(request.footprint, geometry, order, list(parities.meanings), places)
        top, bottom = (
            in_any_parity(parities, scale, request, _fraction) if parities else _fraction(plane, request)
        )
        polar = polar_form(scale, geometry.lattice, places)
        return write_series(top, scale, further=parities.meanings, divisor=bottom, polar=polar)


def _request(u: Site, v: Site, geometry: Geometry) -> Request:
    """Two heights 1 need G between their sites, so they stand for it in the limits and the precision."""
    return Request(((1, u), (1, v)), geometry)


def _fraction(plane: Plane, request: Request) -> tuple[Number, Number]:
    green = green_in(request.geometry, plane)
    return green.value(*(site for _, site in request.factors)), denominator_of(green)
