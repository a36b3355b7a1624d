"""Euler's gamma function in formulas, with its recurrence, its reflection and Stirling's series."""

from collections import Counter
from collections.abc import Collection, Iterator

import sympy

from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.sympy_internals import ValuedLike

#: Beyond this, a whole or half-integer argument is left as it is, since its factorial is too long to write.
_LARGEST_WRITTEN_OUT = 1000
_MAX_SHIFT = 50


class Gamma(ValuedLike):
    """It is not sympy's own, which prints as Euler's constant and writes out the factorial of any integer.

    >>> Gamma(sympy.Rational(3, 2)), Gamma(sympy.Rational(1, 4))
    (sqrt(pi)/2, Gamma(1/4))
    """

    original = sympy.gamma

    @classmethod
    def eval(cls, z: sympy.Expr) -> sympy.Expr | None:
        return sympy.gamma(z) if (2 * z).is_Integer and abs(z) <= _LARGEST_WRITTEN_OUT else None


def reduced(z: sympy.Expr) -> sympy.Expr | None:
    """Return Γ(z) in terms of a simpler value of Γ, or None if z is as simple as can be.

    >>> reduced(sympy.Symbol("r") + 2), reduced(sympy.Rational(3, 4))
    (r*(r + 1)*Gamma(r), sqrt(2)*pi/Gamma(1/4))
    """
    if not isinstance(value := Gamma(z), Gamma):
        if value is sympy.zoo:
            raise UndecidedError(f"Gamma has a pole at {z}")
        return value
    shift = int(sympy.floor(z.as_coeff_Add(rational=True)[0]))
    if 0 < abs(shift) <= _MAX_SHIFT:
        return Gamma(z - shift) * sympy.rf(z - shift, shift)
    if z.is_Rational and sympy.S.Half < z < 1:
        return sympy.pi / (sympy.sin(sympy.pi * z) * Gamma(1 - z))
    return None


def balanced_ratio(
    product: sympy.Expr, symbols: Collection[sympy.Symbol]
) -> tuple[sympy.Expr, list[tuple[sympy.Expr, sympy.Rational, int]]]:
    """Return the other factors, and (L, c, n) for each Γ(L + c)^n, where L is linear in the symbols.

    Each L must stand as often above the line as below it, or else the product outgrows every power.
    """
    others, gammas, balance = [], [], Counter[sympy.Expr]()
    for factor in sympy.Mul.make_args(product):
        base, n = factor.as_base_exp()
        if isinstance(base, Gamma) and n.is_Integer and base.has(*symbols):
            c, large = sympy.expand(base.args[0]).as_coeff_Add(rational=True)
            gammas.append((large, c, int(n)))
            balance[large] += int(n)
        else:
            others.append(factor)
    is_linear = all(part in symbols for large in balance for part in large.as_coefficients_dict())
    if any(balance.values()) or not is_linear:
        raise UndecidedError(
            f"no series is known for {product}: Gamma has one in ratios such as Gamma(r + 1/2)/Gamma(r)"
        )
    return sympy.Mul(*others), gammas


def stirling_terms(large: sympy.Expr, c: sympy.Rational, depth: int) -> Iterator[tuple[int, sympy.Expr]]:
    """Yield the term of each degree -k in log Γ(L + c) - log Γ(L) - c log L, for a large positive L."""
    for k in range(1, depth + 1):
        gain = sympy.bernoulli(k + 1, c) - sympy.bernoulli(k + 1, 0)
        yield k, (-1) ** (k + 1) * gain / (k * (k + 1) * large**k)
