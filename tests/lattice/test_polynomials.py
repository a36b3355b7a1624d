from itertools import product

import sympy
from flint import fmpq

from lattice.numbers.polynomials import combination, in_inverse_pi

G = sympy.Symbol("G00")
FRACTIONS = [sympy.Rational(text) for text in ("0", "1", "-1", "-3/2")]


def test_a_combination_is_the_very_expression_that_sympy_builds():
    monomials = [1 / sympy.pi, G / sympy.pi**2, sympy.S.One, G]
    for coefficients in product(FRACTIONS, repeat=len(monomials)):
        terms = list(zip(coefficients, monomials, strict=True))
        assert combination((fmpq(c.p, c.q), m) for c, m in terms) == sum(c * m for c, m in terms)


def test_the_constant_is_the_first_coefficient_in_inverse_pi():
    assert in_inverse_pi([fmpq(1, 4), fmpq(0), fmpq(-2)]) == sympy.Rational(1, 4) - 2 / sympy.pi**2
