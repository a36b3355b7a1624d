"""The fields of the spanning tree's observables in the bulk. See docs/methods/tree.md.

The arrow, as a complex number, is a multiple A of ρ. With z edges at a site, the event that it takes the unit
step e is then (ē A + e Ā)/z, and the net flow along that edge twice that, or 4 e·A/z. Sums of flows
give the divergence and the curl of A, which (7.2c) turns into φ and χ.
"""

from lcft import assumptions as assumed
from lcft.algebra.staggered import StaggeredModule
from lcft.algebra.transformation import Fields
from lcft.constants import ARROW_RHO, DEGREES, EDGE_T
from lcft.functions.combination import combine
from lcft.functions.gaussian import IMAGINARY, conjugate, rationalised
from lcft.geometries import Lattice
from sandpile_lcft.sites import ARROW, CONJUGATE, CURL, DEGREE, DIVERGENCE, EDGE, TreeLabel

_OF_ARROWS = (assumed.ARROWS,)
_OF_FLOWS = (assumed.ARROWS, assumed.MODULE, assumed.COUPLINGS)
_OF_EDGES = (*_OF_FLOWS, assumed.TREE_FIELDS)

#: The fields of each observable, and the assumptions on which they rest.
Table = dict[TreeLabel, tuple[Fields, tuple[str, ...]]]


def tree_fields(module: StaggeredModule, lattice: Lattice, is_odd: bool) -> Table:
    """Every observable that a site of this parity of x + y has."""
    edges = len(lattice.heights)
    gradient = 2 * module.beta * module.lam * ARROW_RHO  # ∂A + ∂̄Ā over φ, and ∂A - ∂̄Ā over χ
    circulation = -IMAGINARY * gradient * lattice.face_area * 4 / edges
    table: Table = {
        TreeLabel(ARROW): ({"rho": ARROW_RHO}, _OF_ARROWS),
        TreeLabel(CONJUGATE): ({"rhobar": ARROW_RHO}, _OF_ARROWS),
        TreeLabel(CURL): ({"chi": circulation}, _OF_FLOWS),
        TreeLabel(DIVERGENCE): ({"phi": gradient}, _OF_FLOWS),
        TreeLabel(DEGREE): (degree := {"phi": -gradient}, _OF_FLOWS),
    }
    for step, e in lattice.unit_steps(is_odd).items():
        along = {"rho": ARROW_RHO * conjugate(e) / edges, "rhobar": ARROW_RHO * e / edges}
        spin_two = {"T": EDGE_T * rationalised(e**2), "Tbar": EDGE_T * rationalised(conjugate(e) ** 2)}
        table[TreeLabel(ARROW, step)] = along, _OF_ARROWS
        table[TreeLabel(EDGE, step)] = {"phi": degree["phi"] / edges, **spin_two}, _OF_EDGES
    return table | _degree_events(lattice, degree)


def _degree_events(lattice: Lattice, degree: Fields) -> Table:
    """A leaf has the height 1 once in z times, by (2.9). The two largest degrees follow from the others,
    since the events sum to 1, and with the weights 1, 2, ... to the degree.
    """
    edges = len(lattice.heights)
    events = {1: combine((edges, lattice.heights[0]))} | {
        k: {"phi": DEGREES[k]} for k in lattice.free_degrees
    }
    events[edges] = combine((1, degree), *((edges - 1 - k, fields) for k, fields in events.items()))
    events[edges - 1] = combine(*((-1, fields) for fields in events.values()))
    assumes = {1: ()} | dict.fromkeys(lattice.free_degrees, (assumed.TREE_FIELDS,))
    return {
        TreeLabel(DEGREE, count=k): (fields, (*assumes.get(k, _OF_EDGES), *lattice.assumes[0]))
        for k, fields in events.items()
    }
