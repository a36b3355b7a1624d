"""The integer positions that a claim speaks about, and the directions in which they go to infinity."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from math import gcd, hypot
from random import Random

import sympy

from verification.claims.claim import Claim
from verification.errors import InputError
from verification.formulas.algebra.region import Region
from verification.quantities.quantity import Point

_SMALL = range(1, 7)
_SAMPLES = 300
_FAR = 10**9


@dataclass(frozen=True)
class Direction:
    """The positions t × `step`. Per unit of t, the separations that grow lie between two lengths."""

    step: Point
    shortest: float
    longest: float
    #: The largest part of a separation that does not grow.
    offset: int

    def times(self, t: int) -> Point:
        return {symbol: value * t for symbol, value in self.step.items()}

    def __str__(self) -> str:
        if len(self.step) == 1:
            return f"{next(iter(self.step))} = t"
        return f"({', '.join(map(str, self.step))}) = ({', '.join(map(str, self.step.values()))}) t"


def describe(point: Point) -> str:
    return ", ".join(f"{symbol} = {value}" for symbol, value in point.items())


def is_position(claim: Claim, point: Point) -> bool:
    """Tell whether the conditions hold here, and every quantity is defined."""
    try:
        holds = all(condition.xreplace(point) for condition in claim.conditions)
    except TypeError:  # an undefined or complex value, which sympy refuses to compare
        return False
    return holds and all(quantity.admits(point) for quantity in claim.quantities.values())


def positions(claim: Claim) -> Iterator[Point]:
    """Yield every position in the claim's ranges or, if it has none, some positions; small ones first."""
    if claim.ranges:
        spans = product(*(claim.ranges[symbol] for symbol in claim.symbols))
        tuples = iter(sorted(spans, key=lambda values: sum(map(abs, values))))
    else:
        tuples = _candidates(len(claim.symbols))
    points = (_point(claim, values) for values in tuples)
    return (point for point in points if is_position(claim, point))


def directions(claim: Claim) -> Iterator[Direction]:
    """Yield generic directions along which the claim applies, far enough out; small steps first."""
    separations = [
        vector
        for quantity in claim.quantities.values()
        for vector in quantity.separations
        if any(axis.free_symbols for axis in vector)
    ] or [(symbol,) for symbol in claim.symbols]
    origin = dict.fromkeys(claim.symbols, sympy.S.Zero)
    offsets = [[int(axis.xreplace(origin)) for axis in vector] for vector in separations]
    largest_offset = max(abs(offset) for vector in offsets for offset in vector)
    for values in _candidates(len(claim.symbols)):
        step = _point(claim, values)
        if gcd(*values) == 1 and _is_inside_far_away(claim, step):
            lengths = [
                hypot(*(int(axis.xreplace(step)) - start for axis, start in zip(vector, starts, strict=True)))
                for vector, starts in zip(separations, offsets, strict=True)
            ]
            if min(lengths):
                yield Direction(step, min(lengths), max(lengths), largest_offset)


def require_a_position(claim: Claim) -> None:
    """Refuse a claim about nothing, which would be true whatever its formula."""
    if claim.order is not None:
        if next(directions(claim), None) is None:
            raise InputError("found no direction in which the sites move apart and the conditions hold")
    elif next(positions(claim), None) is None:
        raise InputError("found no position where the sites are valid and the conditions hold")
    elif not claim.ranges and next(Region.where(claim.symbols, claim.conditions).points(), None) is None:
        raise InputError("the conditions pin the positions: put the equality into the sites, or use ranges")


def _is_inside_far_away(claim: Claim, step: Point) -> bool:
    far = {symbol: value * _FAR for symbol, value in step.items()}
    nudged = ({**far, symbol: far[symbol] + sign * (_FAR // 1000)} for symbol in far for sign in (1, -1))
    return is_position(claim, far) and all(is_position(claim, point) for point in nudged)


def _point(claim: Claim, values: tuple[int, ...]) -> Point:
    return dict(zip(claim.symbols, map(sympy.Integer, values), strict=True))


def _candidates(count: int) -> Iterator[tuple[int, ...]]:
    """Yield small tuples, then ones whose entries have all sizes, for conditions such as y > 100 x."""
    random = Random(0)
    if len(_SMALL) ** count <= _SAMPLES:
        small = set(product(_SMALL, repeat=count))
    else:
        small = {tuple(random.choices(_SMALL, k=count)) for _ in range(_SAMPLES)}
    yield from sorted(small, key=lambda values: (sum(values), values))
    for digits in (2, 3, 6) if count else ():
        wide = {tuple(round(10 ** random.uniform(0, digits)) for _ in range(count)) for _ in range(_SAMPLES)}
        yield from sorted(wide - small, key=lambda values: (sum(values), values))
