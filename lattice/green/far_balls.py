"""The asymptotic formulas summed as numbers, for distances past the reach of exact values."""

from math import hypot, log2

from flint import acb, arb

from lattice.geometry import Site
from lattice.green.asymptotics import FarPoint
from lattice.green.matching import DIAGONAL_STEP_SQUARED, DIGAMMA_AT
from lattice.rings import Balls, Number, Ring

#: The term of order n is below n!/(DECAY r)^n: the fastest growing part is (3m)!/(m! 24^m r^2m), at n = 2m.
DECAY = 1.75

#: Partial fractions in two sites that are close to each other cancel about 2.5 times the bits wanted.
WORKING_PRECISION_FACTOR = 4


class BallScale:
    """Sums each series until its terms fall below 2^−bits, and takes that as its error: an estimate."""

    def __init__(self, bits: int) -> None:
        self.ring: Ring = Balls()
        self.one = self.marker = acb(1)
        self.i = acb(0, 1)
        self.inverse_pi = 1 / acb.pi()
        self._bits = bits
        self._radius = max(64, bits * 3 // 4)
        self._log_constant = -arb(DIGAMMA_AT).digamma() - arb(DIAGONAL_STEP_SQUARED).log() / 2

    def is_near(self, offset: Site) -> bool:
        return max(map(abs, offset)) <= self._radius

    def split(self, offset: Site) -> tuple[Site, Site]:
        return offset, (0, 0)

    def point(self, large: Site) -> FarPoint:
        z = acb(*large)
        turned = acb(large[1], -large[0])  # z/i, whose principal cut is the zipper
        return FarPoint(1 / z, z, turned.log() + acb(self._log_constant, arb.pi() / 2))

    def derivatives(self, large: Site) -> int:
        order, size = 0, 0.0
        while size > -self._bits - 8:
            order += 1
            size += log2(order / (DECAY * hypot(*large)))
        return 3 * order // 2 + 1

    def dilogarithm(self, u: Site, v: Site) -> Number:
        gap = self.point((u[0] - v[0], u[1] - v[1])).log.real
        total = gap * (self.point(u).log - self.point(v).log).imag
        if u[0] * v[1] != u[1] * v[0]:  # D vanishes on the real line, where its two terms have cuts
            ratio = acb(*u) / acb(*v)
            total += ratio.polylog(2).imag + (1 - ratio).arg() * abs(ratio).log()
        return total

    def truncated(self, number: Number) -> Number:
        return number + arb(0, (1, -self._bits))
