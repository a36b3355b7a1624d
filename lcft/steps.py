"""A derivation written out for a reader: equations, general solution, conditions and constants."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import sympy

from lcft.algebra.staggered import StaggeredModule
from lcft.constants import PSI_CLOSED
from lcft.equations.differential import Equation, Orders
from lcft.equations.insertion import Insertion, standard_order
from lcft.equations.modes import Terms
from lcft.equations.ward import identities, stress_tensor
from lcft.functions.conversion import to_sympy
from lcft.placement import Placement
from lcft.solvers.derivation import Derivation, Method
from lcft.solvers.general_solution import Family
from lcft.solvers.predictions import closed_from_open
from lcft.solvers.system import SolvedSystem
from lcft.solvers.theory import Theory


@dataclass(frozen=True)
class Step:
    """One line of a derivation: its correlator, what is done, and the equation that results."""

    correlator: str
    text: str
    equation: sympy.Eq | None = None


def derivation_steps(theory: Theory, insertions: Iterable[Insertion]) -> Iterator[Step]:
    """The derivations of these correlators, after those of the ones that they use."""
    ordered: dict[Insertion, Derivation] = {}

    def visit(insertion: Insertion) -> None:
        if insertion not in ordered:
            derivation = theory.derivation(insertion)
            for used in derivation.uses:
                visit(used)
            ordered[insertion] = derivation

    for insertion in insertions:
        visit(standard_order(insertion)[0])
    for insertion, derivation in ordered.items():
        for text, equation in _lines(theory.module, derivation):
            yield Step(str(insertion), text, equation)


def placement_steps(placement: Placement) -> Iterator[Step]:
    """How the fields and their points stand for the sites."""
    fields = sympy.Add(
        *(placement.chart.written(placement.evaluate(c)) * _correlator(i) for i, c in placement.terms.items())
    )
    for (insertion, orders), c in placement.derivatives.items():
        fields += placement.chart.written(placement.evaluate(c)) * _derivative(_correlator(insertion), orders)
    yield Step("σ", "the fields at the sites", _equals(sympy.Symbol("σ"), fields))
    for name, position in placement.positions.items():
        yield Step(
            "σ", placement.boundary.position, _equals(sympy.Symbol(name), placement.chart.written(position))
        )


def closed_limit_steps(theory: Theory, placement: Placement) -> Iterator[Step]:
    """What ⟨ψ⟩ beside a mixed boundary says about the closed half-plane."""
    if placement.boundary.change and any("psi" in insertion.fields for insertion in placement.terms):
        relation = _equals(to_sympy(PSI_CLOSED), to_sympy(closed_from_open(theory, placement.boundary)))
        yield Step("σ", "not used, but predicted by the limit of ⟨ψ⟩ at the closed edge", relation)


Lines = Iterator[tuple[str, sympy.Eq | None]]


def _lines(module: StaggeredModule, derivation: Derivation) -> Lines:
    insertion = derivation.insertion
    name = _correlator(insertion)
    result = _equals(name, to_sympy(derivation.correlator, insertion.coordinates))
    if derivation.correlator and not insertion.slots:
        yield "the normalisation of the state", result
        return
    yield derivation.method.value, None
    if derivation.method is Method.STRESS_TENSOR:
        terms = stress_tensor(module, insertion, insertion.stress_slots[0])
        yield "conformal Ward identity", _equals(name, _terms(terms))
    if derivation.system:
        for identity in identities(module, insertion):
            yield identity.name, _equals(_terms(identity.terms), 0)
        yield from _system_lines(derivation.system, insertion)
        free = len(derivation.system.in_frame.homogeneous)
        for condition, family in derivation.stages:
            fixed, free = free - len(family.homogeneous), len(family.homogeneous)
            if not fixed:
                yield f"holds: {condition.name}", None
            else:
                remaining = _equals(name, _family(family, insertion.coordinates)) if free else None
                yield (
                    f"{fixed} {'constants' if fixed > 1 else 'constant'} fixed by {condition.name}",
                    remaining,
                )
    if derivation.violated:
        yield f"kept, although it violates the {' and the '.join(derivation.violated)}", result
    else:
        yield "result, substituted back into its Ward identities and degeneracy equations", result


def _system_lines(system: SolvedSystem, insertion: Insertion) -> Lines:
    frame, variables = system.reduction, list(system.reduction.cross_ratios)
    f = sympy.Function("f")(*map(sympy.Symbol, variables)) if variables else sympy.Symbol("f")
    for name, value in frame.cross_ratios.items():
        yield "cross-ratio", _equals(sympy.Symbol(name), to_sympy(value, insertion.coordinates))
    prefactor, offset = (to_sympy(part, insertion.coordinates) for part in (frame.prefactor, frame.offset))
    yield "by the finite transformation laws", _equals(_correlator(insertion), prefactor * f + offset)
    for name, equation in system.equations.items():
        yield f"{name}, reduced", _equation(equation, f, variables)
    for equation in system.completed:
        if equation not in system.equations.values():
            yield "they combine to", _equation(equation, f, variables)
    yield "general solution", _equals(f, _family(system.in_frame, variables))


def _correlator(insertion: Insertion) -> sympy.Symbol:
    return sympy.Symbol(str(insertion))


def _derivative(f: sympy.Expr, orders: Orders) -> sympy.Expr:
    return sympy.Derivative(f, *map(sympy.Symbol, orders)) if orders else f


def _terms(terms: Terms) -> sympy.Expr:
    return sympy.Add(
        *(
            to_sympy(c) * _derivative(_correlator(insertion), orders)
            for (insertion, orders), c in terms.items()
        )
    )


def _equation(equation: Equation, f: sympy.Expr, variables: list[str]) -> sympy.Eq:
    operator = sympy.Add(*(to_sympy(c) * _derivative(f, orders) for orders, c in equation.operator.items()))
    return _equals(operator, to_sympy(-equation.source, variables))


def _family(family: Family, variables: list[str]) -> sympy.Expr:
    free = (sympy.Symbol(f"A{k}") * to_sympy(h, variables) for k, h in enumerate(family.homogeneous, start=1))
    return sympy.Add(to_sympy(family.particular, variables), *free)


def _equals(left: sympy.Expr, right: sympy.Expr) -> sympy.Eq:
    return sympy.Eq(left, right, evaluate=False)
