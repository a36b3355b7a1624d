"""The double integrals (A.2) and (A.30) to (A.32) as they are printed, and (A.29), by plain quadrature.

The radius of a result is a measured error, not a bound. The divergent G₀₀ is given a value, ``origin``.
"""

from collections.abc import Callable
from functools import cache
from math import cos, pi, sin, sqrt

from flint import arb

_NODES = 48
_SAFETY = 100
_ROUNDING = 1e-11


def green(p: int, q: int, origin: float) -> arb:
    """Return the double integral of (A.2)."""

    def integrand(alpha: float, beta: float) -> float:
        return (cos(p * alpha) * cos(q * beta) - 1) / (_y(alpha) + _y(beta) - 2) / (2 * pi**2)

    return origin + _over_the_square(integrand)


def first_two_pieces(p: int, q: int, origin: float) -> arb:
    """Return (A.30) + (A.31). Their pole at α₁ = 0 is subtracted, and put back as a multiple of G₀₀."""

    def residue(alpha2: float) -> float:
        return (cos(alpha2) - 1) / (_root(alpha2) * (1 - _t(alpha2)))

    def integrand(alpha1: float, alpha2: float) -> float:
        t1, t2 = _t(alpha1), _t(alpha2)
        first = cos(p * alpha1) * (cos(alpha2) - 1) / (1 - t1 * t2)
        second = (cos(p * alpha1) - cos((p - 1) * alpha1)) * (1 / (1 - t1 * t2) - 1 / (1 - t1))
        return (t1**q * (first + second) / _root(alpha2) - residue(alpha2)) / (4 * pi**2 * _root(alpha1))

    return _over_the_square(integrand) + origin * _over_the_side(residue) / (2 * pi)


def third_piece(p: int, q: int, origin: float) -> arb:
    """Return (A.32)."""

    def integrand(alpha: float) -> float:
        return _t(alpha) ** q * (cos(p * alpha) - cos((p - 1) * alpha)) / (_root(alpha) * (1 - _t(alpha)))

    return origin * _over_the_side(integrand) / (2 * pi)


def damped_sine(p: int, q: int, logarithms: int) -> arb:
    """Return ∫ e^(-qα) sin pα (log α)^k dα/α over (0, ∞)."""
    from mpmath import fp

    def integrand(alpha: float) -> float:
        return float(fp.exp(-q * alpha) * fp.sin(p * alpha) * fp.log(alpha) ** logarithms / alpha)

    value, error = fp.quad(integrand, [step / q for step in range(0, 41, 2)], error=True)
    return arb(value, _SAFETY * error + _ROUNDING)


def _y(alpha: float) -> float:
    return 2 - cos(alpha)


def _root(alpha: float) -> float:
    return 2 * sin(alpha / 2) * sqrt(1 + sin(alpha / 2) ** 2)


def _t(alpha: float) -> float:
    return _y(alpha) - _root(alpha)


def _over_the_side(f: Callable[[float], float]) -> arb:
    return _measured(lambda rule: pi * sum(weight * f(pi * x) for x, weight in rule))


def _over_the_square(f: Callable[[float, float], float]) -> arb:
    """Duffy's map of each half of [0, π]² onto a square smooths the singularity at the corner."""

    def both_halves(x: float, ratio: float) -> float:
        return pi**2 * x * (f(pi * x, pi * x * ratio) + f(pi * x * ratio, pi * x))

    return _measured(lambda rule: sum(a * b * both_halves(x, y) for x, a in rule for y, b in rule))


def _measured(total: Callable[[list[tuple[float, float]]], float]) -> arb:
    value, coarser = total(_gauss_legendre(_NODES)), total(_gauss_legendre(2 * _NODES // 3))
    return arb(value, _SAFETY * abs(value - coarser) + _ROUNDING)


@cache
def _gauss_legendre(nodes: int) -> list[tuple[float, float]]:
    roots = (arb.legendre_p_root(nodes, index, weight=True) for index in range(nodes))
    return [(float((x + 1) / 2), float(weight / 2)) for x, weight in roots]
