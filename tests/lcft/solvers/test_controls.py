"""Wrong theories must fail. Those that are consistent are refuted by the lattice, among the judge's tests."""

from dataclasses import replace
from fractions import Fraction

import pytest

from lcft.algebra.staggered import sandpile_module
from lcft.equations.boundaries import OPEN, PLANE
from lcft.equations.insertion import Insertion
from lcft.errors import InconsistentError
from lcft.functions.rational import function
from lcft.solvers.theory import Theory, sandpile_theory

MODULE, PAPER = sandpile_module(), sandpile_module("paper")


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"c": function(0)}, "not degenerate at level 2"),
        ({"lam": function(1)}, "inconsistent"),
        ({"kappa": -MODULE.kappa}, "does not preserve the relation"),
        ({"beta": function(-1)}, "inconsistent"),
    ],
    ids=["c", "lambda", "kappa", "beta"],
)
def test_one_wrong_parameter_leaves_no_module_with_7_5(change, reason):
    with pytest.raises(InconsistentError, match=reason):
        Theory(replace(PAPER, **change))


@pytest.mark.parametrize(
    "change",
    [{"c": function(0)}, {"lam": function(1)}, {"kappa": 2 * MODULE.kappa}, {"beta": function(-1)}],
    ids=["c", "lambda", "kappa", "beta"],
)
def test_one_wrong_parameter_leaves_the_mended_theory_no_correlators(change):
    with pytest.raises(InconsistentError):
        Theory(replace(MODULE, **change)).correlator(Insertion(("psi", "phi"), OPEN))


@pytest.mark.parametrize(
    "insertion", [Insertion(("psi", "phi"), PLANE, True), Insertion(("psi", "phi"), OPEN)], ids=str
)
def test_symplectic_fermions_are_a_module_but_do_not_allow_psi_phi_to_vanish_without_omega(insertion):
    fermions = Theory(replace(MODULE, beta=function(-1), lam=function(Fraction(1, 4))))
    with pytest.raises(InconsistentError, match="does not exist"):
        fermions.correlator(insertion)


def test_without_omega_at_infinity_two_heights_one_are_uncorrelated():
    theory = sandpile_theory()
    assert theory.correlator(Insertion(("phi", "phi"), PLANE, background=True))
    assert not theory.correlator(Insertion(("phi", "phi"), PLANE, background=False))
