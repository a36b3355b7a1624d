"""The exact route for an asymptotic claim: expand both sides, and compare the terms of each degree."""

from dataclasses import replace

import sympy

from verification.claims.claim import Claim
from verification.claims.limits import MAX_ORDER
from verification.errors import UndecidedError
from verification.formulas.algebra.normal_form import FractionalDegreeError, expansion, is_zero
from verification.formulas.reading.grammar import parse_conditions
from verification.judge.finding import Finding, Witness
from verification.judge.routes.comparison import Comparison, Pair
from verification.judge.sides import open_quantities, with_closed_forms
from verification.quantities.quantity import Expansion

ROUTE = "series"

Terms = dict[int, sympy.Expr]


def compare_series(claim: Claim, order: int, brief: bool = False) -> Finding:
    filled = with_closed_forms(claim)
    if any(side.has(sympy.nan, sympy.zoo) for side in (filled.subject, filled.formula)):
        raise UndecidedError("the formula is undefined")
    series = {symbol: claim.quantities[symbol].series(order) for symbol in open_quantities(filled)}
    assumptions = tuple(dict.fromkeys(text for one in series.values() for text in one.assumptions))
    names = {symbol.name: symbol for symbol in claim.symbols}
    implied = (condition for text in assumptions for condition in parse_conditions(text, names))
    claim = replace(claim, conditions=(*claim.conditions, *implied))

    derived = _terms(filled.subject, series, claim, order)
    try:
        claimed = _terms(filled.formula, series, claim, order)
    except FractionalDegreeError as error:
        return _with_fractional_term(error, sympy.Add(*derived.values()), filled.formula, claim)
    zero = sympy.S.Zero
    pairs = [Pair(derived.get(n, zero), claimed.get(n, zero), -n) for n in sorted({*derived, *claimed})]
    agreement = f"every coefficient through degree {-order} is the derived one"
    finding = Comparison(claim, ROUTE, agreement, pairs, brief).finding()
    if finding.outcome == "pass" and not pairs and 0 not in (claim.formula, claim.subject):
        reason = f"both sides vanish through degree {-order}, so nothing was compared: raise the order"
        finding = replace(finding, outcome="undecided", detail=reason)

    notes = list(finding.notes)
    if inside := [text for text in assumptions if text not in claim.statement.conditions and ">" in text]:
        notes.append(f"the sites lie in the geometry where {', '.join(inside)}")
    return replace(
        finding,
        derived=sympy.Add(*derived.values()),
        display=series[filled.subject].display if filled.subject in series else None,
        notes=tuple(notes),
        missing=sympy.Add(*(pair.derived - pair.claimed for pair in pairs)),
    )


def _with_fractional_term(
    error: FractionalDegreeError, derived: sympy.Expr, formula: sympy.Expr, claim: Claim
) -> Finding:
    """The subject has whole degrees only, so any such term that does not vanish refutes the formula."""
    term = error.term
    is_explicit = not (claim.unknowns or claim.decimals or term.atoms(sympy.Dummy))
    if not is_explicit or is_zero(term, claim.symbols, claim.conditions) is not False:
        raise error
    detail = f"the formula has a term of degree {error.degree}, and the derived series has none"
    witness = Witness(str(term), "0", str(-term))
    return Finding(ROUTE, "fail", "exact", detail, derived, witness=witness, missing=derived - formula)


def _terms(side: sympy.Expr, series: dict[sympy.Symbol, Expansion], claim: Claim, order: int) -> Terms:
    """Expand one side. A quantity under a growing factor, as in r^2 σ, is needed to a higher order."""
    if side in series:
        return {n: term for n, term in series[side].terms.items() if term != 0}
    present = [symbol for symbol in series if side.has(symbol)]
    remainders = {symbol: sympy.Dummy("remainder") for symbol in present}
    depth = order
    while depth <= MAX_ORDER:
        known = {s: series[s] if depth == order else claim.quantities[s].series(depth) for s in present}
        values = {
            symbol: sympy.Add(*one.terms.values()) + remainders[symbol] / claim.symbols[0] ** (depth + 1)
            for symbol, one in known.items()
        }
        terms = expansion(side.xreplace(values), claim.symbols, order, claim.conditions)
        spoilt = [n for n, term in terms.items() if not term.free_symbols.isdisjoint(remainders.values())]
        if not spoilt:
            return terms
        depth += order - min(spoilt) + 1
    raise UndecidedError(f"the quantities would be needed past the limit of order {MAX_ORDER}")
