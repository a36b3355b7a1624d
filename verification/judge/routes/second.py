"""Second routes for an identity: the same two sides, with the quantities found in an independent way.

That is by the claim's `cross_check`, by numerical methods that share no code, or by a second derivation.
"""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import sympy
from flint import ctx

from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.sites import SINK, TreeLabel
from verification.claims.claim import Claim
from verification.claims.region.positions import describe, positions
from verification.formulas.algebra.normal_form import is_zero
from verification.formulas.enclosure import enclose
from verification.judge.extent import CROSS_CHECK
from verification.judge.finding import Finding, Options
from verification.judge.routes import identity
from verification.judge.sides import generic_parameters
from verification.judge.tolerances import QUADRATURE_ERROR
from verification.quantities.at_sites import AtSites
from verification.quantities.cross_check import CrossCheck
from verification.quantities.heights import Heights
from verification.quantities.on_lattice import OnLattice

QUADRATURE, REDERIVATION = "quadrature", "rederivation"
_BITS = 128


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
        return Finding(CROSS_CHECK, "undecided", "none", str(error))


def _is_plain(quantity: AtSites) -> bool:
    """The second ways know the square lattice and its images, and heights with no sink at a site."""
    if any(label == SINK or isinstance(label, TreeLabel) for label, _ in quantity.sites):
        return False
    is_of_heights = (
        quantity.is_of_heights if isinstance(quantity, Heights) else not isinstance(quantity, OnLattice)
    )
    return is_of_heights and quantity.space.lattice.is_default and quantity.space.has_exact_values


def _by_balls(claim: Claim, check: CrossCheck) -> Finding:
    if claim.symbols:
        raise UndecidedError("this cross-check is for fixed sites")
    parameters = generic_parameters(claim)
    balls = {symbol: check.value(quantity, parameters) for symbol, quantity in claim.quantities.items()}
    return _compare_balls(claim, parameters | balls, CROSS_CHECK, check.method)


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
            return Finding(CROSS_CHECK, "fail", "exact", f"{check.method}, the two sides differ{place}")
    everywhere = " at all positions" if check.kind == "proof" and claim.symbols else ""
    return Finding(CROSS_CHECK, "pass", "exact", f"{check.method}, the two sides are equal{everywhere}")


def estimate_again(claim: Claim) -> Finding | None:
    """Return None unless the claim is about fixed sites, and each of its quantities has such a method."""
    if claim.symbols or not claim.quantities:
        return None
    parameters = generic_parameters(claim)
    balls = {symbol: quantity.estimate(parameters) for symbol, quantity in claim.quantities.items()}
    if any(ball is None for ball in balls.values()):
        return None
    return _compare_balls(claim, parameters | balls, QUADRATURE, "from the defining integrals and sums")


def _compare_balls(claim: Claim, values: Mapping[sympy.Symbol, Any], route: str, method: str) -> Finding:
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


def compare_again(claim: Claim, options: Options) -> Finding | None:
    """Return None unless the subject is one quantity that has a second derivation."""
    subject = claim.sole_quantity
    if subject is None or subject.rederived() is None:
        return None
    forms = {symbol: quantity.rederived() for symbol, quantity in claim.quantities.items()}
    known = {symbol: form for symbol, form in forms.items() if form is not None}
    again = replace(claim, subject=claim.subject.xreplace(known), formula=claim.formula.xreplace(known))
    finding = identity.compare_exactly(again, options)
    return Finding(
        REDERIVATION, finding.outcome, finding.evidence, f"from the lattice's series, {finding.detail}"
    )
