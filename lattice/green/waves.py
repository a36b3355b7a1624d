"""The standing waves across a strip, and their sum g at one point or over a whole column, in balls.

With θ = πk/span, the wave sin θy falls by a factor λ for each step along the strip, where
λ + 1/λ = 4 − 2 cos θ. A unit source in the row v gives it the size 2 sin θv/(span (1/λ − λ)). So G is
g(y − v) − g(y + v), where g(n) sums λ^distance cos θn/(span (1/λ − λ)) over k from 1 to span − 1.
"""

from bisect import bisect
from functools import lru_cache
from math import asinh, log, pi, sin
from typing import NamedTuple

from flint import acb, arb, arb_mat, fmpq

#: Waves are left out in groups of so many, so that neighbouring distances share their cosines.
_GROUP = 64
#: Of so many successive columns the middle two are summed. Harmonicity gives the rest, at 3 bits a step.
_BLOCK = 16


class Across(NamedTuple):
    """The steps from wall to wall, and the precision in force: the key by which results are cached."""

    span: int
    bits: int


class _Waves(NamedTuple):
    """The data of each wave, indexed by k. The cosines run over a whole period."""

    sizes: list[arb]
    decays: list[arb]
    cosines: list[arb]
    sines: list[arb]


@lru_cache(maxsize=32)
def _waves(across: Across) -> _Waves:
    span = across.span
    halves = [arb.sin_pi_fmpq(fmpq(k, 2 * span)) for k in range(span + 1)]  # sin θ/2
    sizes, decays = [arb(0)], [arb(1)]
    for half in halves[1:-1]:
        root = (1 + half * half).sqrt()
        sizes.append(1 / (4 * span * half * root))
        decays.append((root - half) ** 2)
    cosines = [halves[span - 2 * k] if 2 * k <= span else -halves[2 * k - span] for k in range(span + 1)]
    sines = [halves[2 * min(k, span - k)] for k in range(span)]
    return _Waves(sizes, decays, cosines + cosines[-2:0:-1], sines)


@lru_cache(maxsize=8192)
def at_point(across: Across, distance: int, n: int) -> arb:
    """Return g(n), that far along the strip."""
    sizes, rest = _leading_waves(across, distance)
    return (sizes * _cosines(across, n, sizes.ncols()))[0, 0] + rest


@lru_cache(maxsize=16)
def _leading_waves(across: Across, distance: int) -> tuple[arb_mat, arb]:
    """Return the sizes of the waves that count at that distance, and a ball around the sum of the rest."""
    span, (sizes, decays, _, _) = across.span, _waves(across)

    def exponent(k: int) -> float:
        return 2 * distance * asinh(sin(pi * k / (2 * span)))

    kept = bisect(range(1, span), exponent(1) + across.bits * log(2), key=exponent)
    kept = min(kept + -kept % _GROUP, span - 1)
    # Both the size and λ fall with k, so the first wave that is left out bounds the others.
    rest = sum(sizes[k] * decays[k] ** distance * (span - k) for k in range(kept + 1, span)[:1])
    return arb_mat(1, kept, [sizes[k] * decays[k] ** distance for k in range(1, kept + 1)]), rest * arb(0, 1)


@lru_cache(maxsize=32)
def _cosines(across: Across, n: int, count: int) -> arb_mat:
    cosines, period = _waves(across).cosines, 2 * across.span
    return arb_mat(count, 1, [cosines[k * n % period] for k in range(1, count + 1)])


@lru_cache(maxsize=32)
def column(across: Across, distance: int) -> list[arb]:
    """Return g over one period, that far along the strip."""
    offset = (distance + _BLOCK // 2 - 1) % _BLOCK - (_BLOCK // 2 - 1)
    if offset in (0, 1):
        half = _two_columns(across, distance - offset)[offset]
    else:
        step = 1 if offset < 0 else -1
        beside, beyond = column(across, distance + step), column(across, distance + 2 * step)
        half = [4 * beside[n] - beside[n - 1] - beside[n + 1] - beyond[n] for n in range(across.span + 1)]
    return half + half[-2:0:-1]


@lru_cache(maxsize=48)
def _two_columns(across: Across, distance: int) -> tuple[list[arb], list[arb]]:
    """Return g(0) to g(span) at that distance and at the next, as the two parts of one Fourier transform.

    It has half the length of the period. Its even part in m is g(2m), and its odd part the difference
    of g(2m + 1) and g(2m − 1), which sums the waves times sin θ sin 2mθ.
    """
    span, (sizes, decays, _, sines) = across.span, _waves(across)
    waves = [acb(1, decay) * (size * decay**distance) for size, decay in zip(sizes, decays, strict=True)]
    sums = acb.dft([(waves[k] + waves[-k]) / 4 + (waves[k] - waves[-k]) * sines[k] / 2 for k in range(span)])
    g = [2 * sums[0], acb(*(at_point(across, distance + step, 1) for step in (0, 1)))]
    for m in range(1, span // 2 + 1):
        g += [sums[m] + sums[-m], g[-1] + (sums[-m] - sums[m]) * acb(0, 1)]
    return [z.real for z in g[: span + 1]], [z.imag for z in g[: span + 1]]
