"""The values of a claim's two sides at growing distances along one direction."""

from collections.abc import Iterator
from dataclasses import dataclass

from flint import arb, ctx

from verification.claims.claim import Claim
from verification.claims.positions import Direction
from verification.errors import UndecidedError
from verification.judge.sides import enclosed_sides, generic_parameters

#: The shortest separation starts here, and grows by this ratio for each degree that is fitted.
_NEAREST, _RATIO = 24, 1.2
#: Where values end early, as they do in a strip, it starts nearer: at this share of the way, but not below.
_SHARE, _NEAREST_OF_ALL = 1 / 5, 8
_FEWEST_DEGREES, _MOST_DEGREES = 7, 16
_LONGEST = 980  # exact values end at 1000 steps


@dataclass(frozen=True)
class Samples:
    ts: list[int]
    subject: list[arb]
    residual: list[arb]


def windows(claim: Claim, direction: Direction, logs: int, bits: int) -> Iterator[Samples]:
    """Yield ever longer and farther stretches of one geometric ladder of positions."""
    width = logs + 1
    nearest, farthest = span(claim, direction)
    ratio = min(_RATIO, max(farthest / nearest, 1) ** (1 / _MOST_DEGREES))
    parameters = generic_parameters(claim, sum(direction.step.values()))
    ts: list[int] = []
    subject, residual = [], []
    for rung in range(_MOST_DEGREES * width):
        t = max(round(nearest * ratio ** (rung / width)), ts[-1] + 1 if ts else 1)
        point = {**parameters, **direction.times(t)}
        if t > farthest or not all(quantity.admits(point) for quantity in claim.quantities.values()):
            return
        derived, claimed = enclosed_sides(claim, point, bits)
        if not all(isinstance(ball, arb) and ball.is_finite() for ball in (derived, claimed)):
            raise UndecidedError("a value is not a finite real number")
        ts.append(t)
        subject.append(derived)
        with ctx.workprec(bits):
            residual.append(derived - claimed)
        degrees, rest = divmod(len(ts), width)
        if degrees >= _FEWEST_DEGREES and not rest:
            dropped = (degrees - _FEWEST_DEGREES + 1) // 2 * width
            yield Samples(ts[dropped:], subject[dropped:], residual[dropped:])


def span(claim: Claim, direction: Direction) -> tuple[float, float]:
    """Return the t at which the sites are far enough apart to start, and that at which the values end."""
    nearest = (_NEAREST + 4 * direction.offset) / direction.shortest
    ends = [(_LONGEST - direction.offset) / direction.longest]
    for size, largest in (bound for one in claim.quantities.values() for bound in one.bounds.items()):
        start, first = (int(size.xreplace(direction.times(t))) for t in (0, 1))
        ends += [(largest - start) / (first - start)] if first > start else []
    if len(ends) > 1:
        least = (_NEAREST_OF_ALL + direction.offset) / direction.shortest
        nearest = min(nearest, max(_SHARE * min(ends), least))
    return nearest, min(ends)
