"""The Green function G and its derivative G′ with respect to the zipper's transport (appendix A)."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import Any

import sympy
from flint import arb, ctx, fmpq

from lattice.domains.table import parse_geometry
from lattice.geometry.graphs import Site, minus
from lattice.green.images import GreenByImages
from lattice.green.plane import ExactPlane
from lattice.green.zipper import DOWN, UP, Zipper
from lattice.numbers.rings import Balls
from sandpile_lcft.errors import deriving
from sandpile_lcft.linear import Coordinate, as_sympy
from sandpile_lcft.lock import LOCK
from verification.formulas.enclosure import enclose
from verification.papers.poncelet_ruelle.appendices import green_by_definition
from verification.quantities.coordinates import OfCoordinates, coordinates
from verification.quantities.descriptions import Layout
from verification.quantities.green import G00
from verification.quantities.quantity import Expansion, Point

_LOST_BITS = 64  # in the sums


@dataclass(frozen=True)
class Green(OfCoordinates):
    """G(u, v) or G′(u, v); the arguments are u, v and, for a zipper that begins at (0, ±y), this y."""

    geometry: str
    derivative: bool
    direction: int = UP

    def exact(self, point: Point) -> sympy.Expr:
        return _exact(self.at(point), self.geometry, self.derivative, self.direction)

    def enclose(self, point: Point, bits: int) -> arb:
        if G00 not in point:
            return super().enclose(point, bits)
        u, v, zipper = sites_and_zipper(self.at(point), self.direction)
        origin = fmpq(point[G00].p, point[G00].q)
        with LOCK, ctx.workprec(bits + _LOST_BITS):
            green = GreenByImages(parse_geometry(self.geometry), _ball_plane(origin, ctx.prec))
            return green.derivative(u, v, zipper) if self.derivative else green.value(u, v)

    def estimate(self, point: Point) -> arb | None:
        u1, u2, v1, v2, *zipper = self.at(point)
        if zipper or self.geometry != "plane" or max(map(abs, (u1, u2, v1, v2))) > green_by_definition.REACH:
            return None
        origin = enclose(G00, point, 512)
        if self.derivative:
            return green_by_definition.derivative((u1, u2), (v1, v2), origin)
        return green_by_definition.green((v1 - u1, v2 - u2), origin)

    def remarks(self, failing: Point | None) -> tuple[str, ...]:
        sites = () if failing is None else sites_and_zipper(self.at(failing))[:2]
        outside = [site for site in sites if not parse_geometry(self.geometry).contains(site)]
        return tuple(
            f"{site} is outside {self.geometry}, so it is the sink: {self.name} is 0" for site in outside
        )

    @cached_property
    def layout(self) -> Layout:
        """G on a half-plane also depends on the way from u to the mirror image of v."""
        mirrored = () if self.derivative else self._offsets[1:]
        further = (tuple(map(as_sympy, offset)) for _, offset in mirrored)
        return replace(super().layout, separations=(*super().layout.separations, *further))

    def series(self, order: int) -> Expansion:
        from lattice.series.green import derivative_series, green_series

        if len(self.arguments) > 4:
            return super().series(order)
        u, v, _ = sites_and_zipper(self.arguments)
        with deriving():
            if self.derivative:
                return Expansion(derivative_series(u, v, order))
            parts = [(sign, green_series(offset, order)) for sign, offset in self._offsets]
        depths = {wall.depth(*site) for wall in parse_geometry(self.geometry).walls for site in (u, v)}
        inside = sympy.Mul(*map(_is_positive_far_away, depths))
        return Expansion({n: inside * sum(sign * part[n] for sign, part in parts) for n in range(order + 1)})

    @property
    def _offsets(self) -> list[tuple[int, Site]]:
        """From u to v and to its mirror image, each with its sign."""
        u, v, _ = sites_and_zipper(self.arguments)
        return [(sign, minus(image, u)) for sign, image in parse_geometry(self.geometry).images(v)]


def _is_positive_far_away(depth: Coordinate) -> sympy.Expr:
    """Return 1 or 0; for a depth such as y - x, a function that is 1 on one side and 0 on the other."""
    constant, large = as_sympy(depth).as_coeff_Add()
    signs = {bool(slope > 0) for slope in large.as_coefficients_dict().values()} if large else {constant > 0}
    return sympy.Integer(bool(signs.pop())) if len(signs) == 1 else (1 + sympy.Abs(large) / large) / 2


@lru_cache(maxsize=8192)
def _exact(arguments: tuple[int, ...], geometry: str, derivative: bool, direction: int) -> sympy.Expr:
    from lattice.quantities import intermediate as quantities

    u, v, zipper = sites_and_zipper(arguments, direction)
    return (
        quantities.green_derivative(u, v, geometry, zipper)
        if derivative
        else quantities.green(u, v, geometry)
    )


def sites_and_zipper(arguments: tuple[Any, ...], direction: int = UP) -> tuple[Site, Site, Zipper]:
    """For every m >= 1 the transport is z from (1, y + m) to (0, y + m), as in section 6.1; or, if the zipper
    goes down, from (0, -y - m) to (1, -y - m).
    """
    zipper = Zipper()
    if len(arguments) > 4:
        zipper = (
            Zipper((1, arguments[4] + 1), UP) if direction == UP else Zipper((0, -arguments[4] - 1), DOWN)
        )
    return (arguments[0], arguments[1]), (arguments[2], arguments[3]), zipper


@lru_cache(maxsize=4)
def _ball_plane(origin: fmpq, bits: int) -> ExactPlane:
    """Return the supplier with this value of G₀₀, for the precision in force."""
    return ExactPlane(Balls(), arb(origin))


def _on_plane(name: str, derivative: bool, *arguments: sympy.Expr) -> Green:
    """With two arguments, u is the origin."""
    sites = coordinates(arguments, 2, 4)
    return Green(name, (0, 0, *sites)[-4:], "plane", derivative)


HALF_PLANES = {"op": "uhp-open", "cl": "uhp-closed", "dop": "duhp-open", "dcl": "duhp-closed"}

FUNCTIONS = {
    "G": partial(_on_plane, "G", False),
    "Gp": partial(_on_plane, "Gp", True),
    "Gpup": Green.function("Gpup", 5, "plane", True),
    "Gpdown": Green.function("Gpdown", 5, "plane", True, DOWN),
    **{f"G{end}": Green.function(f"G{end}", 4, name, False) for end, name in HALF_PLANES.items()},
    **{f"Gp{end}": Green.function(f"Gp{end}", 5, name, True) for end, name in HALF_PLANES.items()},
}
