"""The second judge is worth its time only if it finds faults. Here one mend at a time is taken out."""

from dataclasses import replace
from itertools import islice, product

import pytest
import sympy

from lattice.geometry.lattices import SQUARE
from verification.claims import reading, scope
from verification.claims.region import whole as region
from verification.claims.region.positions import directions_among
from verification.formulas.algebra import expansion, signs
from verification.formulas.reading.literals import DecimalLiteral
from verification.judge import correction, sides
from verification.judge.extrapolation import ray, route
from verification.judge.routes import identity, series

from .cases import drawn_case
from .comparison import compared

TRIES = 150


def _without_a_second_route(patch):
    patch(route, "confirm", lambda *_: None)


def closed_forms_at_any_position(patch):
    def exact(quantity, point):
        form = quantity.closed_form()
        return quantity.exact(point) if form is None else form.xreplace(point)

    patch(sides, "_exact", exact)


def a_condition_expanded_with_the_formula(patch):
    terms = series._terms

    def with_conditions(side, claim, order, *rest):
        strays = [
            (c.gts - c.lts) for c in claim.conditions if side is claim.formula and not isinstance(c, sympy.Ne)
        ]
        found = [expansion.expansion(stray, claim.symbols, 0) for stray in strays]
        return terms(side, claim, order, *rest) | {n: t for one in found for n, t in one.items() if n % 1}

    patch(series, "_terms", with_conditions)
    _without_a_second_route(patch)


def a_logarithm_that_does_not_outgrow_constants(patch):
    patch(signs, "in_powers_of_log", lambda *_: None)
    patch("verification.formulas.algebra.domain.FAR", 1)
    _without_a_second_route(patch)


def a_remainder_that_only_sets_the_order(patch):
    patch(series, "_beyond", lambda *_: sympy.S.Zero)


def an_unknown_that_empties_a_claim(patch):
    patch(series, "_is_empty", lambda claim, pairs: not pairs and 0 not in (claim.formula, claim.subject))


def a_correction_that_is_not_put_to_the_test(patch):
    patch(correction, "unjudged_term", lambda *_: None)


def the_shorthands_of_the_last_sites(patch):
    shorthands = scope._shorthands
    patch(scope, "_shorthands", lambda named: shorthands(dict(enumerate(reversed(named.values())))))


def a_failure_between_the_lattice_sites(patch):
    patch(identity, "between_lattice_sites", lambda claim: claim)
    patch(identity, "_refutation", lambda claim, filled, fitted: fitted)


def a_coarse_extrapolation_in_place_of_a_series(patch):
    def lacking(*_):
        raise series.NoSeriesError("there is no series")

    patch(series, "_through_order", lacking)
    a_tolerance_that_need_not_resolve_the_terms(patch)


def a_tolerance_that_need_not_resolve_the_terms(patch):
    patch(route, "SHARPNESS_ALONE", route.SHARPNESS)
    patch(route, "SHARPNESS_DEAR", route.SHARPNESS)
    patch(ray, "LEAST_ERROR", route.SHARPNESS / 100)
    patch(route, "require_resolved_terms", lambda *_: None)
    patch(route, "_require_nothing_faint", lambda *_: None)


def _only_directions_where(patch, holds):
    def few(claim, options):
        names = [symbol.name for symbol in claim.symbols]
        steps = product(range(1, 8), repeat=len(names))
        kept = (step for step in steps if holds(**dict(zip(names, step, strict=True))))
        return sorted(directions_among(claim, kept), key=lambda one: one.unevenness)[:3], []

    patch(route, "spread_directions", few)


def only_rows_that_mirror_each_other(patch):
    _only_directions_where(patch, lambda W=0, u=0, v=0, **_: u + v == W)


def only_the_midline(patch):
    _only_directions_where(patch, lambda W=0, y=0, **_: 2 * y == W)


def an_arc_that_ends_at_the_axis(patch):
    def above(claim):
        whole = region.with_region(claim)
        return replace(whole, pieces=tuple(one for one in whole.pieces if "-y" not in str(one.values)))

    patch(reading, "with_region", above)


def conditions_cut_to_positive_symbols(patch):
    patch(reading, "with_region", lambda claim: replace(region.with_region(claim), pieces=()))


def a_truncated_number_taken_as_rounded(patch):
    patch(DecimalLiteral, "low", property(lambda self: self.value - self.unit / 2))
    patch(DecimalLiteral, "high", property(lambda self: self.value + self.unit / 2))


def only_the_even_sites(patch):
    first = series.parity_classes
    patch(series, "parity_classes", lambda claim: first(claim)[:1])
    _without_a_second_route(patch)


def the_one_site_values_of_the_square_lattice(patch):
    values = scope.one_site_values
    patch(scope, "one_site_values", lambda lattice: values(SQUARE))


@pytest.mark.parametrize(
    ("take_out", "features"),
    [
        (closed_forms_at_any_position, {"ranges", "negative"}),
        (a_condition_expanded_with_the_formula, {"order", "root condition"}),
        (a_logarithm_that_does_not_outgrow_constants, {"sign"}),
        (a_remainder_that_only_sets_the_order, {"remainder"}),
        (an_unknown_that_empties_a_claim, {"hollow"}),
        (a_correction_that_is_not_put_to_the_test, {"correction"}),
        (the_shorthands_of_the_last_sites, {"shorthand"}),
        (a_failure_between_the_lattice_sites, {"identity", "places"}),
        (a_coarse_extrapolation_in_place_of_a_series, {"order", "tiny"}),
        (conditions_cut_to_positive_symbols, {"signed", "places"}),
        (a_truncated_number_taken_as_rounded, {"decimal"}),
        (only_the_even_sites, {"order", "parity"}),
        (the_one_site_values_of_the_square_lattice, {"order", "probability", "triangular"}),
        (only_rows_that_mirror_each_other, {"exchanged", "plain", "2@0,u 1@0,v"}),
        (only_the_midline, {"symmetric", "strip", "probability"}),
        (
            a_tolerance_that_need_not_resolve_the_terms,
            {"smallest_changed", "far", "correlator", "1@0,y 1@x,y"},
        ),
        (an_arc_that_ends_at_the_axis, {"quadrants"}),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_it_finds_the_fault(take_out, features, monkeypatch):
    cases = (drawn_case(0, index) for index in range(20_000))
    take_out(monkeypatch.setattr)
    tried = islice((case for case in cases if features <= case.features), TRIES)
    found = next((case for case in tried if compared(case)[1]), None)
    assert found is not None
    monkeypatch.undo()
    assert compared(found)[1] is None
