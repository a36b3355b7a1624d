"""The twists of three arms that join A and B, and their means when the holes are far apart.

X and Y are the mean angles, in turns, that the three arms sweep around A and around B. One arm also leads to
the sink, by a branch that passes north (e = 1) or south (e = −1) and sweeps the angle Z around both holes.
docs/methods/two-heights.md derives the formulas here, on the cylinder whose two ends are A and B.
"""

from functools import cache
from itertools import combinations
from math import prod

import sympy
from flint import fmpq, fmpq_poly

ARMS = 3

#: The products of twists on which the heights' weight depends beyond what the monomials give.
PRODUCTS = ("eX", "eY", "XZ", "YZ", "XY")

_FLUX = sympy.Symbol("a")


@cache
def mean_twists() -> dict[str, fmpq_poly]:
    """Return the mean of each product, as a polynomial in 1/π.

    >>> mean_twists()["XY"]
    1/8*x^2 + (-1/36)
    """
    a = _FLUX
    # A flux a through the cylinder changes the determinant of its Laplacian by πa / sin πa.
    laplacian = _over_sine(a)
    # The arms travel in the slowest modes, of angular momenta a − 1, a and a + 1.
    momenta = [a + n for n in range(-(ARMS // 2), ARMS // 2 + 1)]
    # Fomin's determinant has the phase of X + Y, and Schur's Pfaffian that of X − Y.
    of_sum = _variance(laplacian * prod(momenta))
    schur = prod((q - p) / (q + p) for p, q in combinations(momenta, 2))
    of_difference = _variance(laplacian * schur**2 / _over_sine(2 * a) ** ARMS)
    # The branch's angle less ARMS × X is a martingale as the arms grow from A. What is left is half of_sum.
    with_branch = of_sum / (2 * ARMS)
    # The dual arms have the same law, so the sink lies midway between an arm and a dual arm, in the mean.
    offset = sympy.Rational(1, 4 * ARMS)
    turn = (2 * sympy.pi) ** 2
    means = {"eX": offset, "eY": -offset, "XY": (of_sum - of_difference) / (4 * ARMS**2 * turn)}
    means["XZ"] = means["YZ"] = with_branch / (2 * turn)
    return {name: _in_inverse_pi(means[name]) for name in PRODUCTS}


def _over_sine(a: sympy.Expr) -> sympy.Expr:
    """Return πa / sin πa, in a form that has derivatives at 0."""
    return sympy.gamma(1 + a) * sympy.gamma(1 - a)


def _variance(characteristic: sympy.Expr) -> sympy.Expr:
    """Return the variance of an angle, less the cylinder's length term, from its characteristic function.

    Constant factors and powers of the flux are the normalisation.
    """
    factors = sympy.Mul.make_args(sympy.factor(characteristic))
    regular = [factor for factor in factors if factor.as_base_exp()[0] != _FLUX]
    return -sum(sympy.log(factor).diff(_FLUX, 2).subs(_FLUX, 0) for factor in regular)


def _in_inverse_pi(number: sympy.Expr) -> fmpq_poly:
    p = sympy.Dummy()
    coefficients = sympy.Poly(sympy.expand(number).subs(sympy.pi, 1 / p), p).all_coeffs()
    return fmpq_poly([fmpq(int(c.p), int(c.q)) for c in reversed(coefficients)])
