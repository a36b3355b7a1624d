"""The directions along which a claim is extrapolated: a few cheap ones, where a series has the say."""

from collections.abc import Callable, Iterator
from itertools import cycle, islice, takewhile
from random import Random

import sympy

from verification.claims.claim import Claim
from verification.claims.region.parities import parity_classes
from verification.claims.region.positions import Direction, directions
from verification.formulas.algebra.domain import FAR, is_nonzero_at
from verification.judge.finding import Options
from verification.judge.sides import generic_parameters

_CONFIRMING = 2


def confirming_directions(claim: Claim, options: Options, gap: sympy.Expr | None = None) -> list[Direction]:
    """Return cheap directions, one at least for each class of parities; only such as show the `gap`."""
    classes = parity_classes(claim)
    showing = _varied(claim, options, lambda one: any(_shows(one.within(c), gap, claim) for c in classes))
    plain = showing or [next(directions_showing(claim, gap))]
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
    if gap is None:
        return True
    far = {**generic_parameters(claim), **direction.times(FAR)}
    return is_nonzero_at(direction.parity.put_in(gap), far, (2048, 32768))


def _varied(claim: Claim, options: Options, serves: Callable[[Direction], bool]) -> list[Direction]:
    """Return small steps that differ in shape and in the ordering of the symbols, or random ones."""
    found = directions(claim)
    candidates = [next(found), *islice(takewhile(lambda d: max(d.step.values()) <= 6, found), 200)]
    candidates.sort(key=lambda d: (len(set(d.step.values())) < len(d.step), d.unevenness))
    if claim.sweep:
        candidates = list(filter(serves, candidates))
        even = [one for one in candidates if one.unevenness <= 5] or candidates[:1]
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
        candidates.remove(best := min(candidates, key=sameness))
        chosen += [best] if serves(best) else []
    return chosen
