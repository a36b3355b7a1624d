"""Richardson extrapolation with logarithms, in ball arithmetic, with the error measured by convergence."""

from collections.abc import Sequence
from dataclasses import dataclass

from flint import arb, arb_mat

#: The number of shorter fits, each with one degree less, against which the full one is compared.
_COARSER_FITS = 2


@dataclass(frozen=True)
class Estimate:
    value: float
    error: float


def leading_coefficients(
    ts: Sequence[int], values: Sequence[arb], start: int, logarithms: int, stride: int = 1
) -> list[Estimate]:
    """Fit Σ c(n, k) log(t)^k / t^n, for n = start, start + stride, ...; return c(start, k) for each k.

    The fit has as many terms as there are values. The error is the largest change on dropping the last
    degrees with the nearest points, plus the width of the balls. It is an estimate, not a bound.

    >>> from flint import ctx
    >>> ts = range(40, 54)
    >>> with ctx.workprec(300):
    ...     fit = leading_coefficients(ts, [arb(t).log() / (t + 1) for t in ts], 1, 1)
    >>> [round(abs(estimate.value), 6) for estimate in fit]
    [0.0, 1.0]
    """
    width = logarithms + 1
    degrees = len(ts) // width
    fits = []
    for kept in range(degrees, degrees - _COARSER_FITS - 1, -1):
        count = kept * width
        rows = [
            [arb(t).log() ** k / arb(t) ** (stride * n) for n in range(kept) for k in range(width)]
            for t in ts[-count:]
        ]
        scaled = [[value * arb(t) ** start] for t, value in zip(ts[-count:], values[-count:], strict=True)]
        fits.append(arb_mat(rows).solve(arb_mat(scaled), nonstop=True).entries())
    best, *coarser = fits
    return [
        Estimate(float(best[k].mid()), max(float(abs(best[k] - fit[k]).upper()) for fit in coarser))
        for k in range(width)
    ]
