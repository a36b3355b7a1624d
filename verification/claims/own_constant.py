"""A claim that holds two heights above 1 against the theory may define C_psipsi, or leave it unknown."""

from collections.abc import Collection
from dataclasses import replace

import sympy

from verification.claims.scope import Scope
from verification.quantities.conformal import Conformal
from verification.quantities.constant import Constant
from verification.quantities.heights import Heights
from verification.quantities.inputs import PAIR_CONSTANT
from verification.quantities.quantity import Quantity


def with_own_constant(scope: Scope) -> dict[sympy.Symbol, sympy.Expr]:
    """Return what to put for each conformal correlator, so that it has the claim's value."""
    own, quantities = scope.own(PAIR_CONSTANT), dict(scope.quantities)
    if own is None and _is_free(quantities.values()):
        own = sympy.Symbol(PAIR_CONSTANT)
        del scope.quantities[own]
    elif own is None or not any(
        isinstance(q, Heights) and q.growth.logarithms > 1 for q in quantities.values()
    ):
        return {}
    replacements = {}
    for symbol, quantity in quantities.items():
        if isinstance(quantity, Conformal):  # it is linear in the constant
            at_zero, at_one = (scope.stand_in(replace(quantity, constant=value)) for value in (0, 1))
            replacements[symbol] = at_zero + own * (at_one - at_zero)
    return replacements


def _is_free(quantities: Collection[Quantity]) -> bool:
    """Off the square lattice nothing gives it, so a claim on the theory alone is about all its values."""
    is_named = any(
        isinstance(q, Constant) and q.name == PAIR_CONSTANT and q.geometry != "plane" for q in quantities
    )
    placed = [one for one in quantities if one.symbols or isinstance(one, Conformal)]
    return is_named and bool(placed) and all(isinstance(one, Conformal) for one in placed)
