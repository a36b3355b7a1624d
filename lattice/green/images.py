"""G and G′ in any infinite geometry, from those of the plane by the method of images (appendix A.2)."""

from functools import lru_cache
from typing import Any, Protocol

from lattice.geometry.graphs import Geometry, Site, minus
from lattice.green.plane import Plane
from lattice.green.zipper import UP, Zipper
from lattice.numbers.rings import Number, Ring


class Green(Protocol):
    """A supplier of G and G′ in a geometry. Both vanish at the sink, which is any site outside."""

    geometry: Geometry
    ring: Ring
    #: The direction of the zipper that it serves best.
    direction: int

    def value(self, u: Site, v: Site) -> Number: ...

    def derivative(self, u: Site, v: Site, zipper: Any) -> Number:
        """The zipper is a ``Zipper``, or an ``EndedZipper`` if the sink is a site."""


class GreenByImages:
    """Sums over images. The zipper must not run into the boundary: upwards always serves."""

    direction = UP
    #: Its G is so many times that of the plane that it is given.
    resistance = 1

    def __init__(self, geometry: Geometry, plane: Plane) -> None:
        self.geometry = geometry
        self.ring = plane.ring
        self._plane = plane
        self._zero = plane.ring.rational(0)
        self._sources = sources = lru_cache(maxsize=1024)(
            lambda site: geometry.images(site) if geometry.contains(site) else []
        )
        self._in_frame = lru_cache(maxsize=256)(
            lambda site, zipper: [(sign, zipper.to_frame(image)) for sign, image in sources(site)]
        )

    def value(self, u: Site, v: Site) -> Number:
        total = self._zero
        for sign, image in self._sources(v) if self._sources(u) else ():
            term = self._free_value(u, image)
            total = total + term if sign > 0 else total - term
        return total

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        # (A.4) is bilinear in G, so each image of u meets each image of v.
        total = self._zero
        for u_sign, u_image in self._in_frame(u, zipper):
            for v_sign, v_image in self._in_frame(v, zipper):
                term = self._free_derivative(u_image, v_image, zipper)
                total = total + term if u_sign == v_sign else total - term
        return total

    def _free_value(self, u: Site, v: Site) -> Number:
        """Return G on the whole lattice."""
        return self._plane.value(minus(v, u))

    def _free_derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        """Return G′ on the whole lattice, for sites in the zipper's frame."""
        return self._plane.derivative(u, v)
