"""The kinds of number that the one formula runs on. The third, series, is in ``lattice.series``."""

from dataclasses import dataclass
from typing import Any, Protocol

from flint import arb, ctx, fmpq, fmpq_mpoly_ctx, fmpq_poly, fmpz

from lattice.geometry.lattices import Lattice

#: An element of a ring: it has + - *, exact division, and products with integers and rationals.
Number = Any


@dataclass(frozen=True)
class KernelRow:
    """A row of the potential kernel.

    Entry x is the pair (A, B) with a(x, y) = A/degree + B √radicand/(denominator π).
    """

    entries: list[tuple[fmpz, fmpz]]
    denominator: fmpz
    lattice: Lattice


class Ring(Protocol):
    def rational(self, value: fmpq | int) -> Number: ...

    def row(self, row: KernelRow) -> list[Number]:
        """Return the exact values of the potential kernel as elements."""

    def can_divide_by(self, number: Number) -> bool: ...


class PiPolynomials:
    """Polynomials in 1/π, or in the lattice's √radicand/π, with rational coefficients."""

    def rational(self, value: fmpq | int) -> Number:
        return fmpq_poly([value])

    def row(self, row: KernelRow) -> list[Number]:
        degree = row.lattice.degree
        return [
            fmpq_poly([a * row.denominator, degree * b], degree * row.denominator) for a, b in row.entries
        ]

    def can_divide_by(self, number: Number) -> bool:
        return not number.is_zero()


class Polynomials:
    """Polynomials in √radicand/π, which is the first generator, and in further named generators."""

    def __init__(self, *names: str) -> None:
        self.context = fmpq_mpoly_ctx.get(("p", *names), "lex")
        self.generators = dict(zip(("p", *names), self.context.gens(), strict=True))

    def rational(self, value: fmpq | int) -> Number:
        return self.context.constant(value)

    def row(self, row: KernelRow) -> list[Number]:
        unit, degree = self.generators["p"] / row.denominator, row.lattice.degree
        return [unit * b + fmpq(a, degree) for a, b in row.entries]

    def can_divide_by(self, number: Number) -> bool:
        return not number.is_zero()


class Balls:
    """Real intervals, at the precision in force."""

    def rational(self, value: fmpq | int) -> Number:
        return arb(value)

    def row(self, row: KernelRow) -> list[Number]:
        # The two terms are huge and cancel.
        with ctx.extraprec(max(a.bit_length() for a, _ in row.entries)):
            degree = arb(row.lattice.degree)
            unit = degree * arb(row.lattice.radicand).sqrt() / (arb.pi() * row.denominator)
            values = [unit * b + a for a, b in row.entries]
        return [value / degree for value in values]

    def can_divide_by(self, number: Number) -> bool:
        return not number.contains(0)
