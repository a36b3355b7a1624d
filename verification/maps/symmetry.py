"""Which positions of a map have the same value, because a symmetry of the geometry relates them."""

from collections.abc import Hashable, Iterable
from functools import cache
from itertools import product

from lattice.geometry.graphs import Geometry, Site, minus
from lattice.geometry.observables import face
from sandpile_lcft.sites import CURL, LabelledSites, TreeLabel

#: A rotation or reflection of a lattice: the matrix (a, b, c, d) that takes (x, y) to (ax + by, cx + dy).
Turn = tuple[int, ...]


def shape_of(sites: LabelledSites, geometry: Geometry) -> Hashable:
    """Describe the edges, the walls and the other sites as seen from the first, whichever way it faces.

    If the same labels have the same shape at two positions, a symmetry of the graph takes one to the other.
    It must also keep the far end of each arrow or edge, and the corners of a curl's face in their order.

    >>> from lattice.geometry.graphs import PLANE
    >>> from sandpile_lcft.sites import read_sites
    >>> shape_of(read_sites("2@0,0 1@3,1"), PLANE) == shape_of(read_sites("2@5,5 1@4,8"), PLANE)
    True
    """
    if geometry.naming.names:  # the symmetries of a user's lattice are not known
        return tuple(sites)
    first, *others = (site for _, site in sites)
    for label, site in sites:
        if isinstance(label, TreeLabel) and label.step:
            others.append(label.end(site))
        elif label == TreeLabel(CURL):
            others += face(geometry.lattice, site)
    offsets, depths = [minus(site, first) for site in others], [wall.depth(*first) for wall in geometry.walls]
    return min(
        (tuple(sorted(zip(walls, depths, strict=True))), _turned(offsets, turn))
        for turn, walls in _views(geometry, geometry.lattice.steps_at(first))
    )


@cache
def _views(geometry: Geometry, steps: tuple[Site, ...]) -> list[tuple[Turn, tuple]]:
    """Return each turn that makes these edges those of the origin, and what it makes of the walls."""
    normals, kinds = [wall.normal for wall in geometry.walls], [wall.is_open for wall in geometry.walls]
    return [
        (turn, tuple(zip(_turned(normals, _inverse_transpose(turn)), kinds, strict=True)))
        for turn in product((-1, 0, 1), repeat=4)
        if set(_turned(steps, turn)) == set(geometry.lattice.steps[0])
    ]


def _inverse_transpose(turn: Turn) -> Turn:
    """Return what turns a wall's normal, which gives the depth of a step and is no step itself."""
    a, b, c, d = turn
    return tuple(entry * (a * d - b * c) for entry in (d, -c, -b, a))


def _turned(vectors: Iterable[Site], turn: Turn) -> tuple[Site, ...]:
    a, b, c, d = turn
    return tuple((a * x + b * y, c * x + d * y) for x, y in vectors)
