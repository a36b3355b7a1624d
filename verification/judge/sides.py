"""The two sides of a claim with their quantities filled in: in closed form, exactly, or as balls."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

import sympy
from flint import acb, arb

from verification.claims.claim import Claim
from verification.formulas.enclosure import enclose
from verification.formulas.reading.literals import DecimalLiteral
from verification.formulas.reading.source import Span
from verification.judge.finding import Finding
from verification.quantities.quantity import Point, Quantity

_UNDEFINED = {sympy.nan, sympy.zoo, sympy.oo, -sympy.oo}


def closed_forms(claim: Claim) -> dict[sympy.Symbol, sympy.Expr]:
    forms = {symbol: quantity.closed_form() for symbol, quantity in claim.quantities.items()}
    return {symbol: form for symbol, form in forms.items() if form is not None}


def with_closed_forms(claim: Claim) -> Claim:
    """Return the claim with only those quantities left as symbols that have no closed form."""
    known = closed_forms(claim)
    return replace(claim, subject=claim.subject.xreplace(known), formula=claim.formula.xreplace(known))


def with_constants(claim: Claim, values: Mapping[sympy.Symbol, sympy.Expr]) -> Claim:
    """Return the claim with values for all its unknowns and decimals."""
    subject, formula = claim.subject.xreplace(values), claim.formula.xreplace(values)
    return replace(claim, subject=subject, formula=formula, unknowns=(), decimals=())


def with_found(claim: Claim, finding: Finding) -> Claim:
    """Return the claim with the constants that were found: the exact ones, and the others as measurements."""
    if finding.evidence != "numerical":
        return with_constants(claim, finding.constants)
    exact = {symbol: value for symbol, value in finding.constants.items() if symbol not in finding.measured}
    measured = {
        symbol: DecimalLiteral(symbol.name, value, tolerance, Span(0, 0), symbol, error=tolerance)
        for symbol, (value, tolerance) in finding.measured.items()
    }
    typed = {decimal.symbol: decimal for decimal in claim.decimals}
    return replace(with_constants(claim, exact), decimals=tuple((typed | measured).values()))


def typed_values(decimals: Sequence[DecimalLiteral]) -> Mapping[sympy.Symbol, sympy.Expr]:
    return {decimal.symbol: decimal.value for decimal in decimals}


def generic_parameters(claim: Claim, variant: int = 0) -> dict[sympy.Symbol, sympy.Rational]:
    """Return arbitrary values for the free parameters, such as G00."""
    parameters = claim.vocabulary.parameters
    return {symbol: sympy.Rational(7 + variant, 11 + k) for k, symbol in enumerate(parameters)}


def keeps_divergence(claim: Claim) -> bool:
    """Tell whether a quantity diverges, and G00 does not cancel between the two sides."""
    whole = {symbol: symbol + one.divergence for symbol, one in claim.quantities.items() if one.divergence}
    if not whole:
        return False
    return (claim.subject - claim.formula).xreplace(whole).expand().has(*claim.vocabulary.parameters)


def open_quantities(claim: Claim) -> list[sympy.Symbol]:
    """Return the symbols of the quantities that still stand in the claim."""
    present = _symbols_in(claim.subject, claim.formula)
    return [symbol for symbol in claim.quantities if symbol in present]


@lru_cache(maxsize=16)
def _symbols_in(subject: sympy.Expr, formula: sympy.Expr) -> set[sympy.Symbol]:
    return subject.free_symbols | formula.free_symbols


def exact_sides(claim: Claim, point: Point) -> tuple[sympy.Expr, sympy.Expr]:
    """Return the subject and the formula at one position."""
    values = {
        **point,
        **{symbol: _exact(claim.quantities[symbol], point) for symbol in open_quantities(claim)},
    }
    return claim.subject.xreplace(values), claim.formula.xreplace(values)


def _exact(quantity: Quantity, point: Point) -> sympy.Expr:
    """A closed form is derived for positive, generic symbols: anywhere else, the value is derived afresh."""
    form = quantity.closed_form() if all(point[symbol] > 0 for symbol in quantity.symbols) else None
    if form is None or is_undefined(value := form.xreplace(point)):
        return quantity.exact(point)
    return value


def is_undefined(value: sympy.Expr) -> bool:
    return any(map(is_undefined, value.args)) if value.args else value in _UNDEFINED


def enclosed_sides(claim: Claim, point: Point, bits: int) -> tuple[arb | acb, arb | acb]:
    """Return balls for the subject and the formula. `point` gives every free parameter too."""
    balls = {symbol: claim.quantities[symbol].digits(point, bits)[0] for symbol in open_quantities(claim)}
    return enclose(claim.subject, {**point, **balls}, bits), enclose(claim.formula, {**point, **balls}, bits)
