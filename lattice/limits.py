"""The sizes past which a request is refused at once. docs/limits.md lists them."""

from lattice.errors import InputError
from lattice.geometry import Geometry, Grid
from lattice.sites import Event

MAX_DIGITS = 10_000
MAX_SITES = 50
MAX_EXACT_SITES = 12
MAX_CORRELATOR_SITES = 10

ENCLOSURE_REACH = 1000
MAX_EXACT_REACH = 2500
MAX_REACH = 10**10
MAX_FAR_DIGITS = 100
MAX_FAR_SITES = 6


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
    if exact:
        at_most(sites, MAX_EXACT_SITES, "sites", "for an exact value; digits have a higher limit")
    if has_rigorous_bound(event, geometry):
        return
    at_most(reach(event, geometry), MAX_REACH, steps)
    if exact:
        at_most(
            reach(event, geometry), MAX_EXACT_REACH, steps, "for an exact value; digits have a higher limit"
        )
    else:
        far = f"for sites more than {ENCLOSURE_REACH} steps from each other or from their mirror images"
        at_most(digits, MAX_FAR_DIGITS, "digits", far)
        at_most(sites, MAX_FAR_SITES, "sites", far)


def at_most(size: int, limit: int, what: str, scope: str = "") -> None:
    if size > limit:
        raise InputError(f"{size} {what} are past the limit of {limit} {scope}".rstrip())
