"""G and G′ in any infinite geometry, from those of the plane by the method of images (appendix A.2)."""

from typing import Protocol

from lattice.geometry import Geometry, Site, minus
from lattice.green.plane import Plane
from lattice.green.zipper import Zipper
from lattice.rings import Number, Ring


class Green(Protocol):
    """A supplier of G and G′ in a geometry. Both vanish at the sink, which is any site outside."""

    geometry: Geometry
    ring: Ring

    def value(self, u: Site, v: Site) -> Number: ...

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number: ...


class GreenByImages:
    """Sums over images. The zipper must not run into the boundary: upwards always serves."""

    def __init__(self, geometry: Geometry, plane: Plane) -> None:
        self.geometry = geometry
        self.ring = plane.ring
        self._plane = plane

    def value(self, u: Site, v: Site) -> Number:
        terms = (sign * self._plane.value(minus(image, u)) for sign, image in self._sources(v))
        return sum(terms if self.geometry.contains(u) else (), self.ring.rational(0))

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        # (A.4) is bilinear in G, so each image of u meets each image of v.
        terms = (
            u_sign * v_sign * self._plane.derivative(zipper.to_frame(u_image), zipper.to_frame(v_image))
            for u_sign, u_image in self._sources(u)
            for v_sign, v_image in self._sources(v)
        )
        return sum(terms, self.ring.rational(0))

    def _sources(self, site: Site) -> list[tuple[int, Site]]:
        return self.geometry.images(site) if self.geometry.contains(site) else []
