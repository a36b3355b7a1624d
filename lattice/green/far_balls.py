"""The asymptotic formulas summed as numbers, for distances past the reach of exact values."""

from math import log2, sqrt

from flint import acb, arb

from lattice.geometry.graphs import Site
from lattice.geometry.lattices import SQUARE, Lattice
from lattice.green.asymptotics import FarPoint
from lattice.green.matching import DIGAMMA_AT, diagonal_step_squared
from lattice.green.rhombi import NORTH, Planar, norm, planar, ratio, turns_to_north
from lattice.numbers.rings import Balls, Number, Ring

#: The term of order n is below n!/(DECAY r)^n: the fastest growing part is (3m)!/(m! 24^m r^2m), at n = 2m.
#: On the triangular lattice it is (5m)!/(m! 720^m r^4m), at n = 4m, which is smaller.
DECAY = 1.75

#: Partial fractions in two sites that are close to each other cancel about 2.5 times the bits wanted.
WORKING_PRECISION_FACTOR = 4


class BallScale:
    """Sums each series until its terms fall below 2^−bits, and takes that as its error: an estimate."""

    def __init__(self, bits: int, lattice: Lattice = SQUARE) -> None:
        self.lattice = lattice
        self._root = arb(lattice.radicand).sqrt()
        self.ring: Ring = Balls()
        self.one = self.marker = acb(1)
        self.i = acb(0, self._root)
        self.inverse_pi = self._root / acb.pi()
        self._bits = bits
        self._radius = max(64, bits * 3 // 4)
        constant = -arb(DIGAMMA_AT).digamma() - arb(diagonal_step_squared(lattice)).log() / 2
        self._log_of_north = acb(constant, 2 * arb.pi() * turns_to_north(lattice))

    def imaginary(self, number: Number) -> Number:
        return number.imag / self._root

    def is_near(self, offset: Site) -> bool:
        return max(map(abs, offset)) <= self._radius

    def split(self, offset: Site) -> tuple[Site, Site]:
        return offset, (0, 0)

    def point(self, large: Site) -> FarPoint:
        z = self._complex(planar(self.lattice, large))
        turned = self._ratio(large, NORTH)  # its principal cut is the zipper
        return FarPoint(1 / z, z, turned.log() + self._log_of_north)

    def derivatives(self, large: Site) -> int:
        order, size, distance = 0, 0.0, sqrt(norm(self.lattice, planar(self.lattice, large)))
        while size > -self._bits - 8:
            order += 1
            size += log2(order / (DECAY * distance))
        return 3 * order // 2 + 1

    def dilogarithm(self, u: Site, v: Site) -> Number:
        gap = self.point((u[0] - v[0], u[1] - v[1])).log.real
        total = gap * (self.point(u).log - self.point(v).log).imag
        if u[0] * v[1] != u[1] * v[0]:  # D vanishes on the real line, where its two terms have cuts
            w = self._ratio(u, v)
            total += w.polylog(2).imag + (1 - w).arg() * abs(w).log()
        return total / self._root

    def truncated(self, number: Number) -> Number:
        return number + arb(0, (1, -self._bits))

    def _complex(self, z: Planar) -> acb:
        return acb(z[0], self._root * z[1])

    def _ratio(self, u: Site, v: Site) -> acb:
        return self._complex(ratio(self.lattice, planar(self.lattice, u), planar(self.lattice, v)))
