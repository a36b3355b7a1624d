"""The integrals over α₁ for G and G′ at an integer site, exactly and without `lattice`.

In w = 1 - cos α and s = √(y² - 1) = √(w (w + 2)), the power t^q is A + B s with polynomials A and B, and
cos pα is a Chebyshev polynomial. What is left are Wallis's integrals.
"""

import sympy
from flint import fmpq, fmpq_poly, fmpz_poly

from sandpile_lcft.errors import UndecidedError

G00 = sympy.Symbol("G00")

_W = fmpq_poly([0, 1])
_S_SQUARED = _W * (_W + 2)

#: ∫ arcosh(2/w) dw/s over [0, 2].
_ARCOSH_OVER_S = sympy.pi**2 / 2


def green(p: int, q: int) -> sympy.Expr:
    """Return the single integral of (A.2).

    >>> green(1, 1)
    G00 - 1/pi
    """
    a, b = power_of_t(abs(q))
    return sympy.expand(G00 + integral(a * cosine(p) - 1, b * cosine(p)) / (2 * sympy.pi))


def first_two_pieces(p: int, q: int) -> sympy.Expr:
    """Return (A.30) + (A.31), which is -3G/8 + ∫ t^q sin pα arcosh(2/w) dα / (8π² s), by parts."""
    sine = -cosine(p).derivative() / (p or 1)  # sin pα / sin α
    a, b = (part * sine for part in power_of_t(q))
    primitive = fmpq_poly(0)
    while a.degree() > 0:  # write a/s as the derivative of (primitive s), plus a constant over s
        term = _W ** (a.degree() - 1) * a.leading_coefficient() / a.degree()
        a -= term.derivative() * _S_SQUARED + term * (_W + 1)
        primitive += term
    with_arcosh = 2 * integral(b.integral(), primitive) + sympy.Rational(str(a[0])) * _ARCOSH_OVER_S
    return sympy.expand(-3 * green(p, q) / 8 + with_arcosh / (8 * sympy.pi**2))


def third_piece(p: int, q: int) -> sympy.Expr:
    """Return (A.32), in which the integral over α₂ is 2π G₀₀, and 1/(1 - t) = (w + s)/(2w)."""
    a, b = (part * ((cosine(p) - cosine(p - 1)) // _W) for part in power_of_t(q))
    return sympy.expand(G00 * integral(a * _W + b * _S_SQUARED, a + b * _W) / (4 * sympy.pi))


def damped_sine(p: sympy.Expr, q: sympy.Expr, logarithms: int) -> sympy.Expr:
    """Return ∫ e^(-qα) sin pα (log α)^k dα/α over (0, ∞), for q > 0.

    With α^ε in place of the logarithms it is the imaginary part of Euler's Γ(ε) (q - ip)^-ε.
    """
    epsilon = sympy.Dummy()
    modulus = sympy.exp(-epsilon * sympy.log(p**2 + q**2) / 2)
    times_epsilon = sympy.gamma(1 + epsilon) * modulus * sympy.sin(epsilon * sympy.atan2(p, q))
    return times_epsilon.diff(epsilon, logarithms + 1).subs(epsilon, 0) / (logarithms + 1)


def power_of_t(q: int) -> tuple[fmpq_poly, fmpq_poly]:
    if q < 0:
        raise UndecidedError("the three pieces of G′ are for q >= 0")
    a, b = fmpq_poly(1), fmpq_poly(0)
    for _ in range(q):
        a, b = a * (1 + _W) - b * _S_SQUARED, b * (1 + _W) - a
    return a, b


def cosine(p: int) -> fmpq_poly:
    return fmpq_poly(fmpz_poly.chebyshev_t(abs(p)))(1 - _W)


def integral(over_s: fmpq_poly, plain: fmpq_poly) -> sympy.Expr:
    """Return ∫ (over_s/s + plain) dα over [0, π]. The first polynomial vanishes at w = 0."""
    wallis = [fmpq(1, 2), fmpq(1)]  # ∫ sin^k over [0, π/2]; in units of π if k is even
    for k in range(2, max(over_s.degree(), 2 * plain.degree() + 1)):
        wallis.append(wallis[k - 2] * fmpq(k - 1, k))
    terms = [(c * 2**k, k) for k, c in enumerate(over_s.coeffs()[1:])]
    terms += [(c * 2 ** (k + 1), 2 * k) for k, c in enumerate(plain.coeffs())]
    even, odd = (sum((c * wallis[k] for c, k in terms if k % 2 == n), fmpq(0)) for n in (0, 1))
    return sympy.Rational(int(even.p), int(even.q)) * sympy.pi + sympy.Rational(int(odd.p), int(odd.q))
