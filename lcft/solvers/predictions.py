"""Constants that the derivation takes as given, but that the equations turn out to fix."""

from lcft.constants import PSI_CLOSED, PSI_OPEN
from lcft.equations.insertion import CLOSED, MIXED, OPEN, Insertion
from lcft.errors import InconsistentError
from lcft.functions.calculus import depending_on, root
from lcft.functions.rational import Function
from lcft.solvers.conditions import SMALL, in_roots, near_boundary, near_edge
from lcft.solvers.theory import Theory


def one_point_constant(theory: Theory, boundary: str) -> Function:
    """psi_open or psi_closed in terms of C_psiphi, if φ expands in the family of the boundary's identity.

    The only field of weight 3 in that family is ∂T, which is odd under x → -x. So ⟨ψφ⟩ has no term in y2.
    """
    insertion = Insertion(("psi", "phi"), boundary, boundary == CLOSED)
    term = near_boundary(theory.correlator(insertion), 1, 1)[1]
    (name,) = (PSI_OPEN if boundary == OPEN else PSI_CLOSED).generators
    constant = root(term, name)
    if depending_on(constant, insertion.coordinates):
        raise InconsistentError(f"no constant removes the term in y2 from {insertion}")
    return constant


def closed_from_open(theory: Theory) -> Function:
    """psi_closed in terms of psi_open, from the limit of ⟨ψ⟩ near the closed part of a mixed boundary.

    The open part has fixed both integration constants of ⟨ψ⟩, so nothing is left to adjust.
    """
    mixed, closed = Insertion(("psi",), MIXED), Insertion(("psi",), CLOSED, True)
    gap = theory.correlator(mixed) - in_roots(theory.correlator(closed), mixed)
    (term,) = near_edge(gap, mixed, -1).values()
    constant = root(term, *PSI_CLOSED.generators)
    if depending_on(constant, [*mixed.coordinates, SMALL]):
        raise InconsistentError(f"no constant makes {closed} the limit of {mixed}")
    return constant
