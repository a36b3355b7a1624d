"""The conflict in the paper's relations, how χ removes it, and what the vanishing of ⟨ψφ⟩ gives."""

from dataclasses import replace
from functools import cache

from lcft.algebra.staggered import MENDED, PAPER, couplings_from_omega, sandpile_module
from lcft.algebra.structure import logarithmic_coupling
from lcft.algebra.virasoro import LEFT, state
from lcft.assumptions import COVARIANCE, FERMIONS, MODULE, NO_CURL, NO_DISSIPATION
from lcft.equations.boundaries import CLOSED, OPEN, PLANE
from lcft.equations.insertion import Insertion, Point
from lcft.equations.modes import descendant
from lcft.equations.ward import evaluate
from lcft.functions.calculus import root
from lcft.functions.combination import combine
from lcft.functions.rational import Function, function, variable
from lcft.solvers.conflict import BETA, Conflict
from lcft.solvers.theory import sandpile_theory
from verification.papers.poncelet_ruelle.theory.derived import Derived, of_correlator

_POINTS = "z1 z2 zbar1 zbar2"
_SYMBOLS = f"{_POINTS} beta lambda Cphiphi"
_EQUATIONS = (MODULE, COVARIANCE)
_AS_PRINTED = (*_EQUATIONS, NO_CURL)
_ZERO = (*_EQUATIONS, NO_DISSIPATION)
_PSI_CHI, _RHO_CHI = (Insertion((field, "chi"), PLANE, True) for field in ("psi", "rho"))

#: The correlators of section 7, by their boundary and by whether they hold ω(∞).
_PRINTED = {
    (PLANE, False): "phi phi, psi phi, X phi phi, X phi phi omega",
    (PLANE, True): "phi phi, psi phi, X phi phi",
    (OPEN, False): "omega, omega omega, X, phi T, psi T, X phi",
    (CLOSED, False): "phi, psi, phi omega, omega omega, omega omega omega",
    (CLOSED, True): "X, phi T, psi T, phi phi, rho phi, rhobar phi",
}
PRINTED = [
    Insertion(tuple(names.split()), boundary, background)
    for (boundary, background), lists in _PRINTED.items()
    for pattern in lists.split(",")
    for names in dict.fromkeys(pattern.replace("X", field) for field in ("phi", "rho", "rhobar", "psi"))
]


@cache
def _conflict(relations: str) -> Conflict:
    return Conflict(sandpile_module(relations))


def _beta() -> Function:
    return _conflict(MENDED).beta_without_dissipation


def _beta_lambda() -> Function:
    module = sandpile_module()
    return couplings_from_omega(module.c, module.omega)[1]


def _beta_of_any_partner() -> Function:
    """Return the β of aψ + αφ. It is computed with the module's β as a symbol, which is then filled in."""
    partner = combine((variable("a"), state("psi")), (variable("alpha"), state("phi")))
    generic = replace(sandpile_module(), beta=BETA, lam=_beta_lambda() / BETA)
    return logarithmic_coupling(generic, partner).replace({"beta": _beta()})


def _null_vector_of_chi() -> Function:
    """Return ⟨ψχω(∞)⟩, with the combination of modes on χ that vanishes on φ."""
    theory = sandpile_theory()
    parts = (
        (c, descendant(theory.module, _PSI_CHI, Point(1, LEFT), modes._replace(field="chi")))
        for modes, c in theory.module.null_vector(LEFT).items()
    )
    return evaluate(combine(*parts), theory.correlator)


def _changed_by_the_mending() -> Function:
    mended, paper = sandpile_theory(MENDED), sandpile_theory(PAPER)
    return function(sum(mended.correlator(one) != paper.correlator(one) for one in PRINTED))


OBJECTS = {
    "beta": Derived("", _beta, _ZERO),
    "beta of a psi + alpha phi": Derived("a alpha", _beta_of_any_partner, (*_ZERO, FERMIONS)),
    "lambda": Derived("", lambda: _beta_lambda() / _beta(), (*_ZERO, FERMIONS)),
    "rho rho, from phi phi omega": Derived(
        _SYMBOLS, lambda: _conflict(PAPER).implied("rho rho", "rho rho omega"), _AS_PRINTED
    ),
    "rho rho without dissipation": of_correlator("zbar1 zbar2", Insertion(("rho", "rho")), PAPER),
    "psi phi, by covariance": Derived(_SYMBOLS, lambda: _conflict(PAPER).by_covariance, _AS_PRINTED),
    "psi phi, by the null vector": Derived(_SYMBOLS, lambda: _conflict(PAPER).by_degeneracy, _AS_PRINTED),
    "beta at which the two agree": Derived("", lambda: _conflict(PAPER).beta_of_agreement, _AS_PRINTED),
    "psi phi, by covariance, with chi": Derived(
        f"{_SYMBOLS} Cchichi", lambda: _conflict(MENDED).by_covariance, _EQUATIONS
    ),
    "psi phi, by the null vector, with chi": Derived(
        _SYMBOLS, lambda: _conflict(MENDED).by_degeneracy, _EQUATIONS
    ),
    "coefficient of chi chi omega": Derived(
        "Cphiphi", lambda: root(_conflict(MENDED).by_covariance, "Cchichi"), _ZERO
    ),
    "rho rhobar omega, with chi": Derived(
        f"{_SYMBOLS} Cchichi", lambda: _conflict(MENDED).rho_rhobar, _EQUATIONS
    ),
    "rho rho without dissipation, with chi": of_correlator("", Insertion(("rho", "rho"))),
    "null vector of chi beside psi": Derived(_POINTS, _null_vector_of_chi, (_PSI_CHI, _RHO_CHI)),
    "printed correlators that chi changes": Derived("", _changed_by_the_mending, ()),
}
