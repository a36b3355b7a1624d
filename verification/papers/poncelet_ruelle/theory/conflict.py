"""The conflict between the module's equations and the vanishing of ⟨ψφ⟩, and what that vanishing gives."""

from dataclasses import replace
from functools import cache

from lcft.algebra.staggered import couplings_from_omega, sandpile_module
from lcft.algebra.structure import logarithmic_coupling
from lcft.algebra.virasoro import state
from lcft.assumptions import COVARIANCE, DESCENDANTS, MODULE, NO_DISSIPATION
from lcft.equations.insertion import Insertion
from lcft.functions.combination import combine
from lcft.functions.rational import Function, variable
from lcft.solvers.conflict import BETA, Conflict
from lcft.solvers.theory import sandpile_theory
from verification.papers.poncelet_ruelle.theory.derived import Derived

_SYMBOLS = "z1 z2 zbar1 zbar2 beta lambda Cphiphi"
_EQUATIONS = (MODULE, COVARIANCE)
_ZERO = (*_EQUATIONS, NO_DISSIPATION)


@cache
def _conflict() -> Conflict:
    return Conflict(sandpile_module("paper"))


def _beta() -> Function:
    return _conflict().beta_without_dissipation


def _beta_lambda() -> Function:
    module = sandpile_module()
    return couplings_from_omega(module.c, module.omega)[1]


def _beta_of_any_partner() -> Function:
    """Return the β of aψ + αφ. It is computed with the module's β as a symbol, which is then filled in."""
    partner = combine((variable("a"), state("psi")), (variable("alpha"), state("phi")))
    generic = replace(sandpile_module(), beta=BETA, lam=_beta_lambda() / BETA)
    return logarithmic_coupling(generic, partner).replace({"beta": _beta()})


OBJECTS = {
    "beta": Derived("", _beta, _ZERO),
    "beta of a psi + alpha phi": Derived("a alpha", _beta_of_any_partner, (*_ZERO, DESCENDANTS)),
    "lambda": Derived("", lambda: _beta_lambda() / _beta(), (*_ZERO, DESCENDANTS)),
    "rho rho, from phi phi omega": Derived(_SYMBOLS, lambda: _conflict().rho_rho, _EQUATIONS),
    "rho rho without dissipation": Derived(
        "zbar1 zbar2",
        lambda: sandpile_theory("paper").correlator(Insertion(("rho", "rho"))),
        (MODULE, DESCENDANTS),
    ),
    "psi phi, by covariance": Derived(_SYMBOLS, lambda: _conflict().by_covariance, _EQUATIONS),
    "psi phi, by the null vector": Derived(_SYMBOLS, lambda: _conflict().by_degeneracy, _EQUATIONS),
    "beta at which the two agree": Derived("", lambda: _conflict().beta_of_agreement, _EQUATIONS),
}
