"""FLINT polynomials in π and other variables as factored sympy expressions."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

import sympy
from flint import fmpq, fmpq_poly

#: Stands for π while printing: sympy writes ``pi - 2`` for a symbol, but ``-2 + pi`` for the number.
PI = sympy.Symbol("pi")


def rational(number: fmpq) -> Any:
    return sympy.Rational(int(number.p), int(number.q))


def factored(polynomial: Any, variables: Sequence[Any], denominator: Any = 1) -> Any:
    """Factor a polynomial in π and the variables; within a factor, each coefficient in π is factored too.

    >>> from flint import fmpq_mpoly_ctx
    >>> pi, x = fmpq_mpoly_ctx.get(("pi", "x"), "lex").gens()
    >>> factored((pi - 2) * ((2 * pi - 8) * x + 1), [sympy.Symbol("x")])
    (pi - 2)*(2*x*(pi - 4) + 1)
    """
    content, factors = polynomial.factor()
    parts = [_collected(factor, variables) ** int(n) for factor, n in factors]
    # In one product: sympy would multiply a number into a lone sum.
    return sympy.Mul(rational(content), *parts, sympy.Pow(denominator, -1))


def _collected(polynomial: Any, variables: Sequence[Any]) -> Any:
    coefficients: dict[tuple[int, ...], fmpq_poly] = defaultdict(fmpq_poly)
    for (pi_power, *powers), coefficient in polynomial.terms():
        coefficients[tuple(map(int, powers))][int(pi_power)] = coefficient
    terms = []
    for powers, in_pi in coefficients.items():
        content, factors = in_pi.factor()
        parts = [sympy.Add(*(rational(c) * PI**k for k, c in enumerate(f.coeffs()))) ** n for f, n in factors]
        terms.append(sympy.Mul(rational(content), *parts, *map(pow, variables, powers)))
    return sympy.Add(*terms)
