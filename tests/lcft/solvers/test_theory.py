"""The derived correlators, against the paper's and against each other."""

import pytest

from lcft.constants import C_PSIPHI, C_PSIPSI, P1
from lcft.equations.boundaries import CLOSED, OPEN, PLANE
from lcft.equations.insertion import Insertion
from lcft.errors import InconsistentError
from lcft.functions.calculus import laurent, log, logarithms, substitute
from lcft.functions.rational import ZERO, variable
from lcft.solvers.boundary_expansion import boundary_expansion
from lcft.solvers.conditions import conditions
from lcft.solvers.determinants import determinant_correlator
from lcft.solvers.general_solution import Family
from lcft.solvers.system import fix_constants, solve_system
from lcft.solvers.theory import sandpile_theory
from sandpile_lcft.errors import UndecidedError

Z1, Z2, Z3, ZB1, ZB2, ZB3 = map(variable, ("z1", "z2", "z3", "zb1", "zb2", "zb3"))
SQUARE = (Z1 - Z2) * (ZB1 - ZB2)
PSI_PHI = [Insertion(("psi", "phi"), OPEN), Insertion(("psi", "phi"), CLOSED, True)]


def on_the_plane(*fields):
    return sandpile_theory().correlator(Insertion(fields, PLANE, True))


def test_the_two_point_functions_share_one_coefficient():
    a, log_r = -(P1**2) / 2, log(SQUARE) / 2  # (7.7)
    assert on_the_plane("phi", "phi") == a / SQUARE**2
    assert on_the_plane("psi", "phi") == (a * log_r + C_PSIPHI) / SQUARE**2
    assert on_the_plane("psi", "psi") == (a * log_r**2 + 2 * C_PSIPHI * log_r + C_PSIPSI) / SQUARE**2


def test_the_equations_alone_make_three_phis_vanish():
    derivation = sandpile_theory().derivation(Insertion(("phi",) * 3, PLANE, True))
    assert (derivation.correlator, derivation.system.in_frame.homogeneous) == (0, ())


def test_the_three_point_function_is_7_21():
    z12, z13, zb12, zb13 = Z1 - Z2, Z1 - Z3, ZB1 - ZB2, ZB1 - ZB3
    expected = P1**3 / 16 / (z12 * z13 * zb12 * zb13) * (1 / (z13 * zb12) + 1 / (z12 * zb13))
    assert on_the_plane("psi", "phi", "phi") == expected


def test_the_order_of_the_fields_only_renames_the_points():
    swap = {"z1": Z3, "zb1": ZB3, "z3": Z1, "zb3": ZB1}
    assert on_the_plane("phi", "phi", "psi") == substitute(on_the_plane("psi", "phi", "phi"), swap)


@pytest.mark.parametrize(
    ("insertion", "fixing"),
    [
        (Insertion(("rho", "phi", "phi"), PLANE, True), ["exchange symmetry 2 ↔ 3"]),
        (Insertion(("psi", "phi", "phi"), PLANE, True), ["the fusion of 1 with 2"]),
        (PSI_PHI[0], ["clustering along the boundary", "the bulk limit"]),
        (
            PSI_PHI[1],
            [
                "single-valuedness of 1 around 2",
                "clustering along the boundary",
                "the bulk limit",
                "no weight-1 boundary field as 1 nears the boundary",
            ],
        ),
    ],
    ids=str,
)
def test_each_constant_is_fixed_by_its_stated_condition(insertion, fixing):
    derivation = sandpile_theory().derivation(insertion)
    free = [len(derivation.system.in_frame.homogeneous), *(len(f.homogeneous) for _, f in derivation.stages)]
    assert [c.name for k, (c, _) in enumerate(derivation.stages) if free[k] > free[k + 1]] == fixing


@pytest.mark.parametrize(
    "insertion", [Insertion(("phi", "phi"), OPEN), Insertion(("phi", "phi"), CLOSED, True)], ids=str
)
def test_solving_the_equations_gives_the_determinant_without_being_told(insertion):
    theory = sandpile_theory()
    family = solve_system(theory.module, insertion, theory.correlator).at_general_positions
    for condition in conditions(theory.module, insertion, theory.correlator):
        if "determinant" not in condition.name:
            family = condition.impose(family, insertion)
    assert (family.particular, family.homogeneous) == (
        determinant_correlator(theory.module, insertion),
        (),
    )


@pytest.mark.parametrize(
    "insertion",
    [Insertion(("psi", "phi", "phi"), PLANE, True), Insertion(("rho", "phi"), CLOSED, True)],
    ids=str,
)
def test_omega_at_infinity_is_the_limit_of_a_distant_omega(insertion):
    theory, far = sandpile_theory(), 1 / variable("e")
    last = len(insertion.fields) + 1
    finite = theory.correlator(Insertion((*insertion.fields, "omega"), insertion.boundary))
    limit = laurent(substitute(finite, {f"z{last}": 2 * far, f"zb{last}": 3 * far}), "e", 0)
    assert limit == {0: theory.correlator(insertion)}


@pytest.mark.parametrize("fields", ["rho omega", "rho phi omega", "rhobar phi phi omega"])
def test_moving_omega_in_from_infinity_gives_the_determinant(fields):
    theory, insertion = sandpile_theory(), Insertion(tuple(fields.split()))
    assert "determinants" not in theory.assumptions(insertion)
    assert theory.correlator(insertion) == determinant_correlator(theory.module, insertion)


@pytest.mark.parametrize("insertion", PSI_PHI, ids=str)
def test_correlators_on_a_half_plane_hold_moduli_and_no_angles(insertion):
    correlator = sandpile_theory().correlator(insertion)
    conjugation = {"z1": ZB1, "zb1": Z1, "z2": ZB2, "zb2": Z2}
    for name, argument in logarithms(correlator).items():
        (mirror,) = log(argument.replace(conjugation)).generators
        assert correlator.partial(name) == correlator.partial(mirror) != ZERO


@pytest.mark.parametrize("probe", ["phi", "psi", "rho"])
def test_the_boundary_expansion_of_phi_is_the_same_in_every_correlator(probe):
    """By (7.35c), the term in y2⁰ of ⟨φφ⟩ is -P1²/|x - z|⁴, and by (7.27a), ⟨Tφ⟩ = -P1/|x - z|⁴."""
    lookup = sandpile_theory().correlator
    assert boundary_expansion(Insertion((probe, "phi"), OPEN), 1, lookup) == {-2: P1 / 4, 0: P1}
    assert boundary_expansion(Insertion((probe, "phi"), CLOSED, True), 1, lookup) == {-2: -P1 / 4, 0: -P1}


def test_psi_does_not_expand_in_the_identity_and_t_alone():
    with pytest.raises(InconsistentError, match="not that of"):
        boundary_expansion(PSI_PHI[0], 0, sandpile_theory().correlator)


def test_a_constant_that_no_condition_fixes_is_reported():
    theory, insertion = sandpile_theory(), Insertion(("psi", "psi"), PLANE, True)
    family = Family(theory.correlator(insertion), (SQUARE**-2, (SQUARE - 1) / SQUARE**3))
    with pytest.raises(UndecidedError, match="leave 1 constant"):
        fix_constants(theory.module, family, insertion, theory.correlator)
