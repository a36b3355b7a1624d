"""Correlators with no cross-ratio, solved together, with none of them assumed to vanish.

Möbius maps fix such a correlator up to one constant. Its remaining equations are then linear relations
between that constant and those of other correlators, and elimination shows what they imply.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from lcft.algebra.staggered import StaggeredModule
from lcft.equations.insertion import Insertion, in_any_order, standard_order
from lcft.equations.reduction import reduction
from lcft.equations.ward import degeneracy_equations, identities
from lcft.errors import InconsistentError
from lcft.functions.calculus import root
from lcft.functions.rational import Function, variable

_UNKNOWN = "constant of "


class _Member(NamedTuple):
    correlator: Function
    #: Linear forms in the constants, which vanish.
    relations: list[Function]
    involves: list[Insertion]


class JointSystem:
    """Only (7.2) and (7.4) of the module enter, so its β, λ and κ may be symbols."""

    def __init__(self, module: StaggeredModule) -> None:
        self._module = module
        self._members: dict[Insertion, _Member] = {}

    def implied(
        self, insertion: Insertion, by: Iterable[Insertion], given: Mapping[Insertion, Function]
    ) -> Function | None:
        """The correlator, if the equations of `by` and of the simpler ones in them fix it; else None.

        `given` holds known correlators, with their fields at 0, 1 and ∞. All must be in the standard order.
        Raises InconsistentError if the equations contradict what is given.
        """
        solved = {_name(known): value for known, value in given.items()}
        for source in self._closure(by):
            for relation in self._member(source).relations:
                rest = relation.replace(solved)
                if name := _an_unknown(rest):
                    step = {name: root(rest, name)}
                    solved = {other: value.replace(step) for other, value in solved.items()} | step
                elif rest:
                    raise InconsistentError(f"the equations of {source} contradict the others")
        correlator = self._member(insertion).correlator.replace(solved)
        return None if _an_unknown(correlator) else correlator

    def _closure(self, insertions: Iterable[Insertion]) -> Iterator[Insertion]:
        found = list(insertions)
        for insertion in found:
            yield insertion
            others = list(self._member(insertion).involves)
            if set(insertion.fields) <= {"chi", "phi"}:  # (7.2b) and (7.2c) tie it to those with ρ or ρ̄
                others += [insertion.with_field(0, field) for field in ("rho", "rhobar")]
            found += [other for other in others if other not in found]

    def _member(self, insertion: Insertion) -> _Member:
        if insertion not in self._members:
            involves: dict[Insertion, None] = {}

            def lookup(other: Insertion) -> Function:
                involves[standard_order(other)[0]] = None
                return in_any_order(other, lambda standard: self._member(standard).correlator)

            frame = reduction(self._module, insertion, lookup)
            assert not frame.cross_ratios
            constant = variable(_name(insertion))
            # Three points use up the Möbius maps, so the frame has solved their Ward identities.
            remaining = degeneracy_equations if len(insertion.sectors[0]) == 3 else identities
            equations = (one.equation_for(insertion, lookup) for one in remaining(self._module, insertion))
            relations = [frame.reduced(equation).residual(constant) for equation in equations]
            self._members[insertion] = _Member(frame.correlator(constant), relations, list(involves))
        return self._members[insertion]


def _name(insertion: Insertion) -> str:
    return _UNKNOWN + " ".join(insertion.fields)


def _an_unknown(f: Function) -> str | None:
    return next((name for name in f.generators if name.startswith(_UNKNOWN)), None)
