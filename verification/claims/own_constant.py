"""A claim that holds two heights above 1 against the theory may define C_psipsi, or leave it unknown."""

from dataclasses import replace

import sympy

from verification.claims.scope import Scope
from verification.quantities.conformal import Conformal
from verification.quantities.heights import Heights
from verification.quantities.inputs import PAIR_CONSTANT


def with_own_constant(scope: Scope) -> dict[sympy.Symbol, sympy.Expr]:
    """Return what to put for each conformal correlator, so that it has the claim's value."""
    own, quantities = scope.own(PAIR_CONSTANT), dict(scope.quantities)
    if own is None or not any(isinstance(one, Heights) and one.logarithms > 1 for one in quantities.values()):
        return {}
    replacements = {}
    for symbol, quantity in quantities.items():
        if isinstance(quantity, Conformal):  # it is linear in the constant
            at_zero, at_one = (scope.stand_in(replace(quantity, constant=value)) for value in (0, 1))
            replacements[symbol] = at_zero + own * (at_one - at_zero)
    return replacements
