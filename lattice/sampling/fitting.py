"""Fitting a box around the sites and the sinks, by the translations that keep the geometry's walls."""

from collections.abc import Sequence

from lattice.geometry.graphs import Geometry, Site, plus
from lattice.sampling.box import Box


def slides(geometry: Geometry) -> list[Site]:
    """Return a basis of the translations that keep every wall."""
    steps = ((1, 0), (0, 1), (1, 1))
    return [step for step in steps if all(w.depth(*step) == w.depth(0, 0) for w in geometry.walls)][:2]


def is_fixed(geometry: Geometry) -> bool:
    """Tell whether no translation keeps the geometry, so that the sites must stay where they are."""
    return bool(geometry.sinks) or not slides(geometry)


def extent(geometry: Geometry, sites: Sequence[Site]) -> int:
    """Return the side of the smallest box that holds the sites, and has any sinks around its middle."""
    moves = slides(geometry)
    lengths = [high - low + 1 for low, high in (_ends(geometry, sites, slide) for slide in moves)]
    if geometry.is_finite or not geometry.rows:  # a strip's box has all its rows
        held = [axis for axis in (0, 1) if not any(slide[axis] for slide in moves)]
        lengths += [site[axis] for site in (*sites, *geometry.sinks) for axis in held]
    return int(max(lengths))


def fitted_box(geometry: Geometry, sites: Sequence[Site], side: int) -> Box:
    """Return the box of that side. Sites that cannot be moved come as far from its walls as can be."""
    height = geometry.rows or side
    # A seed means whole trees on a plain grid: stored runs depend on it.
    if not is_fixed(geometry) or (geometry.is_finite and not geometry.sinks):
        return Box(geometry.name, side, height)
    x = y = 0
    for slide in slides(geometry):
        length = (side + 1 - sum(_ends(geometry, sites, slide))) // 2
        x, y = x + length * slide[0], y + length * slide[1]
    shift = x, y + (x + y) % geometry.lattice.kinds  # each site keeps its kind
    sinks, watched = (tuple(sorted(plus(site, shift) for site in some)) for some in (geometry.sinks, sites))
    return Box(geometry.name, side, height, sinks, shift, watched)


def _ends(geometry: Geometry, sites: Sequence[Site], slide: Site) -> tuple[int, int]:
    """Return the range of the coordinates that the slide changes, made symmetric about the sinks."""
    held, sinks = (
        [site[axis] for site in some for axis in (0, 1) if slide[axis]] for some in (sites, geometry.sinks)
    )
    held += sinks + [min(sinks) + max(sinks) - coordinate for coordinate in held if sinks]
    return min(held), max(held)
