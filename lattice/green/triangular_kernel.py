"""The potential kernel a = G(0) − G of the triangular lattice, exactly, a row at a time."""

from functools import lru_cache
from math import lcm

from flint import fmpz

from lattice.geometry.lattices import TRIANGULAR
from lattice.numbers.rings import KernelRow

Rows = list[list[fmpz]]


def triangular_row(y: int, length: int) -> KernelRow:
    """Return a(x, y) for 0 <= x < length, in a number of steps linear in the distance.

    All follows from a(1, 0) = 1/6 and one integral, Kenyon's, which takes the place of Spitzer's:
    4π√3 a(1, 2) = ∫ 12/(1 + t)² − 6/(1 + t + t²) dt over t > 0, which makes a(1, 2) = √3/π − 1/3.

    >>> row = triangular_row(0, 3)
    >>> a, b = row.entries[2]
    >>> a, b / row.denominator  # a(2, 0) = 8/6 − 2√3/π
    (8, -2)
    """
    return _four_rows(y + 1 - (y + 1) % 4, length)[(y + 1) % 4]


@lru_cache(maxsize=4)
def _four_rows(y: int, length: int) -> list[KernelRow]:
    reach = max(y + 3, length + 2)
    denominator, parts = _at_axis(reach + -reach % (1 << max(reach.bit_length() - 3, 0)))
    parts = [_from_axis(y, length, part) for part in parts] if y else parts
    return [
        KernelRow(list(zip(a[:length], b[:length], strict=True)), denominator, TRIANGULAR)
        for a, b in zip(*parts, strict=True)
    ]


@lru_cache(maxsize=8)
def _at_axis(reach: int) -> tuple[fmpz, list[Rows]]:
    """Return a denominator for that reach, and the rational and transcendental parts of the rows −1 to 2."""
    denominator, zero, parts = fmpz(lcm(*range(1, reach + 1))), fmpz(0), []
    for nearest, second in ((fmpz(1), fmpz(-2)), (zero, denominator)):  # the values at (1, 0) and (1, 2)
        rows = _walk(0, [[nearest], [zero, nearest], [nearest, nearest], [zero, second]], reach, zero)
        rows[3][0] = rows[1][2]
        parts.append(rows)
    return denominator, parts


def _from_axis(y: int, length: int, part: Rows) -> Rows:
    """Return one part of the rows y − 1 to y + 2, which start as the mirror images of the first rows."""
    _, axis, beside, _ = part
    start = [[axis[y - 1]], [axis[y], beside[y]], [axis[y + 1], beside[y + 1]], [axis[y + 2], beside[y + 2]]]
    return _walk(y, start, length, beside[y])


def _walk(y: int, rows: Rows, length: int, at_diagonal: fmpz) -> Rows:
    """Continue the rows y − 1 to y + 2 to the right.

    Write N, S, E, W, NE and SW for the values around (x, y). Their mean is a(x, y), and the Fourier integral
    obeys x (N − S) + (x − y)(NE − SW) = y (E − W). Any five values so give two more, with exact divisions.
    Only ``at_diagonal``, where x = y, S must be given.
    """
    below, low, high, above = rows
    for x in range(1, length):
        rest = 6 * high[x] - high[x - 1] - above[x] - low[x] - low[x - 1]  # E + NE around (x, y + 1)
        moment = x * (above[x] - low[x]) + (x - y - 1) * (rest - low[x - 1]) + (y + 1) * high[x - 1]
        high.append(moment / x)
        above.append(rest - high[-1])
        rest = 6 * low[x] - low[x - 1] - high[x] - high[x + 1] - below[x - 1]  # S + E around (x, y)
        moment = x * high[x] + (x - y) * (high[x + 1] - below[x - 1]) + y * (low[x - 1] - rest)
        below.append(at_diagonal if x == y else moment / (x - y))
        low.append(rest - below[-1])
    return rows
