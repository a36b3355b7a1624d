"""Richardson extrapolation with logarithms, in ball arithmetic, with the error measured by convergence."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from flint import arb, arb_mat, ctx

#: The number of shorter fits, each with one degree less, against which the full one is compared.
_COARSER_FITS = 2


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float


def leading_coefficients(
    ts: Sequence[int], values: Sequence[arb], start: int, logarithms: int, stride: int = 1, count: int = 1
) -> list[Estimate]:
    """Fit Σ c(n, k) log(t)^k / t^n, for n = start, start + stride, ...; return c(start, k) for each k.

    With a `count`, those of the next degrees follow.
    The fit has as many terms as there are values. The error is the largest change on dropping the last
    degrees with the nearest points, plus the width of the balls. It is an estimate, not a bound.

    >>> ts = range(40, 54)
    >>> with ctx.workprec(300):
    ...     fit = leading_coefficients(ts, [arb(t).log() / (t + 1) for t in ts], 1, 1)
    >>> [round(abs(estimate.value), 6) for estimate in fit]
    [0.0, 1.0]
    """
    width = logarithms + 1
    degrees = len(ts) // width
    scaled = [value * arb(t) ** start for t, value in zip(ts, values, strict=True)]
    fits = []
    for kept in range(degrees, degrees - _COARSER_FITS - 1, -1):
        size = kept * width
        weights = _weights(tuple(ts[-size:]), width, stride, count, ctx.prec)
        fits.append((arb_mat(1, size, scaled[-size:]) * weights).entries())
    best, *coarser = fits
    return [
        Estimate(float(best[k].mid()), max(float(abs(best[k] - fit[k]).upper()) for fit in coarser))
        for k in range(width * count)
    ]


@lru_cache(maxsize=1024)
def _weights(ts: tuple[int, ...], width: int, stride: int, count: int, bits: int) -> arb_mat:
    """Return the matrix that takes the values to the leading coefficients. It serves all fits on these ts."""
    rows = []
    for t in ts:
        log, step = arb(t).log(), 1 / arb(t) ** stride
        row = [log**k for k in range(width)]
        while len(row) < len(ts):
            row.append(row[-width] * step)
        rows.append(row)
    units = arb_mat([[int(j == k) for k in range(width * count)] for j in range(len(ts))])
    return arb_mat(rows).transpose().solve(units, nonstop=True)
