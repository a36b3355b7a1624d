"""The sizes past which a request for a value is refused at once. docs/limits.md lists them."""

from itertools import pairwise
from math import log

from lattice.geometry.events import Event
from lattice.geometry.graphs import Geometry
from sandpile_lcft.errors import InputError

MAX_DIGITS = 10_000
FEW_SITES = 3
MAX_MANY_SITES_DIGITS = 1000
MAX_SITES = 50
MAX_EXACT_SITES = 12
MAX_CORRELATOR_SITES = 10
MAX_EXACT_CORRELATOR_SITES = 7

MAX_SINKS = 10
#: The edges at a height above 1, on a user's lattice or graph.
MAX_HEIGHT_DEGREE = 8

#: A height above 1 costs more with a sink. This multiplies the ``effort`` of the lattice and of the geometry.
SINK_EFFORT = 2
#: For each effort: the sites of a probability, and of an exact correlator. It divides the exact reach too.
SITES_BY_EFFORT = {1: (MAX_SITES, MAX_EXACT_CORRELATOR_SITES), 2: (25, 6), 4: (20, 5), 8: (10, 5)}

#: No more than this is spent on a correlator's exponential decay. It covers 1000 widths of a strip.
MAX_BITS_OF_DECAY = 9100

ENCLOSURE_REACH = 1000
#: For two sites; it falls as the square of their number.
MAX_EXACT_REACH = 2500
MAX_REACH = 10**10
MAX_FAR_DIGITS = 100
MAX_FAR_SITES = 6

#: The determinants that observables of the tree may need: for digits, and for an exact value or a series.
MAX_DETERMINANTS = 10_000
MAX_EXACT_DETERMINANTS = 1300
#: Each costs so many times more with a height above 1.
HEIGHT_COST = 30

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
    return geometry.span(points)


def effort(event: Event, geometry: Geometry) -> tuple[int, str]:
    """Return the factor by which the request is dearer than on the plane, and what to say of it."""
    factor = geometry.lattice.effort * geometry.effort * (SINK_EFFORT if geometry.sinks else 1)
    if factor == 1 or max(event.values(), default=1) == 1:
        return 1, ""
    return factor, f"with a height above 1{' and a sink' if geometry.sinks else ''} in {geometry.name}, "


def has_rigorous_bound(event: Event, geometry: Geometry) -> bool:
    """Only a sum over images turns to the asymptotic series at a great distance."""
    return not geometry.has_images or reach(event, geometry) <= ENCLOSURE_REACH


def bits_of_decay(steps: int, geometry: Geometry) -> int:
    """Return the bits by which the effect of one site on another falls over so many steps. It goes as G²."""
    return int(2 * geometry.decay_rate * steps / log(2))


def steps_of_decay(event: Event, geometry: Geometry) -> int:
    """Return the distance over which a correlator falls exponentially: 0 if it tends to a constant.

    Groups of sites that are far apart in x become independent, and the correlator becomes the product of
    theirs. A site on a wall has its own mean subtracted, so alone it gives 0, and all that is left is its
    link to the nearest site or sink. A bulk site has the plane's mean subtracted, and alone does not vanish.
    """
    if not geometry.decay_rate:
        return 0
    row = sorted((*event, *geometry.sinks))
    gaps = [right[0] - left[0] for left, right in pairwise(row)]
    on_walls = [k for k, site in enumerate(row) if site in event and geometry.on_boundary(site)]
    links = {min(range(len(gaps))[max(k - 1, 0) : k + 1], key=gaps.__getitem__) for k in on_walls if gaps}
    return sum(gaps[link] for link in links)


def bits_lost_in_correlator(event: Event, geometry: Geometry) -> int:
    return bits_of_decay(steps_of_decay(event, geometry), geometry)


def most_bits_lost(event: Event, geometry: Geometry) -> int:
    """Return what is lost if a group's own correlator happens to vanish, as in a strip of one row."""
    return min(bits_of_decay(reach(event, geometry), geometry), MAX_BITS_OF_DECAY)


def check_value_request(
    event: Event, geometry: Geometry, digits: int, *, exact: bool, subtracted: bool
) -> None:
    if isinstance(digits, bool) or not isinstance(digits, int) or digits < 1:
        raise InputError(f"the number of digits must be a whole number of at least 1, not {digits!r}")
    sinks = 1 if geometry.green_holds_sinks else len(geometry.sinks)
    sites, steps = len(event) + sinks, "steps between the sites and their mirror images"
    at_most(digits, MAX_DIGITS, "digits")
    factor, dearer = effort(event, geometry)
    most_sites, most_subtracted = SITES_BY_EFFORT[factor]
    at_most(sites, most_sites, "sites", dearer.removesuffix(", "))
    at_most(sinks, MAX_SINKS, "sinks")
    if subtracted:
        scope = "for a correlator, which sums over all their subsets"
        at_most(len(event), MAX_CORRELATOR_SITES, "sites", scope)
    geometry.check_size()
    geometry.check_limits(event, digits, exact=exact, subtracted=subtracted)
    if sites > FEW_SITES:
        at_most(digits, MAX_MANY_SITES_DIGITS, "digits", f"for more than {FEW_SITES} sites")
    if exact:
        scope = f"{dearer}for an exact value; digits have a higher limit"
        at_most(sites, most_subtracted if subtracted else MAX_EXACT_SITES, "sites", scope)
        if not geometry.is_finite:
            farthest = MAX_EXACT_REACH * 4 // max(sites, 2) ** 2 // factor
            at_most(
                reach(event, geometry),
                farthest,
                steps,
                f"with {sites} site(s){',' if dearer else ''} {scope}",
            )
    elif not has_rigorous_bound(event, geometry):
        far = f"for sites more than {ENCLOSURE_REACH} steps from each other or from their mirror images"
        at_most(reach(event, geometry), MAX_REACH, steps)
        if dearer and geometry.most_far_digits:
            at_most(digits, geometry.most_far_digits, "digits", dearer + far)
        at_most(digits, MAX_FAR_DIGITS, "digits", far)
        at_most(sites, MAX_FAR_SITES, "sites", far)


def at_most(size: int, limit: int, what: str, scope: str = "") -> None:
    if size > limit:
        raise InputError(f"{size} {what} are past the limit of {limit} {scope}".rstrip())
