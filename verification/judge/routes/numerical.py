"""The numerical route for an asymptotic claim: exact values at growing distances, extrapolated.

It uses no series, and no normal form. This module chooses the directions, and `ray` judges along each.
"""

from collections.abc import Iterator
from itertools import cycle, islice, takewhile
from random import Random

import sympy
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from verification.claims.claim import Claim
from verification.claims.parities import parity_classes
from verification.claims.positions import Direction, directions
from verification.errors import UndecidedError
from verification.formulas.algebra.region import FAR, is_nonzero_at
from verification.formulas.algebra.scaling import degree
from verification.judge.finding import Finding, Options
from verification.judge.growth import logarithms
from verification.judge.routes.across_a_strip import serviceable, sharpest_first
from verification.judge.routes.branches import in_every_branch
from verification.judge.routes.fitted import fit_constants
from verification.judge.routes.ladder import is_bounded
from verification.judge.routes.ray import ROUTE as ROUTE
from verification.judge.routes.ray import SHARPNESS, SHARPNESS_BESIDE, agreement, along
from verification.judge.sides import generic_parameters, with_closed_forms

#: With no series to confirm, one direction is followed until it is this sharp, or exact values end.
_SHARPNESS_ALONE = 1e-14

#: The number of directions: beside a series, without one, and with logarithms in a strip.
_CONFIRMING, _DECIDING, _COSTLY = 2, 5, 3


def extrapolate(
    claim: Claim, order: int, options: Options, *, alone: bool, gap: sympy.Expr | None = None
) -> Finding:
    """Judge along a few directions; along more if this route stands `alone`, with no series to confirm.

    If the series found a `gap` between the two sides, the directions are among those that show it.
    """
    # A fitted value is too coarse to be put into the further pieces of a region.
    if claim.constants and (claim.pieces or not is_bounded(claim)):
        raise UndecidedError("unknowns and decimals are judged against a series only")
    sides = parity_classes(claim)[0].put_in(sympy.Tuple(claim.subject, claim.formula))
    if any(degree(wave.args[0], claim.symbols) > 0 for wave in sides.atoms(TrigonometricFunction)):
        raise UndecidedError(
            "the formula oscillates, so its values at some distances say nothing of the others"
        )
    filled = with_closed_forms(claim)
    is_costly = is_bounded(claim) and logarithms(filled.subject - filled.formula, claim) > 0
    count = _COSTLY if is_costly else _DECIDING if alone else _CONFIRMING
    chosen = chosen_directions(filled if is_bounded(claim) else claim, options, count, gap)
    if alone:
        chosen = in_every_branch(filled, chosen)
    if claim.constants:
        return fit_constants(filled, order, chosen)
    tolerances, doubts = [], []
    for direction in chosen:
        try:
            goal = _SHARPNESS_ALONE if alone and direction is chosen[0] else SHARPNESS
            enough = SHARPNESS_BESIDE if is_bounded(claim) and direction is not chosen[0] else SHARPNESS
            outcome = along(filled, order, direction, alone, goal, enough)
        except UndecidedError as error:
            doubts.append(f"along {direction}, {error}")
            continue
        if isinstance(outcome, Finding):
            return outcome
        tolerances.append(outcome)
    if doubts:
        return Finding(ROUTE, "undecided", "numerical", doubts[0])
    return Finding(ROUTE, "pass", "numerical", agreement(chosen, order, max(tolerances)))


def directions_showing(claim: Claim, gap: sympy.Expr | None) -> Iterator[Direction]:
    """Yield the claim's directions; only those along which the `gap` is not zero, if there is one."""
    classes = parity_classes(claim)
    return (one for one in directions(claim) if any(_shows(one.within(c), gap, claim) for c in classes))


def _shows(direction: Direction, gap: sympy.Expr | None, claim: Claim) -> bool:
    far = {**generic_parameters(claim), **direction.times(FAR)}
    return gap is None or is_nonzero_at(direction.parity.put_in(gap), far, (2048, 32768))


def chosen_directions(
    claim: Claim, options: Options, count: int, gap: sympy.Expr | None = None
) -> list[Direction]:
    """Return so many directions; more if it takes more for each class of parities to have one."""
    plain, classes = _varied(claim, options, count, directions_showing(claim, gap)), parity_classes(claim)
    turns = islice(zip(cycle(plain), cycle(classes)), max(len(plain), len(classes)))
    chosen = [one.within(parity) for one, parity in turns]
    every = (one.within(parity) for one in plain for parity in classes)
    return [one for one in chosen if _shows(one, gap, claim)] or [
        next(d for d in every if _shows(d, gap, claim))
    ]


def _varied(claim: Claim, options: Options, count: int, found: Iterator[Direction]) -> list[Direction]:
    """Return cheap directions that differ in shape and in the ordering of the symbols, or random ones."""
    first = next(found)
    candidates = [first, *islice(takewhile(lambda d: max(d.step.values()) <= 6, found), 200)]
    candidates.sort(key=lambda d: (len(set(d.step.values())) < len(d.step), d.longest / d.shortest))
    if is_bounded(claim):
        candidates = serviceable(claim, candidates, options.examples if claim.sweep else count)
    if claim.sweep:
        even = [d for d in candidates if d.longest <= 5 * d.shortest] or candidates[:1]
        return Random(f"{options.seed} {claim.id}").sample(even, min(options.examples, len(even)))

    def ordering(direction: Direction) -> list[sympy.Symbol]:
        return sorted(direction.step, key=lambda symbol: direction.step[symbol])

    def sameness(direction: Direction) -> tuple[bool, ...]:
        values = sorted(map(int, direction.step.values()))
        mirrored = any(values == sorted(map(int, other.step.values())) for other in chosen)
        special = len(set(values)) < len(values)
        return special, mirrored, ordering(direction) in map(ordering, chosen), max(values) > 3

    chosen: list[Direction] = []
    while candidates and len(chosen) < count:
        chosen.append(min(candidates, key=sameness))
        candidates.remove(chosen[-1])
    return sharpest_first(claim, chosen) if is_bounded(claim) else chosen
