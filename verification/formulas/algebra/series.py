"""Truncated series in the inverse of the common scale of the coordinates."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import inf

from flint import fmpq

from verification.formulas.algebra.quotient import Quotient, total
from verification.formulas.algebra.ring import Ring

Order = Fraction | float  # inf stands for "exact"


class TooShallowError(Exception):
    """Every known term has cancelled where a leading one is needed."""


@dataclass(frozen=True)
class Series:
    """terms[n] has degree -n and is not zero; what is left out has degree -remainder or less."""

    ring: Ring
    terms: dict[Fraction, Quotient]
    remainder: Order = inf

    @classmethod
    def collecting(cls, ring: Ring, terms: Iterable[tuple[Fraction, Quotient]], remainder: Order) -> "Series":
        groups: dict[Fraction, list[Quotient]] = {}
        for n, term in terms:
            if n < remainder:
                groups.setdefault(n, []).append(term)
        sums = {n: total(ring, groups[n]) for n in sorted(groups)}
        return cls(ring, {n: term for n, term in sums.items() if term}, remainder)

    @classmethod
    def single(cls, term: Quotient, n: Fraction = Fraction(0)) -> "Series":
        return cls(term.ring, {n: term} if term else {})

    @classmethod
    def sum(cls, ring: Ring, parts: list["Series"]) -> "Series":
        remainder = min(part.remainder for part in parts)
        return cls.collecting(ring, (item for part in parts for item in part.terms.items()), remainder)

    @property
    def start(self) -> Order:
        return min(self.terms, default=self.remainder)

    def __add__(self, other: "Series") -> "Series":
        return Series.sum(self.ring, [self, other])

    def __mul__(self, other: "Series") -> "Series":
        remainder = min(self.start + other.remainder, other.start + self.remainder)
        pairs = ((m + n, a, b) for m, a in self.terms.items() for n, b in other.terms.items())
        return Series.collecting(self.ring, ((n, a * b) for n, a, b in pairs if n < remainder), remainder)

    def map(self, linear: Callable[[Quotient], Quotient]) -> "Series":
        return Series.collecting(
            self.ring, ((n, linear(term)) for n, term in self.terms.items()), self.remainder
        )

    def cut(self, remainder: Order) -> "Series":
        """Drop the terms from `remainder` on; a series that has none stays exact."""
        if all(n < remainder for n in self.terms):
            return self
        return Series(self.ring, {n: term for n, term in self.terms.items() if n < remainder}, remainder)

    def leading(self) -> tuple[Fraction, Quotient, "Series"]:
        """Return (n, a, u) such that this is a (1 + u), with a of degree -n and u small."""
        if not self.terms:
            raise TooShallowError
        start = min(self.terms)
        lead = self.terms[start]
        inverse = lead**-1 if len(self.terms) > 1 else lead
        rest = {n - start: (term * inverse).cancelled() for n, term in self.terms.items() if n != start}
        return start, lead, Series(self.ring, rest, self.remainder - start)

    def substituted_in(self, coefficient: Callable[[int], fmpq], depth: int) -> "Series":
        """Return the sum of coefficient(k) u^k for this small u, to `depth` orders."""
        one = Quotient(self.ring, self.ring.constant(1))
        if self.start == inf:
            return Series.single(one * coefficient(0))
        if self.start <= 0:
            raise TooShallowError
        remainder = min(self.remainder, Fraction(depth))
        terms: list[tuple[Fraction, Quotient]] = []
        power, k = Series(self.ring, {Fraction(0): one}, remainder), 0
        while power.terms:
            terms += [(n, term * coefficient(k)) for n, term in power.terms.items()]
            power, k = (power * self).cut(remainder), k + 1
        return Series.collecting(self.ring, terms, remainder)
