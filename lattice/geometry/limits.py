"""The sizes past which a request for a value is refused at once. docs/limits.md lists them."""

from math import log, pi
from typing import cast

from lattice.geometry.events import Event
from lattice.geometry.graphs import Channel, Geometry, Grid, Strip
from lattice.geometry.lattices import HONEYCOMB, SQUARE, TRIANGULAR
from sandpile_lcft.errors import InputError

MAX_DIGITS = 10_000
FEW_SITES = 3
MAX_MANY_SITES_DIGITS = 1000
MAX_SITES = 50
MAX_EXACT_SITES = 12
MAX_CORRELATOR_SITES = 10
MAX_EXACT_CORRELATOR_SITES = 7

MAX_SINKS = 10

#: A height above 1 costs more on these lattices, in a quadrant and with a sink. The factors multiply.
LATTICE_EFFORTS = {SQUARE: 1, HONEYCOMB: 2, TRIANGULAR: 4}
QUADRANT_EFFORT = 4
SINK_EFFORT = 2
#: For each effort: the sites of a probability, and of an exact correlator. It divides the exact reach too.
SITES_BY_EFFORT = {1: (MAX_SITES, MAX_EXACT_CORRELATOR_SITES), 2: (25, 6), 4: (20, 5), 8: (10, 5)}

MAX_STRIP_WIDTH = 5000
#: A strip has a wave for each row, so its rows multiply the cost of the digits and of the sites.
MAX_STRIP_ROWS_TIMES_DIGITS = 2_000_000
MAX_STRIP_ROWS_TIMES_SITES = 50_000
#: A correlator falls by 2.7 digits for each width along a strip, and all those digits must be computed.
MAX_STRIP_WIDTHS_APART = 1000
MAX_STRIP_STEPS_APART = 10**6

ENCLOSURE_REACH = 1000
#: For two sites; it falls as the square of their number.
MAX_EXACT_REACH = 2500
MAX_REACH = 10**10
MAX_FAR_DIGITS = 100
MAX_FAR_QUADRANT_DIGITS = 50
MAX_FAR_SITES = 6

#: Several heights above 1: the nodes around a cluster, |dx| + |dy| for a pair, which may have 12 nodes,
#: their number along a boundary, and the sites of a grid on which anything can be counted.
MAX_NODES = 10
MAX_PAIR_STEPS = 4
MAX_BOUNDARY_SITES = 3
MAX_COUNTED_SITES = 12
#: From so many nodes on: the sites of a correlator, the reach of an exact value, and the digits.
LIMITS_BY_NODES = {11: (3, 20, 100), 9: (6, 100, MAX_DIGITS)}


def reach(event: Event, geometry: Geometry) -> int:
    """Return the largest difference in x or in y among the sites, the sinks and their mirror images."""
    points = [image for site in (*event, *geometry.sinks) for _, image in geometry.images(site)]
    return int(max(max(axis) - min(axis) for axis in zip(*points, strict=True)))


def is_quadrant(geometry: Geometry) -> bool:
    return len(geometry.walls) == 2 and not isinstance(geometry, Channel)


def effort(event: Event, geometry: Geometry) -> tuple[int, str]:
    """Return the factor by which the request is dearer than on the plane, and what to say of it."""
    factor = LATTICE_EFFORTS[geometry.lattice] * (QUADRANT_EFFORT if is_quadrant(geometry) else 1)
    factor *= SINK_EFFORT if geometry.sinks else 1
    if factor == 1 or max(event.values(), default=1) == 1:
        return 1, ""
    return factor, f"with a height above 1{' and a sink' * bool(geometry.sinks)} in {geometry.name}, "


def has_rigorous_bound(event: Event, geometry: Geometry) -> bool:
    return isinstance(geometry, Channel) or reach(event, geometry) <= ENCLOSURE_REACH


def bits_of_decay(event: Event, geometry: Geometry) -> int:
    """Return the bits that a correlator loses along a strip, where it falls as exp(−2π x/(width + 1))."""
    if not isinstance(geometry, Strip):
        return 0
    return int(2 * pi / log(2) * reach(event, geometry) / (cast(int, geometry.width) + 1))


def check_value_request(
    event: Event, geometry: Geometry, digits: int, *, exact: bool, subtracted: bool
) -> None:
    if isinstance(digits, bool) or not isinstance(digits, int) or digits < 1:
        raise InputError(f"the number of digits must be a whole number of at least 1, not {digits!r}")
    sites, steps = len(event) + len(geometry.sinks), "steps between the sites and their mirror images"
    at_most(digits, MAX_DIGITS, "digits")
    factor, dearer = effort(event, geometry)
    most_sites, most_subtracted = SITES_BY_EFFORT[factor]
    at_most(sites, most_sites, "sites", dearer.removesuffix(", "))
    at_most(len(geometry.sinks), MAX_SINKS, "sinks")
    if subtracted:
        scope = "for a correlator, which sums over all their subsets"
        at_most(len(event), MAX_CORRELATOR_SITES, "sites", scope)
    if isinstance(geometry, Strip):
        _check_strip(geometry, reach(event, geometry), sites, digits, exact=exact, subtracted=subtracted)
    if sites > FEW_SITES:
        at_most(digits, MAX_MANY_SITES_DIGITS, "digits", f"for more than {FEW_SITES} sites")
    if exact:
        scope = f"{dearer}for an exact value; digits have a higher limit"
        at_most(sites, most_subtracted if subtracted else MAX_EXACT_SITES, "sites", scope)
        if not isinstance(geometry, Grid):
            farthest = MAX_EXACT_REACH * 4 // max(sites, 2) ** 2 // factor
            at_most(
                reach(event, geometry), farthest, steps, f"with {sites} site(s){',' * bool(dearer)} {scope}"
            )
    elif not has_rigorous_bound(event, geometry):
        far = f"for sites more than {ENCLOSURE_REACH} steps from each other or from their mirror images"
        at_most(reach(event, geometry), MAX_REACH, steps)
        if dearer and is_quadrant(geometry):
            at_most(digits, MAX_FAR_QUADRANT_DIGITS, "digits", dearer + far)
        at_most(digits, MAX_FAR_DIGITS, "digits", far)
        at_most(sites, MAX_FAR_SITES, "sites", far)


def _check_strip(
    strip: Strip, length: int, sites: int, digits: int, *, exact: bool, subtracted: bool
) -> None:
    width = cast(int, strip.width)
    at_most(width, MAX_STRIP_WIDTH, "rows", "for a strip")
    if exact:
        raise InputError(
            f"{strip.name} has no exact values, since they are algebraic numbers of a high degree: "
            "ask for digits, which come with a bound"
        )
    at_most(digits, MAX_STRIP_ROWS_TIMES_DIGITS // width, "digits", f"in {strip.name}")
    at_most(sites, MAX_STRIP_ROWS_TIMES_SITES // width, "sites", f"in {strip.name}")
    at_most(length, MAX_REACH, "steps between the sites")
    if subtracted:
        scope = f"for a correlator in {strip.name}, which falls exponentially"
        farthest = min(MAX_STRIP_WIDTHS_APART * (width + 1), MAX_STRIP_STEPS_APART)
        at_most(length, farthest, "steps between the sites", scope)


def at_most(size: int, limit: int, what: str, scope: str = "") -> None:
    if size > limit:
        raise InputError(f"{size} {what} are past the limit of {limit} {scope}".rstrip())
