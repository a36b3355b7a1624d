"""The exact route for an asymptotic claim: expand both sides, and compare the terms of each degree."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from math import ceil, inf

import sympy

from sandpile_lcft.errors import InputError, UndecidedError
from verification.claims.claim import Claim, Remainder
from verification.claims.limits import MAX_ORDER
from verification.claims.region.parities import ParityClass, joined, parity_classes
from verification.formulas.algebra.asymptotics import LeadMayVanishError
from verification.formulas.algebra.expansion import Terms, above_logarithm, expansion, growth
from verification.formulas.algebra.normal_form import is_zero
from verification.judge.extrapolation.directions import directions_showing
from verification.judge.finding import Finding, Options
from verification.judge.growth import is_within_remainder, logarithms, terms_beyond
from verification.judge.routes.comparison import Comparison, Pair
from verification.judge.sides import (
    is_undefined,
    open_quantities,
    typed_values,
    with_closed_forms,
    with_constants,
)
from verification.quantities.quantity import Expansion, Quantity

ROUTE = "series"


class NoSeriesError(UndecidedError):
    """A quantity has no series, or none to the order that the claim needs."""


def compare_series(claim: Claim, options: Options) -> Finding:
    """Judge every term through the order and, if the claim ends in O(...), the size of the next."""
    assert claim.order is not None
    try:
        finding = _through_order(claim, claim.order, options)
    except NoSeriesError as error:
        finding = _as_far_as_it_goes(claim, claim.order, str(error), options)
    gap = finding.missing if finding.outcome == "fail" and not claim.constants else None
    if gap is not None and not any(directions_showing(claim, gap)):
        reason = f"{finding.detail}, but no valid direction was found along which they do"
        return replace(finding, outcome="undecided", detail=reason, witness=None)
    return finding


def _as_far_as_it_goes(claim: Claim, order: int, why: str, options: Options) -> Finding:
    """The lower degrees can still refute. All but the O(...) can pass, if that allows all that may follow."""
    for lower in range(order - (claim.remainder is None), -1, -1):
        try:
            finding = _through_order(replace(claim, order=lower, remainder=None), lower, options)
        except (UndecidedError, InputError):
            continue
        if finding.outcome == "fail" or (lower == order and _allows_anything(claim, order)):
            return finding
        break
    return Finding(ROUTE, "undecided", "none", why, lacks_series=True)


def _allows_anything(claim: Claim, order: int) -> bool:
    assert claim.remainder is not None
    size: tuple[Fraction | int, float] = (
        -order - 1,
        max(logarithms(side, claim) for side in (claim.subject, claim.formula)),
    )
    # A series that ends early may go on between two whole orders, with any power of the logarithm.
    if steps := [first % 1 for one in claim.quantities.values() if (first := one.growth.first_unknown)]:
        size = (-order - min(steps), inf)
    is_large = size <= (claim.remainder.degree, claim.remainder.logarithms)
    return is_large and all(is_within_remainder(t, claim) for t in terms_beyond(claim.formula, order, claim))


def _through_order(claim: Claim, order: int, options: Options) -> Finding:
    try:
        finding = _compared(claim, order, options, maybe_zero=claim.unknowns)
    except LeadMayVanishError as error:
        finding = _compared(claim, order, options, maybe_zero=())
        if finding.outcome == "fail":
            return Finding(ROUTE, "undecided", "exact", f"for generic unknowns {finding.detail}, but {error}")
    if finding.outcome == "pass" and claim.constants:
        # The formula was expanded for generic constants, and special ones can change its degrees.
        again = _compared(with_constants(claim, finding.constants), order, options, maybe_zero=())
        if again.outcome != "pass":
            reason = f"the constants that fit the expansion do not survive being put back: {again.detail}"
            return replace(finding, outcome="undecided", detail=reason, constants={}, notes=())
    return finding


def _compared(claim: Claim, order: int, options: Options, maybe_zero: Collection[sympy.Symbol]) -> Finding:
    filled = with_closed_forms(claim)
    if is_undefined(filled.subject) or is_undefined(filled.formula):
        raise UndecidedError("the formula is undefined")
    depth = order if claim.remainder is None else ceil(-claim.remainder.degree)
    classes, sides = parity_classes(claim), (filled.subject, filled.formula)
    both = [[_terms(side, filled, depth, maybe_zero, one) for side in sides] for one in classes]
    pairs = [pair for one, (a, b) in zip(classes, both, strict=True) for pair in _pairs(a, b, claim, one)]
    pairs.sort(key=lambda pair: -(pair.degree or 0))
    agreement = f"every coefficient through degree {-order} is the derived one"
    if claim.remainder is not None:
        agreement += ", and the rest is within the O(...)"
    finding = Comparison(claim, ROUTE, agreement, pairs).finding()
    settled = [pair.with_values(finding.constants) for pair in pairs]
    if finding.outcome == "pass" and not options.is_on_piece and _is_empty(claim, settled):
        reason = f"both sides vanish through degree {-order}, so nothing was compared: raise the order"
        finding = Finding(ROUTE, "undecided", "exact", reason)
    reach = _order_reached(finding, order)
    if (witness := finding.witness) and claim.remainder:
        _, at = min((abs((pair.degree or 0) - (witness.degree or 0)), pair.degree) for pair in pairs)
        gaps = [pair.derived - pair.claimed for pair in pairs if pair.degree == at]
        finding = _with_true_remainder(finding, claim, gaps, order)
    sole = filled.quantities.get(filled.subject)
    return replace(
        finding,
        derived=joined(classes, [_through(derived, order) for derived, _ in both])
        if sole is None
        else _through(dict(_series(sole, depth).terms), order),
        display=None if sole is None else _series(sole, depth).display,
        order=reach,
        missing=joined(
            classes, [_through(derived, reach) - _through(claimed, reach) for derived, claimed in both]
        ),
    )


def _order_reached(finding: Finding, order: int) -> int:
    """Return the order, or the next one if it is the remainder that was refuted."""
    degree = finding.witness.degree if finding.witness else None
    return order if degree is None else max(order, ceil(-degree))


def _through(terms: Terms, order: int) -> sympy.Expr:
    return sympy.Add(*(term for n, term in terms.items() if n <= order))


def _pairs(derived: Terms, claimed: Terms, claim: Claim, parity: ParityClass) -> list[Pair]:
    zero, remainder, pairs = sympy.S.Zero, claim.remainder, []
    for n in sorted({*derived, *claimed}):
        pair = Pair(derived.get(n, zero), claimed.get(n, zero), -n, parity=parity.place)
        if remainder is None or -n > remainder.degree:
            pairs.append(pair)
        elif -n == remainder.degree:
            pairs.append(replace(pair, excess=_beyond(pair.difference, remainder, claim)))
    return pairs


def _beyond(term: sympy.Expr, remainder: Remainder, claim: Claim) -> sympy.Expr:
    return above_logarithm(term, remainder.logarithms, claim.symbols, claim.conditions)


def _is_empty(claim: Claim, pairs: list[Pair]) -> bool:
    """Tell whether the sides agree only in having no term. A side typed as 0 means to say just that."""
    terms = (
        pair.derived
        if pair.excess is None or claim.remainder is None
        else _beyond(pair.derived, claim.remainder, claim)
        for pair in pairs
    )
    return 0 not in (claim.formula, claim.subject) and all(is_zero(term, claim.symbols) for term in terms)


def _with_true_remainder(finding: Finding, claim: Claim, gaps: list[sympy.Expr], order: int) -> Finding:
    sizes = []
    for gap in gaps:
        with suppress(UndecidedError):
            sizes.append(growth(gap.xreplace(typed_values(claim.decimals)), claim.symbols, claim.conditions))
    if not sizes:
        return finding
    degree, power = max(sizes)
    t = sympy.Symbol("r") if "r" in claim.statement.definitions else claim.symbols[0]
    size = str(sympy.log(t) ** power * t ** sympy.Rational(degree)).replace("**", "^")
    notes = [f"the true remainder is O({size})"]
    if degree >= -order:
        return replace(finding, notes=(*finding.notes, *notes))
    notes.append(f"--order {order}, in place of O(...), ignores the remainder and its logarithms")
    detail = f"the remainder is O({size}), which is larger than the O(...) typed"
    return replace(finding, detail=detail, notes=(*finding.notes, *notes))


def _series(quantity: Quantity, order: int) -> Expansion:
    try:
        return quantity.series(order)
    except UndecidedError as error:
        raise NoSeriesError(str(error)) from None


def _terms(
    side: sympy.Expr, claim: Claim, order: int, maybe_zero: Collection[sympy.Symbol], parity: ParityClass
) -> Terms:
    """Expand one side. A quantity under a growing factor, as in r^2 σ, is needed to a higher order."""
    if side in claim.quantities:
        series = _series(claim.quantities[side], order).terms
        return {n: there for n, term in series.items() if (there := parity.put_in(term)) != 0}
    rests = {symbol: sympy.Dummy() for symbol in open_quantities(claim) if side.has(symbol)}
    depths, t = {symbol: _first_depth(claim.quantities[symbol], order) for symbol in rests}, claim.symbols[0]
    while max(depths.values(), default=0) <= MAX_ORDER:
        # The rest of a series is two terms, so that to divide by it shows as dividing by what may vanish.
        values = {
            symbol: sympy.Add(*_series(claim.quantities[symbol], depths[symbol]).terms.values())
            + rest / t ** _next_order(claim.quantities[symbol], depths[symbol])
            + rest / t ** (depths[symbol] + 2)
            for symbol, rest in rests.items()
        }
        try:
            whole = parity.put_in(side.xreplace(values))
            terms = expansion(whole, claim.symbols, order, claim.conditions, {*maybe_zero, *rests.values()})
            spoilt = {s: [n for n, term in terms.items() if term.has(rest)] for s, rest in rests.items()}
            lacking = {symbol: int(order - min(ns)) + 1 for symbol, ns in spoilt.items() if ns}
        except LeadMayVanishError as error:
            if not (lacking := {symbol: 2 for symbol, rest in rests.items() if rest in error.symbols}):
                raise
        if not lacking:
            return terms
        depths = {symbol: depth + lacking.get(symbol, 0) for symbol, depth in depths.items()}
    raise NoSeriesError(f"the quantities would be needed past the limit of order {MAX_ORDER}")


def _first_depth(quantity: Quantity, order: int) -> int:
    """In a product, a quantity whose series ends early may not be needed to the claim's order."""
    return min(order, ceil(quantity.growth.first_unknown or order + 1) - 1)


def _next_order(quantity: Quantity, order: int) -> sympy.Rational:
    """Return the lowest order past this one at which the quantity may have a term."""
    return sympy.Rational(min(order + 1, quantity.growth.first_unknown or order + 1))
