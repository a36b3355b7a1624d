"""The correlators of a module, each derived once from simpler ones and substituted back."""

from dataclasses import dataclass, replace
from enum import Enum
from functools import cache

from lcft.algebra.staggered import WEIGHTS, StaggeredModule, sandpile_module
from lcft.algebra.structure import require_consistent
from lcft.algebra.virasoro import SIDES
from lcft.equations.insertion import OPEN, PLANE, Insertion, Lookup, Point
from lcft.equations.reduction import cross_ratio_count, from_infinity
from lcft.equations.ward import evaluate, stress_tensor, violations
from lcft.errors import InconsistentError, UndecidedError
from lcft.functions.calculus import substitute
from lcft.functions.rational import ZERO, Function
from lcft.solvers.determinants import determinant_correlator
from lcft.solvers.general_solution import Family
from lcft.solvers.system import MOST_CROSS_RATIOS, SolvedSystem, fix_constants, solve_system


class Method(Enum):
    NO_DISSIPATION = "zero by assumption: without dissipation there is no recurrent configuration"
    STRESS_TENSOR = "from the action of the modes on the other fields, since T = L_{-2} 𝟙"
    DETERMINANT = "from the determinant of the ω's, differentiated as in (7.5)"
    FROM_INFINITY = "from ω(∞), by the finite transformation laws"
    EQUATIONS = "from its Ward identities and degeneracy equations"


@dataclass(frozen=True)
class Derivation:
    insertion: Insertion
    method: Method
    correlator: Function
    system: SolvedSystem | None = None
    stages: tuple[tuple[str, Family], ...] = ()
    #: The simpler correlators that went in.
    uses: tuple[Insertion, ...] = ()


class Theory:
    """The correlators of a module. Raises InconsistentError if its relations contradict each other."""

    def __init__(self, module: StaggeredModule) -> None:
        require_consistent(module)
        self.module = module
        self._derivations: dict[Insertion, Derivation] = {}
        self._correlators: dict[Insertion, Function] = {}

    def correlator(self, insertion: Insertion) -> Function:
        """A function of z1, zb1, z2, ..., numbered as the fields stand."""
        if insertion not in self._correlators:
            standard, slots = standard_order(insertion)
            moved = [(new, old) for new, old in enumerate(slots) if new != old]
            names = {Point(new, side).name: Point(old, side).z for new, old in moved for side in SIDES}
            self._correlators[insertion] = substitute(self.derivation(standard).correlator, names)
        return self._correlators[insertion]

    def derivation(self, insertion: Insertion) -> Derivation:
        """The fields must be in the standard order."""
        if insertion not in self._derivations:
            uses: dict[Insertion, None] = {}

            def lookup(other: Insertion) -> Function:
                uses[standard_order(other)[0]] = None
                return self.correlator(other)

            derivation = replace(self._derive(insertion, lookup), uses=tuple(uses))
            if derivation.method is not Method.NO_DISSIPATION:
                for name in self.violations(insertion, derivation.correlator):
                    raise InconsistentError(f"{insertion}, {derivation.method.value}, violates the {name}")
            self._derivations[insertion] = derivation
        return self._derivations[insertion]

    def violations(self, insertion: Insertion, candidate: Function) -> list[str]:
        """The Ward identities and degeneracy equations that a candidate for the correlator fails."""

        def lookup(other: Insertion) -> Function:
            return candidate if other == insertion else self.correlator(other)

        return violations(self.module, insertion, lookup)

    def _derive(self, insertion: Insertion, lookup: Lookup) -> Derivation:
        method = method_for(insertion)
        if method is Method.NO_DISSIPATION:
            return Derivation(insertion, method, ZERO)
        if method is Method.STRESS_TENSOR:
            terms = stress_tensor(self.module, insertion, insertion.fields.index("T"))
            return Derivation(insertion, method, evaluate(terms, lookup))
        if method is Method.DETERMINANT:
            return Derivation(insertion, method, determinant_correlator(insertion))
        if method is Method.FROM_INFINITY:
            return Derivation(insertion, method, from_infinity(self.module, insertion, lookup))
        system = solve_system(self.module, insertion, lookup)
        family = system.at_general_positions
        stages = fix_constants(family, insertion, lookup)
        correlator = (stages[-1][1] if stages else family).particular
        return Derivation(insertion, method, correlator, system, tuple(stages))


def standard_order(insertion: Insertion) -> tuple[Insertion, list[int]]:
    """The fields sorted and without identities, and the slot that each came from."""
    slots = sorted(insertion.slots, key=lambda slot: list(WEIGHTS).index(insertion.fields[slot]))
    return replace(insertion, fields=tuple(insertion.fields[slot] for slot in slots)), slots


def method_for(insertion: Insertion) -> Method:
    omegas = insertion.fields.count("omega")
    if "T" in insertion.fields:
        return Method.STRESS_TENSOR
    if "psi" not in insertion.fields:
        on_the_plane = insertion.boundary == PLANE and insertion.background and not omegas
        solvable = on_the_plane and cross_ratio_count(insertion) <= MOST_CROSS_RATIOS
        return Method.EQUATIONS if solvable else Method.DETERMINANT
    if not omegas:
        return (
            Method.EQUATIONS if insertion.background or insertion.boundary == OPEN else Method.NO_DISSIPATION
        )
    if insertion.boundary == PLANE and omegas == 1 and not insertion.background:
        return Method.FROM_INFINITY
    raise UndecidedError(
        f"{insertion} is not determined: neither ψ nor ω has a degeneracy equation, so the solvers take ψ "
        "with an ω at a finite point only on the plane, and only with one"
    )


@cache
def sandpile_theory() -> Theory:
    return Theory(sandpile_module())
