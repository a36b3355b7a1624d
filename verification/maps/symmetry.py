"""Which positions of a map have the same value, because a symmetry of the geometry relates them."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cache
from itertools import product

from lattice.geometry.graphs import Geometry, Site, minus

#: A rotation or reflection of the integer points: whether it swaps x and y, and the signs that it then gives.
Turn = tuple[bool, int, int]
_TURNS: list[Turn] = list(product((False, True), (1, -1), (1, -1)))


def shape_of(sites: Sequence[Site], geometry: Geometry) -> Hashable:
    """Describe the edges, the walls and the other sites as seen from the first, whichever way it faces.

    If two lists of sites have the same shape, a symmetry of the graph takes one to the other, site by site.

    >>> from lattice.geometry.graphs import PLANE
    >>> shape_of([(0, 0), (3, 1)], PLANE) == shape_of([(5, 5), (4, 8)], PLANE)
    True
    """
    first, *others = sites
    offsets, depths = [minus(site, first) for site in others], [wall.depth(*first) for wall in geometry.walls]
    return min(
        (edges, tuple(sorted(zip(walls, depths, strict=True))), _turned(offsets, turn))
        for turn, edges, walls in _views(geometry, geometry.lattice.steps_at(first))
    )


@cache
def _views(geometry: Geometry, steps: tuple[Site, ...]) -> list[tuple[Turn, tuple, tuple]]:
    """Return each turn, with what it makes of a site's edges and of each wall's normal and kind."""
    normals, kinds = [wall.normal for wall in geometry.walls], [wall.is_open for wall in geometry.walls]
    return [
        (turn, tuple(sorted(_turned(steps, turn))), tuple(zip(_turned(normals, turn), kinds, strict=True)))
        for turn in _TURNS
    ]


def _turned(vectors: Iterable[Site], turn: Turn) -> tuple[Site, ...]:
    swaps, across, up = turn
    return tuple((across * y, up * x) if swaps else (across * x, up * y) for x, y in vectors)
