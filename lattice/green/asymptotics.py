"""G and G′ far from their sources, to any order, in any ring. docs/methods/lattice.md derives the formulas.

A harmonic function of z = x + iy is a superposition of exp(λz) and its conjugates. On the lattice each
is replaced by the discrete exponential exp Σ λ^j z_j / (j 4^m), over j = 2m + 1, where z_j sums the jth
powers of the sides of rhombi along a path to z. On the square lattice 2^m z_j runs through z, −z̄, −z, z̄.
With λ = ∂/∂z, that turns a continuum function into the asymptotic series of its lattice form.
"""

from dataclasses import dataclass
from functools import cache
from math import factorial
from typing import Protocol

from flint import fmpq

from lattice.geometry.graphs import Site
from lattice.geometry.lattices import Lattice
from lattice.green.matching import ratio_on_diagonal
from lattice.green.rhombi import diagonal, head_centre, planar, power_sum, side_squared, turns_to_north
from lattice.numbers.rings import Number, Ring


@dataclass(frozen=True, eq=False)
class FarPoint:
    """A large complex number z."""

    inverse: Number
    #: z times the marker of one order.
    marked: Number
    #: log z + γ + log √8, or the lattice's own constant. Its cut is along the zipper.
    log: Number


class Scale(Protocol):
    """What "far" means, and the complex numbers in which far things are written."""

    ring: Ring
    #: The square or the triangular one.
    lattice: Lattice
    one: Number
    #: √−radicand and √radicand/π, in which all coefficients are rational.
    i: Number
    inverse_pi: Number
    #: Marks one order in the inverse distance; 1 for plain numbers.
    marker: Number

    def imaginary(self, number: Number) -> Number:
        """Return the coefficient of ``i``."""

    def is_near(self, offset: Site) -> bool: ...

    def split(self, offset: Site) -> tuple[Site, Site]:
        """Return the large part of the offset, and the rest."""

    def point(self, large: Site) -> FarPoint: ...

    def derivatives(self, large: Site) -> int:
        """Return the number of derivatives to keep there."""

    def dilogarithm(self, u: Site, v: Site) -> Number:
        """Return log|u − v| arg(u/v) + D(u/v), over √radicand. D is Bloch and Wigner's, log a FarPoint's."""

    def truncated(self, number: Number) -> Number:
        """Return the real number with the error of the terms left out."""


class Expansion:
    """Turns a function of the continuum into its lattice form, near one large offset.

    The offset is measured from a site, or from the centre of the zipper's head.
    """

    def __init__(self, scale: Scale, offset: Site, from_head: bool = False) -> None:
        lattice = scale.lattice
        self.large, rest = scale.split(offset)
        self.point = point = scale.point(self.large)
        count = scale.derivatives(self.large)
        (x, y), (head_x, head_y) = planar(lattice, rest), head_centre(lattice) if from_head else (0, 0)
        small = (scale.one * (x - head_x) + scale.i * (y - head_y)) * scale.marker

        # j times the coefficient of λ^j in the exponent, less λz itself
        exponent = {1: small}
        powers = scale.marker
        for m in range(1, (count + 1) // 2):
            j = 2 * m + 1
            if factor := power_sum(lattice, j):
                z_j = powers * (point.marked + scale.marker * small)
                z_j = (z_j if j % lattice.degree == 1 else z_j.conjugate()) * factor
            else:  # only the side from the head's centre is left, which is imaginary
                z_j = (
                    powers * scale.marker * scale.marker * scale.i * (-head_y * (-side_squared(lattice)) ** m)
                )
            exponent[j] = z_j * fmpq(1, 4**m)
            powers = powers * scale.marker * scale.marker
        #: The weight of each derivative.
        self.weights = [scale.one]
        for k in range(1, count + 1):
            terms = (exponent[j] * self.weights[k - j] for j in range(1, k + 1, 2))
            self.weights.append(sum(terms) * fmpq(1, k))
        #: The derivatives of the logarithm.
        self.logs = [point.log, point.inverse]
        for k in range(1, count):
            self.logs.append(self.logs[k] * point.inverse * -k)
        self.log = cache(self._log)
        self.conjugate_log = cache(lambda derivative: self.log(derivative).conjugate())

    def _log(self, derivative: int) -> Number:
        """Return the lattice form of that derivative of the logarithm."""
        return sum(weight * log for weight, log in zip(self.weights, self.logs[derivative:], strict=False))

    def log_squared(self) -> Number:
        """Return the lattice form of half the square of the logarithm."""
        log, harmonic = self.point.log, fmpq(0)
        total = log * log * fmpq(1, 2) + log * (self.log(0) - log)
        for k in range(2, len(self.weights)):
            harmonic += fmpq(1, k - 1)
            total -= self.weights[k] * self.logs[k] * harmonic
        return total


def green(scale: Scale, at: Expansion) -> Number:
    """Return G − G₀₀."""
    return at.log(0).real * scale.inverse_pi.real * fmpq(-1, 2 * scale.lattice.radicand)


def zipper_flux(scale: Scale, from_head: Expansion) -> Number:
    """Return η, where G′(u, v) holds G₀₀ (η(u) − η(v)). It is the angle under which the zipper is seen."""
    turns = scale.inverse_pi * scale.imaginary(from_head.log(0)) * fmpq(1, 2)
    return (scale.one * turns_to_north(scale.lattice) - turns).real


def near_far(scale: Scale, at: Expansion) -> Number:
    """Return G′(0, v) for G₀₀ = 0. Going round the head adds G to it (A.7), so it is G (θ/2π + c) far out.

    The constant c is fixed on the diagonal through the head.
    """
    lattice, inverse_pi = scale.lattice, scale.inverse_pi.real
    winding = scale.imaginary(at.log_squared()) * inverse_pi * inverse_pi * fmpq(-1, 4 * lattice.radicand)
    return winding + green(scale, at) * (ratio_on_diagonal(lattice) - diagonal(lattice)[1])


def far_far(scale: Scale, u: Expansion, v: Expansion, integrals: list[Number]) -> Number:
    """Return G′(u, v) for G₀₀ = 0, both sites being far from the head and measured from its centre."""
    log_u, log_v, plain_u, plain_v = u.log(0), v.log(0), u.point.log, v.point.log
    count = len(integrals) - 1
    # Both factors of (A.4) holomorphic: the sum along the zipper is exactly the continuum's integral.
    total = (log_u - plain_u) * log_v - plain_u * (log_v - plain_v)
    total += sum(weight * integral for weight, integral in zip(u.weights, integrals, strict=False))
    # One holomorphic and one not: the integral times (4 − λμ s²)/(4 + λμ s²), s being a rhombus's side.
    total += log_u * v.conjugate_log(0) - plain_u * plain_v.conjugate()
    factor = 2 * scale.one
    for j in range(1, count // 2 + 1):
        factor = factor * scale.marker * scale.marker * (-side_squared(scale.lattice) / 4)
        total += factor * (u.log(j) * v.conjugate_log(j))
    imaginary = scale.imaginary(total)
    if u.large != v.large:
        imaginary += 2 * scale.dilogarithm(u.large, v.large)
    return imaginary * (scale.inverse_pi * scale.inverse_pi).real * fmpq(1, 8 * scale.lattice.radicand)


def weighted_integrals(v: Expansion, table: list[list[Number]]) -> list[Number]:
    """Return what multiplies each weight of u in ``far_far``. It serves all the sites that are near u."""
    count = len(table) - 1
    right = [v.weights[b] * ((-1) ** b * factorial(b)) for b in range(count + 1)]
    factors = [sum(right[b] * table[1][b] * fmpq(2, b) for b in range(1, count + 1))]
    for a in range(1, count + 1):
        inner = sum(right[b] * table[a][b + 1] for b in range(count - a + 1))
        factors.append(inner * (2 * (-1) ** (a - 1) * factorial(a - 1)))
    return factors


def zipper_integrals(scale: Scale, u: Site, v: Site) -> list[list[Number]]:
    """Return the table of ∫ dt (u + t)^−m (v + t)^−n from 0 to infinity, as far as ``far_far`` needs it."""
    count = min(scale.derivatives(u), scale.derivatives(v))

    def single(point: FarPoint) -> list[Number]:
        values, power = [None, -point.log], scale.one  # the divergence of the logarithm cancels below
        for m in range(1, count + 1):
            power = power * point.inverse
            values.append(power * fmpq(1, m))
        return values

    of_u = single(scale.point(u))
    if u == v:
        return [of_u[m:] for m in range(count + 1)]
    inverse_gap = scale.point((u[0] - v[0], u[1] - v[1])).inverse
    table = [single(scale.point(v))]
    for m in range(1, count + 1):
        row = [of_u[m]]
        for n in range(1, count + 2 - m):
            row.append((table[m - 1][n] - row[n - 1]) * inverse_gap)
        table.append(row)
    return table
