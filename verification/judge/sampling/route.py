"""The route of last resort, for heights above 1 that are too far apart for exact values."""

from itertools import islice

import lattice
from lattice.geometry import minus
from verification.claims.claim import Claim
from verification.claims.positions import positions
from verification.errors import UndecidedError
from verification.judge.finding import Finding, Options
from verification.judge.sampling.linear_claim import ROUTE, with_tall_heights

__all__ = ["ROUTE", "compare_samples", "has_series", "is_needed"]

_ONLY_SAMPLING = (
    "only sampling can judge a claim on distant heights above 1, other than the leading term of two on the "
    "plane: ask for it with --samples N, or with samples = N in a claim file"
)


def is_needed(claim: Claim) -> bool:
    """Tell whether the claim reaches positions at which the lattice has no exact value."""
    for heights in with_tall_heights(claim).values():
        first, *others = (site for site, height in heights.event.items() if height > 1)
        if not claim.ranges and any(axis.free_symbols for site in others for axis in minus(site, first)):
            return True
        compute = lattice.correlator if heights.subtracted else lattice.probability
        for point in islice(positions(claim), None if claim.ranges else 1):
            try:
                compute(heights.at(point), heights.geometry, digits=1)
            except lattice.InputError:
                return True
    return False


def has_series(claim: Claim) -> bool:
    """Tell whether the claim is asymptotic, and what lacks exact values in it has a leading term."""
    return claim.order is not None and all(one.is_distant_pair for one in with_tall_heights(claim).values())


def compare_samples(claim: Claim, options: Options) -> Finding:
    if claim.samples is None:
        raise UndecidedError(_ONLY_SAMPLING)
    # Imported here, since Numba is slow to load.
    from verification.judge.sampling.asymptotic import compare_leading_term
    from verification.judge.sampling.at_positions import compare_values

    seed = options.seed % 2**64
    if claim.order is None:
        return compare_values(claim, claim.samples, seed)
    return compare_leading_term(claim, claim.order, claim.samples, seed)
