"""The value of placed fields: from their correlator at general positions, or taken at the sites."""

from collections.abc import Iterator
from dataclasses import replace

from lcft.algebra.fermions import BOUNDARY_FIELDS
from lcft.equations.insertion import Insertion, standard_order
from lcft.equations.modes import Terms
from lcft.equations.reduction import cross_ratio_count
from lcft.equations.ward import stress_tensor
from lcft.functions.calculus import derivative
from lcft.functions.rational import Function, total
from lcft.placement import Placement
from lcft.solvers.derivation import Method, method_for, own_assumptions
from lcft.solvers.determinants import determinant_correlator
from lcft.solvers.system import MOST_CROSS_RATIOS
from lcft.solvers.theory import Theory
from sandpile_lcft.errors import UndecidedError


def value_at_sites(theory: Theory, placement: Placement) -> Function:
    terms = (c * _at_sites(theory, insertion, placement) for insertion, c in placement.terms.items())
    slopes = (
        c * placement.evaluate(derivative(theory.correlator(insertion), *orders))
        for (insertion, orders), c in placement.derivatives.items()
    )
    return placement.evaluate(total((*terms, *slopes)))


def _at_sites(theory: Theory, insertion: Insertion, placement: Placement) -> Function:
    if BOUNDARY_FIELDS & {*insertion.fields} and "psi" in insertion.fields:
        raise UndecidedError(
            f"{insertion} is not determined: the boundary field ξ of heights 2 and 3 is known only through "
            "its determinants, and ψ has none. The height 1 may stand in the place of either"
        )
    method = method_at_sites(insertion)
    if method is Method.DETERMINANT:
        return determinant_correlator(theory.module, insertion, placement.evaluate)
    try:
        if method is Method.STRESS_TENSOR:
            return total(
                placement.evaluate(c) * placement.evaluate(derivative(theory.correlator(other), *orders))
                for (other, orders), c in _without_one_t(theory, insertion).items()
            )
        return placement.evaluate(theory.correlator(insertion))
    except UndecidedError as error:
        if str(standard_order(insertion)[0]) in str(error):
            raise
        raise UndecidedError(f"on the way to {insertion}: {error}") from None


def method_at_sites(insertion: Insertion) -> Method | None:
    """The method that gives a correlator at the sites directly; None if it is derived at general positions.

    Those taken at the sites are too large in general, or hold a field that exists only on the boundary.
    """
    if BOUNDARY_FIELDS & {*insertion.fields}:
        return Method.DETERMINANT
    count = cross_ratio_count(insertion)
    if count <= MOST_CROSS_RATIOS:
        return None
    if not insertion.boundary.takes_t_at_sites:
        return Method.DETERMINANT if _is_a_determinant(insertion) else None
    if "psi" not in insertion.fields:
        return Method.DETERMINANT
    is_too_long = count > insertion.boundary.most_cross_ratios
    return Method.STRESS_TENSOR if is_too_long and insertion.stress_slots else None


def _is_a_determinant(insertion: Insertion) -> bool:
    """Whether the fields other than T need the free fermions anyway, or T̄ makes them the quicker way."""
    if "psi" in insertion.fields:
        return False
    rest, _ = standard_order(replace(insertion, fields=tuple(f for f in insertion.fields if f != "T")))
    return "Tbar" in rest.fields or (bool(rest.fields) and method_for(rest) is Method.DETERMINANT)


def _without_one_t(theory: Theory, insertion: Insertion) -> Terms:
    return stress_tensor(theory.module, insertion, insertion.stress_slots[0])


def derived_in_general(theory: Theory, placement: Placement) -> Iterator[Insertion]:
    """The correlators that are derived at general positions, before the sites are put in."""
    yield from (insertion for insertion, _ in placement.derivatives)
    for insertion in placement.terms:
        if (method := method_at_sites(insertion)) is None:
            yield insertion
        elif method is Method.STRESS_TENSOR:
            yield from (other for other, _ in _without_one_t(theory, insertion))


def assumptions_at_sites(theory: Theory, placement: Placement) -> frozenset[str]:
    own = (
        own_assumptions(theory.module, i, method) for i in placement.terms if (method := method_at_sites(i))
    )
    return placement.assumptions.union(*own, *map(theory.assumptions, derived_in_general(theory, placement)))
