"""Rational functions over Q in named generators, in lowest terms."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cache
from itertools import compress

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from lcft.functions.budget import check_product, check_time


def ring(names: Iterable[str]) -> fmpq_mpoly_ctx:
    """Names are sorted, so that the leading term of a polynomial is the same in every ring that holds it."""
    return _ring(frozenset(names))


@cache
def _ring(names: frozenset[str]) -> fmpq_mpoly_ctx:
    return fmpq_mpoly_ctx.get(tuple(sorted(names)), "lex")


@cache
def _names(context: fmpq_mpoly_ctx) -> tuple[str, ...]:
    return tuple(context.names())


@cache
def _places(source: fmpq_mpoly_ctx, target: fmpq_mpoly_ctx) -> dict[int, int]:
    """Where the generators of one ring stand in the other."""
    names = _names(target)
    return {index: names.index(name) for index, name in enumerate(_names(source)) if name in names}


@cache
def _one(context: fmpq_mpoly_ctx) -> fmpq_mpoly:
    return context.constant(1)


def _coprime(a: fmpq_mpoly, b: fmpq_mpoly) -> tuple[fmpq_mpoly, fmpq_mpoly]:
    """Both over their greatest common divisor, which is mostly 1."""
    return (a, b) if b.is_one() or (shared := a.gcd(b)).is_one() else (a / shared, b / shared)


def product(left: fmpq_mpoly, right: fmpq_mpoly) -> fmpq_mpoly:
    check_product(len(left), len(right))
    return left if right.is_one() else right if left.is_one() else left * right


class Function:
    """A quotient of coprime polynomials with a monic denominator, so that equality is decided by inspection.

    >>> x = variable("x")
    >>> (x**2 - 1) / (x - 1) == x + 1
    True
    """

    __slots__ = ("_generators", "denominator", "derivatives", "numerator")

    def __init__(self, numerator: fmpq_mpoly, denominator: fmpq_mpoly | None = None) -> None:
        """The two polynomials must be coprime and of one ring."""
        if denominator is None:
            denominator = _one(numerator.context())
        elif not denominator.is_one() and (leading := denominator.leading_coefficient()) != 1:
            numerator, denominator = numerator / leading, denominator / leading
        self.numerator, self.denominator = numerator, denominator
        self._generators: tuple[str, ...] | None = None
        #: The partial derivatives found so far, by variable.
        self.derivatives: dict[str, Function] = {}

    @property
    def generators(self) -> tuple[str, ...]:
        """The names that occur."""
        if self._generators is None:
            names = _names(self.numerator.context())
            degrees = self.numerator.degrees() if self else (0,) * len(names)
            if not self.denominator.is_one():
                degrees = map(max, degrees, self.denominator.degrees())
            self._generators = tuple(compress(names, degrees))
        return self._generators

    def inside(self, context: fmpq_mpoly_ctx) -> tuple[fmpq_mpoly, fmpq_mpoly]:
        """Numerator and denominator in a ring that has all the generators."""
        own = self.numerator.context()
        if own is context:
            return self.numerator, self.denominator
        places = _places(own, context)
        return (
            self.numerator.project_to_context(context, places),
            _one(context)
            if self.denominator.is_one()
            else self.denominator.project_to_context(context, places),
        )

    def _beside(self, other: Function) -> tuple[fmpq_mpoly, ...]:
        context = self.numerator.context()
        if other.numerator.context() is not context:
            context = ring(self.generators + other.generators)
        return self.inside(context) + other.inside(context)

    def __add__(self, other: Scalar) -> Function:
        other = function(other)
        if not (self and other):
            return self or other
        a, b, c, d = self._beside(other)
        if b.is_one() and d.is_one():
            return Function(a + c, b)
        shared = b if b == d else b.gcd(d)
        b, d = (b, d) if shared.is_one() else (b / shared, d / shared)
        top = product(a, d) + product(c, b)
        if top.is_zero():
            return ZERO
        top, shared = _coprime(top, shared)
        return Function(top, product(product(b, d), shared))

    def __mul__(self, other: Scalar) -> Function:
        other = function(other)
        if not (self and other):
            return ZERO
        for number, f in ((other, self), (self, other)):
            if number.denominator.is_one() and number.numerator.is_constant():
                factor = number.numerator.leading_coefficient()
                return f if factor == 1 else Function(f.numerator * factor, f.denominator)
        a, b, c, d = self._beside(other)
        (a, d), (c, b) = _coprime(a, d), _coprime(c, b)
        return Function(product(a, c), product(b, d))

    def __pow__(self, exponent: int) -> Function:
        if exponent >= 0:
            return Function(self.numerator**exponent, self.denominator**exponent)
        if not self:
            raise ZeroDivisionError("division by the zero function")
        return Function(self.denominator**-exponent, self.numerator**-exponent)

    def __neg__(self) -> Function:
        return Function(-self.numerator, self.denominator)

    def __sub__(self, other: Scalar) -> Function:
        return self + -function(other)

    def __rsub__(self, other: Scalar) -> Function:
        return -self + other

    def __truediv__(self, other: Scalar) -> Function:
        return self * function(other) ** -1

    def __rtruediv__(self, other: Scalar) -> Function:
        return self**-1 * other

    __radd__ = __add__
    __rmul__ = __mul__

    def __bool__(self) -> bool:
        return not self.numerator.is_zero()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Function | int | Fraction):
            return NotImplemented
        a, b, c, d = self._beside(function(other))
        return bool(a == c and b == d)

    def __hash__(self) -> int:
        return hash(repr(self))

    def __repr__(self) -> str:
        return (
            str(self.numerator) if self.denominator.is_one() else f"({self.numerator})/({self.denominator})"
        )

    def partial(self, name: str) -> Function:
        """The derivative in one generator, with every other one, logarithms included, held fixed."""
        if name not in self.generators:
            return ZERO
        top, bottom = self.numerator, self.denominator
        if bottom.is_one() or not (slope := bottom.derivative(name)):
            return Function(*_coprime(top.derivative(name), bottom))
        repeated = bottom.gcd(slope)
        simple = bottom / repeated
        top = product(top.derivative(name), simple) - product(top, slope / repeated)
        # Only those factors of the denominator can cancel that do not hold the generator.
        while not (varying := repeated.gcd(simple)).is_one():
            repeated = repeated / varying
        cancelled = top.gcd(repeated)
        return Function(top / cancelled, product(bottom / cancelled, simple))

    def replace(self, values: Mapping[str, Scalar]) -> Function:
        """Replace generators, all at once. The arguments of logarithms are left alone."""
        names = self.generators
        if not any(name in values for name in names):
            return self
        images = [function(values[name]) if name in values else variable(name) for name in names]
        numbers = {
            name: image.numerator.leading_coefficient()
            for name, image in zip(names, images, strict=True)
            if not image.generators
        }
        if numbers:  # FLINT evaluates far faster than it composes
            return (
                Function(self.numerator.subs(numbers)) / Function(self.denominator.subs(numbers))
            ).replace(values)
        source, target = ring(names), ring(name for image in images for name in image.generators)
        tops, bottoms = zip(*(image.inside(target) for image in images), strict=True)
        pair = self.inside(source)
        if all(bottom.is_one() for bottom in bottoms):
            top, bottom = (part.compose(*tops, ctx=target) for part in pair)
        else:
            degrees = [max(both) for both in zip(pair[0].degrees(), pair[1].degrees(), strict=True)]
            top, bottom = (_homogenised(part, degrees).compose(*tops, *bottoms, ctx=target) for part in pair)
        return Function(top) / Function(bottom)

    def collect(self, names: Iterable[str]) -> dict[Function, Function]:
        """The coefficient of each monomial of the numerator in `names`."""
        context, chosen = self.numerator.context(), set(names)
        mask = [name in chosen for name in context.names()]
        groups: dict[tuple[int, ...], dict[tuple[int, ...], fmpq]] = {}
        for exponents, coefficient in self.numerator.terms():
            inner = tuple(e if m else 0 for e, m in zip(exponents, mask, strict=True))
            outer = tuple(0 if m else e for e, m in zip(exponents, mask, strict=True))
            groups.setdefault(inner, {})[outer] = coefficient
        bottom = Function(self.denominator)
        return {
            Function(context.term(exp_vec=inner)): Function(context.from_dict(terms)) / bottom
            for inner, terms in groups.items()
        }


Scalar = Function | int | Fraction


def _homogenised(polynomial: fmpq_mpoly, degrees: list[int]) -> fmpq_mpoly:
    """p(a/b) b^degree, as a polynomial in the a's and then the b's."""
    context = fmpq_mpoly_ctx.get(("h", 2 * len(degrees)), "lex")
    return context.from_dict(
        {
            (*exponents, *(degree - e for degree, e in zip(degrees, exponents, strict=True))): coefficient
            for exponents, coefficient in polynomial.terms()
        }
    )


def function(value: Scalar | fmpq) -> Function:
    if isinstance(value, Function):
        return value
    return Function(ring(()).constant(fmpq(value.numerator, value.denominator)))


@cache
def variable(name: str) -> Function:
    return Function(ring([name]).gen(0))


def total(terms: Iterable[Function]) -> Function:
    """The sum, which is brought to lowest terms only once."""
    nonzero = [term for term in terms if term]
    if len(nonzero) < 3:
        return sum(nonzero, ZERO)
    context = ring(name for term in nonzero for name in term.generators)
    (top, bottom), *others = sorted((term.inside(context) for term in nonzero), key=lambda pair: len(pair[1]))
    for above, below in others:
        if below == bottom:
            check_time()
            top = top + above
        else:
            spare, missing = _coprime(bottom, below)
            top, bottom = product(top, missing) + product(above, spare), product(bottom, missing)
    return Function(*_coprime(top, bottom))


ZERO = function(0)
ONE = function(1)
