"""Fitting a box around the sites and the sinks, by the translations that keep the geometry's walls."""

from collections.abc import Sequence

from lattice.geometry.graphs import Geometry, Site, plus
from lattice.sampling.box import Box
from lattice.sampling.supplied import CellBox, GraphBox
from sandpile_lcft.linear import constant_part


def slides(geometry: Geometry) -> list[Site]:
    """Return a basis of the translations that keep every wall."""
    steps = ((1, 0), (0, 1), (1, 1))
    return [step for step in steps if all(w.depth(*step) == w.depth(0, 0) for w in geometry.walls)][:2]


def is_fixed(geometry: Geometry) -> bool:
    """Tell whether no translation keeps the geometry, so that the sites must stay where they are."""
    return bool(geometry.sinks) or geometry.is_finite or not slides(geometry)


def true_sites(geometry: Geometry, sites: Sequence[Site]) -> list[Site]:
    """Leave out the ends that stand for dissipation, which lie nowhere."""
    return [*filter(geometry.with_sinks().contains, sites)] if geometry.naming.names else [*sites]


def moved(geometry: Geometry, site: Site, shift: Site) -> Site:
    return plus(site, shift) if shift != (0, 0) and true_sites(geometry, [site]) else site


def extent(geometry: Geometry, sites: Sequence[Site]) -> int:
    """Return the side of the smallest box that holds the sites, and has any sinks around its middle."""
    if not geometry.naming.has_cells:
        return 1
    moves = slides(geometry)
    lengths = [high - low + 1 for low, high in (_ends(geometry, sites, slide) for slide in moves)]
    if geometry.is_finite or not geometry.rows:  # a strip's box has all its rows
        held = [axis for axis in (0, 1) if not any(slide[axis] for slide in moves)]
        lengths += [site[axis] for site in (*sites, *geometry.sinks) for axis in held]
    return int(max(lengths))


def fitted_box(geometry: Geometry, sites: Sequence[Site], side: int) -> Box:
    """Return the box of that side. Sites that cannot be moved come as far from its walls as can be."""
    if not geometry.naming.has_cells:
        return GraphBox(geometry.name, len(geometry.naming.names), 1, geometry.sinks, (0, 0), tuple(sites))
    height, stride = geometry.rows or side, len(geometry.naming.names)
    box = CellBox if stride else Box
    # A seed means whole trees on a plain grid: stored runs depend on it.
    if not is_fixed(geometry) or (geometry.is_finite and not geometry.sinks):
        return box(geometry.name, side, height)
    x = y = 0
    for slide in slides(geometry):
        length = (side + 1 - sum(_ends(geometry, sites, slide))) // 2
        x, y = x + length * slide[0], y + length * slide[1]
    shift = (x * stride, y) if stride else (x, y + (x + y) % geometry.lattice.kinds)  # each keeps its kind
    held = geometry.sinks, true_sites(geometry, sites)
    sinks, watched = (tuple(sorted(plus(site, shift) for site in some)) for some in held)
    return box(geometry.name, side, height, sinks, shift, watched)


def _ends(geometry: Geometry, sites: Sequence[Site], slide: Site) -> tuple[int, int]:
    """Return the range of the coordinates that the slide changes, made symmetric about the sinks."""
    held, sinks = (
        [
            constant_part(geometry.naming.cell_of(site)[axis])
            for site in some
            for axis in (0, 1)
            if slide[axis]
        ]
        for some in (true_sites(geometry, sites), geometry.sinks)
    )
    held += sinks + [min(sinks) + max(sinks) - coordinate for coordinate in held if sinks]
    return min(held), max(held)
