"""Exact values as sympy expressions, built directly: sympy's arithmetic takes longer than deriving them."""

from collections.abc import Iterable
from functools import cmp_to_key, lru_cache
from typing import Any

import sympy
from flint import fmpq

from sandpile_lcft.sympy_internals import as_it_stands

#: The order in which sympy keeps the terms of a sum.
_PLACE = cmp_to_key(sympy.Basic.compare)


def combination(terms: Iterable[tuple[fmpq, Any]]) -> Any:
    """Return the sum of the multiples of distinct monomials, each being 1 or a product of powers of atoms.

    >>> combination([(fmpq(3, 2), sympy.Symbol("x") / sympy.pi), (fmpq(-1), sympy.S.One)])
    3*x/(2*pi) - 1
    """
    summands = [_multiple(c, monomial) for c, monomial in terms if c]
    return as_it_stands(sympy.Add, sorted(summands, key=_PLACE))


def in_inverse_pi(coefficients: Iterable[fmpq]) -> Any:
    """Return the polynomial in 1/π with these coefficients, the constant first."""
    return combination((c, over_pi(1, power)) for power, c in enumerate(coefficients))


@lru_cache(maxsize=256)
def over_pi(radicand: int, power: int) -> Any:
    """Return √radicand over that power of π."""
    return sympy.sqrt(radicand) * sympy.pi**-power


def _multiple(c: fmpq, monomial: Any) -> Any:
    number = sympy.Rational(int(c.p), int(c.q))
    if c == 1 or monomial is sympy.S.One:
        return monomial if c == 1 else number
    return as_it_stands(sympy.Mul, (number, *sympy.Mul.make_args(monomial)))
