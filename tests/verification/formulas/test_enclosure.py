from fractions import Fraction

import mpmath
import pytest
import sympy
from flint import acb, arb
from sympy import Abs, EulerGamma, I, atan2, cos, log, pi, sqrt

from sandpile_lcft.errors import UndecidedError
from verification.formulas.enclosure import enclose

x, y = sympy.symbols("x y")


def test_the_ball_is_tight_around_the_value_from_mpmath():
    ball = enclose(
        log(Abs(x + I * y)) * cos(4 * atan2(y, x)) / pi + EulerGamma, {x: -3, "y": Fraction(1, 2)}, 200
    )
    with mpmath.workdps(70):
        z = mpmath.mpc(-3, 0.5)
        expected = mpmath.log(abs(z)) * mpmath.cos(4 * mpmath.arg(z)) / mpmath.pi + mpmath.euler
        assert abs(mpmath.mpf(ball.str(60, radius=False)) - expected) < 1e-55
    assert isinstance(ball, arb)
    assert ball.rad() < 1e-55


def test_a_complex_value_is_on_the_principal_branch():
    ball = enclose(sqrt(x) + log(x), {x: -1}, 64)
    assert isinstance(ball, acb)
    assert complex(ball) == pytest.approx(1j + 3.141592653589793j)


@pytest.mark.parametrize(
    "expression", [1 / x, log(x), y / x, sympy.sign(1 / x), atan2(y, x), sympy.atan(1 / x)]
)
def test_a_singular_point_gives_no_finite_ball(expression):
    assert not enclose(expression, {x: 0, y: 0}, 64).is_finite()


@pytest.mark.parametrize("expression", [y, sympy.Function("f")(x), sympy.zoo])
def test_what_has_no_value_is_undecided(expression):
    with pytest.raises(UndecidedError):
        enclose(expression, {x: 1}, 64)
