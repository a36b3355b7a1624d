"""Square roots as coefficients: the generators I and sqrt(3)."""

from lcft.functions.calculus import log
from lcft.functions.rational import Function, ring, variable

_SQUARES = {"I": -1, "sqrt(3)": 3}
IMAGINARY, ROOT_THREE = map(variable, _SQUARES)


def conjugate(f: Function) -> Function:
    """I → -I, with every other generator left alone."""
    return f.replace({"I": -IMAGINARY})


def rationalised(f: Function) -> Function:
    """The normal form, with no root squared and none in the denominator.

    >>> rationalised(2 / (1 + IMAGINARY))
    -I + 1
    """
    for name in _SQUARES:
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
    for name, square in _SQUARES.items():
        if name in polynomial.generators:
            context = ring(polynomial.generators)
            relation = (variable(name) ** 2 - square).inside(context)[0]
            polynomial = Function(polynomial.inside(context)[0] % relation)
    return polynomial
