"""Complex coefficients: the generator I is a square root of -1."""

from lcft.functions.calculus import log
from lcft.functions.rational import Function, ring, variable

IMAGINARY = variable("I")


def conjugate(f: Function) -> Function:
    """I → -I, with every other generator left alone."""
    return f.replace({"I": -IMAGINARY})


def rationalised(f: Function) -> Function:
    """The normal form (a + b I)/c.

    >>> rationalised(2 / (1 + IMAGINARY))
    -I + 1
    """
    top, bottom = (_modulo_i_squared(Function(part)) for part in (f.numerator, f.denominator))
    if "I" not in bottom.generators:
        return top / bottom
    return _modulo_i_squared(top * conjugate(bottom)) / _modulo_i_squared(bottom * conjugate(bottom))


def log_modulus(f: Function) -> Function:
    return log(rationalised(f * conjugate(f))) / 2


def _modulo_i_squared(polynomial: Function) -> Function:
    context = ring([*polynomial.generators, "I"])
    return Function(polynomial.inside(context)[0] % (IMAGINARY**2 + 1).inside(context)[0])
