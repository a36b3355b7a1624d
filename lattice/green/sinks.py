"""G and G′ when some sites are sinks, from those without them. See docs/methods/dissipation.md."""

from dataclasses import dataclass
from functools import lru_cache

from lattice.geometry.graphs import Geometry, Site
from lattice.green.images import Green
from lattice.green.zipper import Zipper
from lattice.numbers.rings import Number

_KEPT = 20_000


@dataclass(frozen=True)
class EndedZipper:
    """A zipper from a site to the sink: one from the site to infinity, less one from the sink to infinity.

    The second may cut between the site's neighbours. It is moved off them by a gauge transformation.
    """

    first: Zipper
    second: Zipper
    site: Site
    neighbours: tuple[Site, ...]

    @staticmethod
    def of(zipper: Zipper, site: Site, geometry: Geometry) -> "EndedZipper":
        (sink,) = geometry.sinks
        second = geometry.zipper_at(sink) or Zipper.beside(sink, zipper.direction)
        return EndedZipper(zipper, second, site, (*geometry.neighbours(site),))

    def gauge(self, site: Site) -> int:
        return self.second.crossing(self.site, site) if site in self.neighbours else 0

    def crossing(self, start: Site, end: Site) -> int:
        moved = self.gauge(end) - self.gauge(start)
        return self.first.crossing(start, end) - self.second.crossing(start, end) + moved


class RootedGreen:
    """The sink is the site ``root``, in place of infinity.

    ``free`` supplies the geometry without it for G₀₀ = 0, and ``raised`` for G₀₀ = 1.
    """

    def __init__(self, free: Green, raised: Green, root: Site) -> None:
        self.geometry, self.ring, self.direction = free.geometry.with_sinks(root), free.ring, free.direction
        self._root, self._raised = root, raised
        self._value, self._derivative = (lru_cache(_KEPT)(f) for f in (free.value, free.derivative))
        self._flux = lru_cache(_KEPT)(self._new_flux)

    def value(self, u: Site, v: Site) -> Number:
        if self._root in (u, v):
            return self.ring.rational(0)
        return self._value(u, v) - self._value(v, self._root) + self._level(u)

    def derivative(self, u: Site, v: Site, zipper: EndedZipper) -> Number:
        if self._root in (u, v):
            return self.ring.rational(0)
        moved = self.value(u, v) * (zipper.gauge(u) - zipper.gauge(v))
        return self._current(u, v, zipper.first) - self._current(u, v, zipper.second) + moved

    def _level(self, u: Site) -> Number:
        """Return G(u, ∞). Apart from this constant, G is the potential of a dipole at u and the root."""
        return self._value(self._root, self._root) - self._value(u, self._root)

    def _current(self, u: Site, v: Site, zipper: Zipper) -> Number:
        """Return the sum (A.4), which is bilinear in the two potentials."""
        derivative, root = self._derivative, self._root
        dipoles = derivative(u, v, zipper) - derivative(u, root, zipper) + derivative(v, root, zipper)
        return dipoles + self._level(v) * self._flux(u, zipper) - self._level(u) * self._flux(v, zipper)

    def _new_flux(self, u: Site, zipper: Zipper) -> Number:
        """Return the dipole's flux through the zipper: what G′(u, root) gains when 1 is added to G."""
        gain = self._raised.derivative(u, self._root, zipper) - self._derivative(u, self._root, zipper)
        return gain / self.ring.rational(len(self.geometry.images(u)))


class PinnedGreen:
    """G with one more site as a sink. ``value`` is G times ``denominator``, which avoids fractions.

    This is one step of Bareiss's elimination. There is no G′: the sink now touches two faces, and a zipper
    can end on only one.
    """

    def __init__(self, inner: Green, sink: Site) -> None:
        self.geometry = inner.geometry.with_sinks(*inner.geometry.sinks, sink)
        self.ring, self.direction = inner.ring, inner.direction
        self._inner, self._sink = lru_cache(_KEPT)(inner.value), sink
        self._previous = denominator_of(inner)
        #: The spanning trees with the sinks, over those without the ones that were pinned.
        self.denominator = inner.value(sink, sink)

    def value(self, u: Site, v: Site) -> Number:
        if not (self.geometry.contains(u) and self.geometry.contains(v)):
            return self.ring.rational(0)
        inner, sink = self._inner, self._sink
        return (self.denominator * inner(u, v) - inner(u, sink) * inner(v, sink)) / self._previous

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> Number:
        raise AssertionError("heights above 1 are refused where the sink is on two faces")


def denominator_of(green: Green) -> Number:
    """Return the factor that the supplier's values hold, and so every probability computed from them."""
    return green.denominator if isinstance(green, PinnedGreen) else green.ring.rational(1)
