"""A second route for an identity: the same comparison, with every quantity derived in an independent way."""

from dataclasses import replace

from verification.claims.claim import Claim
from verification.judge.finding import Finding, Options
from verification.judge.routes import identity

ROUTE = "rederivation"


def compare_again(claim: Claim, options: Options) -> Finding | None:
    """Return None unless the subject is one quantity that has a second derivation."""
    subject = claim.sole_quantity
    if subject is None or subject.rederived() is None:
        return None
    forms = {symbol: quantity.rederived() for symbol, quantity in claim.quantities.items()}
    known = {symbol: form for symbol, form in forms.items() if form is not None}
    again = replace(claim, subject=claim.subject.xreplace(known), formula=claim.formula.xreplace(known))
    finding = identity.compare_exactly(again, options)
    return Finding(ROUTE, finding.outcome, finding.evidence, f"from the lattice's series, {finding.detail}")
