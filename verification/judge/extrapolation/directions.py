"""The directions along which a claim is extrapolated: a few cheap ones beside a series, or enough alone."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, cycle, islice, takewhile
from math import dist, hypot, log
from random import Random
from statistics import fmean

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.parities import parity_classes
from verification.claims.region.positions import Direction, directions, directions_among
from verification.formulas.algebra.domain import FAR, is_nonzero_at
from verification.judge.extrapolation import ladder
from verification.judge.extrapolation.branches import branches_of
from verification.judge.finding import Options
from verification.judge.sides import generic_parameters, open_quantities, with_closed_forms

_CONFIRMING = 2
#: So many steps are drawn, with entries up to this size, and this many of them are kept to choose from.
_DRAWN, _LARGEST_STEP, _CANDIDATES = 1500, 19, 150
#: The ratio of the longest separation to the shortest, and the degrees fitted, that a direction can afford.
_MOST_UNEVEN, _DEGREES_NEEDED = 28, 12

Shape = tuple[float, ...]


def confirming_directions(claim: Claim, options: Options, gap: sympy.Expr | None = None) -> list[Direction]:
    """Return cheap directions, one at least for each class of parities; only such as show the `gap`."""
    plain, classes = _varied(claim, options, directions_showing(claim, gap)), parity_classes(claim)
    turns = islice(zip(cycle(plain), cycle(classes)), max(len(plain), len(classes)))
    chosen = [one.within(parity) for one, parity in turns]
    every = (one.within(parity) for one in plain for parity in classes)
    return [one for one in chosen if _shows(one, gap, claim)] or [
        next(one for one in every if _shows(one, gap, claim))
    ]


def directions_showing(claim: Claim, gap: sympy.Expr | None) -> Iterator[Direction]:
    """Yield the claim's directions; only those along which the `gap` is not zero, if there is one."""
    classes = parity_classes(claim)
    return (one for one in directions(claim) if any(_shows(one.within(c), gap, claim) for c in classes))


def _shows(direction: Direction, gap: sympy.Expr | None, claim: Claim) -> bool:
    far = {**generic_parameters(claim), **direction.times(FAR)}
    return gap is None or is_nonzero_at(direction.parity.put_in(gap), far, (2048, 32768))


def _varied(claim: Claim, options: Options, found: Iterator[Direction]) -> list[Direction]:
    """Return small steps that differ in shape and in the ordering of the symbols, or random ones."""
    candidates = [next(found), *islice(takewhile(lambda d: max(d.step.values()) <= 6, found), 200)]
    candidates.sort(key=lambda d: (len(set(d.step.values())) < len(d.step), _unevenness(d)))
    if claim.sweep:
        even = [one for one in candidates if _unevenness(one) <= 5] or candidates[:1]
        return Random(f"{options.seed} {claim.id}").sample(even, min(options.examples, len(even)))

    def ordering(direction: Direction) -> list[sympy.Symbol]:
        return sorted(direction.step, key=lambda symbol: direction.step[symbol])

    def sameness(direction: Direction) -> tuple[bool, ...]:
        values = sorted(map(int, direction.step.values()))
        mirrored = any(values == sorted(map(int, other.step.values())) for other in chosen)
        special = len(set(values)) < len(values)
        return special, mirrored, ordering(direction) in map(ordering, chosen), max(values) > 3

    chosen: list[Direction] = []
    while candidates and len(chosen) < _CONFIRMING:
        chosen.append(min(candidates, key=sameness))
        candidates.remove(chosen[-1])
    return chosen


def deciding_directions(claim: Claim, options: Options) -> list[Direction]:
    """Return generic directions from the seed, spread to the edges of each branch, in each class of parities.

    They have more shapes than the claim has constants, which could otherwise fit any values.
    """
    count = 2 * len(claim.symbols) + 2 + len(claim.constants)
    count = max(count, options.examples) if claim.sweep else count
    chosen = []
    for parity in parity_classes(claim):
        branches = branches_of(claim, parity)
        for conditions in branches:
            there = replace(claim, conditions=(*claim.conditions, *conditions))
            found = [one.within(parity) for one in _candidates(there, options.seed)]
            if not found:
                where = " and ".join(map(str, conditions))
                raise UndecidedError(
                    f"the formula may have another branch where {where}, but no direction does"
                )
            chosen += _spread(claim, _affordable(claim, found), max(-(-count // len(branches)), 3))
    if 1 < len({shape(claim, one) for one in chosen}) <= len(claim.constants):
        raise UndecidedError(
            f"{len(claim.constants)} constants would fit any values at the few proportions in reach: "
            "write some of them as fractions"
        )
    return chosen


_KEPT: dict[tuple, list[Direction]] = {}


def _candidates(claim: Claim, seed: int) -> list[Direction]:
    """Return directions from the seed or, in a region too narrow for small steps, any."""
    key = (claim.symbols, claim.conditions, *claim.quantities.values(), seed)
    if key not in _KEPT:
        random, count = Random(seed), len(claim.symbols)
        # Each entry is as often small as large, which brings the sites near each other and near the edges.
        steps = (
            tuple(random.randint(1, random.choice((4, *[_LARGEST_STEP] * 3))) for _ in range(count))
            for _ in range(_DRAWN)
        )
        found = list(islice(directions_among(claim, dict.fromkeys(steps)), _CANDIDATES))
        if len(found) < _CANDIDATES // 10:
            found += [one for one in islice(directions(claim), _CANDIDATES) if one not in found]
        if len(_KEPT) > 64:
            _KEPT.clear()
        _KEPT[key] = found
    return _KEPT[key]


def _affordable(claim: Claim, found: Sequence[Direction]) -> list[Direction]:
    """Keep those whose values reach far enough for a sharp fit; or, if none do, those that come nearest."""
    quantities = [claim.quantities[symbol] for symbol in open_quantities(with_closed_forms(claim))]
    logs = max((one.growth.logarithms for one in quantities), default=0)

    def shortfall(direction: Direction) -> tuple[int, float]:
        degrees = len(ladder.rungs(quantities, direction, logs, ladder.ALONE)) // (logs + 1)
        return max(_DEGREES_NEEDED - degrees, 0), max(_unevenness(direction), _MOST_UNEVEN)

    ranked = sorted(((shortfall(one), one) for one in found), key=lambda pair: pair[0])
    (fewest, evenest), _ = ranked[0]
    return [one for (lack, uneven), one in ranked if lack == fewest and uneven <= max(evenest, _MOST_UNEVEN)]


def _spread(claim: Claim, candidates: list[Direction], count: int) -> list[Direction]:
    """Start from the most even one, and always add the one that is least like those chosen."""
    lengths = [_lengths(claim, one) for one in candidates]
    # Equal separations mean a symmetry, and so do equal steps. Those that every direction has do not count.
    ties = [_ties(own) + _ties(one.step.values()) for own, one in zip(lengths, candidates, strict=True)]
    places = [_place(own, one) for own, one in zip(lengths, candidates, strict=True)]
    shapes = [_shape(own) for own in lengths]
    chosen: list[int] = []

    def preference(k: int) -> tuple[float, ...]:
        is_mirrored = shapes[k] in (shapes[other] for other in chosen)
        away = min((dist(places[k], places[other]) for other in chosen), default=-_unevenness(candidates[k]))
        return ties[k], is_mirrored, -away

    while len(chosen) < min(count, len(candidates)):
        chosen.append(min((k for k in range(len(candidates)) if k not in chosen), key=preference))
    return [candidates[k] for k in chosen]


def shape(claim: Claim, direction: Direction) -> Shape:
    """Return the proportions of the separations, which mirror images and translates share."""
    return _shape(_lengths(claim, direction))


def _shape(lengths: list[float]) -> Shape:
    return tuple(round(length / max(lengths), 9) for length in sorted(lengths))


def _lengths(claim: Claim, direction: Direction) -> list[float]:
    """Return the length, per unit of t, of each separation that grows."""
    step = {symbol: int(value) for symbol, value in direction.step.items()}

    def slope(axis: sympy.Expr) -> int:
        return sum(int(c) * step.get(symbol, 0) for symbol, c in axis.as_coefficients_dict().items())

    vectors = dict.fromkeys(chain(*(one.layout.separations for one in claim.quantities.values())))
    lengths = (hypot(*map(slope, vector)) for vector in vectors)
    return [length for length in lengths if length] or list(map(float, step.values()))


def _ties(sizes: Iterable[float]) -> int:
    rounded = [round(float(size), 9) for size in sizes]
    return len(rounded) - len(set(rounded))


def _place(lengths: list[float], direction: Direction) -> list[float]:
    """In the logarithms of the proportions, an edge of the region is far from its middle."""
    logs = [log(size) for size in (*lengths, *map(int, direction.step.values()))]
    return [one - fmean(logs) for one in logs]


def _unevenness(direction: Direction) -> float:
    return direction.longest / direction.shortest
