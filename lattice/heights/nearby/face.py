"""One face that touches every neighbour of some sites, once their edges and a few others are removed.

All of this is drawn on the whole square lattice, where a face is named by its lower left corner. An edge
that a closed boundary removes has no conductance there, and may be crossed freely. The edges outside an open
boundary are the wires that make it one sink, and are never crossed.
"""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf

from lattice.geometry.graphs import STEPS, Geometry, Site, Wall, plus
from lattice.green.zipper import UP, Zipper
from lattice.heights.woodbury import Edge

#: A face's corners, counterclockwise. The side from corner k to corner k + 1 faces STEPS[k − 1].
CORNERS = ((0, 0), (1, 0), (1, 1), (0, 1))


@dataclass(frozen=True)
class Face:
    """``nodes`` are the sites' neighbours and the ends of the ``cuts``, counterclockwise from the zipper."""

    nodes: tuple[Site, ...]
    cuts: tuple[Edge, ...]
    zipper: Zipper


def common_face(geometry: Geometry, sites: Collection[Site]) -> Face:
    """Join the faces around the sites by a tree of the dual lattice that brings in few further nodes.

    >>> from lattice.geometry.graphs import PLANE
    >>> face = common_face(PLANE, [(0, 0), (2, 1)])
    >>> len(face.nodes), face.cuts
    (8, (((1, 0), (1, 1)),))
    """
    top = max(sites, key=lambda site: site[::-1])
    head = plus(top, (-1, 0))
    nodes = {end for site in sites for end in geometry.neighbours(site)}
    crossed = _dual_tree(geometry, sites, nodes, head)
    cuts = sorted(edge for edge in crossed if _is_cut(geometry, sites, edge))
    nodes.update(*cuts)
    # A vertex that the walk meets twice may stand at either place.
    around = dict.fromkeys(_walk(head, 3, 4, crossed))
    inside = (site for site in around if site in nodes and site not in sites and geometry.contains(site))
    return Face(tuple(inside), tuple(cuts), Zipper.beside(top, UP))


def fewest_further_nodes(geometry: Geometry, sites: Collection[Site], known: Collection[Site]) -> int:
    """Bound from below, with no search, the nodes of ``common_face`` that are not among the ``known`` sites.

    The face crosses every square around one site that leaves another outside. It cuts an edge of the square
    to do so, unless it slips through a closed wall. Both ends are nodes, or one at least near an open wall.

    >>> from lattice.geometry.graphs import PLANE
    >>> fewest_further_nodes(PLANE, [(0, 0), (4, 1)], [])
    6
    """

    def around(x: int, y: int) -> int:
        taken = {max(abs(u - x), abs(v - y)) for u, v in (*sites, *known, *geometry.sinks)}
        radii = set(range(1, max(max(abs(u - x), abs(v - y)) for u, v in sites))) - taken
        clear = [(wall.is_open, _clear_radius(wall, x, y)) for wall in geometry.walls]
        of_closed = min((radius for is_open, radius in clear if not is_open), default=inf)
        of_all = min((radius for _, radius in clear), default=inf)
        return sum(2 if radius <= of_all else 1 for radius in radii if radius <= of_closed)

    return max(around(*site) for site in sites)


def _clear_radius(wall: Wall, x: int, y: int) -> int:
    """Return the half side of the largest square around the site that the wall does not cut."""
    return (wall.depth(x, y) - 1) // sum(map(abs, wall.normal))


def _dual_tree(geometry: Geometry, sites: Collection[Site], nodes: set[Site], head: Site) -> set[Edge]:
    """Return the edges that the tree crosses. It stays within the sites' box, and so clear of the zipper."""
    wanted = {plus(site, (-x, -y)) for site in sites for x, y in CORNERS}
    (left, *_, right), (bottom, *_, top) = (sorted(axis) for axis in zip(*wanted, strict=True))
    joined, crossed = {head}, set[Edge]()
    while not wanted <= joined:
        # Dijkstra's search for the nearest wanted face, by new nodes, then cuts, then steps.
        queue: list[tuple[tuple[int, int, int], Site, tuple[tuple[Site, Edge], ...]]]
        queue, seen = [((0, 0, 0), face, ()) for face in sorted(joined)], set()
        while True:
            (fresh, cuts, steps), face, path = heappop(queue)
            if face in wanted - joined:
                break
            if face in seen:
                continue
            seen.add(face)
            for side in range(4):
                edge, beyond = _side(face, side)
                is_wire = _exists(geometry, edge) and not any(map(geometry.contains, edge))
                if left <= beyond[0] <= right and bottom <= beyond[1] <= top and not is_wire:
                    is_cut = _is_cut(geometry, sites, edge)
                    new = sum(geometry.contains(end) and end not in nodes for end in edge) * is_cut
                    heappush(
                        queue, ((fresh + new, cuts + is_cut, steps + 1), beyond, (*path, (beyond, edge)))
                    )
        joined.update(face for face, _ in path)
        crossed.update(edge for _, edge in path)
    return crossed


def _walk(face: Site, first: int, sides: int, crossed: set[Edge]) -> Iterator[Site]:
    """Yield the vertices met along so many sides of the face, going around whatever is joined to them."""
    for side in range(first, first + sides):
        yield plus(face, CORNERS[side % 4])
        edge, beyond = _side(face, side % 4)
        if edge in crossed:
            yield from _walk(beyond, side + 3, 3, crossed)


def _side(face: Site, side: int) -> tuple[Edge, Site]:
    start, end = sorted(plus(face, CORNERS[corner % 4]) for corner in (side, side + 1))
    return (start, end), plus(face, STEPS[side - 1])


def _is_cut(geometry: Geometry, sites: Collection[Site], edge: Edge) -> bool:
    """Tell whether the geometry has this edge, and it is none of the sites' own."""
    return _exists(geometry, edge) and not any(end in sites for end in edge)


def _exists(geometry: Geometry, edge: Edge) -> bool:
    return all(wall.is_open or all(map(wall.keeps, edge)) for wall in geometry.walls)
