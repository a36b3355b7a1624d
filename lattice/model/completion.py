"""Whether some spanning tree holds given arrows and edges, and avoids others."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Mapping

from lattice.geometry.graphs import Geometry, Site

Edge = tuple[Site, Site]

_SINK, _FAR = "the sink", "the rest of the lattice"


def has_spanning_tree(
    geometry: Geometry, arrows: Collection[Edge], present: Iterable[Edge], absent: Iterable[Edge]
) -> bool:
    """Tell whether the arrows and edges can be completed to a tree. No edge may be given twice.

    The given edges join sites into pieces. A piece is left from a site to which all its arrows lead, and
    the tree exists if every piece has a way to the sink.

    >>> from lattice.geometry.graphs import PLANE
    >>> apart = [((1, 0), (0, 0)), ((2, 0), (3, 0))]
    >>> [has_spanning_tree(PLANE, apart, between, []) for between in ([], [((1, 0), (2, 0))])]
    [True, False]
    """
    joined: dict[Site, list[Site]] = defaultdict(list)
    for u, v in (*arrows, *present):
        joined[u].append(v)
        joined[v].append(u)
    barred = {edge for u, v in absent for edge in ((u, v), (v, u))}
    named = set(filter(geometry.contains, (*joined, *(u for u, _ in barred))))
    regions = _free_regions(geometry, named)

    def node(site: Site) -> Hashable:
        return regions.get(site, site) if geometry.contains(site) else _SINK

    # Each way says that these nodes reach the sink if that one does.
    ways: list[tuple[Collection[Hashable], Hashable]] = []
    if geometry.is_open or not geometry.sinks:
        ways.append(([_FAR], _SINK))
    for root in {*named, *joined}:
        piece = _piece_towards(root, joined, arrows, geometry)
        ends = geometry.neighbours(root) if root in named else [root]
        ways += [(piece, node(end)) for end in ends if (root, end) not in barred]
    ways += [([regions[site]], node(end)) for site in regions for end in geometry.neighbours(site)]
    reached: set[Hashable] = {_SINK}
    while new := {one for nodes, end in ways if end in reached for one in nodes} - reached:
        reached |= new
    return named <= reached


def _piece_towards(
    root: Site, joined: Mapping[Site, list[Site]], arrows: Collection[Edge], geometry: Geometry
) -> set[Site]:
    """Return the root's piece; nothing if it has a loop, a further sink, or an arrow that leads away."""
    piece, queue = {root}, [(root, root)]
    for parent, site in queue:
        for child in joined.get(site, ()):
            if child != parent:
                if child in piece or not geometry.contains(child) or (site, child) in arrows:
                    return set()
                piece.add(child)
                queue.append((site, child))
    return piece


def _free_regions(geometry: Geometry, named: set[Site]) -> dict[Site, Hashable]:
    """Return the connected region of the other sites, for those near the named sites and the sinks."""
    around = {*named, *geometry.sinks}
    largest_pocket = geometry.largest_pocket(len(around))
    regions: dict[Site, Hashable] = {}
    for start in {end for site in around for end in geometry.neighbours(site)} - named:
        if geometry.contains(start) and start not in regions:
            region, queue, name = {start}, [start], f"the pocket of {start}"
            for site in queue:
                if site in regions or len(region) > largest_pocket:
                    name = _FAR
                    break
                fresh = set(filter(geometry.contains, geometry.neighbours(site))) - region - named
                region |= fresh
                queue += fresh
            regions |= dict.fromkeys(region, name)
    return regions
