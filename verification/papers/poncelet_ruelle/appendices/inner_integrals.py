"""The integrals over α₂ of appendix A.3, as functions of α = α₁: in closed form, and by quadrature.

With t = e^-θ and y = cosh θ, the identity 1/(1 - t₁t₂) = 1/2 + (sinh θ₁ - sinh θ₂)/(2 (y₁ - y₂)) makes each
of them elementary in the variable w = 1 - cos α₂. All come down to L(w) = arcosh(2/w).
"""

from collections.abc import Callable
from dataclasses import dataclass

import sympy
from flint import acb, arb


@dataclass(frozen=True)
class InnerIntegral:
    closed_form: Callable[[sympy.Expr], sympy.Expr]
    #: A function of α₁, α₂ and FLINT's flag that asks for a test of analyticity.
    integrand: Callable[[acb, acb, bool], acb]

    def by_quadrature(self, alpha: arb) -> arb:
        """Return a rigorous ball, at the precision in force, for 0 < α < π."""

        def stretched(u: acb, analytic: bool) -> acb:
            # α₂ = α (e^u - 1) takes the pole at α₂ = -α to infinity.
            return alpha * u.exp() * self.integrand(acb(alpha), alpha * u.expm1(), analytic)

        return acb.integral(stretched, 0, (arb.pi() / alpha).log1p()).real


def _arcosh_of_two_over(w: sympy.Expr) -> sympy.Expr:
    return sympy.log((2 + sympy.sqrt(4 - w**2)) / w)


def _root(alpha: acb, analytic: bool) -> acb:
    """Return √(y² - 1), on the branch that is analytic at α = 0."""
    sine = (alpha / 2).sin()
    return 2 * sine * (1 + sine * sine).sqrt(analytic=analytic)


def _t(alpha: acb, analytic: bool) -> acb:
    return 2 - alpha.cos() - _root(alpha, analytic)


def _first_integrand(alpha1: acb, alpha2: acb, analytic: bool) -> acb:
    t1, t2 = _t(alpha1, analytic), _t(alpha2, analytic)
    return (t2 - 1) / (t2 + 1) / (1 - t1 * t2)


def _second_integrand(alpha1: acb, alpha2: acb, analytic: bool) -> acb:
    t1, t2 = _t(alpha1, analytic), _t(alpha2, analytic)
    return -2 * t1 * t2 / ((1 + t2) * (1 - t1) * (1 - t1 * t2))


#: ∫ (cos α₂ - 1) / (√(y₂² - 1) (1 - t₁t₂)) over [0, π], from (A.30).
FIRST = InnerIntegral(
    lambda alpha: (sympy.tan(alpha / 2) * _arcosh_of_two_over(1 - sympy.cos(alpha)) - 3 * sympy.pi / 2) / 2,
    _first_integrand,
)

#: ∫ (1/(1 - t₁t₂) - 1/(1 - t₁)) / √(y₂² - 1) over [0, π], from (A.31).
SECOND = InnerIntegral(
    lambda alpha: -_arcosh_of_two_over(1 - sympy.cos(alpha)) / (2 * sympy.sin(alpha)),
    _second_integrand,
)

#: ∫ 1/√(y₃² - 1) over [0, π], where y₃ = y(α₁ + α₂), from (A.33).
SHIFTED = InnerIntegral(
    lambda alpha: (_arcosh_of_two_over(1 - sympy.cos(alpha)) + _arcosh_of_two_over(1 + sympy.cos(alpha))) / 2,
    lambda alpha1, alpha2, analytic: 1 / _root(alpha1 + alpha2, analytic),
)
