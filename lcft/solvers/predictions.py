"""Constants that the derivation takes as given, but that the equations turn out to fix."""

from lcft.constants import PSI_CLOSED, PSI_OPEN
from lcft.equations.insertion import CLOSED, OPEN, Insertion
from lcft.errors import InconsistentError
from lcft.functions.calculus import depending_on, root
from lcft.functions.rational import Function
from lcft.solvers.conditions import near_boundary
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
