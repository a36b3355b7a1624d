"""Power series whose terms are computed when first asked for.

A product asks its factors only for the terms that can matter, so each part of a long calculation is
carried to just the order that the result needs, with no bookkeeping.
"""

from collections.abc import Callable
from typing import Any

from flint import fmpq

#: A FLINT polynomial.
Term = Any


class LazySeries:
    """``next_term(n)`` is called once for each n, in order. ``reduce`` takes a product to its normal form.

    The terms' polynomials have the generator ``i`` for the imaginary unit; the others are real.
    """

    __slots__ = ("_known", "_next_term", "_parts", "_reduce")

    def __init__(self, next_term: Callable[[int], Term], reduce: Callable[[Term], Term]) -> None:
        self._known: list[Term] = []
        self._next_term = next_term
        self._reduce = reduce
        self._parts: tuple[tuple[fmpq | int, LazySeries], ...] | None = None

    def term(self, order: int) -> Term:
        known = self._known
        while len(known) <= order:
            known.append(self._next_term(len(known)))
        return known[order]

    def __add__(self, other: "LazySeries | int") -> "LazySeries":
        if not isinstance(other, LazySeries):
            return self if other == 0 else NotImplemented
        return self._combination((*self._summands(), (1, other)))

    __radd__ = __add__

    def __sub__(self, other: "LazySeries") -> "LazySeries":
        return self._combination((*self._summands(), (-1, other)))

    def __rsub__(self, other: int) -> "LazySeries":
        return -self + other

    def __neg__(self) -> "LazySeries":
        return self * -1

    def __mul__(self, other: "LazySeries | fmpq | int") -> "LazySeries":
        if not isinstance(other, LazySeries):
            return self if other == 1 else self._combination(((other, self),))

        def product(order: int) -> Term:
            total = None
            for low in range(order // 2 + 1):
                for first, second in ((self, other), (other, self))[: 1 + (2 * low < order)]:
                    # The lower order comes first: if it vanishes, the higher is never computed.
                    if (a := first.term(low)) and (b := second.term(order - low)):
                        total = a * b if total is None else total + a * b
            return self.term(0).context().constant(0) if total is None else self._reduce(total)

        return LazySeries(product, self._reduce)

    __rmul__ = __mul__

    def __truediv__(self, other: "LazySeries") -> "LazySeries":
        """Divide exactly. The divisor's leading term holds no generator that ``reduce`` acts on."""

        def quotient(order: int) -> Term:
            rest = self.term(order)
            for low in range(order):
                if (a := result.term(low)) and (b := other.term(order - low)):
                    rest = rest - a * b
            return self._reduce(rest) / other.term(0)

        result = LazySeries(quotient, self._reduce)
        return result

    @property
    def real(self) -> "LazySeries":
        return LazySeries(lambda order: self.term(order).subs({"i": 0}), self._reduce)

    @property
    def imag(self) -> "LazySeries":
        return LazySeries(lambda order: self.term(order).derivative("i"), self._reduce)

    def conjugate(self) -> "LazySeries":
        return self.real * 2 - self

    def _summands(self) -> tuple[tuple[fmpq | int, "LazySeries"], ...]:
        """Return the series as a flat sum, so that a long sum is not a deep recursion."""
        return self._parts or ((1, self),)

    def _combination(self, parts: tuple[tuple[fmpq | int, "LazySeries"], ...]) -> "LazySeries":
        def combined(order: int) -> Term:
            total = parts[0][1].term(order) * parts[0][0]
            for weight, series in parts[1:]:
                if weight and (term := series.term(order)):
                    total.iadd(term if weight == 1 else term * weight)
            return total

        result = LazySeries(combined, self._reduce)
        result._parts = parts
        return result
