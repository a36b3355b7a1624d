"""Points as x + iy, for the maps that are polynomials."""

from collections.abc import Mapping

import sympy

from lcft.functions import gaussian
from lcft.functions.calculus import logarithms
from lcft.functions.conversion import to_sympy
from lcft.functions.rational import ONE, Function
from lcft.sites import SYMBOL_PREFIX


class Cartesian:
    def point(self, x: Function, y: Function) -> Function:
        """The chart variable at a point."""
        return x + gaussian.IMAGINARY * y

    def velocity(self, q: Function) -> Function:
        """The derivative of the chart variable q in z."""
        return ONE

    def conjugate(self, f: Function) -> Function:
        return gaussian.conjugate(f)

    def log_modulus(self, f: Function) -> Function:
        return gaussian.log_modulus(f)

    def written(self, f: Function) -> sympy.Expr:
        """The function as a sympy expression in the sites' own symbols."""
        meanings = site_meanings(f)
        return to_sympy(f, [name for name in meanings if name.startswith(SYMBOL_PREFIX)], meanings)


def site_meanings(f: Function) -> Mapping[str, sympy.Expr]:
    """What the sites' symbols and logarithms in f are written as.

    Symbols are positive, so only the logarithm of a difference needs a modulus.
    """
    arguments = logarithms(f)
    names = {
        name for g in (f, *arguments.values()) for name in g.generators if name.startswith(SYMBOL_PREFIX)
    }
    meanings = {name: sympy.Symbol(name.removeprefix(SYMBOL_PREFIX)) for name in names}
    for name, argument in arguments.items():
        if argument.numerator.total_degree() == 1 and min(argument.numerator.coeffs()) < 0:
            meanings[name] = sympy.log(sympy.Abs(to_sympy(argument, (), meanings)))
    return meanings
