"""Constants that the derivation takes as given, but that the equations turn out to fix."""

from dataclasses import replace

from lcft.algebra.staggered import couplings_from_omega
from lcft.constants import PSI_CLOSED, PSI_OPEN
from lcft.equations.insertion import CLOSED, OPEN, PLANE, Insertion
from lcft.errors import InconsistentError
from lcft.functions.calculus import depending_on
from lcft.functions.rational import Function, variable
from lcft.solvers.conditions import near_boundary
from lcft.solvers.system import reduced_equations
from lcft.solvers.theory import Theory


def coupling_from_degeneracy(theory: Theory) -> Function:
    """The only β for which ⟨ψ φ ω(∞)⟩ exists. The simpler correlators do not depend on β."""
    beta = variable("beta")
    _, beta_lambda = couplings_from_omega(theory.module.c)
    generic = replace(theory.module, beta=beta, lam=beta_lambda / beta)
    _, equations = reduced_equations(generic, Insertion(("psi", "phi"), PLANE, True), theory.correlator)
    (root,) = {_root(equation.source, beta) for equation in equations.values()}
    return root


def one_point_constant(theory: Theory, boundary: str) -> Function:
    """psi_open or psi_closed in terms of C_psiphi, if φ expands in the family of the boundary's identity.

    The only field of weight 3 in that family is ∂T, which is odd under x → -x. So ⟨ψφ⟩ has no term in y2.
    """
    insertion = Insertion(("psi", "phi"), boundary, boundary == CLOSED)
    term = near_boundary(theory.correlator(insertion), 1, 1)[1]
    root = _root(term, PSI_OPEN if boundary == OPEN else PSI_CLOSED)
    if depending_on(root, insertion.coordinates):
        raise InconsistentError(f"no constant removes the term in y2 from {insertion}")
    return root


def _root(f: Function, unknown: Function) -> Function:
    """Where a function with a numerator linear in the unknown vanishes."""
    (name,) = unknown.generators
    numerator = Function(f.numerator)
    return unknown - numerator / numerator.partial(name)
