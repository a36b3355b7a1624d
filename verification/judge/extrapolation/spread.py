"""The directions of a claim that has no series: generic, seeded, and spread to the edges of its region."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain, islice
from math import ceil, dist, gcd, hypot, inf, log
from random import Random
from statistics import fmean

import sympy
from flint import fmpz_mat

from verification.claims.claim import Claim
from verification.claims.region.parities import ParityClass, parity_classes
from verification.claims.region.positions import Direction, directions, directions_among, far_proportions
from verification.judge.extrapolation import ladder
from verification.judge.extrapolation.branches import branches_of
from verification.judge.finding import Options
from verification.judge.sides import open_quantities, with_closed_forms

#: So many steps are drawn, and so many of those in the region are kept to choose from.
_DRAWN, _CANDIDATES = 1500, 150
#: The largest entry of a step; and in a region too narrow or too far for such steps.
_SMALL, _LARGE = 19, 300
#: The ratio of the longest separation to the shortest, up to which the values of small steps are cheap.
_MOST_UNEVEN = 28
#: A sharp fit has so many degrees. Their values are cheap within this share of the way to where they end.
_DEGREES_NEEDED, _CHEAP = 12, 1 / 4

Shape = tuple[float, ...]


def spread_directions(claim: Claim, options: Options) -> tuple[list[Direction], list[str]]:
    """Return them for each branch in each class of parities, and say where too few are in reach to pass."""
    count = max(2 * len(claim.symbols) + 2, options.examples if claim.sweep else 0)
    chosen, shortages = [], []
    for parity in parity_classes(claim):
        branches = branches_of(claim, parity)
        # Each constant could make the formula fit in one more direction.
        wanted = max(ceil(count / len(branches)), len(claim.symbols) + 1) + len(claim.constants)
        for conditions in branches:
            there = replace(claim, conditions=(*claim.conditions, *conditions))
            found = _spread(claim, _candidates(there, parity, options.seed, wanted), wanted)
            chosen += found
            if not _are_enough(claim, found, wanted):
                where = f"the branch {' and '.join(map(str, conditions))}" if conditions else "this region"
                shortages.append(f"values reach too few directions in {where} to test a formula")
    return chosen, shortages


def _are_enough(claim: Claim, found: list[Direction], wanted: int) -> bool:
    """They must lie in no common plane, and have more shapes than there are constants, if the sites can."""
    if len(claim.symbols) == 1 or len(found) < wanted:
        return len(claim.symbols) == len(found) == 1
    steps = fmpz_mat([[int(value) for value in one.step.values()] for one in found])
    shapes = {shape(claim, one) for one in found}
    return steps.rank() == len(claim.symbols) and not 1 < len(shapes) <= len(claim.constants)


def _candidates(claim: Claim, parity: ParityClass, seed: int, wanted: int) -> list[Direction]:
    """Return small and even steps if there is a good choice of them; otherwise the cheapest of any size."""
    quantities = [claim.quantities[symbol] for symbol in open_quantities(with_closed_forms(claim))]
    logs = max((one.growth.logarithms for one in quantities), default=0)

    def cost(direction: Direction) -> float:
        needed = ladder.rungs(quantities, direction, logs, ladder.ALONE)[_DEGREES_NEEDED * (logs + 1) - 1 :]
        return needed[0] / ladder.last_rung(quantities, direction) if needed else inf

    small = [one.within(parity) for one in _drawn(claim, seed, is_small=True)]
    even = [one for one in small if one.unevenness <= _MOST_UNEVEN and cost(one) < inf]
    if (
        len(claim.symbols) == 1
        or len({shape(claim, one) for one in even if not _has_ties(claim, one)}) >= 3 * wanted
    ):
        return even or small
    large = (one.within(parity) for one in _drawn(claim, seed, is_small=False))
    ranked = sorted(
        ((cost(one), one) for one in {str(d): d for d in (*small, *large)}.values()), key=lambda p: p[0]
    )
    in_reach = [(share, one) for share, one in ranked if share < inf]
    evenest = min((one.unevenness for _, one in in_reach), default=0)
    in_reach = [(share, one) for share, one in in_reach if one.unevenness <= _MOST_UNEVEN * evenest]
    return [
        one for k, (share, one) in enumerate(in_reach) if share <= _CHEAP or k < 3 * wanted or one in even
    ]


def _drawn(claim: Claim, seed: int, is_small: bool) -> list[Direction]:
    steps = islice((_small_steps if is_small else _fitted_steps)(claim, Random(seed)), _DRAWN)
    found = directions_among(claim, dict.fromkeys(steps))
    return list(islice(found, _CANDIDATES)) or list(islice(directions(claim), _CANDIDATES))


def _small_steps(claim: Claim, random: Random) -> Iterator[tuple[int, ...]]:
    """An entry is often very small, which brings the sites near each other and near the edges."""
    while True:
        yield tuple(random.randint(1, random.choice((4, _SMALL, _SMALL, _SMALL))) for _ in claim.symbols)


def _fitted_steps(claim: Claim, random: Random) -> Iterator[tuple[int, ...]]:
    """Round points that lie between two of the region, at a scale that gives one entry a chosen size."""
    points = [[float(value / min(point)) for value in point] for point in islice(far_proportions(claim), 40)]
    points = [point for point in points if max(point) < _LARGE**2]
    while points:
        (first, second), share = random.choices(points, k=2), random.random()
        k, size = random.randrange(len(first)), round(_LARGE ** random.random())
        between = [
            (share * a / first[k] + (1 - share) * b / second[k]) for a, b in zip(first, second, strict=True)
        ]
        step = [max(round(size * value), 1) for value in between]
        yield tuple(entry // gcd(*step) for entry in step)


def _has_ties(claim: Claim, direction: Direction) -> bool:
    """Tell whether two steps or two separations are equal that need not be, which means a symmetry."""
    anywhere = {
        symbol: sympy.Integer(round(10**6 * log(k + 3) ** 2)) for k, symbol in enumerate(direction.step)
    }
    unforced = _ties(_lengths(claim, direction)) - _ties(_lengths(claim, replace(direction, step=anywhere)))
    return unforced + _ties(direction.step.values()) > 0


def _spread(claim: Claim, candidates: list[Direction], count: int) -> list[Direction]:
    """Start from the most even one, and always add the one that is least like those chosen."""
    lengths = [_lengths(claim, one) for one in candidates]
    ties = [_ties(own) + _ties(one.step.values()) for own, one in zip(lengths, candidates, strict=True)]
    places = [_place(own, one) for own, one in zip(lengths, candidates, strict=True)]
    shapes = [_shape(own) for own in lengths]
    chosen: list[int] = []

    def preference(k: int) -> tuple[float, ...]:
        is_mirrored = shapes[k] in (shapes[other] for other in chosen)
        away = min((dist(places[k], places[other]) for other in chosen), default=-candidates[k].unevenness)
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
