"""A second route for an exact value: the quantities again, by numerical methods that share no code."""

from flint import ctx

from verification.claims.claim import Claim
from verification.formulas.enclosure import enclose
from verification.judge.finding import Finding
from verification.judge.sides import generic_parameters

ROUTE = "quadrature"

_BITS = 128
_SHARPNESS = 1e-6


def estimate_again(claim: Claim) -> Finding | None:
    """Return None unless the claim is about fixed sites, and each of its quantities has such a method."""
    if claim.symbols or not claim.quantities:
        return None
    parameters = generic_parameters(claim)
    balls = {symbol: quantity.estimate(parameters) for symbol, quantity in claim.quantities.items()}
    if any(ball is None for ball in balls.values()):
        return None
    subject, formula = (enclose(side, parameters | balls, _BITS) for side in (claim.subject, claim.formula))
    with ctx.workprec(_BITS):
        difference = subject - formula
    if not difference.contains(0):
        detail = (
            f"from the defining integrals and sums, the sides differ by {difference.str(6, radius=False)}"
        )
        return Finding(ROUTE, "fail", "numerical", detail)
    if not (error := float(abs(difference).upper())) < _SHARPNESS:
        return Finding(ROUTE, "undecided", "numerical", "the quadrature is not sharp enough")
    detail = f"from the defining integrals and sums, the sides agree within {max(error, 1e-30):.0e}"
    return Finding(ROUTE, "pass", "numerical", detail)
