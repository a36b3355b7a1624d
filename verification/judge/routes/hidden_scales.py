"""Parts of a formula, such as 1/(W + 10⁹), that take their far form only beyond the last lattice value.

A formula by itself is replaced by its far terms. What is written around a quantity cannot be, and must
have settled where the values end.
"""

from collections.abc import Iterator

import sympy
from sympy.functions.elementary.hyperbolic import HyperbolicFunction

from verification.claims.claim import Claim
from verification.errors import UndecidedError
from verification.formulas.algebra.scaling import degree
from verification.formulas.enclosure import enclose
from verification.quantities.quantity import Point


def require_settled(side: sympy.Expr, claim: Claim, point: Point) -> None:
    for part, large, small in _orderings(side, claim):
        if not abs(enclose(large, point, 128)) > abs(enclose(small, point, 128)):
            raise UndecidedError(f"{part} has not taken its far form where the values end")


def _orderings(side: sympy.Expr, claim: Claim) -> Iterator[tuple[sympy.Expr, sympy.Expr, sympy.Expr]]:
    """Yield a part of the side, and two things of which far away the first is the larger."""
    coordinates, one = set(claim.symbols), sympy.S.One
    for whole in side.atoms(sympy.Add):
        degrees = {term: degree(term, coordinates) for term in whole.args}
        if whole.free_symbols <= coordinates and len(set(degrees.values())) > 1:
            top = sympy.Add(*(term for term, n in degrees.items() if n == max(degrees.values())))
            yield whole, top, whole - top
    for function in side.atoms(sympy.exp, sympy.atan, sympy.sin, sympy.cos, HyperbolicFunction):
        (inside,) = function.args
        if inside.free_symbols <= coordinates and (n := degree(inside, coordinates)):
            yield (function, inside, one) if n > 0 else (function, one, inside)
