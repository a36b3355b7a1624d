"""G and G′ on the plane at any distance: exact where sites are near, asymptotic where they are far."""

from functools import cache
from typing import Any

from flint import fmpq

from lattice.geometry.graphs import Geometry, Site, is_concrete, minus
from lattice.green import asymptotics
from lattice.green.asymptotics import Expansion, Scale
from lattice.green.matching import flux_from_corner
from lattice.green.plane import ExactPlane, across_head, head_shift
from lattice.numbers.rings import Number


class FarPlane:
    """A ``Plane`` whose ``scale`` says which offsets are far. The divergent G₀₀ is ``origin``, or else 0."""

    def __init__(self, scale: Scale, origin: Number | None = None) -> None:
        self.ring, self.lattice = scale.ring, scale.lattice
        self.suppliers: dict[Geometry, Any] = {}
        self._scale = scale
        self._origin = origin
        self._exact = ExactPlane(scale.ring, 0 if origin is None else origin, scale.lattice)
        self._expansion = cache(lambda offset, from_head=False: Expansion(scale, offset, from_head))
        table = cache(lambda u, v: asymptotics.zipper_integrals(scale, u, v))
        self._integrals = cache(lambda u, at_v: asymptotics.weighted_integrals(at_v, table(u, at_v.large)))
        self._far_value = cache(self._asymptotic_value)
        self._known_derivative = cache(self._derivative)

    def with_origin(self, origin: fmpq | int) -> "FarPlane":
        return FarPlane(self._scale, self.ring.rational(origin) if origin else None)

    def value(self, offset: Site) -> Number:
        if self._scale.is_near(offset):
            return self._exact.value(offset)
        if self.lattice.has_diagonals:
            x, y = offset
            return self._far_value(max(offset, (y, x), (-x, -y), (-y, -x), key=str))
        # G has the symmetries of the square, so one of the eight offsets serves for all.
        return self._far_value(tuple(sorted((max(axis, -axis, key=str) for axis in offset), key=str)))

    def line(self, row: int, start: int, count: int) -> list[Number]:
        if self._scale.is_near((start, row)):
            return self._exact.line(row, start, count)
        return [self.value((start + step, row)) for step in range(count)]

    def derivative(self, u: Site, v: Site) -> Number:
        return self._known_derivative(u, v)

    def _derivative(self, u: Site, v: Site) -> Number:
        scale = self._scale
        if scale.is_near(v) and not scale.is_near(u):
            return -self.derivative(v, u)
        if not scale.is_near(u):
            if is_concrete(u) and is_concrete(v) and max(u[1], v[1]) < 0 and (u[0] <= 0) != (v[0] <= 0):
                # No series holds across the zipper. Turn it upwards, which sweeps it over one site.
                swept = self.value(minus(v, u)) * (1 if v[0] <= 0 else -1)
                swept += across_head(self, u, v, (0, 0))
                return swept + self.derivative(minus((1, 1), u), minus((1, 1), v))
            at_u, at_v = self._expansion(u, True), self._expansion(v, True)
            result = asymptotics.far_far(scale, at_u, at_v, self._integrals(at_u.large, at_v))
            if self._origin is not None:
                result += self._origin * (self._flux(u) - self._flux(v))
            return scale.truncated(result)
        gap = minus(v, u)
        if scale.is_near(v) or scale.is_near(gap):
            return self._exact.derivative(u, v)
        # With the head moved beside u, G′ is a function of the gap alone.
        result = asymptotics.near_far(scale, self._expansion(gap))
        if self._origin is not None:
            result += self._origin * (self.ring.rational(flux_from_corner(self.lattice)) - self._flux(gap))
        return scale.truncated(result) - head_shift(self, u, v, u)

    def _asymptotic_value(self, offset: Site) -> Number:
        value = self._scale.truncated(asymptotics.green(self._scale, self._expansion(offset)))
        return value if self._origin is None else value + self._origin

    def _flux(self, site: Site) -> Number:
        return asymptotics.zipper_flux(self._scale, self._expansion(site, True))
