"""The potential kernel a = G(0) − G of the square lattice, exactly, a row at a time."""

from functools import lru_cache
from math import lcm

from flint import fmpz

from lattice.geometry.lattices import SQUARE
from lattice.numbers.rings import KernelRow


def kernel_row(y: int, length: int) -> KernelRow:
    """Return a(x, y) for 0 <= x < length, in a number of steps linear in the distance.

    On the diagonal π a(n, n) = 1 + 1/3 + ... + 1/(2n − 1) (Spitzer), and harmonicity gives its neighbours.

    >>> row = kernel_row(0, 3)
    >>> a, b = row.entries[2]
    >>> a / 4, b / row.denominator  # a(2, 0) = 1 − 2/π
    (1, -2)
    """
    return _two_rows(y - y % 2, length)[y % 2]


@lru_cache(maxsize=4)
def _two_rows(y: int, length: int) -> list[KernelRow]:
    denominator = _odd_multiple(max(y + 2, length))
    diagonal, beside = fmpz(0), fmpz(0)
    for n in range(1, y + 1):
        diagonal += denominator // (2 * n - 1)
        beside = 2 * diagonal - beside
    rational = _walk(y, length, fmpz(0), fmpz((-1) ** y), fmpz(0))
    over_pi = _walk(y, length, diagonal, beside, diagonal + denominator // (2 * y + 1))
    return [
        KernelRow(list(zip(*row, strict=True)), denominator, SQUARE)
        for row in zip(rational, over_pi, strict=True)
    ]


@lru_cache(maxsize=64)
def _odd_multiple(count: int) -> fmpz:
    """Return the least common multiple of so many odd numbers, from 1."""
    return fmpz(lcm(*range(1, 2 * count, 2)))


def _walk(y: int, length: int, diagonal: fmpz, beside: fmpz, next_diagonal: fmpz) -> list[list[fmpz]]:
    """Walk along the rows y and y + 1 from a(y, y), a(y + 1, y) and a(y + 1, y + 1).

    The Fourier integral (A.2) obeys x [a(x, y+1) − a(x, y−1)] = y [a(x+1, y) − a(x−1, y)].
    With harmonicity, that eliminates the rows y − 1 and y + 2. Every division is exact.
    """
    low = {y: diagonal, y + 1: beside}
    high = {y: beside, y + 1: next_diagonal}
    for step, columns in ((1, range(y + 1, length - 1)), (-1, range(y, 0, -1))):
        below, above = step * y, step * (y + 1)
        for x in columns:
            low[x + step] = (2 * x * (2 * low[x] - high[x]) - (x + below) * low[x - step]) // (x - below)
            high[x + step] = (2 * x * (2 * high[x] - low[x]) - (x - above) * high[x - step]) // (x + above)
    return [[row[x] for x in range(length)] for row in (low, high)]
