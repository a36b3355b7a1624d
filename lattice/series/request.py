"""What a request for a series must satisfy: some is checked, and the rest is assumed."""

from lattice.geometry.events import Event, Moment, Request, read_request
from lattice.geometry.graphs import Geometry
from lattice.heights.distant.reach import check_pair_sink, is_distant_pair
from lattice.heights.refusals import check_sinks, check_tree
from lattice.series.refusals import require_full_series
from lattice.series.scale import SeriesScale
from lattice.series.separations import has_angle
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Coordinate, Linear, slopes_of
from sandpile_lcft.sites import RESERVED, Sites


def symbolic_request(
    sites: Sites, geometry: Geometry, moment: Moment = Moment.PROBABILITY, *, sinks_suffice: bool = False
) -> Request:
    require_images(geometry)
    request = read_request(sites, geometry, moment, symbolic=True, sinks_suffice=sinks_suffice)
    if not is_distant_pair(request):
        check_pair_sink(request)
        check_tree(request, exact=True)
        check_sinks(request.heights, request.geometry, request.subtracted)
        require_full_series(request.heights, request.geometry, request.subtracted)
    places = (*request.footprint, *request.geometry.sinks)
    for name in {name for site in places for axis in site for name in slopes_of(axis)}:
        if name in RESERVED:
            raise InputError(f"the symbol {name!r} is taken by a constant or function: use one such as r")
    return request


def require_images(geometry: Geometry) -> None:
    if geometry.is_finite:
        raise InputError(f"{geometry.name} is finite, so nothing in it has a series: ask for a value instead")
    if not geometry.has_images:
        raise InputError(
            f"no series is derived in {geometry.name}: ask for a value instead. {geometry.instead_of_series}"
        )


def assumptions_of(event: Event, geometry: Geometry, scale: SeriesScale) -> tuple[str, ...]:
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
