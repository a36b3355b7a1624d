"""The constants of the module, its null vector, the finite transformation laws and the height fields."""

from functools import partial

from lcft.algebra.staggered import sandpile_module
from lcft.algebra.transformation import transform
from lcft.algebra.virasoro import LEFT, RIGHT
from lcft.assumptions import BOUNDARY_HEIGHT, COUPLINGS, FERMIONS, HEIGHTS, MODULE
from lcft.constants import H1_T
from lcft.equations.boundaries import CLOSED, OPEN
from lcft.equations.insertion import Insertion
from lcft.functions.rational import ZERO, Function, total, variable
from lcft.geometries import SQUARE
from verification.papers.poncelet_ruelle.theory import from_lattice
from verification.papers.poncelet_ruelle.theory.derived import Derived, linear_form


def _null_vector(side: int) -> Function:
    """Return the null vector, in which the symbols L1 and L2 stand for L_{-1} and L_{-2}."""
    terms = []
    for descendant, coefficient in sandpile_module().null_vector(side).items():
        for level in descendant.levels(side):
            coefficient *= variable(f"L{level}")
        terms.append(coefficient)
    return total(terms)


def _law(field: str) -> Function:
    """w1 and w2 stand for dw/dz and d²w/dz², and a field's name for that field at w."""
    left, right = ([variable(f"{w}1"), variable(f"{w}2"), ZERO] for w in ("w", "wbar"))
    return linear_form(transform(sandpile_module().representation, field, left, right))


def _boundary_height(probe: Insertion) -> Derived:
    """The factor is the lattice's bulk-boundary σ₁₁ over the correlator `probe`."""
    field = partial(linear_form, {"T": H1_T})
    return Derived("T", field, (BOUNDARY_HEIGHT, probe), f"uhp-{probe.boundary}")


OBJECTS = {
    "kappa": Derived("", lambda: sandpile_module().kappa, (MODULE, FERMIONS)),
    "left null vector": Derived("L1 L2", partial(_null_vector, LEFT), (MODULE,)),
    "right null vector": Derived("L1 L2", partial(_null_vector, RIGHT), (MODULE,)),
    "height 3": Derived("psi phi", partial(linear_form, SQUARE.heights[2]), (HEIGHTS,)),
    "height 4": Derived("psi phi", partial(linear_form, SQUARE.heights[3]), (HEIGHTS,)),
    "height 1 on an open boundary": _boundary_height(Insertion(("phi", "T"), OPEN)),
    "height 1 on a closed boundary": _boundary_height(Insertion(("phi", "T"), CLOSED, True)),
    "law of omega": Derived("w1 wbar1 omega", partial(_law, "omega"), (MODULE,)),
    "law of phi": Derived("w1 wbar1 phi", partial(_law, "phi"), (MODULE,)),
    "law of rho": Derived("wbar1 wbar2 rho", partial(_law, "rho"), (MODULE, COUPLINGS)),
    "law of psi": Derived(
        "w1 w2 wbar1 wbar2 psi phi rho rhobar",
        partial(_law, "psi"),
        (MODULE, COUPLINGS),
        again=from_lattice.law_of_psi,
    ),
}
