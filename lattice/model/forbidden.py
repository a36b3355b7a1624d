"""Whether prescribed heights can occur at all, by forbidden subconfigurations (2.3)."""

from lattice.geometry.events import Event
from lattice.geometry.graphs import Geometry, Site


def is_possible(event: Event, geometry: Geometry) -> bool:
    """Tell whether some recurrent configuration has these heights.

    Raising a height keeps a configuration recurrent, so every free site may have its largest height.
    It then burns as soon as one neighbour does, and only the pockets that the event walls in can resist.

    >>> from lattice.geometry.graphs import PLANE
    >>> is_possible({(0, 0): 1, (1, 0): 2}, PLANE), is_possible({(0, 0): 1, (1, 0): 1}, PLANE)
    (True, False)
    """
    if any(height > geometry.degree(site) for site, height in event.items()):
        return False
    pockets, cold = _walled_in(event, geometry)
    unburnt = {site: geometry.degree(site) for site in pockets} | event
    while burning := [
        site
        for site, height in unburnt.items()
        if height > sum(end in unburnt or end in cold for end in geometry.neighbours(site))
    ]:
        for site in burning:
            del unburnt[site]
            cold = cold if cold.isdisjoint(geometry.neighbours(site)) else set()
    return not unburnt


def _walled_in(event: Event, geometry: Geometry) -> tuple[set[Site], set[Site]]:
    """Return the free sites whose every path to the sink meets the event: the pockets, and the others.

    There are others only if the event walls in the sinks, and infinity is none. They burn all at once, and
    only those near the event are returned.
    """
    largest_pocket = geometry.largest_pocket(len(event))
    pockets: set[Site] = set()
    outside: set[Site] = set()
    is_lit = geometry.is_open or not geometry.sinks
    starts = {end for site in event for end in geometry.neighbours(site)}.union(geometry.sinks)
    for start in starts - event.keys():
        region, queue = {start}, [start]
        for site in queue:
            if (is_lit and (site in outside or not geometry.contains(site))) or len(region) > largest_pocket:
                outside |= region
                is_lit = is_lit or not region.isdisjoint(geometry.sinks)
                break
            fresh = [end for end in geometry.neighbours(site) if end not in region and end not in event]
            region.update(fresh)
            queue += fresh
        else:
            pockets |= region if region.isdisjoint(geometry.sinks) else set()
    return pockets, set() if is_lit else outside
