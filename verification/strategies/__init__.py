"""Hypothesis strategies for property-based tests over positions. All shrink towards the simplest case."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import sympy
from hypothesis import assume
from hypothesis import strategies as st

from lattice.domains.table import NAMED_GEOMETRIES, parse_geometry
from lattice.geometry.graphs import Geometry
from lattice.geometry.observables import Observable, checked
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import ARROW, CURL, DEGREE, DIVERGENCE, EDGE, SINK, TreeLabel
from verification.strategies.window import Site, Window, slopes

__all__ = ["MoebiusMap", "configurations", "geometries", "moebius_maps", "sites"]


def geometries(
    *, max_grid_side: int = 0, max_strip_width: int = 0, extended: bool = False
) -> st.SearchStrategy[str]:
    """Draw the name of the plane or of a half-plane: these have heights 1 to 4, exact values and series.

    `max_grid_side` adds grids, `max_strip_width` strips, and `extended` the quadrants and two other lattices.

    >>> from hypothesis import find
    >>> find(geometries(), lambda name: "closed" in name)
    'uhp-closed'
    >>> find(geometries(extended=True), lambda name: "mixed" in name)
    'quadrant-mixed'
    """
    # What a released call draws is fixed, since users' tests hold a formula for each name.
    spaces = [s for s in NAMED_GEOMETRIES.values() if s.lattice.is_default or not s.walls]
    names = st.sampled_from([s.name for s in spaces if extended or s.is_classical])
    if max_grid_side >= 1:
        side = st.integers(1, max_grid_side)
        names |= st.builds("grid-{}x{}".format, side, side)
    if max_strip_width >= 1:
        names |= st.builds("strip-{}".format, st.integers(1, max_strip_width))
    return names


def sites(geometry: Any = "plane", *, radius: int = 50, margin: int = 0) -> st.SearchStrategy[Any]:
    """Draw (x, y) in the geometry, with |x|, |y| <= `radius`, at least `margin` steps from every boundary.

    Where sites have names it draws (x, y, name), with the radius in cells; on a finite graph, a name.

    >>> from hypothesis import find
    >>> find(sites("uhp-open", margin=3), lambda site: True)
    (0, 4)
    >>> find(sites("kagome"), lambda site: True)
    (0, 0, 'a')
    """
    window = Window(_geometry(geometry), radius, margin)
    return window.sites().map(window.typed)


def configurations(
    heights: Sequence[int | str], geometry: Any = "plane", *, separation: int = 1, radius: int | None = None
) -> st.SearchStrategy[dict[Any, Any]]:
    """Draw {site: height} for these heights, in order, as `lattice.probability` and `assert_agrees` take it.

    "omega" in the place of a height draws a sink. Any two sites are at least `separation` apart, and each is
    as far from the outside of the geometry. Distances are Euclidean: in a user's drawing, or with edges
    of length 1. A finite graph takes no separation.

    "degree2" and the like, "degree", "div" and "curl" are drawn where the geometry has them. "arrow" and
    "edge" get a direction: their key is (site, neighbour), and the neighbour may be part of the sink.

    >>> from hypothesis import find
    >>> find(configurations([2], "uhp-closed", separation=10), lambda sites: True)
    {(0, 10): 2}
    >>> find(configurations(["arrow"], "uhp-closed"), lambda sites: True)
    {((0, 1), (1, 1)): 'arrow'}
    """
    space = _geometry(geometry)
    if separation > 1 and not space.naming.has_cells:
        raise InputError(f"{space.name} is not drawn in the plane, so its sites have no separation")
    top, proper = space.lattice.degree, [height for height in heights if height != SINK]
    known = [*range(1, top + 1), ARROW, EDGE, *(at_site := _labels_at_a_site(top))]
    if not proper or not all(height in known for height in proper) or separation < 1:
        raise InputError(
            f"give one or more heights from 1 to {top}, with any {SINK!r}, and a separation of at least 1. "
            f"In the place of a height may stand {ARROW!r}, {EDGE!r}, '{DEGREE}1' to '{DEGREE}{top}', "
            f"{DEGREE!r}, {DIVERGENCE!r} or {CURL!r}"
        )
    radius = max(2 * separation * len(heights), 10) if radius is None else radius
    # Across a diagonal boundary, a step gains only 1/√2 in distance.
    steps = separation * max((math.hypot(*slopes(wall)) for wall in space.walls), default=1)
    window = Window(space, radius, 0 if separation == 1 else math.ceil(steps) - 1)
    site = window.sites()
    if not window.has_room(len(heights), separation):
        raise InputError(
            f"{space.name} has too little room for {len(heights)} sites with the separation {separation} "
            f"within the radius {radius}"
        )

    def fits(height: int | str, new: Site) -> bool:
        if isinstance(height, int) and space.naming.names:
            return height <= space.degree(new)
        try:
            return height not in at_site or bool(checked(Observable(at_site[str(height)], new), space))
        except InputError:
            return False

    for height in at_site.keys() & heights:
        if not any(fits(height, new) for new in window.net(len(heights))):
            raise InputError(f"{space.name} has no site with a {height} within the radius {radius}")

    @st.composite
    def separated(draw: st.DrawFn) -> dict[Any, Any]:
        placed: dict[Site, Any] = {}

        def is_free(height: int | str, new: Site) -> bool:
            return window.is_apart(new, placed, separation) and fits(height, new)

        for height in heights:
            placed[draw(site.filter(partial(is_free, height)))] = height
        return {
            with_an_end(new, draw) if label in (ARROW, EDGE) else window.typed(new): label
            for new, label in placed.items()
        }

    def with_an_end(new: Site, draw: st.DrawFn) -> Any:
        """Where sites have names, the far end of an edge to the sink has none."""
        ends = [end for end in space.neighbours(new) if space.contains(end) or not space.naming.names]
        pair = window.typed(new), window.typed(draw(st.sampled_from(ends)))
        return pair if space.naming.has_cells else ":".join(pair)

    return separated()


def _labels_at_a_site(top: int) -> dict[str, TreeLabel]:
    degrees = (TreeLabel(DEGREE, count=count) for count in range(1, top + 1))
    return {str(label): label for label in (*degrees, *map(TreeLabel, (DEGREE, DIVERGENCE, CURL)))}


@dataclass(frozen=True)
class MoebiusMap:
    """z ↦ (a z + b) / (c z + d), with exact coefficients.

    >>> inversion = MoebiusMap(0, -1, 1, 0)
    >>> inversion(sympy.I), inversion.derivative(2)
    (I, 1/4)
    """

    a: Any
    b: Any
    c: Any
    d: Any

    def __call__(self, z: Any) -> sympy.Expr:
        return sympy.expand((self.a * z + self.b) * _inverse(self.c * z + self.d))

    def derivative(self, z: Any) -> sympy.Expr:
        return sympy.expand((self.a * self.d - self.b * self.c) * _inverse(self.c * z + self.d) ** 2)


def moebius_maps(*, real: bool = False, size: int = 5) -> st.SearchStrategy[MoebiusMap]:
    """Draw invertible maps with Gaussian integers as coefficients; if `real`, maps of the upper half-plane.

    >>> from hypothesis import find
    >>> find(moebius_maps(), lambda f: True)
    MoebiusMap(a=1, b=0, c=0, d=1)
    """
    if size < 1:
        raise InputError(f"the size of the coefficients must be at least 1, not {size}")
    whole = st.integers(-size, size).map(sympy.Integer)
    number = whole if real else st.builds(lambda x, y: x + sympy.I * y, whole, whole)

    @st.composite
    def invertible(draw: st.DrawFn) -> MoebiusMap:
        a, b, c, d = (draw(number) + identity for identity in (1, 0, 0, 1))
        determinant = sympy.expand(a * d - b * c)
        assume(determinant != 0)
        return MoebiusMap(-a, -b, c, d) if real and determinant < 0 else MoebiusMap(a, b, c, d)

    return invertible()


def _inverse(value: Any) -> sympy.Expr:
    return sympy.S.One / sympy.expand(value)


def _geometry(name: Any) -> Geometry:
    space = parse_geometry(name)
    space.require_numbers()
    return space
