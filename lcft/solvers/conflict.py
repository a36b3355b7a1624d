"""Two values of ⟨ψφ⟩ without dissipation. With χ = 0 they agree at one β only, and χ removes that conflict.

Only the module and covariance enter: neither (7.5), nor free fermions, nor a value of β, λ or κ.
"""

from dataclasses import replace
from functools import cached_property

from lcft.algebra.staggered import StaggeredModule
from lcft.equations.insertion import Insertion
from lcft.functions.calculus import laurent, root, substitute
from lcft.functions.rational import ONE, Function, variable
from lcft.solvers.joint import JointSystem

#: The last two are the coefficients of ⟨φφω⟩ and ⟨χχω⟩.
BETA, LAMBDA, KAPPA, C_PHIPHI, C_CHICHI = map(variable, ("beta", "lambda", "kappa", "Cphiphi", "Cchichi"))
_GIVEN = {"omega": ONE, "phi phi omega": C_PHIPHI, "chi chi omega": C_CHICHI}


class Conflict:
    """What follows on the plane from ⟨φφω⟩ and ⟨χχω⟩, with symbols for the module's couplings."""

    def __init__(self, module: StaggeredModule) -> None:
        self.module = replace(module, beta=BETA, lam=LAMBDA, kappa=KAPPA)
        self._system = JointSystem(self.module)

    def implied(self, fields: str, *by: str) -> Function:
        """The correlator of `fields`, from the equations of the correlators `by` and of the simpler ones."""
        given = {_insertion(names): value for names, value in _GIVEN.items()}
        value = self._system.implied(_insertion(fields), map(_insertion, by), given)
        assert value is not None
        return value

    @cached_property
    def by_covariance(self) -> Function:
        """⟨ψφ⟩ from the derivatives of ⟨ψρ⟩ and ⟨ψρ̄⟩, which special conformal maps mix with ⟨ρρ⟩ and ⟨ρ̄ρ̄⟩."""
        return self.implied("psi phi", "psi rho", "rho rho omega", "psi rhobar", "rhobar rhobar omega")

    @cached_property
    def by_degeneracy(self) -> Function:
        """⟨ψφ⟩ from the null vector of φ in ⟨ψφω⟩."""
        return self.implied("psi phi", "psi phi omega")

    @cached_property
    def rho_rhobar(self) -> Function:
        """⟨ρρ̄ω(∞)⟩, which the lattice measures."""
        finite = self.implied("rho rhobar omega", "rho rhobar omega")
        return laurent(substitute(finite, dict.fromkeys(("z3", "zb3"), 1 / variable("small"))), "small", 0)[0]

    @property
    def beta_of_agreement(self) -> Function:
        """The only β at which the two values agree, if λ and C_PHIPHI are not zero."""
        return root(self.by_covariance - self.by_degeneracy, "beta")

    @property
    def beta_without_dissipation(self) -> Function:
        """The only β at which φ's null vector allows ⟨ψφ⟩ = 0, if λ and C_PHIPHI are not zero."""
        return root(self.by_degeneracy, "beta")


def _insertion(names: str) -> Insertion:
    return Insertion(tuple(names.split()))
