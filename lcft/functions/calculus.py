"""Logarithms as extra generators, with differentiation, substitution and Laurent expansion.

A logarithm is split over the irreducible factors of its argument, which makes the generators independent.
Signs and phases are dropped: log(z) + log(z̄) stands for log|z|², and log(z - z̄) for log|z - z̄|.
"""

from collections.abc import Iterable, Mapping

from flint import fmpq_mpoly

from lcft.functions.rational import ZERO, Function, Scalar, function, total, variable

_ARGUMENTS: dict[str, Function] = {}


def irreducible_factors(f: Function) -> tuple[Function, list[tuple[Function, int]]]:
    """Factor f into a number and (polynomial, exponent) pairs. Each is primitive, with a positive lead."""
    (top, above), (bottom, below) = f.numerator.factor(), f.denominator.factor()
    factors = [(Function(p), int(n)) for p, n in above] + [(Function(p), -int(n)) for p, n in below]
    return function(top / bottom), factors


def log(argument: Scalar) -> Function:
    """The logarithm of the modulus.

    >>> x = variable("x")
    >>> log(-4 * x**2 / (1 - x))
    2*log(2) - log(x - 1) + 2*log(x)
    """
    if not argument:
        raise ZeroDivisionError("logarithm of zero")
    content, factors = irreducible_factors(function(argument))
    number = content.numerator.leading_coefficient()
    factors += [(function(int(prime)), int(n)) for prime, n in number.p.factor()]
    factors += [(function(int(prime)), -int(n)) for prime, n in number.q.factor()]
    for factor, _ in factors:
        _ARGUMENTS[f"log({factor})"] = factor
    return total(n * variable(f"log({factor})") for factor, n in factors)


def logarithms(f: Function) -> dict[str, Function]:
    """The logarithmic generators of f, each with its argument."""
    return {name: _ARGUMENTS[name] for name in f.generators if name in _ARGUMENTS}


def depending_on(f: Function, variables: Iterable[str]) -> list[str]:
    """The generators of f that change with the variables."""
    names = set(variables)
    return [g for g in f.generators if g in names or names.intersection(_ARGUMENTS.get(g, ZERO).generators)]


def derivative(f: Function, *variables: str) -> Function:
    for name in variables:
        if name not in f.derivatives:
            f.derivatives[name] = _derivative(f, name)
        f = f.derivatives[name]
    return f


def _derivative(f: Function, name: str) -> Function:
    if not any(name in argument.generators for argument in logarithms(f).values()):
        return f.partial(name)
    top, bottom = Function(f.numerator), Function(f.denominator)
    return f.partial(name) + (_through_logarithms(top, name) - f * _through_logarithms(bottom, name)) / bottom


def _through_logarithms(polynomial: Function, name: str) -> Function:
    return total(
        polynomial.partial(generator) * (argument.partial(name) / argument)
        for generator, argument in logarithms(polynomial).items()
        if name in argument.generators
    )


def substitute(f: Function, values: Mapping[str, Scalar]) -> Function:
    """Replace variables, all at once, inside logarithms too."""
    moved = {
        name: log(argument.replace(values))
        for name, argument in logarithms(f).items()
        if any(inner in values for inner in argument.generators)
    }
    return f.replace({**values, **moved})


def root(f: Function, name: str) -> Function:
    """The value of a variable at which f vanishes. The numerator of f must be linear in it.

    >>> root((2 * variable("x") - 1) / variable("y"), "x")
    1/2
    """
    numerator = Function(f.numerator)
    slope = numerator.partial(name)
    if not slope or slope.partial(name):
        raise ArithmeticError(f"{f} does not vanish at exactly one value of {name}")
    return variable(name) - numerator / slope


def laurent(f: Function, small: str, order: int) -> dict[int, Function]:
    """The non-zero coefficients of f through small^order. They may hold log(small).

    >>> x = variable("x")
    >>> laurent(log(1 + x) / x**2, "x", 0)
    {-1: 1, 0: -1/2}
    """
    if not f:
        return {}
    x, frozen = variable(small), "frozen logarithm"
    lowest = _valuation(f.numerator, small) - _valuation(f.denominator, small)
    if lowest > order:
        return {}
    top, bottom = (_first_powers(part, small, order - lowest + 1) for part in (f.numerator, f.denominator))
    regular = (top / bottom).replace({f"log({small})": variable(frozen)})
    series = {}
    for step, power in enumerate(range(lowest, order + 1)):
        if step:
            regular = derivative(regular, small) / step
        if coefficient := substitute(regular, {small: 0}).replace({frozen: log(x)}):
            series[power] = coefficient
    return series


def _first_powers(polynomial: fmpq_mpoly, name: str, count: int) -> Function:
    """The `count` lowest powers of a variable in the polynomial, divided by the lowest of them."""
    context = polynomial.context()
    if name not in context.names():
        return Function(polynomial)
    x = context.gen(context.variable_to_index(name))
    return Function(polynomial / x ** _valuation(polynomial, name) % x**count)


def _valuation(polynomial: fmpq_mpoly, name: str) -> int:
    degrees = zip(polynomial.context().names(), polynomial.term_content().degrees(), strict=True)
    return int(dict(degrees).get(name, 0))
