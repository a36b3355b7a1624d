"""The numerical route for an asymptotic claim: exact values at growing distances, extrapolated.

It uses no series, and no normal form. Along each direction the residual, subject less formula, is fitted
from degree -order downwards; a residual with any higher term would make that fit large and unsteady.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, takewhile
from math import ceil, floor, isfinite, log
from random import Random

import sympy
from flint import arb, ctx
from sympy.functions.elementary.trigonometric import TrigonometricFunction

from verification.claims.claim import Claim
from verification.claims.positions import Direction, directions
from verification.errors import UndecidedError
from verification.formulas.algebra.region import FAR, is_nonzero_at
from verification.formulas.algebra.scaling import degree
from verification.judge.extrapolation import leading_coefficients
from verification.judge.finding import Finding, Options, Witness
from verification.judge.growth import logarithms
from verification.judge.routes.far_formula import leading_terms
from verification.judge.sides import enclosed_sides, generic_parameters, with_closed_forms

ROUTE = "extrapolation"

#: A coefficient is zero within this many measured errors, and nonzero beyond that many.
AGREES_WITHIN = 10
REFUTED_BEYOND = 1000
#: A pass needs a tolerance below this fraction of the subject's leading coefficient.
SHARPNESS = 1e-7
#: With no series to confirm, one direction is followed until it is this sharp, or exact values end.
_SHARPNESS_ALONE = 1e-14

#: The shortest separation starts here, and grows by this ratio for each degree that is fitted.
_NEAREST, _RATIO = 24, 1.2
_FEWEST_DEGREES, _MOST_DEGREES = 7, 16
_LONGEST = 980  # exact values end at 1000 steps
_BITS = 256
_CONFIRMING, _DECIDING = 2, 5


@dataclass(frozen=True)
class _Samples:
    ts: list[int]
    subject: list[arb]
    residual: list[arb]


def extrapolate(
    claim: Claim, order: int, options: Options, *, alone: bool, gap: sympy.Expr | None = None
) -> Finding:
    """Judge along a few directions; along more if this route stands `alone`, with no series to confirm.

    If the series found a `gap` between the two sides, the directions are among those that show it.
    """
    if claim.unknowns or claim.decimals:
        raise UndecidedError("unknowns and decimals are judged against a series only")
    waves = claim.formula.atoms(TrigonometricFunction) | claim.subject.atoms(TrigonometricFunction)
    if any(degree(wave.args[0], claim.symbols) > 0 for wave in waves):
        raise UndecidedError(
            "the formula oscillates, so its values at some distances say nothing of the others"
        )
    chosen = chosen_directions(claim, options, _DECIDING if alone else _CONFIRMING, gap)
    filled = with_closed_forms(claim)
    tolerances, doubts = [], []
    for direction in chosen:
        try:
            goal = _SHARPNESS_ALONE if alone and direction is chosen[0] else SHARPNESS
            outcome = _along(filled, order, direction, alone, goal)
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
    parameters = generic_parameters(claim)
    for direction in directions(claim):
        if gap is None or is_nonzero_at(gap, {**parameters, **direction.times(FAR)}, (2048, 32768)):
            yield direction


def chosen_directions(
    claim: Claim, options: Options, count: int, gap: sympy.Expr | None = None
) -> list[Direction]:
    """Return cheap directions that differ in shape and in the ordering of the symbols, or random ones."""
    found = directions_showing(claim, gap)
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


def _along(claim: Claim, order: int, direction: Direction, alone: bool, goal: float) -> Finding | float:
    """Return the refutation, or the relative tolerance within which the claim holds."""
    residual = sympy.Add(claim.subject, -claim.formula, evaluate=False)
    logs, highest = logarithms(residual, claim), max(ceil(degree(residual, claim.symbols)), 0)
    if alone and claim.formula != 0 and claim.formula.free_symbols.isdisjoint(claim.quantities):
        next(_windows(claim, direction, logs), None)  # the lattice may refuse, which spares the fit
        claim = replace(claim, formula=leading_terms(claim, range(-highest, order + 1), logs, direction))
    doubt = "the separations are too unequal for exact values to reach the asymptotic regime"
    reached = None
    for samples in _windows(claim, direction, logs):
        with ctx.workprec(2 * _BITS):
            power, size = _leading_term(samples, direction)
            scale = size / direction.shortest**order
            reached = None
            # Many series have only every other degree, and converge much faster when that is used.
            for stride in (2, 1):
                fit = leading_coefficients(samples.ts, samples.residual, order, logs, stride)
                tolerance = AGREES_WITHIN * max(estimate.error for estimate in fit)
                if all(abs(e.value) <= tolerance <= SHARPNESS * scale for e in fit):
                    if alone and power > order and claim.formula != 0:
                        raise UndecidedError("both sides vanish through this order: raise it")
                    reached = min(tolerance / scale if scale else 0.0, reached or SHARPNESS)
                    if reached <= goal:
                        return reached
            for n in range(-highest, order + 1):
                if refutation := _refutation(samples, n, logs, direction):
                    return refutation
        doubt = f"the extrapolation is not sharp enough (its error is {tolerance / (scale or 1):.0e})"
    if reached is None:
        raise UndecidedError(doubt)
    return reached


def _refutation(samples: _Samples, n: int, logs: int, direction: Direction) -> Finding | None:
    fit = leading_coefficients(samples.ts, samples.residual, n, logs)
    error = max(estimate.error for estimate in fit)
    if not (isfinite(error) and max(abs(estimate.value) for estimate in fit) > REFUTED_BEYOND * error):
        return None
    terms = [
        f"{estimate.value:+.4g}" + f" log(t)^{k}".removesuffix("^1") * (k > 0)
        for k, estimate in enumerate(fit)
        if abs(estimate.value) > AGREES_WITHIN * error
    ]
    t, derived = samples.ts[-1], samples.subject[-1]
    witness = Witness(
        claimed=(derived - samples.residual[-1]).str(15, radius=False),
        derived=derived.str(15, radius=False),
        difference=f"({' '.join(terms)}) t^{-n} + ..., here at t = {t}",
        degree=-n,
        position={symbol.name: str(value) for symbol, value in direction.times(t).items()},
    )
    detail = f"along {direction}, exact values leave the term ({' '.join(terms)}) t^{-n}"
    return Finding(ROUTE, "fail", "numerical", detail, witness=witness)


def _leading_term(samples: _Samples, direction: Direction) -> tuple[int, float]:
    """Return (n, c) such that the subject is roughly c over the n-th power of the shortest separation."""
    sizes = [(abs(float(value)), t) for value, t in zip(samples.subject, samples.ts, strict=True)]
    # The largest of several values, as a logarithm may take the subject through zero.
    (first, near), (last, far) = max(sizes[:3]), max(sizes[-3:])
    if not (first and last and isfinite(first + last)):
        return 0, 0.0
    power = max(floor(log(first / last) / log(far / near) + 0.5), 0)
    return power, last * (far * direction.shortest) ** power


def _windows(claim: Claim, direction: Direction, logs: int) -> Iterator[_Samples]:
    """Yield ever longer and farther stretches of one geometric ladder of positions."""
    width = logs + 1
    nearest = (_NEAREST + 4 * direction.offset) / direction.shortest
    farthest = (_LONGEST - direction.offset) / direction.longest
    ratio = min(_RATIO, max(farthest / nearest, 1) ** (1 / _MOST_DEGREES))
    parameters = generic_parameters(claim, sum(direction.step.values()))
    ts: list[int] = []
    subject, residual = [], []
    for rung in range(_MOST_DEGREES * width):
        t = max(round(nearest * ratio ** (rung / width)), ts[-1] + 1 if ts else 1)
        point = {**parameters, **direction.times(t)}
        if t > farthest or not all(quantity.admits(point) for quantity in claim.quantities.values()):
            return
        derived, claimed = enclosed_sides(claim, point, _BITS)
        if not all(isinstance(ball, arb) and ball.is_finite() for ball in (derived, claimed)):
            raise UndecidedError("a value is not a finite real number")
        ts.append(t)
        subject.append(derived)
        with ctx.workprec(_BITS):
            residual.append(derived - claimed)
        degrees, rest = divmod(len(ts), width)
        if degrees >= _FEWEST_DEGREES and not rest:
            dropped = (degrees - _FEWEST_DEGREES + 1) // 2 * width
            yield _Samples(ts[dropped:], subject[dropped:], residual[dropped:])
