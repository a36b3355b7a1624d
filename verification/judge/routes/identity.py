"""The route for an exact identity: normal forms, every position of a range, or a search for a witness."""

from dataclasses import replace
from itertools import islice
from math import prod

from verification.claims.claim import Claim
from verification.claims.positions import positions
from verification.judge.finding import Finding, Options
from verification.judge.routes.comparison import Comparison, Pair
from verification.judge.routes.witness import SEARCHED, simplest_witness
from verification.judge.sides import exact_sides, open_quantities, with_closed_forms, with_constants
from verification.quantities.quantity import Point

ROUTE = "identity"

_FIRST_POSITIONS = 12


def compare_exactly(claim: Claim, options: Options) -> Finding:
    filled = with_closed_forms(claim)

    def at(points: list[Point], agreement: str) -> Finding:
        pairs = [Pair(*exact_sides(filled, point), position=point) for point in points]
        return Comparison(claim, ROUTE, agreement, pairs, options.brief).finding()

    if claim.ranges:
        # Most false claims fail at once, which spares listing their positions.
        if options.brief and (early := at([*islice(positions(claim), 3)], "")).outcome == "fail":
            return early
        points = list(positions(claim))
        stated = prod(map(len, claim.ranges.values()))
        which = f"of the {stated} where the sites are valid and the conditions hold"
        which = which if len(points) < stated else "stated"
        return at(points, f"exactly equal at each of the {len(points)} positions {which}")

    if not open_quantities(filled):
        pair = Pair(filled.subject, filled.formula)
        agreement = "the two sides have the same normal form"
        finding = Comparison(claim, ROUTE, agreement, [pair], options.brief).finding()
        if finding.evidence == "enclosure" and finding.outcome == "pass":
            finding = replace(finding, detail="equal to the digits typed")
        if (
            finding.outcome == "fail"
            and claim.symbols
            and not (claim.unknowns or claim.decimals or options.brief)
        ):
            witness = simplest_witness(filled, options.seed)
            finding = finding if witness is None else at([witness], "")
        return replace(finding, derived=filled.subject, missing=filled.subject - filled.formula)

    # Lattice values at symbolic positions have no closed form: such an identity can only be refuted.
    sampled = list(islice(positions(claim), _FIRST_POSITIONS))
    has_constants = claim.unknowns or claim.decimals
    finding = at(sampled if has_constants else [], "")
    if finding.outcome == "pass":
        fixed = with_constants(filled, finding.constants)
        witness = simplest_witness(fixed, options.seed)
        finding = at(sampled if witness is None else [witness, *sampled], "")
    if finding.outcome == "pass":
        reason = (
            f"no counterexample among up to {SEARCHED} random positions, which proves nothing: "
            "give an order, or ranges for the symbols"
        )
        return replace(finding, outcome="undecided", detail=reason)
    hint = "this was judged as an exact identity; if it is meant asymptotically, give an order"
    return replace(finding, notes=(*finding.notes, hint))
