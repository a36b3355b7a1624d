"""Euler's gamma function, as formulas write it."""

import sympy

from sandpile_lcft.sympy_internals import ValuedLike

#: Beyond this, a whole or half-integer argument is left as it is, since its factorial is too long to write.
_LARGEST_WRITTEN_OUT = 1000


class Gamma(ValuedLike):
    """It is not sympy's own, which prints as Euler's constant and writes out the factorial of any integer.

    >>> Gamma(sympy.Rational(3, 2)), Gamma(sympy.Rational(1, 4))
    (sqrt(pi)/2, Gamma(1/4))
    """

    original = sympy.gamma

    @classmethod
    def eval(cls, z: sympy.Expr) -> sympy.Expr | None:
        return sympy.gamma(z) if (2 * z).is_Integer and abs(z) <= _LARGEST_WRITTEN_OUT else None
