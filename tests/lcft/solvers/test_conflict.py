"""The two values of ⟨ψφ⟩, by the solvers and again by plain calculus on explicit correlators."""

from dataclasses import replace
from fractions import Fraction

import pytest
import sympy

from lcft.algebra.staggered import sandpile_module
from lcft.equations.insertion import Insertion
from lcft.errors import InconsistentError
from lcft.functions.conversion import to_sympy
from lcft.functions.rational import ONE, function
from lcft.solvers.conflict import Conflict
from lcft.solvers.joint import JointSystem

CONFLICT = Conflict(sandpile_module("paper"))
BETA, LAM, C = sympy.symbols("beta lambda Cphiphi")
Z1, Z2, W, ZB1, ZB2, WB = sympy.symbols("z1 z2 w zb1 zb2 wb")
Z, ZB = Z1 - Z2, ZB1 - ZB2
MIXING = -1 / (4 * sympy.pi)  # (7.4)
PHI_PHI_OMEGA = C / (Z * ZB) ** 2
#: The logarithm that ω at w brings into a three-point function.
LOGARITHM = sympy.log(Z) - sympy.log(Z1 - W) - sympy.log(Z2 - W)


def ward(n, f, weights):
    """The left Ward identity of L_n, without the terms in which the modes change a field."""
    points = zip((Z1, Z2, W), weights, strict=False)
    return sum(z ** (n + 1) * f.diff(z) + (n + 1) * h * z**n * f for z, h in points)


def solved(equations, *unknowns):
    """The only values for which the equations hold at all positions."""
    tops = (sympy.numer(sympy.cancel(equation)) for equation in equations)
    (solution,) = sympy.linsolve([c for top in tops for c in sympy.Poly(top, Z1, Z2, W).coeffs()], unknowns)
    return solution


def agrees(derived, expected):
    return sympy.cancel(to_sympy(derived) - expected) == 0


def test_covariance_gives_the_same_by_plain_calculus():
    r, k, b = sympy.symbols("r k b")
    rho_rho, psi_rho = r / ZB**2, b / (Z * ZB**2)
    rho_rho_omega = k * LOGARITHM / ZB**2  # and a function of the z̄'s, which no left mode sees
    equations = [
        *(ward(n, rho_rho_omega, (0, 0, 0)) + (n + 1) * W**n * MIXING * rho_rho for n in (0, 1)),
        rho_rho_omega.diff(Z1, Z2) - (BETA * LAM) ** 2 * PHI_PHI_OMEGA,  # (7.2c), twice
        ward(1, psi_rho, (1, 0)) + rho_rho,  # L_1 ψ = ρ
    ]
    values = dict(zip((r, k, b), solved(equations, r, k, b), strict=True))
    assert agrees(CONFLICT.implied("rho rho", "rho rho omega"), rho_rho.subs(values))
    assert agrees(CONFLICT.by_covariance, psi_rho.subs(values).diff(Z2) / (BETA * LAM))


def test_the_null_vector_gives_the_same_by_plain_calculus():
    """With ω at infinity, where dilations mix it with 𝟙 by the opposite sign."""
    a, k = sympy.symbols("a k")
    psi_phi, f = a / (Z * ZB) ** 2, k * sympy.log(Z) / (Z * ZB) ** 2
    rho_phi_omega = -BETA * LAM * C / (Z * ZB**2)
    assert sympy.cancel(rho_phi_omega.diff(Z1) - BETA * LAM * PHI_PHI_OMEGA) == 0
    second_mode = -f.diff(Z1) / Z + (f + LAM * PHI_PHI_OMEGA) / Z**2 - rho_phi_omega / Z**3
    equations = [ward(0, f, (1, 1)) + LAM * PHI_PHI_OMEGA - MIXING * psi_phi, f.diff(Z2, 2) - 2 * second_mode]
    constant, logarithm = solved([sympy.expand(e.subs(Z2, 0)) for e in equations], a, k)
    assert agrees(CONFLICT.by_degeneracy, constant / (Z * ZB) ** 2)
    assert sympy.factor(logarithm) == -2 * C * LAM * (BETA + 1) / 3  # none at β = -1; the lattice has one


def test_the_values_agree_at_minus_one_and_the_second_vanishes_at_one_half():
    assert (CONFLICT.beta_of_agreement, CONFLICT.beta_without_dissipation) == (-1, Fraction(1, 2))


@pytest.mark.parametrize("beta", [Fraction(1, 2), Fraction(-1)])
def test_all_these_equations_together_have_a_solution_only_for_symplectic_fermions(beta):
    """β is a number from the start, so no step can have divided by something that vanishes there."""
    system = JointSystem(
        replace(sandpile_module("paper"), beta=function(beta), lam=function(-1 / (4 * beta)))
    )
    sources = [Insertion(tuple(names.split())) for names in ("psi rho", "rho rho omega", "psi phi omega")]
    arguments = (Insertion(("psi", "phi")), sources, {Insertion(("phi", "phi", "omega")): ONE})
    if beta == -1:
        assert agrees(system.implied(*arguments), -sympy.pi / (Z * ZB) ** 2)
    else:
        with pytest.raises(InconsistentError, match="contradict"):
            system.implied(*arguments)
