"""Power series whose terms are computed when first asked for.

A product asks its factors only for the terms that can matter, so each part of a long calculation is
carried to just the order that the result needs, with no bookkeeping.
"""

from collections.abc import Callable
from typing import Any, Protocol

from flint import fmpq

#: A FLINT polynomial. Its generator ``i`` is the imaginary unit, and the others are real.
Term = Any

#: The *roots* are the generators whose squares have a normal form: i, the sines and signs. A set of them is
#: an integer with one bit for each, and this is the bit of i.
IMAGINARY = 1


class Terms(Protocol):
    zero: Term
    #: No later term is ever asked for.
    order: int

    def roots_in(self, term: Term) -> int: ...

    def reduce(self, term: Term, roots: int) -> Term:
        """Return the term without the squares of these roots."""


class LazySeries:
    """A series whose terms outside ``first`` to ``last`` vanish. ``_next`` computes the rest, in order."""

    __slots__ = ("_first", "_known", "_last", "_roots", "_squares", "_taken_out", "_terms")

    def __init__(self, terms: Terms, first: int, last: int, roots: int = 0, squares: int = 0) -> None:
        self._terms, self._first, self._last, self._roots, self._squares = terms, first, last, roots, squares
        self._known: list[Term] = []
        self._taken_out = 0

    @staticmethod
    def monomial(terms: Terms, term: Term, order: int = 0) -> "LazySeries":
        if not term or order > terms.order:
            return LazySeries(terms, terms.order + 1, -1)
        series = LazySeries(terms, order, order, terms.roots_in(term))
        series._known.append(term)
        return series

    def term(self, order: int) -> Term:
        return self._reduced()._term(order)

    def _next(self, order: int) -> Term:
        raise NotImplementedError

    def _term(self, order: int) -> Term:
        known, index = self._known, order - self._first
        if index < 0 or order > self._last:
            return self._terms.zero
        while len(known) <= index:
            term = self._next(self._first + len(known))
            known.append(self._terms.reduce(term, self._taken_out) if self._taken_out else term)
        return known[index]

    def _reduced(self) -> "LazySeries":
        """Keep the terms in their normal form from now on."""
        if squares := self._squares:
            known = [self._terms.reduce(term, squares) for term in self._known]
            self._known, self._taken_out, self._squares = known, squares, 0
        return self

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
        if self._last < 0:
            return self
        if isinstance(other, LazySeries):
            if self._first + other._first <= self._terms.order:
                (left, sign), (right, other_sign) = self._signed(), other._signed()
                product = _Product(left._reduced(), right._reduced())
                return product if sign == other_sign else _Sum((-1, product), product, product)
        elif other:
            return self if other == 1 else _Sum(self._weighted(other), self, self)
        return self.monomial(self._terms, self._terms.zero)

    __rmul__ = __mul__

    def __truediv__(self, other: "LazySeries") -> "LazySeries":
        """Divide exactly. The divisor's term of order 0 holds no root."""
        if self._last < 0 or (not other._last and other.term(0).is_one()):
            return self
        return _Quotient(self, other._reduced())

    @property
    def real(self) -> "LazySeries":
        return _Part(self._reduced(), lambda term: term.subs({"i": 0})) if self._roots & IMAGINARY else self

    @property
    def imag(self) -> "LazySeries":
        return _Part(self._reduced(), lambda term: term.derivative("i"))

    def conjugate(self) -> "LazySeries":
        return self.real * 2 - self._reduced()

    def _plus(self, sign: int, other: "LazySeries") -> "LazySeries":
        if other._last < 0:
            return self
        if self._last < 0:
            return other * sign
        # A sum stays flat, so that a long one is not a deep recursion.
        parts = self._parts if isinstance(self, _Sum) else (1, self)
        return _Sum(parts + other._weighted(sign), self, other)

    def _signed(self) -> tuple["LazySeries", int]:
        """Take a minus sign out of a factor: the sum that the product goes into applies it for nothing."""
        if isinstance(self, _Sum) and len(self._parts) == 2 and self._parts[0] == -1:
            return self._parts[1], -1
        return self, 1

    def _weighted(self, weight: fmpq | int) -> tuple[Any, ...]:
        """A multiple of a multiple refers to the original, and so takes one step less."""
        if isinstance(self, _Sum) and len(self._parts) == 2:
            return weight * self._parts[0], self._parts[1]
        return weight, self


class _Sum(LazySeries):
    """A weighted sum. ``parts`` alternate weights and series; ``a`` and ``b`` give its range of orders."""

    __slots__ = ("_parts",)

    def __init__(self, parts: tuple[Any, ...], a: LazySeries, b: LazySeries) -> None:
        first = a._first if a._first < b._first else b._first  # quicker than `min`
        last = a._last if a._last > b._last else b._last
        squares = a._squares | a._taken_out | b._squares | b._taken_out
        LazySeries.__init__(self, a._terms, first, last, a._roots | b._roots, squares)
        self._parts = parts

    def _next(self, order: int) -> Term:
        total = zero = self._terms.zero
        parts = iter(self._parts)
        for weight in parts:
            series = next(parts)
            if series._first <= order <= series._last and (term := series._term(order)):
                if weight == -1:
                    total = total - term
                else:
                    term = term if weight == 1 else term * weight
                    total = term if total is zero else total + term
        return total


class _Product(LazySeries):
    __slots__ = ("_left", "_right")

    def __init__(self, a: LazySeries, b: LazySeries) -> None:
        first, last = a._first + b._first, a._last + b._last
        LazySeries.__init__(self, a._terms, first, last, a._roots | b._roots, a._roots & b._roots)
        self._left, self._right = a, b

    def _next(self, order: int) -> Term:
        left, right = self._left, self._right
        total = zero = self._terms.zero
        for n in range(max(left._first, order - right._last), min(left._last, order - right._first) + 1):
            # The lower order comes first: if it vanishes, the higher is never computed.
            if 2 * n <= order:
                term = (a := left._term(n)) and (b := right._term(order - n)) and a * b
            else:
                term = (b := right._term(order - n)) and (a := left._term(n)) and a * b
            if term:
                total = term if total is zero else total + term
        return total


class _Quotient(LazySeries):
    __slots__ = ("_dividend", "_divisor")

    def __init__(self, a: LazySeries, b: LazySeries) -> None:
        LazySeries.__init__(
            self, a._terms, a._first, a._terms.order if b._last else a._last, a._roots | b._roots
        )
        self._dividend, self._divisor = a, b

    def _next(self, order: int) -> Term:
        rest, divisor = self._dividend._term(order), self._divisor
        for n in range(max(self._first, order - divisor._last), order):
            if (a := self._known[n - self._first]) and (b := divisor._term(order - n)):
                rest = rest - a * b
        return rest and self._terms.reduce(rest, self._dividend._squares | divisor._roots) / divisor._term(0)


class _Part(LazySeries):
    """The real or the imaginary part."""

    __slots__ = ("_take", "_whole")

    def __init__(self, whole: LazySeries, take: Callable[[Term], Term]) -> None:
        LazySeries.__init__(self, whole._terms, whole._first, whole._last, whole._roots & ~IMAGINARY)
        self._whole, self._take = whole, take

    def _next(self, order: int) -> Term:
        return (term := self._whole._term(order)) and self._take(term)
