"""The distances at which values are taken along one direction, and the stretches of them that are fitted."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import inf

from verification.claims.region.positions import Direction
from verification.quantities.quantity import Quantity

#: The distance grows by this ratio for each degree that is fitted, but past this separation only by single
#: steps, since values cost more the farther they are.
_RATIO, _DEAR = 1.2, 1000
FEWEST_DEGREES = 7


@dataclass(frozen=True)
class Pace:
    #: The shortest separation at the start. A fit magnifies what falls exponentially with it.
    nearest: int
    #: How much farther it starts for each power of the logarithm past the first, which magnifies that more.
    farther: int
    #: The degrees that are added before the next fit.
    step: int
    most_degrees: int


BESIDE_A_SERIES, ALONE = Pace(24, 0, 1, 18), Pace(40, 20, 2, 16)


def rungs(quantities: Iterable[Quantity], direction: Direction, logarithms: int, pace: Pace) -> list[int]:
    """Return the values of t, as far as the quantities have values: one for each term that may be fitted."""
    width, last = logarithms + 1, last_rung(quantities, direction)
    first = (pace.nearest + pace.farther * max(logarithms - 1, 0) + 4 * direction.offset) / direction.shortest
    room = max(min(last, _DEAR / direction.longest) / first, 1)
    ratio = min(_RATIO, room ** (1 / pace.most_degrees))
    ts: list[int] = []
    for rung in range(pace.most_degrees * width):
        ts.append(max(round(first * ratio ** (rung / width)), ts[-1] + 1 if ts else 1))
    return [t for t in ts if t <= last]


def stretches(ts: list[int], logarithms: int, pace: Pace) -> Iterator[list[int]]:
    """Yield ever longer beginnings of the ladder, and at last the longest."""
    width = logarithms + 1
    most = len(ts) // width
    return (ts[: degrees * width] for degrees in (*range(FEWEST_DEGREES, most, pace.step), most))


def last_rung(quantities: Iterable[Quantity], direction: Direction) -> float:
    ends = [inf]
    for quantity in quantities:
        ends.append((quantity.growth.reach - direction.offset) / direction.longest)
        for size, largest in quantity.growth.bounds.items():
            start, first = (int(size.xreplace(direction.times(t))) for t in (0, 1))
            ends.append((largest - start) / (first - start) if first > start else inf)
    return min(ends)
