"""Which directions serve in a strip whose width grows, given that its values end at some width."""

from collections.abc import Sequence
from itertools import chain, islice

import sympy

from verification.claims.claim import Claim
from verification.claims.positions import Direction, directions
from verification.errors import UndecidedError
from verification.judge.growth import logarithms
from verification.judge.routes.branches import in_every_branch
from verification.judge.routes.ladder import span

_AMPLE_ROOM = 36  # steps
#: What two sites do to each other falls 500-fold for each width between them, and is then hardly tested.
_NEAR = 3 / 4  # widths
_SEARCHED = 200  # directions

Shape = tuple[sympy.Rational, ...]


def serviceable(claim: Claim, candidates: list[Direction], count: int) -> list[Direction]:
    """Keep the best directions: at least so many, and all that have no fault."""
    faults = _faults(claim, candidates)
    worst = sorted(faults)[:count][-1]
    return [one for one, fault in zip(candidates, faults, strict=True) if fault <= worst]


def sharpest_first(claim: Claim, chosen: list[Direction]) -> list[Direction]:
    return [one for _, one in sorted(zip(_rooms(claim, chosen), chosen, strict=True), key=lambda p: -p[0])]


def shape(claim: Claim, direction: Direction) -> Shape:
    """Return the proportions of the sites and the walls, which mirror images and translates share."""
    origin = dict.fromkeys(direction.step, sympy.S.Zero)
    squares = [
        sorted(
            sum((a.xreplace(direction.step) - a.xreplace(origin)) ** 2 for a in v) for v in one.separations
        )
        for one in claim.quantities.values()
    ]
    unit = max(chain(*squares))
    return tuple(square / unit for square in chain(*squares))


def in_more_shapes(claim: Claim, chosen: Sequence[Direction], constants: int) -> list[Direction]:
    """Add directions until they have more shapes than there are constants, which could fit any values.

    A claim that has only one shape is about that one, and needs no other.
    """
    found, seen = [*chosen], {shape(claim, one) for one in chosen}
    if len(seen) > constants:
        return found
    spare = [one.within(chosen[0].parity) for one in islice(directions(claim), _SEARCHED)]
    spare = in_every_branch(claim, spare)
    for _, one in sorted(zip(_faults(claim, spare), spare, strict=True), key=lambda pair: pair[0]):
        if len(seen) <= constants and (new := shape(claim, one)) not in seen:
            seen.add(new)
            found.append(one)
    if 1 < len(seen) <= constants:
        raise UndecidedError(
            f"{constants} constants of one degree would fit any values at the {len(seen)} proportions "
            "that are in reach: write some of them as fractions"
        )
    return found


def _faults(claim: Claim, candidates: list[Direction]) -> list[tuple[float, float]]:
    return [
        (max(_AMPLE_ROOM - room, 0), max(_stretch(claim, one) - _NEAR, 0))
        for one, room in zip(candidates, _rooms(claim, candidates), strict=True)
    ]


def _rooms(claim: Claim, candidates: list[Direction]) -> list[float]:
    """Return the shortest separation at the start of each ladder, and a little for that at its end."""
    logs = logarithms(claim.subject - claim.formula, claim)
    spans = ((one.shortest, *span(claim, one, logs)) for one in candidates)
    return [shortest * (nearest + farthest / 100) for shortest, nearest, farthest in spans]


def _stretch(claim: Claim, direction: Direction) -> float:
    """Return the number of widths that the sites take up along the strip."""
    far = direction.times(10**6)
    return max(
        float(abs(along.xreplace(far)) / width.xreplace(far))
        for quantity in claim.quantities.values()
        for width in quantity.bounds
        for along, _ in quantity.separations
    )
