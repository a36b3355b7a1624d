"""Which events with several heights above 1 have a series, and what to try in place of the others."""

from lattice.geometry.events import Event, format_event
from lattice.geometry.graphs import Geometry, is_concrete, minus
from lattice.heights.boundary.arrangement import is_along_boundary
from lattice.heights.refusals import ON_A_BOUNDARY, check_lattice, sites_that_need_groves
from sandpile_lcft.errors import InputError


def has_full_series(event: Event, geometry: Geometry, subtracted: bool) -> bool:
    """Tell whether the formula of the values holds at symbolic distances, and so gives every order."""
    above_one = sites_that_need_groves(event, geometry, subtracted)
    return len(above_one) < 2 or is_along_boundary(above_one, geometry)


def require_full_series(event: Event, geometry: Geometry, subtracted: bool) -> None:
    if has_full_series(event, geometry, subtracted):
        return
    check_lattice(event, geometry, subtracted)
    first, *others = above_one = sites_that_need_groves(event, geometry, subtracted)
    if has_full_series(event, geometry, False):
        advice = "ask for the probability, since only the correlator needs these sites without the others"
    elif all(is_concrete(minus(site, first)) for site in others):
        advice = "put integers for the symbols: `prob` gives the value if these are near each other, "
        advice += "and `sample` an estimate"
    else:
        advice = "put integers for the symbols, and use `sample` for an estimate"
    raise InputError(
        f"{format_event({site: event[site] for site in above_one})} are {len(above_one)} heights above 1: "
        f"a series supports one height from 1 to 4, or {ON_A_BOUNDARY}, with any number of heights 1; "
        f"or two distant heights on the plane, with at most one distant omega. For this request, {advice}"
    )
