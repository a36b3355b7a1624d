"""FLINT polynomials in π/√radicand and other variables as factored sympy expressions."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import sympy
from flint import fmpq, fmpq_poly

#: Stands for π while printing: sympy writes ``pi - 2`` for a symbol, but ``-2 + pi`` for the number.
PI = sympy.Symbol("pi")


def rational(number: fmpq) -> Any:
    return sympy.Rational(int(number.p), int(number.q))


def factored(polynomial: Any, variables: Sequence[Any], denominator: Any = 1, radicand: int = 1) -> Any:
    """Factor a polynomial in π/√radicand and the variables; within a factor, so is each coefficient.

    >>> from flint import fmpq_mpoly_ctx
    >>> pi, x = fmpq_mpoly_ctx.get(("pi", "x"), "lex").gens()
    >>> factored((pi - 2) * ((2 * pi - 8) * x + 1), [sympy.Symbol("x")])
    (pi - 2)*(2*x*(pi - 4) + 1)
    >>> factored(3 * (pi - 2) * x, [sympy.Symbol("x")], radicand=3)
    sqrt(3)*x*(pi - 2*sqrt(3))
    """
    content, factors = polynomial.factor()
    parts, root = [], sympy.sqrt(radicand)
    for factor, n in factors:
        common = _common_roots(((int(powers[0]), c) for powers, c in factor.terms()), radicand)
        parts += [root ** (common * int(n)), _collected(factor, variables, radicand, common) ** int(n)]
    # In one product: sympy would multiply a number into a lone sum.
    return sympy.Mul(rational(content), *parts, sympy.Pow(denominator, -1))


def _collected(polynomial: Any, variables: Sequence[Any], radicand: int, taken_out: int) -> Any:
    """Return the polynomial over that power of √radicand."""
    coefficients: dict[tuple[int, ...], fmpq_poly] = defaultdict(fmpq_poly)
    for (pi_power, *powers), coefficient in polynomial.terms():
        coefficients[tuple(map(int, powers))][int(pi_power)] = coefficient
    terms, root = [], sympy.sqrt(radicand)
    for powers, in_pi in coefficients.items():
        content, factors = in_pi.factor()
        parts, roots = [], -taken_out
        for factor, n in factors:
            summands = [(k, c) for k, c in enumerate(factor.coeffs()) if c]
            common = _common_roots(summands, radicand)
            parts.append(sympy.Add(*(rational(c) * root ** (-k - common) * PI**k for k, c in summands)) ** n)
            roots += common * n
        terms.append(sympy.Mul(rational(content), root**roots, *parts, *map(pow, variables, powers)))
    return sympy.Add(*terms)


def _common_roots(terms: Iterable[tuple[int, fmpq]], radicand: int) -> int:
    """Return the highest power of √radicand that divides each c (π/√radicand)^k."""
    if radicand == 1:
        return 0
    return min(2 * int(sympy.multiplicity(radicand, rational(c))) - k for k, c in terms)
