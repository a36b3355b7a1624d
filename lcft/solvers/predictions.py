"""Constants that the derivation takes as given, but that the equations turn out to fix."""

from lcft.constants import PSI_CLOSED
from lcft.equations.boundaries import CLOSED, MIXED, Boundary
from lcft.equations.insertion import Insertion
from lcft.errors import InconsistentError
from lcft.functions.calculus import depending_on, root
from lcft.functions.rational import Function
from lcft.solvers.conditions import SMALL, in_variables_of, near_boundary, near_edge
from lcft.solvers.theory import Theory


def one_point_constant(theory: Theory, boundary: Boundary) -> Function:
    """psi_open or psi_closed in terms of C_psiphi, if φ expands in the family of the boundary's identity.

    The only field of weight 3 in that family is ∂T, which is odd under x → -x. So ⟨ψφ⟩ has no term in y2.
    """
    insertion = Insertion(("psi", "phi"), boundary, not boundary.dissipates)
    term = near_boundary(theory.correlator(insertion), 1, 1)[1]
    assert boundary.psi_constant is not None
    constant = root(term, *boundary.psi_constant.generators)
    if depending_on(constant, insertion.coordinates):
        raise InconsistentError(f"no constant removes the term in y2 from {insertion}")
    return constant


def closed_from_open(theory: Theory, boundary: Boundary = MIXED) -> Function:
    """psi_closed in terms of psi_open, from the limit of ⟨ψ⟩ near the closed part of a mixed boundary.

    The open part has fixed both integration constants of ⟨ψ⟩, so nothing is left to adjust.
    """
    mixed, closed = Insertion(("psi",), boundary), Insertion(("psi",), CLOSED, True)
    gap = theory.correlator(mixed) - in_variables_of(theory.correlator(closed), mixed)
    assert boundary.change is not None
    (term,) = near_edge(gap, mixed, -boundary.change.open_side).values()
    constant = root(term, *PSI_CLOSED.generators)
    if depending_on(constant, [*mixed.coordinates, SMALL]):
        raise InconsistentError(f"no constant makes {closed} the limit of {mixed}")
    return constant
