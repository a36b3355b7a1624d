"""A correlator needs each assumption that it lists, and no other."""

import pytest

import lcft
from lcft.algebra.staggered import sandpile_module
from lcft.equations.boundaries import CLOSED, OPEN, PLANE
from lcft.equations.insertion import Insertion
from lcft.functions.rational import ZERO
from lcft.solvers import conditions
from lcft.solvers.theory import Theory, sandpile_theory

ALWAYS = {"module", "covariance", "couplings"}
OMEGA = {"fermions", "determinants"}
PSI_PHI_OPEN = {"no-dissipation", "fusion", "clustering"}
SOLVED = [
    Insertion(("rho", "phi", "phi"), PLANE, True),
    Insertion(("psi", "phi", "phi"), PLANE, True),
    Insertion(("phi", "phi"), OPEN),
    Insertion(("rho", "phi"), OPEN),
    Insertion(("psi", "phi"), OPEN),
    Insertion(("psi", "phi"), CLOSED, True),
]


@pytest.mark.parametrize(
    ("sites", "geometry", "further"),
    [
        ("2@0,0 1@r,0", "plane", {"no-dissipation"}),
        ("3@0,0 1@r,0 1@s,0", "plane", {"no-dissipation", "locality", "fusion", "heights"}),
        ("2@0,0 2@r,0", "plane", {"no-dissipation", "no-dissipation-other"}),
        ("2@0,y", "uhp-open", set()),
        ("2@0,y 1@x,1", "uhp-open", {"boundary-height"}),
        ("2@0,y 3@x,1", "uhp-open", {"boundary-height", "boundary-fields"}),
        ("1@0,y 1@x,s", "uhp-open", {"fusion", "clustering"}),
        ("2@0,y 1@x,s", "uhp-open", PSI_PHI_OPEN),
        ("2@0,y", "uhp-closed", {*OMEGA, "no-dissipation-closed"}),
    ],
)
def test_a_correlator_lists_its_assumptions(sites, geometry, further):
    assert set(lcft.correlator(sites, geometry).assumptions) == ALWAYS | further


def test_a_long_determinant_lists_its_assumptions():
    assert set(lcft.correlator("1@0,0 1@3,0 1@0,4 1@5,5").assumptions) == {"module", *OMEGA}


@pytest.mark.parametrize("insertion", SOLVED, ids=str)
def test_no_condition_that_fixes_a_constant_is_implied_by_the_others_that_do(insertion):
    derivation = sandpile_theory().derivation(insertion)
    general = derivation.system.at_general_positions
    free = [len(general.homogeneous), *(len(family.homogeneous) for _, family in derivation.stages)]
    fixing = [condition for k, (condition, _) in enumerate(derivation.stages) if free[k] > free[k + 1]]
    for dropped in fixing:
        family = general
        for condition in fixing:
            family = family if condition is dropped else condition.impose(family, insertion)
        assert family.homogeneous, dropped.name


def test_what_does_not_list_the_determinants_follows_without_them(monkeypatch):
    """They may give the one number in ⟨φφω(∞)⟩, and ⟨ω⟩ = 1."""
    insertions = [Insertion(("psi", "phi", "phi"), PLANE, True), Insertion(("psi", "phi"), OPEN)]
    expected = [sandpile_theory().correlator(insertion) for insertion in insertions]
    allowed = {Insertion(("phi", "phi"), PLANE, True), Insertion((), PLANE, True), Insertion((), OPEN)}

    def without_determinants(module, insertion, lookup):
        found = conditions.conditions(module, insertion, lookup)
        return (one for one in found if insertion in allowed or "determinant" not in one.name)

    monkeypatch.setattr("lcft.solvers.system.conditions", without_determinants)
    monkeypatch.setattr("lcft.solvers.theory.determinant_correlator", lambda *_: pytest.fail("a determinant"))
    theory = Theory(sandpile_module())
    assert [theory.correlator(insertion) for insertion in insertions] == expected


@pytest.mark.parametrize(
    "insertion",
    [Insertion(("psi", "phi")), Insertion(("psi",), CLOSED), Insertion(("psi", "phi"), CLOSED)],
    ids=str,
)
def test_the_zeros_that_the_paper_assumes_obey_their_own_equations_but_are_not_forced_by_them(insertion):
    theory = sandpile_theory()
    assert (theory.correlator(insertion), theory.derivation(insertion).violated) == (ZERO, ())
    like_phi = Insertion(("phi",) * len(insertion.fields), insertion.boundary, True)
    assert theory.violations(insertion, theory.correlator(like_phi)) == []


def test_an_assumed_zero_that_fails_an_equation_is_reported_with_what_rests_on_it():
    assert sandpile_theory("paper").derivation(Insertion(("psi", "rho"))).violated == (
        "left special conformal Ward identity",
    )
    result = lcft.correlator("psi@0,0 rho@x,y", relations="paper", steps=True)
    assert "inconsistent-zero" in result.assumptions
    assert any("violates the left special conformal" in step.text for step in result.steps)
