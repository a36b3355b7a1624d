"""The sizes past which a request for a series is refused at once. docs/limits.md lists them."""

from collections.abc import Sequence

from lattice.geometry.events import Event
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.limits import at_most, effort
from lattice.series.separations import find_bases, has_angle
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import constant_part, slopes_of

MAX_SERIES_SITES = 5
MAX_SERIES_INTEGER = 100
#: The highest order for 1, 2, ... variables: each independent length counts, and so does each free angle.
MAX_ORDERS = {0: 24, 1: 24, 2: 20, 3: 12, 4: 10, 5: 8, 6: 8}
#: The same for 1, 2, ... sites.
MAX_ORDERS_BY_SITES = {1: 24, 2: 24, 3: 14, 4: 12, 5: 10}
MAX_ORDER_OTHERWISE = 4
MAX_SERIES_VARIABLES = 16
#: The eighths of the highest order that are left at each ``effort``, down to the lowest of those orders.
EIGHTHS_BY_EFFORT = {1: 8, 2: 8, 4: 6, 8: 5}


def check_series_request(event: Event, geometry: Geometry, separations: Sequence[Site], order: int) -> None:
    if isinstance(order, bool) or not isinstance(order, int) or order < 0:
        raise InputError(
            f"the order must be a whole number N >= 0, for terms through degree -N, not {order!r}"
        )
    sites = [*event, *geometry.sinks]
    at_most(len(sites), MAX_SERIES_SITES, "sites", "for a series")
    integers = [n for site in sites for a in site for n in (constant_part(a), *slopes_of(a).values())]
    if (largest := max(map(abs, integers))) > MAX_SERIES_INTEGER:
        raise InputError(
            f"the integer {largest} is past the limit of {MAX_SERIES_INTEGER} in a site of a series"
        )
    variables = sum(1 + has_angle(basis) for basis in find_bases(separations, geometry.lattice.periods))
    at_most(variables, MAX_SERIES_VARIABLES, "independent lengths and angles", "for a series")
    highest = min(MAX_ORDERS.get(variables, MAX_ORDER_OTHERWISE), MAX_ORDERS_BY_SITES[len(sites)])
    factor, dearer = effort(event, geometry)
    lowered = max(highest * EIGHTHS_BY_EFFORT[factor] // 8, MAX_ORDER_OTHERWISE)
    where = dearer if lowered < highest else f"in {geometry.name} "
    if order > lowered:
        raise InputError(
            f"order {order} is past the limit of {lowered} for {len(sites)} site(s) {where}"
            f"with {variables} independent length(s) and angle(s)"
        )
