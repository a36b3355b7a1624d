"""A polynomial over a factored denominator that holds no roots: zero exactly when its numerator is."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import reduce

import sympy
from flint import fmpq, fmpq_mpoly

from sandpile_lcft.errors import UndecidedError
from verification.formulas.algebra.ring import Ring, rational

_MAX_EXPONENT = 10_000


@dataclass(frozen=True, eq=False)
class Quotient:
    ring: Ring
    numerator: fmpq_mpoly
    # Keys of ring.divisors, with their powers. Kept factored, a common denominator needs no gcd.
    denominator: Counter[str] = field(default_factory=Counter)

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def over_same(self, numerator: fmpq_mpoly) -> "Quotient":
        return Quotient(self.ring, numerator, self.denominator)

    def __neg__(self) -> "Quotient":
        return self.over_same(-self.numerator)

    def __add__(self, other: "Quotient") -> "Quotient":
        if not (self and other):
            return self or other
        if dict.__eq__(self.denominator, other.denominator):  # far quicker than Counter's arithmetic
            return self.over_same(self.numerator + other.numerator)
        common = self.denominator | other.denominator
        return Quotient(self.ring, self._over(common) + other._over(common), common)

    def __sub__(self, other: "Quotient") -> "Quotient":
        return self + -other

    def __mul__(self, other: "Quotient | int | fmpq") -> "Quotient":
        if not isinstance(other, Quotient):
            return self.over_same(self.numerator * other)
        numerator = self.ring.multiply(self.numerator, other.numerator)
        own, others = self.denominator, other.denominator
        return Quotient(self.ring, numerator, own + others if own and others else own or others)

    def __truediv__(self, other: "Quotient") -> "Quotient":
        return self * other**-1

    def __pow__(self, exponent: int) -> "Quotient":
        if abs(exponent) > _MAX_EXPONENT:
            raise UndecidedError(f"an exponent is past the limit of {_MAX_EXPONENT}")
        if exponent < 0:
            return self._inverse() ** -exponent
        denominator = +Counter({key: n * exponent for key, n in self.denominator.items()})
        return Quotient(self.ring, self.ring.power(self.numerator, exponent), denominator)

    def numerator_over(self, other: "Quotient") -> fmpq_mpoly:
        """Return the numerator over the denominator that this has in common with `other`."""
        return self._over(self.denominator | other.denominator)

    def _over(self, denominator: Counter[str]) -> fmpq_mpoly:
        ring, lacking = self.ring, denominator - self.denominator
        powers = [ring.power(ring.divisors[key], n) for key, n in lacking.items()]
        return ring.multiply(self.numerator, reduce(ring.multiply, powers)) if powers else self.numerator

    def _inverse(self) -> "Quotient":
        if not self:
            raise UndecidedError("the formula divides by zero")
        ring, reduced = self.ring, self.cancelled()
        content, factors = ring.factor(reduced.numerator)
        result = Quotient(ring, Quotient(ring, ring.constant(1 / content))._over(reduced.denominator))
        for factor, n in factors:
            root = ring.last_root(factor)
            if root is None:
                ring.divisors[str(factor)] = factor
                result *= Quotient(ring, ring.constant(1), Counter({str(factor): n}))
            else:
                partner = Quotient(ring, ring.negating(factor, root))
                result *= (partner / (partner * Quotient(ring, factor))) ** n
        return result.cancelled()

    def cancelled(self) -> "Quotient":
        if not self.denominator:
            return self
        numerator, denominator = self.numerator, self.denominator.copy()
        for key in denominator:
            while denominator[key]:
                share, remainder = divmod(numerator, self.ring.divisors[key])
                if not remainder.is_zero():
                    break
                numerator = share
                denominator[key] -= 1
        return Quotient(self.ring, numerator, +denominator)

    def divided(self) -> tuple["Quotient", "Quotient"]:
        """Return the polynomial part, and what remains over the denominator."""
        whole, rest = divmod(
            self.numerator, Quotient(self.ring, self.ring.constant(1))._over(self.denominator)
        )
        return Quotient(self.ring, whole), self.over_same(rest)

    def factored(self) -> tuple[fmpq, list[tuple[fmpq_mpoly, int]]]:
        """Return the content and the factors, those of the denominator with negative powers."""
        reduced = self.cancelled()
        content, factors = self.ring.factor(reduced.numerator)
        return content, factors + [(self.ring.divisors[key], -n) for key, n in reduced.denominator.items()]

    def polynomials(self) -> list[fmpq_mpoly]:
        return [self.numerator, *(self.ring.divisors[key] for key in self.denominator)]

    def to_sympy(self) -> sympy.Expr:
        content, factors = self.factored()
        return sympy.Mul(rational(content), *(self.ring.to_sympy(factor) ** n for factor, n in factors))

    def grouped(self) -> sympy.Expr:
        """Write it with one factored coefficient for each product of logarithms, roots and angles."""
        ring = self.ring
        # A cosine or an exponential that also stands below the line is factored with the coefficient.
        below = {index for part in self.polynomials()[1:] for index in ring.used(part)}
        factored = {i for i in below if isinstance(ring.generators[i].expression, sympy.cos | sympy.exp)}
        used = {i: g.expression for i, g in ring.used(self.numerator).items() if i not in factored}
        functions = [i for i, one in used.items() if one.free_symbols and not one.is_Symbol]
        groups = ring.collect(self.numerator, functions)
        return sympy.Add(
            *(ring.to_sympy(monomial) * self.over_same(rest).to_sympy() for monomial, rest in groups)
        )


def total(ring: Ring, terms: Iterable[Quotient]) -> Quotient:
    """Add terms with like denominators first, so that few of them meet the full common denominator."""
    level = sorted(terms, key=lambda term: (sorted(term.denominator), sorted(term.denominator.items())))
    while len(level) > 1:
        level = [level[i] + level[i + 1] if i + 1 < len(level) else level[i] for i in range(0, len(level), 2)]
    return level[0] if level else Quotient(ring, ring.constant(0))
