"""From the normal form to sympy, grouped and factored for a reader."""

from collections.abc import Iterable, Mapping

import sympy
from flint import fmpq_mpoly

from lcft.functions.budget import check_time
from lcft.functions.calculus import depending_on, irreducible_factors, logarithms
from lcft.functions.rational import Function

CONSTANTS = {"pi": sympy.pi, "I": sympy.I}


def to_sympy(
    f: Function, variables: Iterable[str] = (), meanings: Mapping[str, sympy.Expr] | None = None
) -> sympy.Expr:
    """A sum of (constants and logarithms) × (a factored rational function of the variables).

    A generator becomes the symbol of its name unless `meanings` says otherwise.

    >>> from lcft.functions.rational import variable
    >>> x, a = variable("x"), variable("a")
    >>> to_sympy((a + x) / (x**2 - 1), ["x"])
    a/((x - 1)*(x + 1)) + x/((x - 1)*(x + 1))
    """
    known = {**CONSTANTS, **(meanings or {})}
    for name, argument in logarithms(f).items():
        known.setdefault(name, sympy.log(_polynomial(argument.numerator, known)))
    varying = set(depending_on(f, variables))
    outer = [g for g in f.generators if g not in varying or g in logarithms(f)] if varying else []
    shapes: dict[sympy.Expr, sympy.Expr] = {}
    for monomial, coefficient in f.collect(outer).items():
        content, factors = irreducible_factors(coefficient)
        shape = sympy.Mul(*(_polynomial(p.numerator, known) ** n for p, n in factors))
        shapes[shape] = shapes.get(shape, 0) + _polynomial((content * monomial).numerator, known)
    return sympy.Add(*(sympy.Mul(*sympy.factor_terms(c).as_ordered_factors(), s) for s, c in shapes.items()))


def _polynomial(polynomial: fmpq_mpoly, known: Mapping[str, sympy.Expr]) -> sympy.Expr:
    symbols = [known.get(name, sympy.Symbol(name)) for name in polynomial.context().names()]
    terms = []
    for exponents, coefficient in polynomial.terms():
        check_time()
        powers = (symbol ** int(e) for symbol, e in zip(symbols, exponents, strict=True) if e)
        terms.append(sympy.Mul(sympy.Rational(int(coefficient.p), int(coefficient.q)), *powers))
    return sympy.Add(*terms)
