"""How a correlator is derived: the choice of method, and the record of what went in."""

from dataclasses import dataclass
from enum import Enum

from lcft import assumptions as assumed
from lcft.algebra.staggered import StaggeredModule
from lcft.equations.boundaries import OPEN, PLANE
from lcft.equations.insertion import Insertion
from lcft.equations.reduction import cross_ratio_count
from lcft.equations.ward import needs_omega_equation
from lcft.functions.rational import Function
from lcft.solvers.conditions import Condition
from lcft.solvers.general_solution import Family
from lcft.solvers.system import MOST_CROSS_RATIOS, SolvedSystem
from sandpile_lcft.errors import UndecidedError

#: Its coefficient is one of the couplings, so whoever uses it assumes only those.
_PHI_PHI = Insertion(("phi", "phi"), PLANE, True)
#: The left and the right null vector of φ in ⟨ψφω⟩ agree only if this vanishes.
_CHI_PHI = Insertion(("chi", "phi"), PLANE, True)
#: Their Ward identities leave only a part that is even under a mirror.
_ODD = (Insertion(("psi", "chi"), PLANE, True), Insertion(("psi", "chi"), OPEN))
#: The equations fix a correlator of φ's with one of these, but not with two.
_OF_ARROWS = {"rho", "rhobar", "chi"}


class Method(Enum):
    NO_DISSIPATION = "zero by assumption: without dissipation there is no recurrent configuration"
    NO_CURL = "zero, since the paper's relations have χ = 0"
    MIRROR = "from its Ward identities, since a mirror changes its sign and keeps the cross-ratio"
    JOINT = "from the equations of the correlators with no cross-ratio, solved together"
    STRESS_TENSOR = "from the action of the modes on the other fields, since T = L_{-2} 𝟙"
    DETERMINANT = "from the determinant of the free fermions"
    FROM_INFINITY = "from ω(∞), by the finite transformation laws"
    EQUATIONS = "from its Ward identities and degeneracy equations"


@dataclass(frozen=True)
class Derivation:
    insertion: Insertion
    method: Method
    correlator: Function
    #: The assumptions behind its equations, or behind its formula if it solves none.
    premises: frozenset[str]
    #: Those, and the assumptions behind each condition that fixed a constant.
    assumptions: frozenset[str]
    system: SolvedSystem | None = None
    stages: tuple[tuple[Condition, Family], ...] = ()
    #: The simpler correlators that went in, or that it was checked with.
    uses: tuple[Insertion, ...] = ()
    #: The equations that it fails. Only an assumed zero may fail any.
    violated: tuple[str, ...] = ()

    @property
    def passed_on(self) -> frozenset[str]:
        """What a derivation assumes by using this correlator."""
        return frozenset({assumed.COUPLINGS}) if self.insertion == _PHI_PHI else self.assumptions


def method_for(insertion: Insertion) -> Method:
    """Choose how to derive a correlator. Equations come before determinants, which assume more."""
    boundary, fields, omegas = insertion.boundary, insertion.fields, insertion.fields.count("omega")
    if insertion.stress_slots:
        return Method.STRESS_TENSOR
    if needs_omega_equation(insertion):
        return Method.EQUATIONS
    if insertion in _ODD:
        return Method.MIRROR
    if _is_forced(insertion) or insertion == _CHI_PHI:
        return Method.JOINT
    one_finite_omega = not boundary.is_glued and omegas == 1 and not insertion.background
    if "psi" not in fields:
        if cross_ratio_count(insertion) > MOST_CROSS_RATIOS or sum(f in _OF_ARROWS for f in fields) > 1:
            return Method.DETERMINANT
        if one_finite_omega and fields.count("rho") + fields.count("rhobar") == 1:
            return Method.FROM_INFINITY
        solvable = boundary.prefers_equations(fields, insertion.background)
        return Method.EQUATIONS if solvable and not omegas else Method.DETERMINANT
    if not omegas:
        return Method.EQUATIONS if insertion.background or boundary.dissipates else Method.NO_DISSIPATION
    if one_finite_omega:
        return Method.FROM_INFINITY
    raise UndecidedError(
        f"{insertion} is not determined: ψ has no degeneracy equation, and the solvers take it with one ω at "
        "a finite point only: on the plane, or with no other field beside a closed boundary"
    )


def _is_forced(insertion: Insertion) -> bool:
    """Whether the joint system fixes the correlator.

    It does for φ's and at most one other field, with no ω and no cross-ratio, unless a constant of ψ is free.
    """
    others = [field for field in insertion.fields if field != "phi"]
    if insertion.background or not insertion.boundary.is_solved_jointly or cross_ratio_count(insertion):
        return False
    has_a_free_constant = others == ["psi"] and len(insertion.points) == 2 * len(insertion.sectors)
    return len(others) <= 1 and "omega" not in others and not has_a_free_constant


def own_assumptions(module: StaggeredModule, insertion: Insertion, method: Method) -> frozenset[str]:
    """What the method assumes, apart from the correlators and the conditions that it uses."""
    boundary, fields = insertion.boundary, set(insertion.fields)
    if not fields:
        return frozenset()
    if method is Method.DETERMINANT:
        of_omegas = frozenset({assumed.MODULE, assumed.DETERMINANTS})
        return of_omegas if fields == {"omega"} else of_omegas | {assumed.of_fermions(module.has_curl)}
    if method is Method.NO_CURL:
        return frozenset({assumed.NO_CURL})
    if method is Method.NO_DISSIPATION:
        is_in_the_paper = insertion.fields in (("psi",), ("psi", "phi"))
        return frozenset({boundary.no_dissipation if is_in_the_paper else assumed.NO_DISSIPATION_OTHER})
    names = {assumed.MODULE, assumed.COVARIANCE}
    # The joint system's zeros on the plane hold for any couplings; ⟨φ⟩ near a boundary is a multiple of κ/βλ.
    if boundary.is_glued if method is Method.JOINT else fields & {"psi", "rho", "rhobar"}:
        names.add(assumed.COUPLINGS)
    if boundary.change:
        names.add(assumed.BOUNDARY_CHANGE)
    if needs_omega_equation(insertion):
        names.add(assumed.SINK_EQUATION)
    if method is Method.MIRROR:
        names.add(assumed.MIRROR)
    if not module.has_curl and (method is Method.JOINT or fields & _OF_ARROWS):
        names.add(assumed.NO_CURL)
    return frozenset(names)
