"""G and G′ on a strip, in balls, as finite sums over the standing waves across it."""

from functools import lru_cache
from operator import mul

from flint import arb, arb_mat, fmpq

from lattice.geometry import Geometry, Site, Strip
from lattice.green.boundary import Profile
from lattice.green.zipper import DOWN, Zipper
from lattice.rings import Balls, Ring


class GreenOnStrip:
    """A supplier for the precision in force. Its zippers run across the strip, to either wall.

    With θ = πk/(width + 1), the wave sin θy falls by a factor λ for each step along the strip, where
    λ + 1/λ = 4 − 2 cos θ. A unit source in the row v gives it the size 2 sin θv/((width + 1)(1/λ − λ)).
    """

    direction = DOWN

    def __init__(self, strip: Strip) -> None:
        assert isinstance(strip.width, int)
        self.geometry: Geometry = strip
        self.ring: Ring = Balls()
        span = strip.width + 1
        self._waves = range(1, span)
        self._sines = [arb.sin_pi_fmpq(fmpq(n, span)) for n in range(2 * span)]
        half_sines = [arb.sin_pi_fmpq(fmpq(k, 2 * span)) for k in self._waves]
        roots = [(1 + sine * sine).sqrt() for sine in half_sines]
        self._decays = [(root - sine) ** 2 for sine, root in zip(half_sines, roots, strict=True)]
        self._sizes = [1 / (2 * span * sine * root) for sine, root in zip(half_sines, roots, strict=True)]
        self._amplitudes = lru_cache(maxsize=1024)(self._new_amplitudes)
        self._damped = lru_cache(maxsize=64)(self._new_damped)
        self._shapes = lru_cache(maxsize=64)(self._new_shapes)
        self._profile = lru_cache(maxsize=256)(self._new_profile)

    def value(self, u: Site, v: Site) -> arb:
        return (self._amplitudes(u[1], abs(u[0] - v[0])) * self._shapes(range(v[1], v[1] + 1)))[0, 0]

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> arb:
        if not self.geometry.contains(zipper.origin):
            return arb(0)
        return self._profile(u, zipper).current(self._profile(v, zipper))

    def _new_amplitudes(self, y: int, distance: int) -> arb_mat:
        """Return the size of each wave, that far along the strip from a source."""
        return arb_mat([list(map(mul, self._shapes(range(y, y + 1)).entries(), self._damped(distance)))])

    def _new_damped(self, distance: int) -> list[arb]:
        return [size * decay**distance for size, decay in zip(self._sizes, self._decays, strict=True)]

    def _new_shapes(self, rows: range) -> arb_mat:
        sines, period = self._sines, len(self._sines)
        return arb_mat([[sines[k * y % period] for y in rows] for k in self._waves])

    def _new_profile(self, site: Site, zipper: Zipper) -> Profile:
        head = zipper.origin[1]
        shapes = self._shapes(
            range(1, head + 1) if zipper.direction == DOWN else range(head, self._waves.stop)
        )
        columns = (zipper.from_frame((side, 0))[0] for side in (0, 1))
        return Profile(*(self._amplitudes(site[1], abs(site[0] - x)) * shapes for x in columns))
