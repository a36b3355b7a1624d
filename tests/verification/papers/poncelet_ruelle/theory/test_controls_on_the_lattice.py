"""The lattice tells the conjectured theory from its neighbours."""

from dataclasses import replace
from fractions import Fraction

import pytest
import sympy

import lattice
from lcft.algebra.staggered import sandpile_module
from lcft.equations.boundaries import OPEN, PLANE
from lcft.equations.insertion import Insertion
from lcft.equations.ward import evaluate, stress_tensor, violations
from lcft.functions.conversion import from_sympy
from lcft.functions.gaussian import IMAGINARY
from lcft.functions.rational import ONE, ZERO, function, variable
from lcft.solvers.theory import Theory, sandpile_theory
from verification.quantities.inputs import inputs

MODULE = sandpile_module()
X, Y = sympy.symbols("x y")
Z1, Z2, ZB1, ZB2 = map(variable, ("z1", "z2", "zb1", "zb2"))
BETWEEN = {X: (Z2 + ZB2 - Z1 - ZB1) / 2, Y: (Z2 - ZB2 - Z1 + ZB1) / (2 * IMAGINARY)}
HEIGHT = {Y: (Z1 - ZB1) / (2 * IMAGINARY)}


def on_the_lattice(sites, order, geometry, coordinates):
    return from_sympy(lattice.expand(sites, order, geometry, correlator=True).terms[order], coordinates)


def filled(f, geometry="plane"):
    return f.replace({one.name: from_sympy(one.value) for one in inputs(f.generators, geometry)})


def failed_by_the_lattice(module, insertion, candidate):
    """The module need not be consistent: only the action of its modes enters the equations."""
    module = replace(module, kappa=filled(module.kappa))
    theory = sandpile_theory()
    return violations(
        module, insertion, lambda i: candidate if i == insertion else filled(theory.correlator(i))
    )


@pytest.mark.parametrize(
    ("change", "failure"),
    [
        ({}, None),
        ({"lam": function(1)}, "dilation Ward identity"),
        ({"lam": function(Fraction(1, 4)), "beta": function(-1)}, "dilation Ward identity"),
    ],
    ids=["conjectured", "lambda", "beta"],
)
def test_lambda_and_beta_are_tested_by_sigma21(change, failure):
    sigma21 = on_the_lattice("2@0,0 1@x,y", 4, "plane", BETWEEN)
    failed = failed_by_the_lattice(replace(MODULE, **change), Insertion(("psi", "phi"), PLANE, True), sigma21)
    assert f"left {failure}" in failed if failure else not failed


@pytest.mark.parametrize("factor", [1, -1, 2])
def test_kappa_is_tested_by_sigma2_near_a_boundary_site(factor):
    """⟨T ψ⟩ holds ⟨ρ⟩, and the special conformal Ward identity of ⟨ρ⟩ makes that κ/(z - z̄)."""
    module = replace(MODULE, kappa=MODULE.kappa * factor)
    rho = module.kappa / (Z1 - ZB1)
    known = {("rho", "1"): rho, ("rhobar", "1"): -rho}

    def lookup(insertion):
        return known.get(insertion.fields) or sandpile_theory().correlator(insertion)

    assert "special conformal Ward identity" not in violations(module, Insertion(("rho", "1"), OPEN), lookup)
    predicted = variable("h1_T") * evaluate(stress_tensor(module, Insertion(("psi", "T"), OPEN), 1), lookup)
    measured = on_the_lattice("2@0,y 1@x,1", 4, "uhp-open", {**HEIGHT, X: Z2 - (Z1 + ZB1) / 2})
    assert (filled(predicted, "uhp-open") == measured) == (factor == 1)


@pytest.mark.parametrize("c", [-2, 0, 1])
def test_the_central_charge_is_tested_by_two_boundary_sites(c):
    terms = stress_tensor(replace(MODULE, c=function(c)), Insertion(("T", "T"), OPEN), 0)
    predicted = variable("h1_T") ** 2 * evaluate(terms, lambda insertion: ZERO if insertion.slots else ONE)
    measured = on_the_lattice("1@0,1 1@x,1", 4, "uhp-open", {X: Z2 - Z1})
    assert (filled(predicted, "uhp-open") == measured) == (c == -2)


def test_symplectic_fermions_miss_the_logarithm_of_sigma2():
    fermions = Theory(replace(MODULE, beta=function(-1), lam=function(Fraction(1, 4))))
    sigma2, psi = on_the_lattice("2@0,y", 2, "uhp-open", HEIGHT), Insertion(("psi",), OPEN)
    assert filled(sandpile_theory().correlator(psi)) == sigma2
    assert filled(fermions.correlator(psi)) != sigma2


@pytest.mark.parametrize("background", [True, False])
def test_the_match_on_the_plane_needs_omega_at_infinity(background):
    predicted = sandpile_theory().correlator(Insertion(("phi", "phi"), PLANE, background))
    assert (filled(predicted) == on_the_lattice("1@0,0 1@x,y", 4, "plane", BETWEEN)) == background
