"""A second route for an identity: the same two sides, with the quantities of the claim's `cross_check`."""

from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.sites import SINK, TreeLabel
from verification.claims.claim import Claim
from verification.claims.region.positions import describe, positions
from verification.formulas.algebra.normal_form import is_zero
from verification.judge.extent import CROSS_CHECK as ROUTE
from verification.judge.finding import Finding
from verification.judge.routes.quadrature import compare_balls
from verification.judge.sides import generic_parameters
from verification.quantities.at_sites import AtSites
from verification.quantities.cross_check import CrossCheck
from verification.quantities.heights import Heights


def cross_check(claim: Claim) -> Finding | None:
    """Return None unless the claim names a cross-check."""
    if (check := claim.cross_check) is None:
        return None
    try:
        if unfit := [
            one for one in claim.quantities.values() if isinstance(one, AtSites) and not _is_plain(one)
        ]:
            raise UndecidedError(f"{unfit[0].label} has no cross-check")
        return _by_balls(claim, check) if check.kind == "balls" else _exactly(claim, check)
    except UndecidedError as error:
        return Finding(ROUTE, "undecided", "none", str(error))


def _is_plain(quantity: AtSites) -> bool:
    """The second ways know the square lattice and its images, and heights with no sink at a site."""
    if any(label == SINK or isinstance(label, TreeLabel) for label, _ in quantity.sites):
        return False
    is_of_heights = not isinstance(quantity, Heights) or quantity.is_of_heights
    return is_of_heights and quantity.space.lattice.is_default and quantity.space.has_exact_values


def _by_balls(claim: Claim, check: CrossCheck) -> Finding:
    if claim.symbols:
        raise UndecidedError("this cross-check is for fixed sites")
    parameters = generic_parameters(claim)
    balls = {symbol: check.value(quantity, parameters) for symbol, quantity in claim.quantities.items()}
    return compare_balls(claim, parameters | balls, ROUTE, check.method)


def _exactly(claim: Claim, check: CrossCheck) -> Finding:
    if check.kind == "exact" and claim.symbols and not claim.ranges:
        raise UndecidedError("this cross-check needs ranges")
    for point in positions(claim) if check.kind == "exact" else [{}]:
        values = {symbol: check.value(quantity, point) for symbol, quantity in claim.quantities.items()}
        agrees = is_zero((claim.subject - claim.formula).xreplace({**point, **values}), ())
        if agrees is None or (not agrees and check.kind == "proof"):
            # A proof knows only some of the properties of a quantity, so it refutes nothing.
            raise UndecidedError(f"{check.method}, the identity does not follow")
        if not agrees:
            place = f" at {describe(point)}" if point else ""
            return Finding(ROUTE, "fail", "exact", f"{check.method}, the two sides differ{place}")
    everywhere = " at all positions" if check.kind == "proof" and claim.symbols else ""
    return Finding(ROUTE, "pass", "exact", f"{check.method}, the two sides are equal{everywhere}")
