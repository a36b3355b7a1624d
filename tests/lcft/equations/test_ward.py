from functools import partial

import pytest

from lcft.algebra.staggered import sandpile_module
from lcft.equations.boundaries import CLOSED, OPEN, PLANE
from lcft.equations.differential import Equation
from lcft.equations.insertion import Insertion
from lcft.equations.ward import identities
from lcft.functions.rational import ONE, variable
from lcft.solvers.determinants import determinant_correlator
from lcft.solvers.system import reduced_equations, solve_system
from lcft.solvers.theory import sandpile_theory

MODULE = sandpile_module()
Z1, Z2, X, XB = map(variable, ("z1", "z2", "x", "xb"))


def named(insertion):
    return {identity.name: identity.terms for identity in identities(MODULE, insertion)}


def test_the_dilation_identity_of_psi_has_a_term_in_phi():
    pair = Insertion(("psi", "T"))
    assert named(pair)["left dilation Ward identity"] == {
        (pair, ("z1",)): Z1,
        (pair, ("z2",)): Z2,
        (pair, ()): 3,
        (Insertion(("phi", "T")), ()): -ONE / 2,
    }


@pytest.mark.parametrize(
    ("insertion", "count"),
    [
        (Insertion(("phi",) * 5), 6 + 10),
        (Insertion(("psi", "rho", "phi"), PLANE, True), 4 + 1 + 2),
        (Insertion(("psi", "psi", "omega", "phi"), OPEN), 3 + 2),
        (Insertion(("rhobar", "T"), CLOSED, True), 2 + 1),
    ],
    ids=str,
)
def test_there_is_one_equation_for_each_symmetry_and_each_null_vector(insertion, count):
    assert len(named(insertion)) == count


@pytest.mark.parametrize(
    "insertion",
    [
        Insertion(("rho", "rhobar", "omega")),
        Insertion(("rho", "omega"), CLOSED),
        Insertion(("phi", "omega"), OPEN),
        Insertion(("T", "T", "phi"), OPEN),
    ],
    ids=str,
)
def test_the_determinants_obey_equations_that_did_not_build_them(insertion):
    theory = sandpile_theory()
    correlator = theory.correlator(insertion)
    assert correlator
    assert theory.violations(insertion, correlator) == []
    assert theory.violations(insertion, correlator * Z1)


def test_four_points_on_the_open_half_plane_reduce_to_the_operator_of_7_41():
    _, equations = reduced_equations(
        MODULE, Insertion(("phi", "phi"), OPEN), partial(determinant_correlator, MODULE.omega)
    )
    printed = Equation({("x", "x"): X * (1 - X), ("x",): 2 * (1 - 2 * X), (): -2 / (X * (1 - X))})
    assert list(equations.values()) == [printed.monic()] * 4


def test_two_second_order_equations_combine_to_first_order():
    """The kernel of (7.14), for f = F/|1 - x|⁴."""
    insertion = Insertion(("psi", "phi", "phi"), PLANE, True)
    system = solve_system(MODULE, insertion, sandpile_theory().correlator)
    assert [equation.leader for equation in system.completed] == [("x",), ("xb",)]
    (kernel,) = system.in_frame.homogeneous
    assert not (kernel * X**2 * XB**2 / ((1 - X) * (1 - XB))).generators
