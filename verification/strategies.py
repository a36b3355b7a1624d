"""Hypothesis strategies for property-based tests over positions. All shrink towards the simplest case."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from hypothesis import assume
from hypothesis import strategies as st

import lattice
from lattice.geometry import Geometry, Grid, HalfPlane
from lattice.named_geometries import INFINITE_GEOMETRIES, parse_geometry
from verification.errors import InputError

__all__ = ["MoebiusMap", "configurations", "geometries", "moebius_maps", "sites"]

Site = tuple[int, int]


def geometries(*, max_grid_side: int = 0) -> st.SearchStrategy[str]:
    """Draw the name of the plane or of a half-plane; with `max_grid_side`, also of a grid.

    >>> from hypothesis import find
    >>> find(geometries(), lambda name: "closed" in name)
    'uhp-closed'
    """
    infinite = st.sampled_from(list(INFINITE_GEOMETRIES)[:5])
    if max_grid_side < 1:
        return infinite
    side = st.integers(1, max_grid_side)
    return infinite | st.builds("grid-{}x{}".format, side, side)


def sites(geometry: str = "plane", *, radius: int = 50, margin: int = 0) -> st.SearchStrategy[Site]:
    """Draw (x, y) in the geometry, with |x|, |y| <= `radius`, at least `margin` steps from the boundary.

    >>> from hypothesis import find
    >>> find(sites("uhp-open", margin=3), lambda site: True)
    (0, 4)
    """
    space = _geometry(geometry)
    xs = ys = (-radius, radius)
    if isinstance(space, Grid):
        xs, ys = ((1 + margin, min(side - margin, radius)) for side in (space.width, space.height))
    slope = 0
    if isinstance(space, HalfPlane):
        slope = -space.depth(1, 0)  # the lowest site of the column x is at y = 1 + slope * x
        xs, ys = (-radius, radius - slope * (1 + margin)), (1 + margin, radius)
    if margin < 0 or xs[0] > xs[1] or ys[0] + slope * xs[0] > ys[1]:
        raise InputError(f"{space.name} has no site within the radius {radius} with the margin {margin}")
    return st.integers(*xs).flatmap(lambda x: st.tuples(st.just(x), st.integers(ys[0] + slope * x, ys[1])))


def configurations(
    heights: Sequence[int], geometry: str = "plane", *, separation: int = 1, radius: int | None = None
) -> st.SearchStrategy[dict[Site, int]]:
    """Draw {site: height} for these heights, in order, as `lattice.probability` and `assert_agrees` take it.

    Any two sites are at least `separation` apart, and each is as far from the outside of the geometry.

    >>> from hypothesis import find
    >>> find(configurations([2], "uhp-closed", separation=10), lambda sites: True)
    {(0, 10): 2}
    """
    if not heights or not all(height in (1, 2, 3, 4) for height in heights) or separation < 1:
        raise InputError("give one or more heights from 1 to 4, and a separation of at least 1")
    radius = max(2 * separation * len(heights), 10) if radius is None else radius
    # Across a diagonal boundary, a step gains only 1/√2 in distance.
    steps = separation * (math.sqrt(2) if _geometry(geometry).name.startswith("duhp") else 1)
    site = sites(geometry, radius=radius, margin=0 if separation == 1 else math.ceil(steps) - 1)

    @st.composite
    def separated(draw: st.DrawFn) -> dict[Site, int]:
        placed: dict[Site, int] = {}
        for height in heights:
            apart = site.filter(lambda new: all(math.dist(new, old) >= separation for old in placed))
            placed[draw(apart)] = height
        return placed

    return separated()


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


def _geometry(name: str) -> Geometry:
    try:
        return parse_geometry(name)
    except lattice.InputError as error:
        raise InputError(str(error)) from None
