"""The correlators of a module, each derived once from simpler ones and substituted back."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache

from lcft.algebra.staggered import MENDED, StaggeredModule, sandpile_module
from lcft.algebra.structure import require_consistent
from lcft.assumptions import INCONSISTENT_ZERO
from lcft.equations.insertion import Insertion, Lookup, in_any_order, standard_order
from lcft.equations.reduction import from_infinity, reduction
from lcft.equations.ward import evaluate, stress_tensor, violations
from lcft.errors import InconsistentError
from lcft.functions.rational import ONE, ZERO, Function
from lcft.solvers.conditions import mirrored
from lcft.solvers.derivation import Derivation, Method, method_for, own_assumptions
from lcft.solvers.determinants import determinant_correlator
from lcft.solvers.joint import JointSystem
from lcft.solvers.system import fix_constants, solve_system
from sandpile_lcft.errors import UndecidedError


class Theory:
    """The correlators of a module. Raises InconsistentError if its relations contradict each other.

    A consistent module need not have consistent correlators: see `conflict`.
    """

    def __init__(self, module: StaggeredModule) -> None:
        require_consistent(module)
        self.module = module
        self._joint = JointSystem(module)
        self._derivations: dict[Insertion, Derivation] = {}
        self._correlators: dict[Insertion, Function] = {}

    def correlator(self, insertion: Insertion) -> Function:
        """A function of z1, zb1, z2, ..., numbered as the fields stand."""
        if insertion not in self._correlators:
            self._correlators[insertion] = in_any_order(insertion, lambda i: self.derivation(i).correlator)
        return self._correlators[insertion]

    def assumptions(self, insertion: Insertion) -> frozenset[str]:
        """The names of the assumptions on which the correlator rests."""
        return self.derivation(standard_order(insertion)[0]).assumptions

    def derivation(self, insertion: Insertion) -> Derivation:
        """How a correlator is derived. Its fields must be in the standard order."""
        if insertion not in self._derivations:
            self._derivations[insertion] = self._substituted_back(self._derive(insertion))
        return self._derivations[insertion]

    def violations(self, insertion: Insertion, candidate: Function) -> list[str]:
        """The Ward identities and degeneracy equations that a candidate for the correlator fails."""

        def lookup(other: Insertion) -> Function:
            return candidate if other == insertion else self.correlator(other)

        return violations(self.module, insertion, lookup)

    def _substituted_back(self, derivation: Derivation) -> Derivation:
        """Check a correlator against its equations. Only an assumed zero may fail, and is marked if so."""
        insertion, method = derivation.insertion, derivation.method
        violated = tuple(self.violations(insertion, derivation.correlator))
        if not violated:
            return derivation
        if method is not Method.NO_DISSIPATION:
            raise InconsistentError(f"{insertion}, {method.value}, violates the {violated[0]}")
        return replace(
            derivation, violated=violated, assumptions=derivation.assumptions | {INCONSISTENT_ZERO}
        )

    def _derive(self, insertion: Insertion) -> Derivation:
        uses: dict[Insertion, None] = {}

        def lookup(other: Insertion) -> Function:
            uses[standard_order(other)[0]] = None
            return self.correlator(other)

        is_absent = "chi" in insertion.fields and not self.module.has_curl
        method = Method.NO_CURL if is_absent else method_for(insertion)
        if method is not Method.EQUATIONS:
            correlator = self._formula(insertion, method, lookup)
            premises = own_assumptions(self.module, insertion, method) | self._inherited(uses)
            return Derivation(insertion, method, correlator, premises, premises, uses=tuple(uses))
        system = solve_system(self.module, insertion, lookup)
        assumptions = premises = own_assumptions(self.module, insertion, method) | self._inherited(uses)
        family = system.at_general_positions
        stages = tuple(fix_constants(self.module, family, insertion, lookup))
        for condition, rest in stages:
            if len(rest.homogeneous) < len(family.homogeneous):
                assumptions |= {*condition.assumes, *self._inherited(condition.uses)}
            family = rest
        return Derivation(
            insertion, method, family.particular, premises, assumptions, system, stages, tuple(uses)
        )

    def _formula(self, insertion: Insertion, method: Method, lookup: Lookup) -> Function:
        if method is Method.STRESS_TENSOR:
            return evaluate(stress_tensor(self.module, insertion, insertion.stress_slots[0]), lookup)
        if method is Method.DETERMINANT:
            return determinant_correlator(self.module, insertion)
        if method is Method.FROM_INFINITY:
            return from_infinity(self.module, insertion, lookup)
        if method is Method.MIRROR:
            offset = reduction(self.module, insertion, lookup).offset
            return (offset + mirrored(offset, insertion)) / 2
        if method in (Method.NO_DISSIPATION, Method.NO_CURL):
            return ZERO
        normalisation = {Insertion((), insertion.boundary): ONE} if insertion.boundary.dissipates else {}
        target = source = insertion
        if insertion.background:  # ⟨χφω⟩, which does not depend on where ω stands
            target = Insertion((*insertion.fields, "omega"))
            source = target.with_field(0, "psi")
        forced = self._joint.implied(target, [source], normalisation)
        if forced is None:
            raise UndecidedError(f"the equations leave the constant of {insertion} free")
        return forced

    def _inherited(self, used: Iterable[Insertion]) -> frozenset[str]:
        return frozenset().union(*(self.derivation(standard_order(other)[0]).passed_on for other in used))


_theory_of = cache(Theory)


def sandpile_theory(relations: str = MENDED) -> Theory:
    """The one theory of each set of relations, which keeps what it has derived."""
    return _theory_of(sandpile_module(relations))
