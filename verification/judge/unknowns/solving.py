"""A route with its unknowns prepared: those that it cannot solve for are tried in turn, or rewritten."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from verification.claims.claim import Claim
from verification.judge.finding import Finding, Options
from verification.judge.sides import with_constants
from verification.judge.unknowns.exponents import with_exponents
from verification.judge.unknowns.scales import with_scales

Compare = Callable[[Claim, Options], Finding]


def solved_exactly(compare: Compare, claim: Claim, options: Options) -> Finding:
    """The exact routes solve polynomial equations only."""
    route = partial(_comparing_something, compare, options=options)
    return with_exponents(partial(with_scales, route), claim, is_exact=True)


def solved_numerically(compare: Compare, claim: Claim, options: Options) -> Finding:
    """Extrapolation fits any unknown that leaves the degrees as they are."""
    return with_exponents(partial(_comparing_something, compare, options=options), claim, is_exact=False)


def _comparing_something(compare: Compare, claim: Claim, options: Options) -> Finding:
    finding = compare(claim, options)
    if finding.outcome == "pass" and claim.unknowns and claim.subject.has(*claim.quantities):
        fixed = with_constants(claim, finding.constants)
        if not (fixed.subject.has(*claim.quantities) or fixed.formula.has(*claim.quantities)):
            reason = "the unknowns fit only by removing every derived quantity, so nothing was compared"
            return replace(finding, outcome="undecided", detail=reason)
    return finding
