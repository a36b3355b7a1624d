"""The constants of the module, its null vector, the finite transformation laws and the height fields."""

from functools import partial

from lcft.algebra.staggered import sandpile_module
from lcft.algebra.structure import logarithmic_coupling
from lcft.algebra.transformation import transform
from lcft.algebra.virasoro import LEFT, RIGHT, state
from lcft.constants import H1_T
from lcft.functions.combination import combine
from lcft.functions.rational import ZERO, Function, total, variable
from lcft.placement import HEIGHT_FIELDS
from lcft.solvers.predictions import coupling_from_degeneracy
from lcft.solvers.theory import sandpile_theory
from verification.papers.poncelet_ruelle.theory import from_lattice
from verification.papers.poncelet_ruelle.theory.derived import Derived, linear_form


def _null_vector(side: int) -> Function:
    """L1 and L2 stand for L_{-1} and L_{-2}."""
    terms = []
    for descendant, coefficient in sandpile_module().null_vector(side).items():
        for level in descendant.levels(side):
            coefficient *= variable(f"L{level}")
        terms.append(coefficient)
    return total(terms)


def _coupling_of_any_partner() -> Function:
    partner = combine((variable("a"), state("psi")), (variable("alpha"), state("phi")))
    return logarithmic_coupling(sandpile_module(), partner)


def _law(field: str) -> Function:
    """w1 and w2 stand for dw/dz and d²w/dz², and a field's name for that field at w."""
    left, right = ([variable(f"{w}1"), variable(f"{w}2"), ZERO] for w in ("w", "wbar"))
    return linear_form(transform(sandpile_module().representation, field, left, right))


OBJECTS = {
    "beta": Derived("", lambda: coupling_from_degeneracy(sandpile_theory())),
    "beta of a psi + alpha phi": Derived("a alpha", _coupling_of_any_partner),
    "lambda": Derived("", lambda: sandpile_module().lam),
    "kappa": Derived("", lambda: sandpile_module().kappa),
    "left null vector": Derived("L1 L2", partial(_null_vector, LEFT)),
    "right null vector": Derived("L1 L2", partial(_null_vector, RIGHT)),
    "height 3": Derived("psi phi", partial(linear_form, HEIGHT_FIELDS["3"])),
    "height 4": Derived("psi phi", partial(linear_form, HEIGHT_FIELDS["4"])),
    "height 1 on an open boundary": Derived("T", partial(linear_form, {"T": H1_T}), "uhp-open"),
    "height 1 on a closed boundary": Derived("T", partial(linear_form, {"T": H1_T}), "uhp-closed"),
    "law of omega": Derived("w1 wbar1 omega", partial(_law, "omega")),
    "law of phi": Derived("w1 wbar1 phi", partial(_law, "phi")),
    "law of rho": Derived("wbar1 wbar2 rho", partial(_law, "rho")),
    "law of psi": Derived(
        "w1 w2 wbar1 wbar2 psi phi rho rhobar", partial(_law, "psi"), again=from_lattice.law_of_psi
    ),
}
