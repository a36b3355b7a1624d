"""The domain of a claim: positive coordinates under strict inequalities, and generic points in it."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import islice
from random import Random
from typing import Any

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.formulas.enclosure import enclose

Point = dict[sympy.Symbol, Fraction]
Row = tuple[Fraction, ...]  # (c, a1, .., an) stands for c + a1 x1 + .. + an xn > 0

_ATTEMPTS = 200
_MAX_ROWS = 5000
#: Where the points of a far domain lie: log(FAR) = 230 outweighs the constants beside a logarithm.
FAR = 10**100


@dataclass(frozen=True)
class Domain:
    symbols: tuple[sympy.Symbol, ...]
    positive: tuple[sympy.Expr, ...] = ()
    nonzero: tuple[sympy.Expr, ...] = ()
    #: Only the limit matters in which all coordinates grow together; `positive` is then homogeneous.
    is_far: bool = False

    @classmethod
    def where(cls, symbols: Iterable[Any], conditions: Iterable[Any]) -> "Domain":
        """Take `>=` as `>`: positions are generic."""
        return cls._where(tuple(symbols), tuple(conditions))

    @classmethod
    @lru_cache(maxsize=64)
    def _where(cls, symbols: tuple[Any, ...], conditions: tuple[Any, ...]) -> "Domain":
        positive, nonzero = [], []
        truths = (sympy.sympify(whole, strict=True) for whole in conditions)
        for condition in (part for whole in truths for part in sympy.And.make_args(whole)):
            if isinstance(condition, sympy.Ne):
                nonzero.append(condition.lhs - condition.rhs)
            elif isinstance(condition, sympy.Gt | sympy.Ge | sympy.Lt | sympy.Le):
                positive.append(condition.gts - condition.lts)
            elif condition != sympy.true:
                raise UndecidedError(f"the condition {condition} is not an inequality")
        coordinates = {sympy.Symbol(s) if isinstance(s, str) else s for s in symbols}
        return cls(tuple(sorted(coordinates, key=str)), tuple(positive), tuple(nonzero))

    def with_positive(self, expression: sympy.Expr) -> "Domain":
        return replace(self, positive=(*self.positive, expression))

    def row(self, expression: sympy.Expr) -> Row | None:
        """Return the coefficients of an expression that is linear in the coordinates, over the rationals."""
        coefficients = expression.as_coefficients_dict()
        basis = (sympy.S.One, *self.symbols)
        if not all(key in basis and value.is_Rational for key, value in coefficients.items()):
            return None
        return tuple(Fraction(c.p, c.q) for c in (coefficients.get(key, sympy.S.Zero) for key in basis))

    @cached_property
    def _projections(self) -> list[set[Row]]:
        """Fourier-Motzkin elimination: entry k holds the linear inequalities on the first k coordinates."""
        rows = {row for item in (*self.symbols, *self.positive) if (row := self.row(item))}
        projections = [rows]
        for k in range(len(self.symbols), 0, -1):
            lower, upper = [row for row in rows if row[k] > 0], [row for row in rows if row[k] < 0]
            if len(lower) * len(upper) > _MAX_ROWS:
                raise UndecidedError("there are too many conditions on the positions")
            rows = {row[:k] for row in rows if row[k] == 0}
            rows |= {tuple(a[i] / a[k] - b[i] / b[k] for i in range(k)) for a in lower for b in upper}
            projections.insert(0, rows)
        return projections

    @property
    def is_provably_empty(self) -> bool:
        return any(row[0] <= 0 for row in self._projections[0])

    def points(self, inert: Iterable[sympy.Symbol] = ()) -> Iterator[Point]:
        """Yield points that are provably inside, the same on every run, with values for inert symbols too."""
        inert = frozenset(inert).difference(self.symbols)
        if (first := _first_point(self, inert)) is not None:
            yield dict(first)
            yield from islice(self._points(inert), 1, None)

    def _points(self, inert: frozenset[sympy.Symbol]) -> Iterator[Point]:
        if self.is_provably_empty:
            return
        mentioned = (symbol for item in (*self.positive, *self.nonzero) for symbol in item.free_symbols)
        others = sorted({*inert, *mentioned} - {*self.symbols}, key=str)
        random = Random(0)
        for attempt in range(_ATTEMPTS):
            spread = min(attempt, 12)
            values = self._solving_linear_conditions(random, spread)
            point = {
                s: value * (FAR if self.is_far else 1) for s, value in zip(self.symbols, values, strict=True)
            }
            point |= {
                s: _size(random, spread) * (random.choice((1, -1)) if attempt > 7 else 1) for s in others
            }
            if self._contains(point):
                yield point

    def _solving_linear_conditions(self, random: Random, spread: int) -> list[Fraction]:
        values = [Fraction(1)]
        for k, rows in enumerate(self._projections[1:], start=1):
            bounds = [
                (row[k] > 0, -sum(a * value for a, value in zip(row, values, strict=False)) / row[k])
                for row in rows
                if row[k]
            ]
            lowest = max(bound for is_lower, bound in bounds if is_lower)
            highest = min((bound for is_lower, bound in bounds if not is_lower), default=None)
            step = _size(random, spread)
            values.append(lowest + (step if highest is None else (highest - lowest) * step / (step + 5)))
        return values[1:]

    def _contains(self, point: Point) -> bool:
        positive = (enclose(item, point, 128) for item in self.positive)
        nonzero = (is_nonzero_at(item, point) for item in self.nonzero)
        return all(ball.imag.is_zero() and ball.real > 0 for ball in positive) and all(nonzero)

    def __str__(self) -> str:
        return " and ".join(f"{item} > 0" for item in self.positive or self.symbols)


@lru_cache(maxsize=256)
def _first_point(domain: Domain, inert: frozenset[sympy.Symbol]) -> Point | None:
    """Most searches end here."""
    return next(domain._points(inert), None)


def _size(random: Random, spread: int) -> Fraction:
    return Fraction(random.randint(101, 997), 101) * Fraction(2) ** random.randint(-spread, spread)


def is_nonzero_at(expression: sympy.Expr, point: Point, precisions: Iterable[int] = (128, 1024)) -> bool:
    """Hold if a ball shows that the value is finite and not zero."""
    balls = (enclose(expression, point, bits) for bits in precisions)
    return any(ball.is_finite() and not ball.contains(0) for ball in balls)
