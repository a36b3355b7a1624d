"""The extrapolator. It needs values alone, and knows no geometry."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.parities import parity_classes
from verification.claims.region.positions import Direction
from verification.judge.extrapolation.along import Constants
from verification.judge.extrapolation.constants import fitted, significant, with_constants
from verification.judge.extrapolation.directions import confirming_directions
from verification.judge.extrapolation.fitting import Fit, starting_values
from verification.judge.extrapolation.ladder import ALONE, BESIDE_A_SERIES
from verification.judge.extrapolation.ray import Ray, RefutedError
from verification.judge.extrapolation.resolution import require_resolved_terms
from verification.judge.extrapolation.spread import spread_directions
from verification.judge.finding import Finding, Options
from verification.judge.growth import oscillates
from verification.judge.tolerances import (
    REFUTED_BEYOND,
    SHARPNESS,
    SHARPNESS_ALONE,
    SHARPNESS_DEAR,
)

ROUTE = "extrapolation"


def confirm(claim: Claim, order: int, options: Options, gap: sympy.Expr | None = None) -> Finding:
    """Judge along a few cheap directions; if the series found a `gap`, along such as show it."""
    chosen = confirming_directions(claim, options, gap)
    return _judged(
        lambda: _agreement(_climbed(replace(claim, remainder=None), order, chosen, alone=False)[0])
    )


def decide(claim: Claim, options: Options) -> Finding:
    """Judge with no series: along enough directions, and with a pass only for what they resolve."""

    def work() -> Finding:
        rays, fit = _alone(claim, options)
        finding = _agreement(rays)
        if fit is not None:
            finding = with_constants(finding, claim, rays, fit, options)
        require_resolved_terms(claim, rays, significant(claim, fit) if fit else {}, options.is_on_piece)
        _require_nothing_faint(claim, rays, options)
        return finding

    return _judged(work)


def _alone(claim: Claim, options: Options) -> tuple[list[Ray], Fit | None]:
    """Directions that are too few to pass a claim may still refute it."""
    assert claim.order is not None
    chosen, shortages = spread_directions(claim, options)
    found = _climbed(claim, claim.order, chosen, alone=True)
    if shortages:
        raise UndecidedError(shortages[0])
    return found


def _require_nothing_faint(claim: Claim, rays: list[Ray], options: Options) -> None:
    """Where sites are always too far apart to show what they do to each other, try them nearer."""

    def is_felt(ray: Ray) -> bool:
        point = ray.direction.times(10**6)
        faint = max((one.faint_bits(point) for one in claim.quantities.values()), default=0)
        return 2.0**-faint > REFUTED_BEYOND * ray.tolerance

    if any(map(is_felt, rays)):
        return
    with suppress(RefutedError, UndecidedError):
        nearer, _ = _alone(replace(claim, conditions=()), options)
        if _agreement(nearer) and any(map(is_felt, nearer)):
            return
    raise UndecidedError(
        "what the sites do to each other is not resolved so far apart, "
        "and the formula is not seen to hold where they are nearer"
    )


def _judged(work: Callable[[], Finding]) -> Finding:
    try:
        return work()
    except RefutedError as error:
        return Finding(ROUTE, "fail", "numerical", str(error), witness=error.witness)
    except UndecidedError as error:
        return Finding(ROUTE, "undecided", "numerical", str(error))


def _climbed(
    claim: Claim, order: int, chosen: Sequence[Direction], alone: bool
) -> tuple[list[Ray], Fit | None]:
    """Take ever more values in each direction, until the claim is refuted or they are sharp or have ended."""
    if oscillates(parity_classes(claim)[0].put_in(sympy.Tuple(claim.subject, claim.formula)), claim):
        raise UndecidedError(
            "the formula oscillates, so its values at some distances say nothing of the others"
        )
    values, fit = next(starting_values(claim)), None
    rays, doubts = [], []
    for direction in chosen:
        try:
            rays.append(Ray(claim, order, direction, values, ALONE if alone else BESIDE_A_SERIES))
        except UndecidedError as error:
            doubts.append(f"along {direction}, {error}")
    # The degrees above the first constant are refuted as they stand.
    fixed = _first_constant(claim, rays, values) if claim.constants and rays else order + 2
    for ray in rays:
        ray.start = min(fixed, order)

    def goal(ray: Ray) -> float:
        if not alone:
            return SHARPNESS
        return SHARPNESS_DEAR if ray.is_dear and ray is not rays[0] else SHARPNESS_ALONE

    while climbing := [ray for ray in rays if ray.tolerance > max(goal(ray), ray.sharpest) or not ray.agrees]:
        has_moved = False
        for ray in climbing:
            has_moved |= (is_new := ray.advance(values))
            is_settled = ray.agrees and ray.tolerance < SHARPNESS
            if is_new and not is_settled and (found := ray.refutation(values, min(fixed, ray.depth + 1))):
                raise RefutedError(*found)
        if not has_moved:
            break
        if claim.constants:
            fit = fitted(claim, rays, values, is_first=fit is None)
            values = fit.values
            for ray in rays:
                ray.settle(values)
    if doubts:
        raise UndecidedError(doubts[0])
    return rays, fit


def _first_constant(claim: Claim, rays: list[Ray], values: Constants) -> int:
    """Return the lowest n such that a constant changes the term of degree -n."""
    firsts = {}
    for constant in claim.constants:
        powers = []
        for ray in rays:
            subject, formula = ray.cleared(ray.sides)
            moved = {constant: constant * sympy.Rational(101, 100)}
            change = sympy.Add(*(a - a.xreplace(moved) for a in (subject, -formula)))
            powers.append(ray.along.leading_power(change, values, ray.depth))
        firsts[constant] = min((n for n in powers if n is not None), default=rays[0].depth + 1)
    return min(firsts.values())


def _agreement(rays: Sequence[Ray]) -> Finding:
    for ray in rays:
        if ray.tolerance > SHARPNESS:
            reason = f"the extrapolation is not sharp enough (its error is {ray.tolerance:.0e})"
            raise UndecidedError(f"along {ray.direction}, {reason}")
        if not ray.agrees:
            most = max(one.errors_from_zero for one in ray.estimates)
            raise UndecidedError(f"along {ray.direction}, the best fit leaves a term of {most:.2g} errors")
    source = min(rays, key=lambda ray: ray.along.has_bounds).along.source
    detail = (
        f"{source} along {_listed([ray.direction for ray in rays])} extrapolate to the formula through "
        f"degree {-rays[0].order}, within {max(ray.tolerance for ray in rays):.0e} of the leading coefficient"
    )
    return Finding(ROUTE, "pass", "numerical", detail)


def _listed(chosen: list[Direction]) -> str:
    if len(chosen) <= 2 or any(one.parity.residues for one in chosen):
        return " and ".join(map(str, chosen))
    steps = (f"({', '.join(map(str, one.step.values()))}) t" for one in chosen[1:])
    return ", ".join([str(chosen[0]), *steps])
