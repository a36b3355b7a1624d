"""The sizes past which a request for a value is refused at once. docs/limits.md lists them."""

from lattice.errors import InputError
from lattice.geometry import Geometry, Grid
from lattice.sites import Event

MAX_DIGITS = 10_000
FEW_SITES = 3
MAX_MANY_SITES_DIGITS = 1000
MAX_SITES = 50
MAX_EXACT_SITES = 12
MAX_CORRELATOR_SITES = 10
MAX_EXACT_CORRELATOR_SITES = 7

ENCLOSURE_REACH = 1000
#: For two sites; it falls as the square of their number.
MAX_EXACT_REACH = 2500
MAX_REACH = 10**10
MAX_FAR_DIGITS = 100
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
    """Return the largest difference in x or in y among the sites and their mirror images."""
    points = [image for site in event for _, image in geometry.images(site)]
    return int(max(max(axis) - min(axis) for axis in zip(*points, strict=True)))


def has_rigorous_bound(event: Event, geometry: Geometry) -> bool:
    return isinstance(geometry, Grid) or reach(event, geometry) <= ENCLOSURE_REACH


def check_value_request(
    event: Event, geometry: Geometry, digits: int, *, exact: bool, subtracted: bool
) -> None:
    if isinstance(digits, bool) or not isinstance(digits, int) or digits < 1:
        raise InputError(f"the number of digits must be a whole number of at least 1, not {digits!r}")
    sites, steps = len(event), "steps between the sites and their mirror images"
    at_most(digits, MAX_DIGITS, "digits")
    at_most(sites, MAX_SITES, "sites")
    if subtracted:
        at_most(sites, MAX_CORRELATOR_SITES, "sites", "for a correlator, which sums over all their subsets")
    if sites > FEW_SITES:
        at_most(digits, MAX_MANY_SITES_DIGITS, "digits", f"for more than {FEW_SITES} sites")
    if exact:
        scope = "for an exact value; digits have a higher limit"
        at_most(sites, MAX_EXACT_CORRELATOR_SITES if subtracted else MAX_EXACT_SITES, "sites", scope)
        if not isinstance(geometry, Grid):
            farthest = MAX_EXACT_REACH * 4 // max(sites, 2) ** 2
            at_most(reach(event, geometry), farthest, steps, f"with {sites} site(s) {scope}")
    elif not has_rigorous_bound(event, geometry):
        far = f"for sites more than {ENCLOSURE_REACH} steps from each other or from their mirror images"
        at_most(reach(event, geometry), MAX_REACH, steps)
        at_most(digits, MAX_FAR_DIGITS, "digits", far)
        at_most(sites, MAX_FAR_SITES, "sites", far)


def at_most(size: int, limit: int, what: str, scope: str = "") -> None:
    if size > limit:
        raise InputError(f"{size} {what} are past the limit of {limit} {scope}".rstrip())
