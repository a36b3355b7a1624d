"""Whether an event that no sample held can occur at all."""

from collections.abc import Collection

from lattice.geometry.events import Request
from lattice.geometry.graphs import Geometry
from lattice.model.completion import Edge, has_spanning_tree
from lattice.model.forbidden import is_possible
from lattice.sampling.scores import IS_IN_BRANCH, Reading

#: A step of the search costs about as the square of the number of edges. This allows a few seconds.
_EFFORT = 2_000_000
#: Around a site with more edges than these ask about, no search would end in time.
_MOST_PROBES = 48


def may_occur(request: Request, event: Collection[Reading]) -> bool:
    """Tell whether some sample gives the event a weight. A search that grows too long says that one may.

    Each edge that is probed is in turn left out of the tree, or given one of its two directions.
    """
    geometry = request.geometry
    if not request.tree:
        return is_possible(request.heights, geometry)
    if any(len(one.probes) > _MOST_PROBES for one in event):
        return True
    heights = [one for one in event if any(probe.question == IS_IN_BRANCH for probe in one.probes)]
    local = sorted((one for one in event if one not in heights), key=lambda one: len(one.probes))
    named = ((probe.site, probe.other) for one in local for probe in one.probes)
    edges = [*{frozenset(edge): edge for edge in named}.values()]
    cases: list[tuple[list[Edge], list[Edge]]] = [([], [])]
    for _ in range(3 * len(edges) + _EFFORT // (len(edges) + 10) ** 2):
        if not cases:
            return False
        arrows, absent = cases.pop()
        if all(_allows(one, arrows, absent) for one in local) and has_spanning_tree(
            geometry, arrows, (), absent
        ):
            if rest := edges[len(arrows) + len(absent) :]:
                cases.append((arrows, [*absent, rest[0]]))
                directions = (rest[0], rest[0][::-1])
                cases += [([*arrows, arrow], absent) for arrow in directions if geometry.contains(arrow[0])]
            elif all(one.table[_fewest_predecessors(one, geometry, arrows, absent)] for one in heights):
                return True
    return True


def _allows(reading: Reading, arrows: Collection[Edge], absent: Collection[Edge]) -> bool:
    """Tell whether the edges that are still open can give the reading a value other than 0."""
    settled = {*map(frozenset, arrows), *map(frozenset, absent)}
    low = high = reading.start
    for _, site, end, weight in reading.probes:
        if (site, end) in arrows:
            low, high = low + weight, high + weight
        elif frozenset((site, end)) not in settled:
            low, high = low + min(weight, 0), high + max(weight, 0)
    return any(reading.table[low : high + 1])


def _fewest_predecessors(
    height: Reading, geometry: Geometry, arrows: Collection[Edge], absent: Collection[Edge]
) -> int:
    """A neighbour can avoid the site if the site's arrow could lead to it. All that can, can at once."""
    count = 0
    for _, end, site, _ in height.probes:
        turned = [*(arrow for arrow in arrows if arrow[0] != site), (site, end)]
        barred = [edge for edge in absent if {*edge} != {site, end}]
        count += (end, site) in arrows or not has_spanning_tree(geometry, turned, (), barred)
    return count
