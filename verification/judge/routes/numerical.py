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
from verification.formulas.enclosure import enclose
from verification.judge.finding import Finding, Options
from verification.judge.routes.ray import ROUTE as ROUTE
from verification.judge.routes.ray import SHARPNESS, along
from verification.judge.sides import generic_parameters, with_closed_forms

#: With no series to confirm, one direction is followed until it is this sharp, or exact values end.
_SHARPNESS_ALONE = 1e-14

_CONFIRMING, _DECIDING = 2, 5
_SEARCHED_FOR_BRANCHES = 300


def extrapolate(
    claim: Claim, order: int, options: Options, *, alone: bool, gap: sympy.Expr | None = None
) -> Finding:
    """Judge along a few directions; along more if this route stands `alone`, with no series to confirm.

    If the series found a `gap` between the two sides, the directions are among those that show it.
    """
    if claim.unknowns or claim.decimals:
        raise UndecidedError("unknowns and decimals are judged against a series only")
    waves = (
        parity_classes(claim)[0]
        .put_in(sympy.Tuple(claim.subject, claim.formula))
        .atoms(TrigonometricFunction)
    )
    if any(degree(wave.args[0], claim.symbols) > 0 for wave in waves):
        raise UndecidedError(
            "the formula oscillates, so its values at some distances say nothing of the others"
        )
    chosen = chosen_directions(claim, options, _DECIDING if alone else _CONFIRMING, gap)
    filled = with_closed_forms(claim)
    if alone:
        chosen += _other_branches(filled, chosen)
    tolerances, doubts = [], []
    for direction in chosen:
        try:
            goal = _SHARPNESS_ALONE if alone and direction is chosen[0] else SHARPNESS
            outcome = along(filled, order, direction, alone, goal)
        except UndecidedError as error:
            doubts.append(f"along {direction}, {error}")
            continue
        if isinstance(outcome, Finding):
            return outcome
        tolerances.append(outcome)
    if doubts:
        return Finding(ROUTE, "undecided", "numerical", doubts[0])
    detail = (
        f"exact values along {' and '.join(map(str, chosen))} extrapolate to the formula through "
        f"degree {-order}, within {max(tolerances):.0e} of the leading coefficient"
    )
    return Finding(ROUTE, "pass", "numerical", detail)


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


def _other_branches(claim: Claim, chosen: list[Direction]) -> list[Direction]:
    """Return a direction for each branch of the formula that the chosen ones miss, as of |W - 4 y|."""
    sides = sympy.Tuple(claim.subject, claim.formula)
    inside = [part for one in sides.atoms(sympy.Abs, sympy.sign, sympy.atan2) for part in one.args]
    roots = [power.base for power in sides.atoms(sympy.Pow) if not power.exp.is_Integer]
    inside += [
        factor.as_base_exp()[0] for root in roots for factor in sympy.Mul.make_args(sympy.factor(root))
    ]
    breaks = [part for part in set(inside) if part.free_symbols and part.free_symbols <= set(claim.symbols)]

    def branch(direction: Direction) -> tuple[bool, ...]:
        balls = (enclose(direction.parity.put_in(part), direction.times(FAR), 512) for part in breaks)
        return tuple(bool(ball.real < 0) for ball in balls)

    seen, further, parity = set(map(branch, chosen)), [], chosen[0].parity
    for direction in islice(directions(claim), _SEARCHED_FOR_BRANCHES if breaks else 0):
        if (signs := branch(direction.within(parity))) not in seen:
            seen.add(signs)
            further.append(direction.within(parity))
    return further


def _varied(claim: Claim, options: Options, count: int, found: Iterator[Direction]) -> list[Direction]:
    """Return cheap directions that differ in shape and in the ordering of the symbols, or random ones."""
    first = next(found)
    candidates = [first, *islice(takewhile(lambda d: max(d.step.values()) <= 6, found), 200)]
    candidates.sort(key=lambda d: (len(set(d.step.values())) < len(d.step), d.longest / d.shortest))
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
    return chosen
