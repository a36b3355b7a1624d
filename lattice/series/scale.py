"""The ring of asymptotic series, and the far points in it.

Each independent separation k brings the generators ``rho{k}`` = 1/r, ``log{k}`` = log r + γ + a constant
and, if its direction varies, ``cos{k}`` and ``sin{k}``. G′ between two far sites also holds positive powers
of r. To keep exponents natural, the term of order n is stored times the nth power of the product of all rho.
So that all coefficients are rational, ``i`` is √−radicand and ``sin{k}`` is the sine over √radicand.
"""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cache
from math import prod

from flint import fmpq, fmpz

from lattice.geometry.graphs import Site, is_concrete
from lattice.geometry.lattices import SQUARE, Lattice
from lattice.green.asymptotics import FarPoint
from lattice.green.rhombi import norm
from lattice.numbers.rings import KernelRow, Polynomials, Ring
from lattice.series.lazy import IMAGINARY, LazySeries, Term
from lattice.series.separations import Multiple, as_multiple, find_bases, has_angle, large_part
from sandpile_lcft.linear import constant_part, slopes_of

#: A further generator whose name starts so is a sign: its square is 1.
PARITY = "parity_"


class SeriesScale:
    """Series through ``order`` in the given separations, with room for further real generators.

    Angles and dilogarithms are left out: the angle of a group of sites is a gauge transformation, and the
    dilogarithm is constant on it, so neither enters a probability.
    """

    def __init__(
        self, separations: Sequence[Site], order: int, further: Sequence[str] = (), lattice: Lattice = SQUARE
    ) -> None:
        self.order, self.lattice, self.separations = order, lattice.periods, separations
        #: In a separation, a symbol stands for this part of itself, less 1 if it is odd.
        self._part, self._odd = fmpq(1, lattice.kinds), frozenset[str]()
        self.bases = find_bases(separations, self.lattice)
        norms = [(m.basis, self._norm(m)) for m in map(self.multiple, separations)]
        #: For each basis, the square of the multiple of it whose logarithm is the generator.
        self.log_norms = [min(size for own, size in norms if own == basis) for basis in self.bases]
        ratios = [size / self.log_norms[self.bases.index(basis)] for basis, size in norms]
        self.primes = sorted({prime for ratio in ratios for prime in _prime_powers(ratio)})
        angled = [k for k, basis in enumerate(self.bases) if has_angle(basis)]
        self._polynomials = Polynomials(
            "i",
            *(f"{name}{k}" for name in ("rho", "log") for k in range(len(self.bases))),
            *(f"{name}{k}" for k in angled for name in ("sin", "cos")),
            *(f"prime{prime}" for prime in self.primes),
            *further,
        )
        self.context = self._polynomials.context
        generators = self._generators = self._polynomials.generators
        relations = {"i": generators["i"] ** 2 + lattice.radicand}
        for sin, cos in ((f"sin{k}", f"cos{k}") for k in angled):
            relations[sin] = lattice.radicand * generators[sin] ** 2 + generators[cos] ** 2 - 1
        relations |= {name: generators[name] ** 2 - 1 for name in further if name.startswith(PARITY)}
        self._relations = [(self.context.variable_to_index(name), relations[name]) for name in relations]
        self.zero = self.context.constant(0)
        self._rhos = prod((generators[f"rho{k}"] for k in range(len(self.bases))), start=self.zero + 1)

        self.ring: Ring = self
        self.one, self.i, self.inverse_pi = self.rational(1), self.generator("i"), self.generator("p")
        self.marker = self._monomial(self._rhos, 1)
        self.point = cache(self._point)

    def with_odd(self, symbols: frozenset[str]) -> "SeriesScale":
        """Return the same ring, for offsets that are written with each of these symbols lowered by 1."""
        scale = copy(self)
        scale._odd = symbols
        return scale

    def multiple(self, large: Site) -> Multiple:
        whole = as_multiple(large, self.bases, self.lattice)
        return replace(whole, real=whole.real * self._part, imaginary=whole.imaginary * self._part)

    def rational(self, value: fmpq | int) -> LazySeries:
        return self._monomial(self.context.constant(value))

    def generator(self, name: str) -> LazySeries:
        return self._monomial(self._generators[name])

    def row(self, row: KernelRow) -> list[LazySeries]:
        return [self._monomial(value) for value in self._polynomials.row(row)]

    def can_divide_by(self, number: LazySeries) -> bool:
        return not number.term(0).is_zero()

    def imaginary(self, number: LazySeries) -> LazySeries:
        return number.imag

    def is_near(self, offset: Site) -> bool:
        return is_concrete(offset)

    def split(self, offset: Site) -> tuple[Site, Site]:
        x, y = (
            constant_part(a) - self._part * sum(slopes_of(a).get(s, 0) for s in self._odd) for a in offset
        )
        return large_part(offset), (x, y)

    def derivatives(self, large: Site) -> int:
        degree = self.lattice.degree  # degree − 1 derivatives make degree − 2 orders at least
        return max((degree - 1) * self.order // (degree - 2), 1)

    def angle(self, large: Site) -> LazySeries:
        return self.rational(0)

    def dilogarithm(self, u: Site, v: Site) -> LazySeries:
        return self.rational(0)

    def truncated(self, number: LazySeries) -> LazySeries:
        return number

    def _norm(self, multiple: Multiple) -> fmpq:
        return norm(self.lattice, (multiple.real, multiple.imaginary))

    def _point(self, large: Site) -> FarPoint:
        multiple = self.multiple(large)
        k, generators = self.bases.index(multiple.basis), self._generators
        i, rho = generators["i"], generators[f"rho{k}"]
        z_over_r = multiple.real + i * multiple.imaginary
        if has_angle(multiple.basis):
            z_over_r *= generators[f"cos{k}"] + i * generators[f"sin{k}"] * (-1) ** multiple.conjugated
        z_over_r = self.reduce(z_over_r, IMAGINARY)
        conjugate = 2 * z_over_r.subs({"i": 0}) - z_over_r
        powers = _prime_powers(self._norm(multiple) / self.log_norms[k])
        log = generators[f"log{k}"] + sum(generators[f"prime{p}"] * fmpq(n, 2) for p, n in powers.items())
        return FarPoint(
            inverse=self._monomial(conjugate * rho / self._norm(multiple)),
            marked=self._monomial(z_over_r * (self._rhos / rho), 1),
            log=self._monomial(log) + self.i * self.angle(large),
        )

    def _monomial(self, term: Term, order: int = 0) -> LazySeries:
        return LazySeries.monomial(self, term, order)

    def roots_in(self, term: Term) -> int:
        if term.is_constant():
            return 0
        degrees = term.degrees()
        return sum(1 << bit for bit, (index, _) in enumerate(self._relations) if degrees[index] > 0)

    def reduce(self, term: Term, roots: int) -> Term:
        if roots and term:
            degrees = term.degrees()
            for bit, (index, relation) in enumerate(self._relations):
                if roots >> bit & 1 and degrees[index] > 1:
                    term %= relation
        return term


def _prime_powers(number: fmpq) -> dict[int, int]:
    return {
        int(prime): sign * power
        for sign, part in ((1, number.p), (-1, number.q))
        for prime, power in fmpz(part).factor()
    }
