"""The route of last resort, for heights above 1 that have no exact values."""

from itertools import islice

from lattice.geometry.graphs import minus
from lattice.heights.refusals import sites_that_need_groves, why_tree_is_sampled
from sandpile_lcft.errors import InputError, UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.positions import positions
from verification.judge.finding import Finding, Options
from verification.judge.sampling.linear_claim import (
    ROUTE,
    beyond_the_formula,
    has_too_many_above_one,
    why_no_estimate,
    why_no_value,
)
from verification.quantities.dissipative import Dissipative

__all__ = ["ROUTE", "compare_samples", "has_series", "is_needed"]

_ONLY_SAMPLING = (
    "only sampling can judge a claim on {}: "
    "{}ask for it with --samples N, or with samples = N in a claim file"
)

_POSITIONS_ASKED = 200


def is_needed(claim: Claim) -> bool:
    """Tell whether the claim reaches positions at which exact values are missing, or slow."""
    for heights in beyond_the_formula(claim).values():
        above_one = [site for site, height in heights.event.items() if height > 1]
        are_distant = any(axis.free_symbols for site in above_one for axis in minus(site, above_one[0]))
        if (
            (are_distant or (heights.request.tree and heights.symbols))
            and not claim.ranges
            and not heights.has_full_series
        ):
            return True
        for point in islice(positions(claim), None if claim.ranges else 1):
            try:
                request = heights.request_at(point)
            except InputError:
                return True
            if why_no_value(request) or heights.is_slow(point):
                return True
    return False


def has_series(claim: Claim) -> bool:
    """Tell whether the claim is asymptotic, and what lacks exact values in it has a leading term."""
    lacking = [one for one in beyond_the_formula(claim).values() if not one.has_full_series]
    return claim.order is not None and bool(lacking) and all(one.is_distant_pair for one in lacking)


def compare_samples(claim: Claim, options: Options) -> Finding:
    _require_an_estimate(claim)
    if claim.samples is None:
        needs_positions = claim.symbols and not claim.ranges and not has_series(claim)
        raise UndecidedError(
            _ONLY_SAMPLING.format(
                _cause(claim), "put integers for the symbols, and " if needs_positions else ""
            )
        )
    # Imported here, since Numba is slow to load.
    from verification.judge.sampling.asymptotic import compare_leading_term
    from verification.judge.sampling.at_positions import compare_values

    seed = options.seed % 2**64
    if claim.order is None:
        return compare_values(claim, claim.samples, seed)
    if any(heights.request.tree for heights in beyond_the_formula(claim).values()):
        raise UndecidedError(
            "with an observable of the tree, sampling judges values and no series: put integers for the "
            "symbols, leave out the order, and state the value in digits"
        )
    return compare_leading_term(claim, claim.order, claim.samples, seed)


def _require_an_estimate(claim: Claim) -> None:
    """Say so if more samples would not help, and what would."""
    for symbol, heights in beyond_the_formula(claim).items():
        request, typed = heights.request, claim.quantities[symbol]
        if (
            request.tree
            and len(sites_that_need_groves(request.heights, request.geometry, request.subtracted)) > 1
        ):
            raise UndecidedError(
                f"{typed.label} is not defined, since (2.9) joins the spanning tree with only one height "
                "above 1: keep one, or leave out the tree"
            )
        # Where omega is the whole sink every tree uses its new edge, so it is the correlator.
        if isinstance(heights, Dissipative) and len(heights.sinks) + heights.space.is_open > 1:
            raise UndecidedError(
                f"{typed.label} has no exact value, and is not sampled: state the claim on the correlator, "
                "at integer sites, and ask for --samples N"
            )
        if typed is not heights:
            raise UndecidedError(
                f"{typed.label} has no exact value with a height above 1, and a complex arrow is not "
                "sampled: write one direction, as arrow@X,Y:U,V at integer sites, and ask for --samples N"
            )


def _cause(claim: Claim) -> str:
    for heights in beyond_the_formula(claim).values():
        if heights.space.naming.names or not has_too_many_above_one(heights):
            # The causes below are those of the built-in lattices. For any other, the engine speaks.
            for request in map(heights.request_at, islice(positions(claim), _POSITIONS_ASKED)):
                if refusal := why_no_value(request):
                    if obstacle := why_no_estimate(request):
                        raise UndecidedError(f"{heights.label} has no value, and no estimate: {obstacle}")
                    # For a claim on values, the route that asked for them has given the refusal already.
                    return heights.label if claim.order is None else f"{heights.label} ({refusal})"
            continue
        if heights.is_distant_pair and (heights.request.tree or heights.sinks):
            return "a height above 1 with a distant one or a distant arrow, other than its leading terms"
        if why_tree_is_sampled(heights.request):
            is_directed = any(one.is_directed for one in heights.request.tree)
            return f"a height above 1 with {'an arrow or a curl' if is_directed else 'its own edges'}"
        if heights.sinks:
            return "heights above 1 with omega, other than one height where omega is the whole sink"
        if not heights.space.lattice.takes_several_heights:
            return f"several heights above 1 on the {heights.space.lattice.name} lattice"
    return "distant heights above 1, other than the leading term of two on the plane, and three on a boundary"
