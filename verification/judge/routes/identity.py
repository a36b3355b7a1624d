"""The route for an exact identity: every position of a range, normal forms, or a search for a witness."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from math import prod

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.parities import parity_classes
from verification.claims.region.positions import describe, positions
from verification.claims.region.whole import between_lattice_sites
from verification.formulas.algebra.breaks import jumps_in
from verification.judge import decimals
from verification.judge.extent import counted
from verification.judge.finding import Finding, Options, Witness
from verification.judge.routes.comparison import Comparison, Pair
from verification.judge.routes.digits import compare_digits
from verification.judge.routes.witness import (
    SEARCHED,
    misfit_of_constants,
    require_values,
    simplest_witness,
    trial_positions,
)
from verification.judge.sides import exact_sides, open_quantities, with_closed_forms, with_constants
from verification.judge.terms import is_linear
from verification.quantities.quantity import Point

ROUTE = "identity"

_SAME_FORM = "the two sides have the same normal form"
_FIRST_POSITIONS = 6
_WAVES = (sympy.sin, sympy.cos, sympy.tan)


def compare_exactly(claim: Claim, options: Options) -> Finding:
    if claim.ranges:
        return _over_ranges(claim)
    if not claim.symbols:
        finding = _at(claim, [{}], _SAME_FORM)
        if finding.outcome == "pass" and finding.evidence == "enclosure":
            return replace(finding, detail=f"equal {decimals.agreement(claim.decimals)}")
        return finding
    filled = with_closed_forms(claim)
    return (_without_closed_form if open_quantities(filled) else _in_closed_form)(claim, filled)


def _at(claim: Claim, points: Sequence[Point], agreement: str) -> Finding:
    """Compare exact values at the positions."""
    sides: dict[str, sympy.Expr] = {}
    try:
        pairs = [Pair(*exact_sides(claim, point), position=point) for point in points]
        if not claim.symbols:
            sides = {"derived": pairs[0].derived, "missing": pairs[0].difference}
        finding = Comparison(claim, ROUTE, agreement, pairs).finding()
    except UndecidedError as error:
        finding = Finding(ROUTE, "undecided", "none", str(error))
    return replace(finding, **sides)


def _searched_at(claim: Claim, points: Sequence[Point]) -> Finding:
    """In the search for a counterexample, digits serve where exact values settle nothing."""
    if (finding := _at(claim, points, "")).outcome == "undecided" and not claim.unknowns:
        with suppress(UndecidedError):
            return compare_digits(claim, points)
    return finding


def _over_ranges(claim: Claim) -> Finding:
    # Most false claims fail at once, which spares the values at their other positions.
    if not claim.constants and (early := _at(claim, [*islice(positions(claim), 3)], "")).outcome == "fail":
        return early
    points = list(positions(claim))
    if not points:
        raise UndecidedError("no valid position was drawn from this seed: narrow the ranges")
    stated = prod(span.stop - span.start for span in claim.ranges.values())
    which = f"of the {stated} where the sites are valid and the conditions hold"
    which = which if len(points) < stated else "stated"
    which = "drawn from the seed" if claim.drawn else which
    each = "each of " if len(points) > 1 else ""
    return _at(claim, points, f"exactly equal at {each}the {counted(claim, points)} {which}")


def _in_closed_form(claim: Claim, filled: Claim) -> Finding:
    """Normal forms speak of real positions. A claim holds at lattice sites, and fails only at one."""

    def compared(region: Claim) -> Finding:
        pairs = [
            Pair(one.put_in(filled.subject), one.put_in(filled.formula), parity=one.place)
            for one in parity_classes(claim)
        ]
        try:
            return Comparison(region, ROUTE, _SAME_FORM, pairs, is_witnessed=False).finding()
        except UndecidedError as error:
            return Finding(ROUTE, "undecided", "none", str(error))

    finding = compared(claim)
    can_jump = bool(jumps_in(filled.subject - filled.formula))
    if finding.outcome != "pass" and claim.is_on_lattice:
        narrower = compared(between_lattice_sites(claim))
        finding = narrower if narrower.outcome == "pass" else finding
    if finding.outcome != "pass" or can_jump:
        refutation = _refutation(claim, filled, finding)
        if refutation is not None:
            finding = refutation
        elif finding.outcome == "fail":
            reason = "the normal forms differ, but no valid position was found where the two sides do"
            finding = Finding(ROUTE, "undecided", "exact", reason)
    return replace(finding, derived=filled.subject, missing=filled.subject - filled.formula)


def _without_closed_form(claim: Claim, filled: Claim) -> Finding:
    """Lattice values at symbolic positions have no closed form: such an identity can only be refuted."""
    if (refutation := _refutation(claim, filled, None)) is None:
        require_values(filled)
        # Unknowns that cannot be fitted end the search before it has tried those positions.
        extent = "was found" if claim.unknowns else f"among some {SEARCHED} positions"
        reason = f"no counterexample {extent}, which proves nothing: give an order, or ranges for the symbols"
        return Finding(ROUTE, "undecided", "exact", reason)
    hint = "this was judged as an exact identity; if it is meant asymptotically, give an order"
    return replace(refutation, notes=(*refutation.notes, hint))


def _in_balls(claim: Claim, filled: Claim, points: Sequence[Point]) -> Finding | None:
    """Return a failure at one of the points, of a claim that is linear in its constants."""
    with suppress(UndecidedError):
        if not claim.unknowns and (finding := compare_digits(claim, points)).outcome == "fail":
            return finding
    if (misfit := misfit_of_constants(filled, points)) is None:
        return None
    point, miss, is_bound = misfit
    position = {symbol.name: str(value) for symbol, value in point.items()}
    witness = Witness("the fit at simpler positions", "its value", miss.str(12, radius=False), None, position)
    reason = f"no values of {', '.join(map(str, claim.constants))} fit at {describe(point)} too"
    return Finding(ROUTE, "fail", "enclosure" if is_bound else "numerical", reason, witness=witness)


def _refutation(claim: Claim, filled: Claim, fitted: Finding | None) -> Finding | None:
    """Return a failure at a valid position. Constants that nothing has `fitted` are first fitted at a few."""
    first = list(trial_positions(filled, _FIRST_POSITIONS)) if claim.constants else []
    if claim.constants and not (fitted and fitted.outcome == "pass"):
        # Waves at given sites are algebraic numbers of a high degree, in which solving takes minutes.
        has_waves = any(
            one.has(*claim.symbols) for one in filled.formula.atoms(*_WAVES) | filled.subject.atoms(*_WAVES)
        )
        if has_waves and is_linear(filled, claim.constants):
            return _in_balls(claim, filled, first)
        for count in (1, len(claim.constants) + 1, len(first)):
            fitted = _searched_at(claim, first[:count])
            if fitted.outcome == "fail":
                return fitted
        if fitted is None or fitted.outcome != "pass":
            return None
    witness = simplest_witness(with_constants(filled, fitted.constants if fitted else {}))
    if witness is None:
        return None
    finding = _searched_at(claim, [*first, witness])
    if finding.outcome != "fail":
        raise UndecidedError("a position was found where the sides seem to differ, but it was not confirmed")
    return finding
