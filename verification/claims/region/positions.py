"""The integer positions that a claim speaks about, and the directions in which they go to infinity."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import cache, lru_cache
from itertools import chain, islice, pairwise, product
from math import gcd, hypot, lcm
from operator import mul
from random import Random
from typing import NoReturn

import sympy
from flint import arb

from sandpile_lcft.errors import InputError, UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.parities import ParityClass, parity_classes
from verification.formulas.algebra.breaks import breaks_in
from verification.formulas.algebra.domain import FAR, Domain
from verification.formulas.algebra.expansion import far_away
from verification.formulas.algebra.normal_form import is_zero
from verification.formulas.enclosure import enclose
from verification.formulas.parity import sign_of
from verification.quantities.quantity import Point, Quantity

_SMALL = range(1, 7)
_SAMPLES = 300
_ATTEMPTS = 20  # for each draw
_STARTS = 6
_LADDER = tuple(4**k for k in range(21))
_BITS = 512


@dataclass(frozen=True)
class Direction:
    """The positions t × `step`. Per unit of t, the separations that grow lie between two lengths."""

    step: Point
    shortest: float
    longest: float
    #: The largest part of a separation that does not grow.
    offset: int
    #: All its positions are in this class, whose residues are added to them.
    parity: ParityClass = field(default_factory=ParityClass)

    @property
    def unevenness(self) -> float:
        return self.longest / self.shortest

    def times(self, t: int) -> Point:
        return {s: value * t + self.parity.residues.get(s, 0) for s, value in self.step.items()}

    def within(self, parity: ParityClass) -> "Direction":
        """Return the parallel ray through that class, with a step that stays in it."""
        starts = (replace(self, parity=parity).times(t) for t in (0, 1))
        stride = len({tuple(sign_of(n, start) for n in parity.signs) for start in starts})
        step = {symbol: stride * value for symbol, value in self.step.items()}
        return replace(
            self, step=step, shortest=stride * self.shortest, longest=stride * self.longest, parity=parity
        )

    def __str__(self) -> str:
        symbols, step, start = (", ".join(map(str, p)) for p in (self.step, self.step.values(), self._start))
        if len(self.step) > 1:
            symbols, step, start = f"({symbols})", f"({step})", f"({start})"
        ray = f"{symbols} = t" if step == "1" else f"{symbols} = {step} t"
        return f"{ray} + {start}" if any(self._start) else ray

    @property
    def _start(self) -> list[sympy.Rational]:
        return list(self.times(0).values())


def describe(point: Point) -> str:
    return ", ".join(f"{symbol} = {value}" for symbol, value in point.items())


def holds(condition: sympy.Basic, point: Point) -> bool:
    """Tell whether the condition is shown to hold. An undefined or complex side fails it."""
    if not condition.is_Relational:
        parts = (holds(part, point) for part in condition.args)
        return any(parts) if isinstance(condition, sympy.Or) else condition != sympy.false and all(parts)
    gap = _gap(condition)
    ball = enclose(gap, point, _BITS)
    if not (isinstance(ball, arb) and ball.is_finite()):
        return False
    if not ball.contains(0):
        return _accepts(condition.func, 1 if ball > 0 else -1)
    return _accepts(condition.func, 0) and (ball.is_zero() or is_zero(gap.xreplace(point), ()) is True)


@lru_cache(maxsize=256)
def _gap(condition: sympy.Rel) -> sympy.Expr:
    return condition.lhs - condition.rhs


@cache
def _accepts(relation: type, sign: int) -> bool:
    return bool(relation(sign, 0))


def is_position(claim: Claim, point: Point) -> bool:
    """Tell whether the conditions hold here, and every quantity is defined."""
    return _is_valid(claim.conditions, claim.quantities.values(), point)


def _is_valid(conditions: Iterable[sympy.Rel], quantities: Iterable[Quantity], point: Point) -> bool:
    return all(holds(one, point) for one in conditions) and all(one.admits(point) for one in quantities)


def positions(claim: Claim) -> Iterator[Point]:
    """Yield every position in the claim's ranges or, if it has none, some positions; small ones first."""
    if claim.drawn:
        return _drawn(claim)
    if claim.ranges:
        return _in_ranges(claim, {})
    count = len(claim.symbols)
    return _valid(claim, chain(_small(count), _placed_by_conditions(claim), _wide(count)))


def _in_ranges(claim: Claim, fixed: Mapping[sympy.Symbol, int]) -> Iterator[Point]:
    spans = product(*([fixed[s]] if s in fixed else claim.ranges[s] for s in claim.symbols))
    return _valid(claim, sorted(spans, key=lambda values: sum(map(abs, values))))


def _drawn(claim: Claim) -> Iterator[Point]:
    """Yield, for each of so many distinct and valid draws, every position in the other ranges."""
    random, spans = Random(f"{claim.seed} {claim.id}"), [claim.ranges[symbol] for symbol in claim.drawn]
    attempts = range(_SAMPLES + _ATTEMPTS * claim.draws)
    draws = dict.fromkeys(tuple(random.randrange(s.start, s.stop) for s in spans) for _ in attempts)
    groups = (list(_in_ranges(claim, dict(zip(claim.drawn, draw, strict=True)))) for draw in draws)
    return chain.from_iterable(islice(filter(None, groups), claim.draws))


def special_positions(claim: Claim) -> Iterator[Point]:
    """Yield positions on and beside the places where a side of the claim changes its form or ends."""
    difference = claim.subject - claim.formula
    functions = {*breaks_in(difference), *(one.args[0] for one in difference.atoms(sympy.log))}
    breaks = {one for one in functions if one.free_symbols <= set(claim.symbols)}
    starts = [tuple(map(int, point.values())) for point in islice(positions(claim), _STARTS)]
    return _valid(claim, _beside_zeros(sorted(breaks, key=str), claim.symbols, starts))


def _valid(claim: Claim, tuples: Iterable[tuple[int, ...]]) -> Iterator[Point]:
    seen = set()
    for values in tuples:
        point = _point(claim, values)
        is_new = values not in seen and all(holds(condition, point) for condition in claim.filters)
        if is_new and is_position(claim, point):
            yield point
        seen.add(values)


def _placed_by_conditions(claim: Claim) -> Iterator[tuple[int, ...]]:
    """Yield tuples for conditions that no small one meets: beside their edges, then between them."""
    if claim.conditions:
        edges = [condition.lhs - condition.rhs for condition in claim.conditions]
        yield from _beside_zeros(edges, claim.symbols, _small(len(claim.symbols))[:_STARTS])
        for point in islice(_solvable(claim).points(), _SAMPLES):
            yield tuple(max(round(point[symbol]), 1) for symbol in claim.symbols)


def _beside_zeros(
    functions: Iterable[sympy.Expr], symbols: Sequence[sympy.Symbol], starts: Sequence[tuple[int, ...]]
) -> list[tuple[int, ...]]:
    """Move one coordinate of each start to where a function changes sign; return the tuples around."""
    found = set()
    for function, start, (index, symbol) in product(functions, starts, enumerate(symbols)):
        if function.has(symbol):
            along = function.xreplace(
                {s: sympy.Integer(n) for s, n in zip(symbols, start, strict=True) if s != symbol}
            )
            around = (n + step for n in _sign_changes(along, symbol) for step in (-2, -1, 0, 1))
            found |= {(*start[:index], n, *start[index + 1 :]) for n in around if n > 0}
    return sorted(found, key=_by_size)


@lru_cache(maxsize=1024)
def _sign_changes(function: sympy.Expr, symbol: sympy.Symbol) -> list[int]:
    """Return integers n such that the function is positive at just one of n - 1 and n."""

    def is_positive(n: int) -> bool:
        return bool(enclose(function, {symbol: n}, _BITS).real > 0)

    rungs = [(n, is_positive(n)) for n in _LADDER]
    return [
        bisect_left(range(high), True, low, key=lambda n, end=end: is_positive(n) == end)  # type: ignore[misc]
        for (low, start), (high, end) in pairwise(rungs)
        if start != end
    ]


def directions(claim: Claim) -> Iterator[Direction]:
    """Yield generic directions along which the claim applies, far enough out; small steps first."""
    count = len(claim.symbols)
    steps = chain(_small(count), _wide(count), _inside_far_cone(claim)) if count > 1 else [(1,)]
    return directions_among(claim, steps)


def directions_among(claim: Claim, steps: Iterable[tuple[int, ...]]) -> Iterator[Direction]:
    """Yield those steps in lowest terms along which the sites move apart, well inside the claim's region."""
    separations = [
        vector
        for quantity in claim.quantities.values()
        for vector in quantity.layout.separations
        if any(axis.free_symbols for axis in vector)
    ] or [(symbol,) for symbol in claim.symbols]
    origin = dict.fromkeys(claim.symbols, sympy.S.Zero)
    offsets = [[int(axis.xreplace(origin)) for axis in vector] for vector in separations]
    largest_offset = max(abs(offset) for vector in offsets for offset in vector)
    slopes = [[[int(axis.coeff(s)) for s in claim.symbols] for axis in vector] for vector in separations]
    quantities = tuple(claim.quantities.values())
    for values in steps:
        if gcd(*values) == 1 and _is_inside_far_away(claim.symbols, claim.conditions, quantities, values):
            lengths = [hypot(*(sum(map(mul, axis, values)) for axis in vector)) for vector in slopes]
            if min(lengths):
                yield Direction(_point(claim, values), min(lengths), max(lengths), largest_offset)


def has_a_position(claim: Claim) -> bool:
    if claim.order is None:
        return next(positions(claim), None) is not None
    return bool(parity_classes(claim)) and next(directions(claim), None) is not None


def refuse_as_empty(claim: Claim) -> NoReturn:
    """Refuse a claim about nothing, which would be true whatever its formula."""
    if claim.order is None:
        raise InputError("found no position where the sites are valid and the conditions hold")
    reason = "found no direction in which the sites move apart and the conditions hold"
    if any(one.symbols and one.layout.has_fixed_width for one in claim.quantities.values()):
        reason += "; across a strip they can only if its width grows too, as in strip-W"
    raise InputError(reason)


def with_rational_slopes(condition: sympy.Rel) -> sympy.Rel:
    """Return nearly the same condition, in a form that a region can solve if it is linear."""
    sizes = _gap(condition).as_coefficients_dict(*condition.free_symbols)
    gap = sympy.Add(
        *(part * (n if n.is_Rational else sympy.Rational(n.evalf(30))) for part, n in sizes.items())
    )
    return condition.func(gap, 0, evaluate=False)


def _solvable(claim: Claim) -> Domain:
    return Domain.where(claim.symbols, map(with_rational_slopes, claim.conditions))


def far_proportions(claim: Claim) -> Iterator[list[Fraction]]:
    """Yield values of the symbols that solve the conditions far away, however narrow the region is."""
    with suppress(UndecidedError):
        for point in far_away(_solvable(claim)).points():
            yield [point[symbol] for symbol in claim.symbols]


def _inside_far_cone(claim: Claim) -> Iterator[tuple[int, ...]]:
    for point in islice(far_proportions(claim), _STARTS):
        scale = lcm(*(value.denominator for value in point))
        values = [int(value * scale) for value in point]
        yield tuple(value // gcd(*values) for value in values)


@lru_cache(maxsize=8192)
def _is_inside_far_away(
    symbols: tuple[sympy.Symbol, ...],
    conditions: tuple[sympy.Rel, ...],
    quantities: tuple[Quantity, ...],
    step: tuple[int, ...],
) -> bool:
    """Its answers are kept, since a claim is judged again for each change of its formula."""
    sizes = dict(zip(symbols, step, strict=True))
    far = {symbol: _far(size, 0) for symbol, size in sizes.items()}
    nudged = ({**far, symbol: _far(sizes[symbol], sign)} for symbol in far for sign in (1, -1))
    return all(_is_valid(conditions, quantities, point) for point in chain([far], nudged))


@lru_cache(maxsize=256)
def _far(step: int, nudge: int) -> sympy.Integer:
    return sympy.Integer(step * FAR + nudge * (FAR // 10**20))


def _point(claim: Claim, values: tuple[int, ...]) -> Point:
    return dict(zip(claim.symbols, map(sympy.Integer, values), strict=True))


def _by_size(values: tuple[int, ...]) -> tuple[int, tuple[int, ...]]:
    return sum(values), values


@cache
def _small(count: int) -> list[tuple[int, ...]]:
    if len(_SMALL) ** count <= _SAMPLES:
        return sorted(product(_SMALL, repeat=count), key=_by_size)
    random = Random(0)
    return sorted({tuple(random.choices(_SMALL, k=count)) for _ in range(_SAMPLES)}, key=_by_size)


def _wide(count: int) -> Iterator[tuple[int, ...]]:
    """Yield tuples whose entries have all sizes, for conditions such as y > 100 x."""
    random = Random(0)
    for digits in (2, 3, 6) if count else ():
        wide = {tuple(round(10 ** random.uniform(0, digits)) for _ in range(count)) for _ in range(_SAMPLES)}
        yield from sorted(wide.difference(_small(count)), key=_by_size)
