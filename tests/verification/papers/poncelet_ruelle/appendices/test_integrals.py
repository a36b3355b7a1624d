"""The integrals of appendix A: closed forms against quadrature of the printed integrands."""

import mpmath
import pytest
import sympy
from flint import arb, ctx

from sandpile_lcft.errors import UndecidedError
from verification.formulas.enclosure import enclose
from verification.papers.poncelet_ruelle.appendices import inner_integrals, outer_integrals, quadrature


def root(alpha):
    return mpmath.sqrt((2 - mpmath.cos(alpha)) ** 2 - 1)


def t(alpha):
    return 2 - mpmath.cos(alpha) - root(alpha)


PRINTED = {
    "FIRST": lambda a, b: (mpmath.cos(b) - 1) / (root(b) * (1 - t(a) * t(b))),
    "SECOND": lambda a, b: (1 / (1 - t(a) * t(b)) - 1 / (1 - t(a))) / root(b),
    "SHIFTED": lambda a, b: 1 / root(a + b),
}


@pytest.mark.parametrize("name", PRINTED)
@pytest.mark.parametrize("tenths", [1, 10, 25])
def test_an_inner_integral_is_its_closed_form(name, tenths):
    integral = getattr(inner_integrals, name)
    closed = enclose(integral.closed_form(sympy.Rational(tenths, 10)), {}, 200)
    with mpmath.workdps(30):
        alpha = mpmath.mpf(tenths) / 10
        printed = mpmath.quad(lambda b: PRINTED[name](alpha, b), [0, 0.3, mpmath.pi], method="gauss-legendre")
    assert float(closed) == pytest.approx(float(printed), rel=1e-13)
    with ctx.workprec(120):
        ball = integral.by_quadrature(arb(tenths) / 10)
    assert ball.overlaps(closed)
    assert ball.rad() < 1e-28


@pytest.mark.parametrize("name", ["green", "first_two_pieces", "third_piece"])
@pytest.mark.parametrize("site", [(0, 0), (1, 0), (0, 1), (-2, 3), (4, 1)])
def test_an_outer_integral_agrees_with_quadrature_of_the_printed_one(name, site):
    exact = getattr(outer_integrals, name)(*site).subs(outer_integrals.G00, sympy.Rational(3, 4))
    estimate = getattr(quadrature, name)(*site, 0.75)
    assert estimate.rad() < 1e-7
    assert estimate.overlaps(enclose(exact, {}, 200))


@pytest.mark.parametrize(
    ("site", "resistance"),
    [((3, 1), "46/(3*pi) - 4"), ((4, 0), "40 - 368/(3*pi)"), ((5, -2), "97/2 - 2236/(15*pi)")],
)
def test_the_single_integral_gives_the_resistances_of_oeis_a355565(site, resistance):
    assert 2 * (outer_integrals.G00 - outer_integrals.green(*site)) == sympy.sympify(resistance)


def test_the_pieces_of_the_derivative_refuse_the_lower_half_plane():
    with pytest.raises(UndecidedError, match="q >= 0"):
        outer_integrals.third_piece(1, -1)


@pytest.mark.parametrize("logarithms", [0, 1])
@pytest.mark.parametrize("site", [(1, 1), (-3, 2), (2, 5)])
def test_the_damped_sine_agrees_with_quadrature(site, logarithms):
    exact = outer_integrals.damped_sine(*map(sympy.Integer, site), logarithms)
    estimate = quadrature.damped_sine(*site, logarithms)
    assert estimate.rad() < 1e-7
    assert estimate.overlaps(enclose(exact, {}, 200))
