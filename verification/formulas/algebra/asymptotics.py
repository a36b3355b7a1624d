"""The series of an expression as all coordinates grow together. A logarithm has degree 0."""

from collections.abc import Collection
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from math import ceil, factorial, inf, prod

import sympy
from flint import fmpq

from sandpile_lcft.errors import UndecidedError
from verification.formulas.algebra.field import Field
from verification.formulas.algebra.quotient import Quotient
from verification.formulas.algebra.rewriting import rewritten
from verification.formulas.algebra.series import Series, TooShallowError
from verification.formulas.algebra.translation import Translation
from verification.formulas.gamma import Gamma, balanced_ratio, stirling_terms

MAX_DEPTH = 100
_MAX_CANCELLED_ORDERS = 24
_BEYOND_ALL_ORDERS = Fraction(10**9)


class LeadMayVanishError(UndecidedError):
    """The expansion takes a leading term not to vanish, and that depends on a symbol of unknown value."""

    def __init__(self, symbols: set[sympy.Symbol]) -> None:
        super().__init__("how the formula falls off depends on the values of its constants")
        self.symbols = symbols


class Asymptotics:
    """`maybe_zero` are the symbols that stand for particular values, which may be zero."""

    def __init__(self, field: Field, maybe_zero: Collection[sympy.Symbol] = ()) -> None:
        self.field, self.maybe_zero = field, maybe_zero
        self.translate = Translation(field)
        self._coordinates = set(field.domain.symbols)
        self._done: dict[tuple[sympy.Expr, int], Series] = {}

    def through(self, expression: sympy.Expr, order: int) -> Series:
        """Expand each summand only as deep as it takes to reach degree -order."""
        parts = [self._reaching(part, order) for part in sympy.Add.make_args(expression)]
        terms = (item for part in parts for item in part.terms.items() if item[0] <= order)
        return Series.collecting(self.field.ring, terms, inf)

    def leading_term(self, expression: sympy.Expr) -> tuple[Fraction, Quotient]:
        """Return (n, the first term), which has degree -n."""
        for depth in (1, 4, _MAX_CANCELLED_ORDERS):
            with suppress(TooShallowError):
                return self._leading(self._series(expression, depth), off_the_cut=False)[:2]
        raise UndecidedError(f"no leading term was found for {expression}")

    def _reaching(self, expression: sympy.Expr, order: int) -> Series:
        depth = 1
        while depth <= MAX_DEPTH:
            try:
                series = self._series(expression, depth)
            except TooShallowError:
                if depth > _MAX_CANCELLED_ORDERS:
                    raise UndecidedError(f"no leading term was found for a part of {expression}") from None
                depth *= 2
                continue
            if series.remainder > order:
                return series
            depth += max(1, ceil(order + 1 - series.remainder))
        raise UndecidedError(f"expanding {expression} takes more than {MAX_DEPTH} orders")

    def _series(self, expression: sympy.Expr, depth: int) -> Series:
        if (expression, depth) not in self._done:
            series = self._expand(expression, depth)
            self._done[expression, depth] = series.cut(series.start + depth)
        return self._done[expression, depth]

    def _expand(self, expression: sympy.Expr, depth: int) -> Series:
        if not self._varies(expression):
            return Series.single(self.translate(expression))
        if expression.is_Symbol:
            return Series.single(self.translate(expression), Fraction(-1))
        if not all(isinstance(argument, sympy.Expr) for argument in expression.args):
            raise UndecidedError(f"{expression} has no series in powers and logarithms")
        if (plainer := rewritten(expression, self._coordinates)) is not None:
            return self._series(plainer, depth)
        bases = (factor.as_base_exp() for factor in sympy.Mul.make_args(expression))
        if any(isinstance(base, Gamma) and n.is_Integer and self._varies(base) for base, n in bases):
            return self._with_gammas(expression, depth)
        parts = [self._series(argument, depth) for argument in expression.args]
        if expression.is_Add:
            return Series.sum(self.field.ring, parts)
        if expression.is_Mul:
            return reduce(lambda a, b: _times(a, b, depth), parts)
        if expression.is_Pow and expression.exp.is_Rational:
            return self._power(parts[0], expression.exp, depth)
        return self._function(expression, parts, depth)

    def _varies(self, expression: sympy.Basic) -> bool:
        return any(map(self._varies, expression.args)) if expression.args else expression in self._coordinates

    def _with_gammas(self, product: sympy.Expr, depth: int) -> Series:
        powers, gammas = balanced_ratio(product, self._coordinates)
        terms: list[tuple[Fraction, Quotient]] = []
        for large, c, n in gammas:
            self.field.require_positive(self.translate(large))
            powers *= large ** (c * n)
            terms += [(Fraction(k), self.translate(n * term)) for k, term in stirling_terms(large, c, depth)]
        exponent = Series.collecting(self.field.ring, terms, Fraction(depth + 1))
        return _times(self._series(powers, depth), self._entire(sympy.exp, exponent, depth, product), depth)

    def _function(self, expression: sympy.Expr, parts: list[Series], depth: int) -> Series:
        first, i = parts[0], Series.single(self.field.i)
        match expression.func:
            case sympy.log if len(parts) == 1:
                return self._log(first, depth)
            case sympy.conjugate | sympy.re | sympy.im:
                return self._part(expression.func, first)
            case sympy.Abs:
                return self._modulus(first, depth)
            case sympy.sign:
                return first * self._power(self._modulus(first, depth), sympy.S.NegativeOne, depth)
            case sympy.arg:
                return self._angle(first, depth)
            case sympy.atan | sympy.atan2 if all(map(self._is_real, parts)):
                x = parts[1] if len(parts) > 1 else Series.single(self.field.number(1))
                return self._angle(x + i * first, depth)
            case sympy.cos | sympy.sin | sympy.tan | sympy.exp:
                return self._entire(expression.func, first, depth, expression)
            case sympy.Pow:
                return self._entire(sympy.exp, parts[1] * self._log(first, depth), depth, expression)
        raise UndecidedError(f"{expression} has no series in powers and logarithms")

    def _is_real(self, series: Series) -> bool:
        return all(map(self.field.is_real, series.terms.values()))

    def _part(self, function: type, series: Series) -> Series:
        return series.map(lambda term: self.translate.apply(function, term))

    def _leading(self, series: Series, off_the_cut: bool) -> tuple[Fraction, Quotient, Series]:
        """With `off_the_cut`, make sure that no correction can carry the value across the negative axis."""
        if series.start == inf:
            raise UndecidedError("the formula divides by zero, or takes its logarithm")
        n, lead, small = series.leading()
        if self.maybe_zero and small.start != inf:
            held = {
                s
                for g in self.field.generators(lead)
                for s in g.expression.free_symbols
                if s in self.maybe_zero
            }
            if held:
                raise LeadMayVanishError(held)
        self.field.signs.assumed_nonzero[str(lead.numerator)] = lead.numerator
        if off_the_cut and small.start != inf:
            parts = self.field.parts(lead)
            if parts is None:
                raise UndecidedError(f"the sign of {lead.to_sympy()} is unknown")
            if parts[1]:
                self.field.signs.assumed_nonzero[str(parts[1].numerator)] = parts[1].numerator
            else:
                self.field.require_positive(lead)
        return n, lead, small

    def _power(self, series: Series, exponent: sympy.Rational, depth: int) -> Series:
        if exponent.is_Integer and exponent >= 0:
            result = Series.single(self.field.number(1))
            for bit in bin(exponent.p)[2:]:
                result = _times(result, result, depth)
                result = _times(result, series, depth) if bit == "1" else result
            return result
        n, lead, small = self._leading(series, off_the_cut=not exponent.is_Integer)
        head = Series.single(self.translate.power(lead, exponent), n * Fraction(exponent.p, exponent.q))
        return head * _binomial(small, fmpq(exponent.p, exponent.q), depth)

    def _log(self, series: Series, depth: int) -> Series:
        _, lead, small = self._leading(series, off_the_cut=True)
        return Series.single(self.translate.apply(sympy.log, lead)) + _mercator(small, depth)

    def _angle(self, series: Series, depth: int) -> Series:
        _, lead, small = self._leading(series, off_the_cut=True)
        return Series.single(self.translate.apply(sympy.arg, lead)) + self._part(
            sympy.im, _mercator(small, depth)
        )

    def _modulus(self, series: Series, depth: int) -> Series:
        if series.start == inf:
            return series
        n, lead, small = self._leading(series, off_the_cut=False)
        mirrored = self._part(sympy.conjugate, small)
        head = Series.single(self.field.modulus(lead), n)
        return head * _binomial(small + mirrored + small * mirrored, fmpq(1, 2), depth)

    def _entire(self, function: type, series: Series, depth: int, expression: sympy.Expr) -> Series:
        is_growing_exponent = (
            function is sympy.exp and series.terms and series.start < 0 and self._is_real(series)
        )
        if is_growing_exponent and self.field.signs.of(self._leading(series, off_the_cut=False)[1]) == -1:
            return Series(self.field.ring, {}, _BEYOND_ALL_ORDERS)
        if series.remainder <= 0:
            raise TooShallowError
        limit = series.terms.get(Fraction(0), self.field.number(0))
        logs = (log for g in self.field.generators(limit) for log in g.expression.atoms(sympy.log))
        if series.start < 0 or any(log.has(*self.field.domain.symbols) for log in logs):
            raise UndecidedError(f"{expression} has no series in powers and logarithms")
        small = series + Series.single(-limit)
        if function is sympy.tan:
            secant = self._power(
                self._entire(sympy.cos, series, depth, expression), sympy.S.NegativeOne, depth
            )
            return self._entire(sympy.sin, series, depth, expression) * secant
        value = Series.single(self.translate.apply(function, limit))
        if function is sympy.exp:
            return value * small.substituted_in(lambda k: fmpq(1, factorial(k)), depth)
        slope = Series.single(self.translate.apply(function, limit + self.field.pi * fmpq(1, 2)))
        cosine = small.substituted_in(lambda k: fmpq((1, 0, -1, 0)[k % 4], factorial(k)), depth)
        sine = small.substituted_in(lambda k: fmpq((0, 1, 0, -1)[k % 4], factorial(k)), depth)
        return value * cosine + slope * sine


def _times(first: Series, second: Series, depth: int) -> Series:
    return (first * second).cut(first.start + second.start + depth)


def _binomial(small: Series, exponent: fmpq, depth: int) -> Series:
    """Return (1 + u)^exponent."""
    return small.substituted_in(
        lambda k: prod(((exponent - j) / (j + 1) for j in range(k)), start=fmpq(1)), depth
    )


def _mercator(small: Series, depth: int) -> Series:
    """Return log(1 + u)."""
    return small.substituted_in(lambda k: fmpq((-1) ** (k + 1), k) if k else fmpq(0), depth)
