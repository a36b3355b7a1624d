"""Power series whose terms are computed when first asked for.

A product asks its factors only for the terms that can matter, so each part of a long calculation is
carried to just the order that the result needs, with no bookkeeping.
"""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from flint import fmpq

#: A FLINT polynomial. Its generator ``i`` is the imaginary unit, and the others are real.
Term = Any
Parts = tuple[tuple[fmpq | int, "LazySeries"], ...]

#: Past any order that is asked for.
ENDLESS = 10**6


@contextmanager
def collector_paused() -> Iterator[None]:
    """Pause the garbage collector: a calculation makes a million small objects, and all stay alive."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class Terms(Protocol):
    zero: Term

    def reduce(self, term: Term) -> Term:
        """Return the normal form of a product."""


class LazySeries:
    """Terms outside ``first`` to ``last`` vanish. ``next_term(n)`` runs once for each other, in order."""

    __slots__ = ("_first", "_known", "_last", "_next_term", "_parts", "_terms")

    def __init__(self, terms: Terms, next_term: Callable[[int], Term], first: int, last: int) -> None:
        self._terms, self._next_term, self._first, self._last = terms, next_term, first, last
        self._known: list[Term] = []
        self._parts: Parts | None = None

    @staticmethod
    def monomial(terms: Terms, term: Term, order: int = 0) -> "LazySeries":
        return LazySeries(terms, lambda _: term, *((order, order) if term else (ENDLESS, 0)))

    def term(self, order: int) -> Term:
        if not self._first <= order <= self._last:
            return self._terms.zero
        known, index = self._known, order - self._first
        while len(known) <= index:
            known.append(self._next_term(self._first + len(known)))
        return known[index]

    def __add__(self, other: "LazySeries | int") -> "LazySeries":
        if not isinstance(other, LazySeries):
            return self if other == 0 else NotImplemented
        return self._plus(1, other)

    __radd__ = __add__

    def __sub__(self, other: "LazySeries") -> "LazySeries":
        return self._plus(-1, other)

    def __rsub__(self, other: int) -> "LazySeries":
        return -self + other

    def __neg__(self) -> "LazySeries":
        return self * -1

    def __mul__(self, other: "LazySeries | fmpq | int") -> "LazySeries":
        if not isinstance(other, LazySeries):
            if not other:
                return self.monomial(self._terms, self._terms.zero)
            return self if other == 1 else self._sum(((other, self),), self._first, self._last)

        def product(order: int) -> Term:
            total = None
            for n in range(max(self._first, order - other._last), min(self._last, order - other._first) + 1):
                # The lower order comes first: if it vanishes, the higher is never computed.
                if 2 * n <= order:
                    term = (a := self.term(n)) and (b := other.term(order - n)) and a * b
                else:
                    term = (b := other.term(order - n)) and (a := self.term(n)) and a * b
                if term:
                    total = term if total is None else total + term
            return self._terms.zero if total is None else self._terms.reduce(total)

        return LazySeries(self._terms, product, self._first + other._first, self._last + other._last)

    __rmul__ = __mul__

    def __truediv__(self, other: "LazySeries") -> "LazySeries":
        """Divide exactly. The divisor's term of order 0 holds no generator that ``reduce`` acts on."""

        def quotient(order: int) -> Term:
            rest = self.term(order)
            for n in range(self._first, order):
                if (a := result.term(n)) and (b := other.term(order - n)):
                    rest = rest - a * b
            return self._terms.reduce(rest) / other.term(0)

        result = LazySeries(self._terms, quotient, self._first, ENDLESS if other._last else self._last)
        return result

    @property
    def real(self) -> "LazySeries":
        return LazySeries(self._terms, lambda n: self.term(n).subs({"i": 0}), self._first, self._last)

    @property
    def imag(self) -> "LazySeries":
        return LazySeries(self._terms, lambda n: self.term(n).derivative("i"), self._first, self._last)

    def conjugate(self) -> "LazySeries":
        return self.real * 2 - self

    def _plus(self, sign: int, other: "LazySeries") -> "LazySeries":
        if other._first >= ENDLESS:
            return self
        if self._first >= ENDLESS:
            return other * sign
        # A sum stays flat, so that a long one is not a deep recursion.
        parts = (*(self._parts or ((1, self),)), (sign, other))
        return self._sum(parts, min(self._first, other._first), max(self._last, other._last))

    def _sum(self, parts: Parts, first: int, last: int) -> "LazySeries":
        zero = self._terms.zero

        def combined(order: int) -> Term:
            total = zero
            for weight, series in parts:
                if term := series.term(order):
                    term = term if weight == 1 else term * weight
                    total = term if total is zero else total + term
            return total

        result = LazySeries(self._terms, combined, first, last)
        result._parts = parts
        return result
