"""The Green function G and its derivative G′ with respect to the zipper's transport (appendix A)."""

from dataclasses import dataclass
from functools import lru_cache, partial

import sympy
from flint import arb, ctx, fmpq

import lattice
from lattice.geometry import Site, parse_geometry
from lattice.green.images import GreenByImages
from lattice.green.plane import ExactPlane
from lattice.green.zipper import UP, Zipper
from lattice.lock import LOCK
from lattice.rings import Balls
from verification.errors import UndecidedError
from verification.formulas.enclosure import enclose
from verification.papers.poncelet_ruelle.appendices import green_by_definition
from verification.quantities.coordinates import OfCoordinates, coordinates
from verification.quantities.quantity import Expansion, Point

G00 = sympy.Symbol("G00")

_LOST_BITS = 64  # in the sums


@dataclass(frozen=True)
class Green(OfCoordinates):
    """G(u, v) or G′(u, v); the arguments are u, v and, for a zipper that goes up from (0, y), this y."""

    geometry: str
    derivative: bool

    def exact(self, point: Point) -> sympy.Expr:
        return _exact(self.at(point), self.geometry, self.derivative)

    def enclose(self, point: Point, bits: int) -> arb:
        if G00 not in point:
            return super().enclose(point, bits)
        u, v, zipper = _sites(self.at(point))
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

    def series(self, order: int) -> Expansion:
        from lattice.series.green import derivative_series, green_series

        if self.geometry != "plane" or len(self.arguments) > 4:
            return super().series(order)
        u1, u2, v1, v2 = self.arguments
        try:
            if self.derivative:
                return Expansion(derivative_series((u1, u2), (v1, v2), order))
            return Expansion(green_series((v1 - u1, v2 - u2), order))
        except (lattice.InputError, lattice.UndecidedError) as error:
            raise UndecidedError(str(error)) from None


@lru_cache(maxsize=8192)
def _exact(arguments: tuple[int, ...], geometry: str, derivative: bool) -> sympy.Expr:
    from lattice import quantities

    u, v, zipper = _sites(arguments)
    return (
        quantities.green_derivative(u, v, geometry, zipper)
        if derivative
        else quantities.green(u, v, geometry)
    )


def _sites(arguments: tuple[int, ...]) -> tuple[Site, Site, Zipper]:
    # Section 6.1: the transport from (1, y + m) to (0, y + m) is z for every m >= 1.
    zipper = Zipper((1, arguments[4] + 1), UP) if len(arguments) > 4 else Zipper()
    return (arguments[0], arguments[1]), (arguments[2], arguments[3]), zipper


@lru_cache(maxsize=4)
def _ball_plane(origin: fmpq, bits: int) -> ExactPlane:
    """Return the supplier with this value of G₀₀, for the precision in force."""
    return ExactPlane(Balls(), arb(origin))


def _on_plane(name: str, derivative: bool, *arguments: sympy.Expr) -> Green:
    """With two arguments, u is the origin."""
    sites = coordinates(arguments, 2, 4)
    return Green(name, (0, 0, *sites)[-4:], "plane", derivative)


def _in_geometry(name: str, geometry: str, derivative: bool, *arguments: sympy.Expr) -> Green:
    return Green(name, coordinates(arguments, 4 + derivative), geometry, derivative)


_HALF_PLANES = {"op": "uhp-open", "cl": "uhp-closed", "dop": "duhp-open", "dcl": "duhp-closed"}

NAMES = {"G00": G00}
FUNCTIONS = {
    "G": partial(_on_plane, "G", False),
    "Gp": partial(_on_plane, "Gp", True),
    "Gpup": partial(_in_geometry, "Gpup", "plane", True),
    **{f"G{end}": partial(_in_geometry, f"G{end}", name, False) for end, name in _HALF_PLANES.items()},
    **{f"Gp{end}": partial(_in_geometry, f"Gp{end}", name, True) for end, name in _HALF_PLANES.items()},
}
