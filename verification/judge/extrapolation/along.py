"""Any expression along one direction: its quantities by their values, and the rest by its far terms."""

from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from fractions import Fraction
from math import ceil, floor, log

import sympy
from flint import acb, arb, ctx

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.positions import Direction
from verification.formulas.algebra.scaling import degree
from verification.formulas.enclosure import enclose
from verification.formulas.richardson import Estimate, leading_coefficients
from verification.judge.extrapolation import ladder
from verification.judge.extrapolation.denominators import net_logarithms
from verification.judge.extrapolation.far_terms import Terms, far_terms, sum_at
from verification.judge.growth import logarithms
from verification.judge.sides import generic_parameters
from verification.judge.terms import shortened, split_by
from verification.judge.tolerances import LEAST_ERROR, REFUTED_BEYOND

#: A value for each unknown and each decimal.
Constants = Mapping[sympy.Symbol, Fraction]
#: For each function of the quantities, the far terms of what multiplies it.
Parts = Mapping[sympy.Expr, Terms]

#: Of the values, for each power of the logarithm past the first, and of the fits, which magnify rounding.
_BITS, _FIT_BITS = 256, 1024


class Along:
    """The quantities of the claim are those that have no closed form."""

    def __init__(self, claim: Claim, direction: Direction, pace: ladder.Pace) -> None:
        self.claim, self.direction, self._pace = claim, direction, pace
        self._parameters = generic_parameters(claim, sum(direction.step.values()))
        self._bits = _BITS * max([1, *(one.growth.logarithms for one in claim.quantities.values())])
        self.is_measured = any(one.is_measured for one in claim.quantities.values())
        self.is_complex = any(one.growth.is_complex for one in claim.quantities.values())
        #: Whether the error of each value so far is a bound, and no estimate.
        self.has_bounds = True
        self._balls: dict[tuple[sympy.Symbol, int], arb | acb] = {}
        self._terms: dict[tuple, Terms] = {}
        self._splits: dict[sympy.Expr, dict[sympy.Expr, sympy.Expr]] = {}

    @property
    def source(self) -> str:
        return "exact values" if self.has_bounds else "numerical values"

    def precision(self) -> AbstractContextManager[None]:
        return ctx.workprec(_FIT_BITS * self._bits // _BITS)

    def rungs(self, logs: int) -> list[int]:
        ts = ladder.rungs(self.claim.quantities.values(), self.direction, logs, self._pace)
        if len(ts) < ladder.FEWEST_DEGREES * (logs + 1):
            raise UndecidedError("the separations are too unequal for the values to become asymptotic")
        return ts

    def parts(self, expression: sympy.Expr, constants: Constants, through: int) -> Parts:
        """Keep all that counts through degree -`through`."""
        if expression not in self._splits:
            self._splits[expression] = split_by(expression, self.claim.quantities)
        return {
            function: self._far(factor, constants, through + self._growth(function, constants))
            for function, factor in self._splits[expression].items()
        }

    def logarithms(self, parts: Parts) -> int:
        powers = (k + net_logarithms(f, self.claim) for f, terms in parts.items() for _, k in terms)
        return max([0, *powers])

    def values(self, parts: Parts, constants: Constants, ts: Sequence[int]) -> list[list[arb]]:
        """Return, for each t, the value of each part."""
        with self.precision():
            return [[sum_at(w, t) * self._value(f, constants, t) for f, w in parts.items()] for t in ts]

    def coefficients(self, ts: Sequence[int], values: Sequence[arb | acb], *terms: int) -> list[Estimate]:
        """Return the `leading_coefficients` of the real part, and then those of any imaginary part."""
        found = leading_coefficients(ts, [value.real for value in values], *terms)
        if self.is_complex:
            imaginary = leading_coefficients(ts, [value.imag for value in values], *terms)
            found += [replace(one, is_imaginary=True) for one in imaginary]
        return found

    def first_power(self, parts: Parts, constants: Constants) -> int:
        """Return the lowest n for which there may be a term of degree -n."""
        return min([0, *(n - self._growth(f, constants) for f, terms in parts.items() for n, _ in terms)])

    def leading_power(self, expression: sympy.Expr, constants: Constants, through: int) -> int | None:
        """Return the lowest n for which a term of degree -n is seen, if there is one up to `through`."""
        parts = self.parts(expression, constants, through)
        logs = self.logarithms(parts)
        ts = self.rungs(logs)[: (ladder.FEWEST_DEGREES + 3) * (logs + 1)]
        rows = self.values(parts, constants, ts)
        with self.precision():
            values = [sum(row, arb(0)) for row in rows]
            if self.is_measured:  # the fit would magnify a constant's error until it hid the term
                values = [value.mid() for value in values]
            least = LEAST_ERROR * max((float(abs(value)) for value in rows[0]), default=0)
            for n in range(self.first_power(parts, constants), through + 1):
                fit = self.coefficients(ts, values, n, logs)
                if any(abs(one.value) > REFUTED_BEYOND * max(one.error, least * ts[0] ** n) for one in fit):
                    return n
        return None

    def written(self, expression: sympy.Expr, constants: Mapping, t: int) -> arb | acb:
        """Return the value, at the precision in force, of an expression whose quantities are given."""
        ball = enclose(expression, {**self._parameters, **constants, **self.direction.times(t)}, ctx.prec)
        if self.is_complex and ball.is_finite():
            return ball
        if not (ball.is_finite() and ball.imag.contains(0)):
            raise UndecidedError("a side is not a finite real number at large distance")
        return ball.real

    def _far(self, factor: sympy.Expr, constants: Constants, through: int) -> Terms:
        own = {symbol: value for symbol, value in constants.items() if factor.has(symbol)}
        key = (factor, through, *own.items())
        if key not in self._terms:
            if factor.free_symbols.isdisjoint(self.claim.symbols):
                with self.precision():
                    value = self.written(factor, own, 1)
                self._terms[key] = {} if value.is_zero() else {(0, 0): value}
            else:
                powers = range(floor(-degree(factor, self.claim.symbols)), through + 1)
                logs = logarithms(factor, self.claim)
                self._terms[key] = far_terms(lambda t: self.written(factor, own, t), powers, logs)
        return self._terms[key]

    def _value(self, function: sympy.Expr, constants: Constants, t: int) -> arb:
        symbols = [symbol for symbol in self.claim.quantities if function.has(symbol)]
        for symbol in symbols:
            if (symbol, t) not in self._balls:
                point = {**self._parameters, **self.direction.times(t)}
                self._balls[symbol, t], is_bound = self.claim.quantities[symbol].digits(point, self._bits)
                self.has_bounds &= is_bound
        if function in symbols and isinstance(ball := self._balls[function, t], arb):
            return ball
        balls = {symbol: self._balls[symbol, t] for symbol in symbols}
        return self.written(function, {**constants, **balls}, t) if symbols else arb(1)

    def _growth(self, function: sympy.Expr, constants: Constants) -> int:
        """Return the degree of a function of the quantities, from its values, or 0 if it does not grow."""
        if function == 1:
            return 0
        _require_plain_coordinates(function, self.claim)
        ts = self.rungs(0)
        ends = ts[0], ts[ladder.FEWEST_DEGREES - 1]
        with self.precision():
            near, far = (float(abs(self._value(function, constants, t))) for t in ends)
        return max(ceil(log(far / near) / log(ends[1] / ends[0]) - 0.5), 0) if near and far else 0


def _require_plain_coordinates(function: sympy.Expr, claim: Claim) -> None:
    """What is written inside a function of a quantity has no far terms of its own, so it must be a power."""
    if function.free_symbols.isdisjoint(claim.symbols) or function.is_Symbol:
        return
    if function.free_symbols.isdisjoint(claim.quantities) and not (
        function.is_Mul or (function.is_Pow and function.exp.is_Rational)
    ):
        raise UndecidedError(
            f"{shortened(function)} stands inside a function of a quantity, or in a denominator with one, "
            "where its far form cannot be told: move it out"
        )
    for part in function.args:
        _require_plain_coordinates(part, claim)
