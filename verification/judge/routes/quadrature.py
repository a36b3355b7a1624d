"""A second route for an exact value: the quantities again, by numerical methods that share no code."""

from collections.abc import Mapping
from typing import Any

import sympy
from flint import ctx

from verification.claims.claim import Claim
from verification.formulas.enclosure import enclose
from verification.judge.finding import Finding
from verification.judge.sides import generic_parameters
from verification.judge.tolerances import QUADRATURE_ERROR

ROUTE = "quadrature"

_BITS = 128


def estimate_again(claim: Claim) -> Finding | None:
    """Return None unless the claim is about fixed sites, and each of its quantities has such a method."""
    if claim.symbols or not claim.quantities:
        return None
    parameters = generic_parameters(claim)
    balls = {symbol: quantity.estimate(parameters) for symbol, quantity in claim.quantities.items()}
    if any(ball is None for ball in balls.values()):
        return None
    return compare_balls(claim, parameters | balls, ROUTE, "from the defining integrals and sums")


def compare_balls(claim: Claim, values: Mapping[sympy.Symbol, Any], route: str, method: str) -> Finding:
    """Compare the two sides, given a ball for each quantity and a number for each parameter."""
    subject, formula = (enclose(side, values, _BITS) for side in (claim.subject, claim.formula))
    with ctx.workprec(_BITS):
        difference = subject - formula
    if not difference.contains(0):
        detail = f"{method}, the sides differ by {difference.str(6, radius=False)}"
        return Finding(route, "fail", "numerical", detail)
    if not (error := float(abs(difference).upper())) < QUADRATURE_ERROR:
        return Finding(route, "undecided", "numerical", "the quadrature is not sharp enough")
    detail = f"{method}, the sides agree within {max(error, 1e-30):.0e}"
    return Finding(route, "pass", "numerical", detail)
