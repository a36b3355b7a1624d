"""G and G′ on a strip, in balls, as finite sums over the standing waves across it."""

from functools import lru_cache

from flint import acb, arb, arb_mat, ctx, fmpq

from lattice.geometry import Geometry, Site, Strip
from lattice.green.boundary import Profile
from lattice.green.shared import MAX_SHARED_BITS
from lattice.green.zipper import DOWN, Zipper
from lattice.rings import Balls, Ring

#: Of so many successive columns the middle two are summed. Harmonicity gives the rest, at 4 bits a step.
_BLOCK = 8


class GreenOnStrip:
    """A supplier for the precision in force. Its zippers run across the strip, to either wall.

    With θ = πk/(width + 1), the wave sin θy falls by a factor λ for each step along the strip, where
    λ + 1/λ = 4 − 2 cos θ. A unit source in the row v gives it the size 2 sin θv/((width + 1)(1/λ − λ)).
    So G is g(y − v) − g(y + v), where the *column* g sums the waves cos θn at that distance.
    """

    direction = DOWN

    def __init__(self, strip: Strip) -> None:
        assert isinstance(strip.width, int)
        self.geometry: Geometry = strip
        self.ring: Ring = Balls()
        self._span = strip.width + 1
        self._summed = _shared_columns if ctx.prec <= MAX_SHARED_BITS else lru_cache(16)(_summed_columns)
        self._column = lru_cache(maxsize=64)(self._new_column)
        self._profile = lru_cache(maxsize=256)(self._new_profile)

    def value(self, u: Site, v: Site) -> arb:
        if not (0 < u[1] < self._span and 0 < v[1] < self._span):
            return arb(0)
        column = self._column(abs(u[0] - v[0]))
        return column[u[1] - v[1]] - column[u[1] + v[1]]

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> arb:
        if not all(0 < y < self._span for _, y in (u, v, zipper.origin)):
            return arb(0)
        return self._profile(u, zipper).current(self._profile(v, zipper))

    def _new_column(self, distance: int) -> list[arb]:
        """Return g over one period, that far along the strip."""
        offset = distance % _BLOCK - (_BLOCK // 2 - 1)
        if offset in (0, 1):
            half = self._summed(self._span, distance - offset, ctx.prec)[offset]
        else:
            step = 1 if offset < 0 else -1
            beside, beyond = self._column(distance + step), self._column(distance + 2 * step)
            half = [4 * beside[n] - beside[n - 1] - beside[n + 1] - beyond[n] for n in range(self._span + 1)]
        return half + half[-2:0:-1]

    def _new_profile(self, site: Site, zipper: Zipper) -> Profile:
        (x, y), head = site, zipper.origin[1]
        rows = range(1, head + 1) if zipper.direction == DOWN else range(head, self._span)
        columns = (self._column(abs(x - zipper.from_frame((side, 0))[0])) for side in (0, 1))
        return Profile(*(arb_mat(1, len(rows), [g[m - y] - g[m + y] for m in rows]) for g in columns))


def _summed_columns(span: int, distance: int, bits: int) -> tuple[list[arb], list[arb]]:
    """Return g(0) to g(span) at that distance and at the next, as the two parts of one Fourier transform."""
    waves = [acb(1, decay) * (size * decay**distance) for size, decay in _waves(span, bits)]
    sums = acb.dft([acb(0), *waves, acb(0), *waves[::-1]])[: span + 1]
    return [total.real for total in sums], [total.imag for total in sums]


_shared_columns = lru_cache(maxsize=512)(_summed_columns)


@lru_cache(maxsize=4)
def _waves(span: int, bits: int) -> list[tuple[arb, arb]]:
    """Return the size of each exp(±iθn) in g, and its λ."""
    sines = [arb.sin_pi_fmpq(fmpq(k, 2 * span)) for k in range(1, span)]
    roots = [(1 + sine * sine).sqrt() for sine in sines]
    return [(1 / (8 * span * s * root), (root - s) ** 2) for s, root in zip(sines, roots, strict=True)]
