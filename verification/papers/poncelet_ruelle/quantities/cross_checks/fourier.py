"""G on a half-plane without images: a Fourier transform along the boundary leaves a recurrence in the depth.

Between the depths m <= n its Green function is f(m) t^n / W. Here f is the solution that obeys the boundary
condition, t^n is the one that decays, and W is their Wronskian. The momentum is integrated over exactly.
"""

from functools import cache

import sympy
from flint import fmpq_poly, fmpz_poly

from lattice.domains.table import parse_geometry
from sandpile_lcft.errors import UndecidedError
from verification.papers.poncelet_ruelle.appendices import outer_integrals as horizontal
from verification.papers.poncelet_ruelle.quantities.green import Green, sites_and_zipper
from verification.quantities.green import G00
from verification.quantities.quantity import Point, Quantity

_X = fmpq_poly([0, 1])


def value(quantity: Quantity, point: Point) -> sympy.Expr:
    """On the plane, G is the lattice's."""
    if not isinstance(quantity, Green) or quantity.derivative:
        raise UndecidedError(f"{quantity.label} is no Green function")
    if quantity.geometry == "plane":
        return quantity.exact(point)
    u, v, _ = sites_and_zipper(quantity.at(point))
    geometry = parse_geometry(quantity.geometry)
    if not (geometry.contains(u) and geometry.contains(v)):
        return sympy.S.Zero
    if quantity.geometry.startswith("uhp"):
        return _horizontal(abs(u[0] - v[0]), min(u[1], v[1]), max(u[1], v[1]), geometry.is_open)
    near, far = sorted(y - x for x, y in (u, v))
    return _diagonal(abs(sum(u) - sum(v)), near, far, geometry.is_open)


def _horizontal(apart: int, near: int, far: int, is_open: bool) -> sympy.Expr:
    """With w = 1 - cos α and s = √(w (w + 2)): f(m + 1) = 2 (1 + w) f(m) - f(m - 1), from f(1) = 1."""
    w, before, f = _X, fmpq_poly(0 if is_open else 1), fmpq_poly(1)
    for _ in range(near - 1):
        before, f = f, 2 * (1 + w) * f - before
    a, b = (part * f * horizontal.cosine(apart) for part in horizontal.power_of_t(far))  # a + b s
    if is_open:  # W = 1
        return horizontal.integral(b * w * (w + 2), a) / sympy.pi
    # 1/W = 1/(1 - t) = (1 + (w + 2)/s)/2, and the integral of 1/s is 2π G₀₀.
    return 2 * G00 + horizontal.integral((a + b * w) * (w + 2) / 2 - 1, (a + b * (w + 2)) / 2) / sympy.pi


def _diagonal(apart: int, near: int, far: int, is_open: bool) -> sympy.Expr:
    """With c = cos k and σ = sin k, for 0 < k < π/2: c (f(m + 1) + f(m - 1)) = 2 f(m), and t = c/(1 + σ).

    The polynomial f below is c^(m - 1) f(m). If open f(0) = 0 and W = 2c; if closed f(0) = 1/c and W = 2σt.
    """
    sigma, c_squared = _X, 1 - _X**2
    scaled_before, f = fmpq_poly(0 if is_open else 1), fmpq_poly(1)
    for _ in range(near - 1):
        scaled_before, f = c_squared * f, 2 * f - scaled_before
    # cos(k apart) c^(far - near) is even in c, since the sites are on the lattice.
    in_c = fmpq_poly(fmpz_poly.chebyshev_t(apart)) * _X ** (far - near)
    numerator = f * fmpq_poly(in_c.coeffs()[::2])(c_squared)
    if is_open:
        return _over_a_quarter(numerator, far) / sympy.pi
    # The integral of 1/σ is 2π G₀₀.
    return 2 * G00 + _over_a_quarter((numerator - (1 + sigma) ** (far - 1)) // sigma, far - 1) / sympy.pi


def _over_a_quarter(numerator: fmpq_poly, power: int) -> sympy.Expr:
    """Return ∫ numerator(σ) / (1 + σ)^power dk over [0, π/2]."""
    terms = enumerate(numerator(_X - 1).coeffs(), start=-power)
    return sympy.Add(*(sympy.Rational(str(c)) * _moment(n) for n, c in terms))


@cache
def _moment(n: int) -> sympy.Expr:
    """Return M(n) = ∫ (1 + sin k)^n dk. By parts, (n + 1) M(n + 1) = (2n + 1) M(n) + 1."""
    if n == 0:
        return sympy.pi / 2
    if n > 0:
        return ((2 * n - 1) * _moment(n - 1) + 1) / n
    return ((n + 1) * _moment(n + 1) - 1) / (2 * n + 1)
