"""Two values of ⟨ψφ⟩ without dissipation, which (7.2) and (7.4) both imply and which agree at one β only.

Nothing here is assumed to vanish, and neither (7.5) nor a value of β, λ or κ is used.
"""

from dataclasses import replace
from functools import cached_property

from lcft.algebra.staggered import StaggeredModule
from lcft.equations.insertion import Insertion
from lcft.functions.calculus import root
from lcft.functions.rational import Function, variable
from lcft.solvers.joint import JointSystem

#: C_PHIPHI is the coefficient of ⟨φφω⟩.
BETA, LAMBDA, KAPPA, C_PHIPHI = map(variable, ("beta", "lambda", "kappa", "Cphiphi"))


class Conflict:
    """What follows on the plane from ⟨φφω⟩ = C_PHIPHI/|z₁₂|⁴, with symbols for the module's couplings."""

    def __init__(self, module: StaggeredModule) -> None:
        self.module = replace(module, beta=BETA, lam=LAMBDA, kappa=KAPPA)
        self._system = JointSystem(self.module)

    def implied(self, fields: str, *by: str) -> Function:
        """The correlator of `fields`, from the equations of the correlators `by` and of the simpler ones."""
        insertion, *sources = (Insertion(tuple(names.split())) for names in (fields, *by))
        value = self._system.implied(insertion, sources, {Insertion(("phi", "phi", "omega")): C_PHIPHI})
        assert value is not None
        return value

    @cached_property
    def rho_rho(self) -> Function:
        return self.implied("rho rho", "rho rho omega")

    @cached_property
    def by_covariance(self) -> Function:
        """⟨ψφ⟩ as a derivative of ⟨ψρ⟩, which special conformal maps mix with ⟨ρρ⟩."""
        return self.implied("psi phi", "psi rho", "rho rho omega")

    @cached_property
    def by_degeneracy(self) -> Function:
        """⟨ψφ⟩ from the null vector of φ in ⟨ψφω⟩."""
        return self.implied("psi phi", "psi phi omega")

    @property
    def beta_of_agreement(self) -> Function:
        """The only β at which the two values agree, if λ and C_PHIPHI are not zero."""
        return root(self.by_covariance - self.by_degeneracy, "beta")

    @property
    def beta_without_dissipation(self) -> Function:
        """The only β at which φ's null vector allows ⟨ψφ⟩ = 0, if λ and C_PHIPHI are not zero."""
        return root(self.by_degeneracy, "beta")
