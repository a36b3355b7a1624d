"""The exact route for an asymptotic claim: expand both sides, and compare the terms of each degree."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace
from math import ceil

import sympy

from verification.claims.claim import Claim, Remainder
from verification.claims.limits import MAX_ORDER
from verification.claims.parities import ParityClass, joined, parity_classes
from verification.errors import UndecidedError
from verification.formulas.algebra.asymptotics import VagueLeadError
from verification.formulas.algebra.expansion import Terms, above_logarithm, expansion, growth
from verification.formulas.algebra.normal_form import is_zero
from verification.judge.constants import typed_values
from verification.judge.finding import Finding, Options
from verification.judge.routes.comparison import Comparison, Pair
from verification.judge.sides import is_undefined, open_quantities, with_closed_forms, with_constants
from verification.quantities.quantity import Expansion, Quantity

ROUTE = "series"


class NoSeriesError(UndecidedError):
    """A quantity has no series, or none to the order that the claim needs."""


def compare_series(claim: Claim, order: int, options: Options) -> Finding:
    """Judge every term through degree -order and, if the claim ends in O(...), the size of the next."""
    try:
        finding = _compared(claim, order, options, vague=claim.unknowns)
    except VagueLeadError as error:
        finding = _compared(claim, order, options, vague=())
        if finding.outcome == "fail":
            return Finding(ROUTE, "undecided", "exact", f"for generic unknowns {finding.detail}, but {error}")
    if finding.outcome == "pass" and claim.constants:
        # The formula was expanded for generic constants, and special ones can change its degrees.
        again = _compared(
            with_constants(claim, finding.constants), order, replace(options, brief=True), vague=()
        )
        if again.outcome != "pass":
            reason = f"the constants that fit the expansion do not survive being put back: {again.detail}"
            return replace(finding, outcome="undecided", detail=reason, constants={}, notes=())
    return finding


def _compared(claim: Claim, order: int, options: Options, vague: Collection[sympy.Symbol]) -> Finding:
    filled = with_closed_forms(claim)
    if is_undefined(filled.subject) or is_undefined(filled.formula):
        raise UndecidedError("the formula is undefined")
    depth = order if claim.remainder is None else ceil(-claim.remainder.degree)
    classes, sides = parity_classes(claim), (filled.subject, filled.formula)
    both = [[_terms(side, filled, depth, vague, one) for side in sides] for one in classes]
    pairs = [pair for one, (a, b) in zip(classes, both, strict=True) for pair in _pairs(a, b, claim, one)]
    pairs.sort(key=lambda pair: -(pair.degree or 0))
    agreement = f"every coefficient through degree {-order} is the derived one"
    agreement += ", and the rest is within the O(...)" * (claim.remainder is not None)
    finding = Comparison(claim, ROUTE, agreement, pairs, options.brief).finding()
    settled = [pair.with_values(finding.constants) for pair in pairs]
    if finding.outcome == "pass" and not options.may_be_empty and _is_empty(claim, settled):
        reason = f"both sides vanish through degree {-order}, so nothing was compared: raise the order"
        finding = Finding(ROUTE, "undecided", "exact", reason)
    reach = order_reached(finding, order)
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
        display=None if options.brief or sole is None else _series(sole, depth).display,
        missing=joined(
            classes, [_through(derived, reach) - _through(claimed, reach) for derived, claimed in both]
        ),
    )


def order_reached(finding: Finding, order: int) -> int:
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
    side: sympy.Expr, claim: Claim, order: int, vague: Collection[sympy.Symbol], parity: ParityClass
) -> Terms:
    """Expand one side. A quantity under a growing factor, as in r^2 σ, is needed to a higher order."""
    if side in claim.quantities:
        series = _series(claim.quantities[side], order).terms
        return {n: there for n, term in series.items() if (there := parity.put_in(term)) != 0}
    rests = {symbol: sympy.Dummy() for symbol in open_quantities(claim) if side.has(symbol)}
    depth, t = order, claim.symbols[0]
    while depth <= MAX_ORDER or not rests:
        # The rest of a series is two terms, so that to divide by it shows as dividing by a vague lead.
        values = {
            symbol: sympy.Add(*_series(claim.quantities[symbol], depth).terms.values())
            + rest / t ** (depth + 1)
            + rest / t ** (depth + 2)
            for symbol, rest in rests.items()
        }
        try:
            whole = parity.put_in(side.xreplace(values))
            terms = expansion(whole, claim.symbols, order, claim.conditions, {*vague, *rests.values()})
        except VagueLeadError as error:
            if error.symbols.isdisjoint(rests.values()):
                raise
            depth += 2
            continue
        spoilt = [n for n, term in terms.items() if not term.free_symbols.isdisjoint(rests.values())]
        if not spoilt:
            return terms
        depth += int(order - min(spoilt)) + 1
    raise NoSeriesError(f"the quantities would be needed past the limit of order {MAX_ORDER}")
