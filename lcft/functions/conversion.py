"""Between the normal form and sympy."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache, lru_cache
from math import prod

import sympy
from flint import fmpq_mpoly

from lcft.functions.budget import check_time
from lcft.functions.calculus import depending_on, irreducible_factors, logarithms
from lcft.functions.gaussian import log_modulus, rationalised, squares
from lcft.functions.rational import ONE, Function, function, total, variable
from sandpile_lcft.errors import InputError

CONSTANTS = {"pi": sympy.pi, "I": sympy.I, "EulerGamma": sympy.EulerGamma, "sqrt(3)": sympy.sqrt(3)}

#: Irreducible polynomials with their exponents.
Factors = list[tuple[Function, int]]


def to_sympy(
    f: Function,
    variables: Iterable[str] = (),
    meanings: Mapping[str, sympy.Expr] | None = None,
    product: Callable[[Factors], sympy.Expr] | None = None,
) -> sympy.Expr:
    """A sum of (constants and logarithms) × (a factored rational function of the variables).

    A generator becomes the symbol of its name unless `meanings` says otherwise. `product` may write the
    rational functions in another way, given their factors.

    >>> x, a = variable("x"), variable("a")
    >>> to_sympy((a + x) / (x**2 - 1), ["x"])
    a/((x - 1)*(x + 1)) + x/((x - 1)*(x + 1))
    """
    roots = {name: sympy.sqrt(square) for name, square in squares(f.generators).items()}
    known = {**CONSTANTS, **roots, **(meanings or {})}
    for name, argument in logarithms(f).items():
        known.setdefault(name, sympy.log(polynomial_to_sympy(argument.numerator, known)))
    varying = set(depending_on(f, variables))
    outer = [g for g in f.generators if g not in varying or g in logarithms(f)] if varying else []
    shapes: dict[sympy.Expr, sympy.Expr] = {}
    written = cache(lambda p: polynomial_to_sympy(p.numerator, known))

    def multiplied(factors: Factors) -> sympy.Expr:
        return sympy.Mul(*(written(p) ** n for p, n in factors))

    for monomial, coefficient in f.collect(outer).items():
        content, factors = irreducible_factors(coefficient)
        number, shape = (product or multiplied)(factors).as_coeff_Mul()
        constant = number * polynomial_to_sympy((content * monomial).numerator, known)
        shapes[shape] = shapes.get(shape, 0) + constant
    return sympy.Add(*(sympy.Mul(*_common_factors(c), s) for s, c in shapes.items()))


@lru_cache(maxsize=1024)
def _common_factors(constant: sympy.Expr) -> list[sympy.Expr]:
    return sympy.factor_terms(constant).as_ordered_factors()


def from_sympy(expression: sympy.Expr, meanings: Mapping[sympy.Symbol, Function] | None = None) -> Function:
    """A rational function of symbols, i, √3, π, γ and logarithms, which are read as those of moduli."""

    def read(part: sympy.Expr) -> Function:
        if part.is_Rational:
            return function(Fraction(part.p, part.q))
        if part.is_Symbol or part in CONSTANTS.values():
            return (meanings or {}).get(part, variable(part.name if part.is_Symbol else str(part)))
        if part.is_Add:
            return total(map(read, part.args))
        if part.is_Mul:
            return prod(map(read, part.args), start=ONE)
        if part.is_Pow and part.exp.is_Integer:
            return read(part.base) ** int(part.exp)
        if isinstance(part, sympy.log):
            return read_logarithm(part.args[0])
        raise InputError(f"{part} is neither a rational function nor the logarithm of one")

    def read_logarithm(argument: sympy.Expr) -> Function:
        if isinstance(argument, sympy.Abs | sympy.Mul):
            return total(map(read_logarithm, argument.args))
        if argument.is_Pow:
            return read(argument.exp) * read_logarithm(argument.base)
        return log_modulus(read(argument))

    try:
        return rationalised(read(sympy.sympify(expression, strict=True)))
    except sympy.SympifyError:
        raise InputError(f"a sympy expression is needed, not {type(expression).__name__}") from None


def polynomial_to_sympy(polynomial: fmpq_mpoly, known: Mapping[str, sympy.Expr]) -> sympy.Expr:
    """The expanded form, with a symbol for each generator that is not `known`."""
    symbols = [known[name] if name in known else sympy.Symbol(name) for name in polynomial.context().names()]
    terms = []
    for exponents, coefficient in polynomial.terms():
        check_time()
        powers = (symbol ** int(e) for symbol, e in zip(symbols, exponents, strict=True) if e)
        terms.append(sympy.Mul(sympy.Rational(int(coefficient.p), int(coefficient.q)), *powers))
    return sympy.Add(*terms)
