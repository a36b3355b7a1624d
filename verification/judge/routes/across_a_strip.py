"""Which directions serve in a strip whose width grows, given that its values end at some width."""

from verification.claims.claim import Claim
from verification.claims.positions import Direction
from verification.judge.growth import logarithms
from verification.judge.routes.ladder import span

_AMPLE_ROOM = 36  # steps
#: What two sites do to each other falls 500-fold for each width between them, and is then hardly tested.
_NEAR = 3 / 4  # widths


def serviceable(claim: Claim, candidates: list[Direction], count: int) -> list[Direction]:
    """Keep the best directions: at least so many, and all that have no fault."""
    faults = [
        (max(_AMPLE_ROOM - room, 0), max(_stretch(claim, one) - _NEAR, 0))
        for one, room in zip(candidates, _rooms(claim, candidates), strict=True)
    ]
    worst = sorted(faults)[:count][-1]
    return [one for one, fault in zip(candidates, faults, strict=True) if fault <= worst]


def sharpest_first(claim: Claim, chosen: list[Direction]) -> list[Direction]:
    return [one for _, one in sorted(zip(_rooms(claim, chosen), chosen, strict=True), key=lambda p: -p[0])]


def _rooms(claim: Claim, directions: list[Direction]) -> list[float]:
    """Return the shortest separation at the start of each ladder, and a little for that at its end."""
    logs = logarithms(claim.subject - claim.formula, claim)
    spans = ((one.shortest, *span(claim, one, logs)) for one in directions)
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
