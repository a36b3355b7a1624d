from lcft.constants import P1
from lcft.equations.boundaries import CLOSED, OPEN
from lcft.equations.insertion import Insertion
from lcft.solvers.predictions import one_point_constant
from lcft.solvers.theory import sandpile_theory


def test_the_open_and_closed_constants_are_related_as_on_the_lattice():
    """In section 6.1 they are c₂ + d₂/2 and -c₂, with d₂ = P1/4."""
    theory = sandpile_theory()
    assert one_point_constant(theory, OPEN) + one_point_constant(theory, CLOSED) == P1 / 8


def test_psi_feels_where_the_dissipation_is_and_phi_does_not():
    theory = sandpile_theory()
    for field, failed in (("phi", []), ("psi", ["special conformal Ward identity"])):
        unmoved = theory.correlator(Insertion((field,), CLOSED, True))
        assert theory.violations(Insertion((field, "omega"), CLOSED), unmoved) == failed
