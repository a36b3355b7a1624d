"""Whether prescribed heights can occur at all, by forbidden subconfigurations (2.3)."""

from lattice.geometry import Geometry, Site
from lattice.sites import Event


def is_possible(event: Event, geometry: Geometry) -> bool:
    """Tell whether some recurrent configuration has these heights.

    Raising a height keeps a configuration recurrent, so every free site may have its largest height.
    It then burns as soon as one neighbour does, and only the pockets that the event walls in can resist.

    >>> from lattice.geometry import PLANE
    >>> is_possible({(0, 0): 1, (1, 0): 2}, PLANE), is_possible({(0, 0): 1, (1, 0): 1}, PLANE)
    (True, False)
    """
    if any(height > geometry.degree(site) for site, height in event.items()):
        return False
    unburnt = {site: geometry.degree(site) for site in _walled_in(event, geometry)} | event
    while burning := [
        site
        for site, height in unburnt.items()
        if height > sum(end in unburnt for end in geometry.neighbours(site))
    ]:
        for site in burning:
            del unburnt[site]
    return not unburnt


def _walled_in(event: Event, geometry: Geometry) -> set[Site]:
    """Return the free sites whose every path to the sink, or to infinity, meets the event."""
    largest_pocket = len(event) ** 2  # n sites enclose fewer, even with a closed boundary as one wall
    pockets: set[Site] = set()
    outside: set[Site] = set()
    for start in {end for site in event for end in geometry.neighbours(site)} - event.keys():
        region, queue = {start}, [start]
        for site in queue:
            if site in outside or not geometry.contains(site) or len(region) > largest_pocket:
                outside |= region
                break
            fresh = [end for end in geometry.neighbours(site) if end not in region and end not in event]
            region.update(fresh)
            queue += fresh
        else:
            pockets |= region
    return pockets
