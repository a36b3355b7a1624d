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
_FEWEST_DEGREES, _MOST_DEGREES = 7, 16
_LONGEST = 980  # exact values end at 1000 steps

#: A strip's values end early, so the ladder is short and its fit magnifies the terms that are exponentially
#: small in the distance. It starts as far out as leaves room for its degrees, between these separations.
_IN_A_STRIP, _DEGREES_IN_A_STRIP = (16, 44), 12


@dataclass(frozen=True)
class Samples:
    ts: list[int]
    subject: list[arb]
    residual: list[arb]


def windows(claim: Claim, direction: Direction, logs: int, bits: int) -> Iterator[Samples]:
    """Yield ever longer and farther stretches of one geometric ladder of positions."""
    width, is_short = logs + 1, is_bounded(claim)
    nearest, farthest = span(claim, direction, logs)
    most = _DEGREES_IN_A_STRIP if is_short else _MOST_DEGREES
    ratio = min(_RATIO, max(farthest / nearest, 1) ** (1 / most))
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
            dropped = 0 if is_short else (degrees - _FEWEST_DEGREES + 1) // 2 * width
            yield Samples(ts[dropped:], subject[dropped:], residual[dropped:])


def is_bounded(claim: Claim) -> bool:
    """Tell whether the values end early, as they do in a strip whose width grows."""
    return any(quantity.bounds for quantity in claim.quantities.values())


def span(claim: Claim, direction: Direction, logs: int) -> tuple[float, float]:
    """Return the t at which the sites are far enough apart to start, and that at which the values end."""
    farthest = (_LONGEST - direction.offset) / direction.longest
    if not is_bounded(claim):
        return (_NEAREST + 4 * direction.offset) / direction.shortest, farthest
    for size, largest in (bound for one in claim.quantities.values() for bound in one.bounds.items()):
        start, first = (int(size.xreplace(direction.times(t))) for t in (0, 1))
        farthest = min(farthest, (largest - start) // (first - start)) if first > start else farthest
    least, most = ((separation + direction.offset) / direction.shortest for separation in _IN_A_STRIP)
    return max(min(most, farthest + 1 - _DEGREES_IN_A_STRIP * (logs + 1)), least), farthest
