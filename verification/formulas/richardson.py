"""Richardson extrapolation with logarithms, in ball arithmetic, with the error measured by convergence."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from flint import arb, arb_mat, ctx

#: The number of shorter fits, each with one degree less, against which the full one is compared.
_COARSER_FITS = 2


@dataclass(frozen=True)
class Estimate:
    """The coefficient of log(t)^`logarithm` / t^`power`."""

    power: int
    logarithm: int
    value: arb
    error: float
    #: Whether it is the imaginary part of that coefficient.
    is_imaginary: bool = False

    @property
    def errors_from_zero(self) -> float:
        return abs(float(self.value)) / self.error


def coefficients(
    ts: Sequence[int], values: Sequence[arb], start: int, logarithms: int, stride: int = 1, count: int = 1
) -> list[arb]:
    """Pass Σ c(n, k) log(t)^k / t^n through the values, for n = start, start + stride, ...

    Return c(n, k) for the first `count` of the n, and for each of them k = 0 to `logarithms`.
    """
    width = logarithms + 1
    scaled = arb_mat(1, len(ts), [value * arb(t) ** start for t, value in zip(ts, values, strict=True)])
    return list((scaled * _weights(tuple(ts), width, stride, count, ctx.prec)).entries())


def leading_coefficients(
    ts: Sequence[int], values: Sequence[arb], start: int, logarithms: int, stride: int = 1, count: int = 1
) -> list[Estimate]:
    """Return those coefficients with their errors, which are estimates and no bounds.

    The error is the largest change on dropping the last degrees with the nearest points, plus the width of
    the balls. The powers of the logarithm in one degree are found together, and share it.

    >>> ts = range(40, 54)
    >>> with ctx.workprec(300):
    ...     fit = leading_coefficients(ts, [arb(t).log() / (t + 1) for t in ts], 1, 1)
    >>> [round(abs(float(estimate.value)), 6) for estimate in fit]
    [0.0, 1.0]
    """
    width = logarithms + 1
    sizes = [(len(ts) // width - fewer) * width for fewer in range(_COARSER_FITS + 1)]
    best, *coarser = (coefficients(ts[-n:], values[-n:], start, logarithms, stride, count) for n in sizes)
    changes = [max(_size(value - fit[j]) for fit in coarser) for j, value in enumerate(best)]
    return [
        Estimate(start + j // width * stride, j % width, value.mid(), max(changes[j - j % width :][:width]))
        for j, value in enumerate(best)
    ]


def _size(ball: arb) -> float:
    return float(abs(ball).upper()) if ball.is_finite() else float("inf")


@lru_cache(maxsize=1024)
def _weights(ts: tuple[int, ...], width: int, stride: int, count: int, bits: int) -> arb_mat:
    """Return the matrix that takes the values to the leading coefficients. It serves all fits on these ts."""
    rows = []
    for t in ts:
        log, step = arb(t).log(), (arb(ts[0]) / t) ** stride
        row = [log**k for k in range(width)]
        while len(row) < len(ts):
            row.append(row[-width] * step)
        rows.append(row)
    scales = [arb(ts[0]) ** (k // width * stride) for k in range(width * count)]
    units = arb_mat([[scale * (j == k) for k, scale in enumerate(scales)] for j in range(len(ts))])
    return arb_mat(rows).transpose().solve(units, nonstop=True)
