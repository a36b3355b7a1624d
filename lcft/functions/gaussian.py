"""Square roots as coefficients: the generators I, sqrt(2), sqrt(3), ..."""

from fractions import Fraction
from functools import cache
from math import prod

from flint import fmpz

from lcft.functions.calculus import log
from lcft.functions.rational import ONE, Function, ring, variable

IMAGINARY, ROOT_THREE = variable("I"), variable("sqrt(3)")


def square_root(number: Fraction) -> Function:
    """Of a positive number.

    >>> square_root(Fraction(8, 3))
    2/3*sqrt(6)
    """
    factors = [(int(p), n) for p, n in fmpz(number.numerator * number.denominator).factor()]
    inside, outside = prod(p for p, n in factors if n % 2), prod(p ** (n // 2) for p, n in factors)
    return (variable(f"sqrt({inside})") if inside > 1 else ONE) * Fraction(outside, number.denominator)


@cache
def squares(names: tuple[str, ...]) -> dict[str, int]:
    """The square of each of these generators that is a root."""
    return {n: -1 if n == "I" else int(n[5:-1]) for n in names if n == "I" or n.startswith("sqrt(")}


def conjugate(f: Function) -> Function:
    """I → -I, with every other generator left alone."""
    return f.replace({"I": -IMAGINARY})


def rationalised(f: Function) -> Function:
    """The normal form, with no root squared and none in the denominator.

    >>> rationalised(2 / (1 + IMAGINARY))
    -I + 1
    """
    for name in squares(f.generators):
        if name in f.generators:
            top, bottom = (reduced(Function(part)) for part in (f.numerator, f.denominator))
            if name in bottom.generators:
                mirror = bottom.replace({name: -variable(name)})
                top, bottom = reduced(top * mirror), reduced(bottom * mirror)
            f = top / bottom
    return f


def log_modulus(f: Function) -> Function:
    return log(rationalised(f * conjugate(f))) / 2


def reduced(polynomial: Function) -> Function:
    """With the square of each root replaced by its value."""
    for name, square in squares(polynomial.generators).items():
        if name in polynomial.generators:
            context = ring(polynomial.generators)
            relation = (variable(name) ** 2 - square).inside(context)[0]
            polynomial = Function(polynomial.inside(context)[0] % relation)
    return polynomial
