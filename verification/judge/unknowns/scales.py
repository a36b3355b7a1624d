"""Constants that only set the scale of a logarithm, as r0 in log(r/r0): their logarithms are solved for."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.judge import decimals
from verification.judge.finding import ONLY_THE_FORM, Finding
from verification.judge.sides import typed_values, with_constants

#: For each such constant, the unknown that stands for its logarithm.
Scales = dict[sympy.Symbol, sympy.Symbol]


def with_scales(route: Callable[[Claim], Finding], claim: Claim) -> Finding:
    """Run an exact route; if that settles nothing, run it on the logarithms of the scales."""
    if not (scales := _scales_of(claim)):
        return route(claim)
    with suppress(UndecidedError):
        if (finding := route(claim)).outcome != "undecided":
            return finding
    fitted = route(_in_logarithms(claim, scales))
    finding = _in_scales(claim, scales, fitted)
    if (fitted.outcome, finding.outcome) == ("pass", "fail"):  # the decimal, as it is typed, shows where
        witness = route(with_constants(claim, {**fitted.constants, **typed_values(claim.decimals)})).witness
        return replace(finding, outcome="fail" if witness else "undecided", witness=witness)
    return finding


def _scales_of(claim: Claim) -> Scales:
    candidates = {symbol: sympy.Symbol(f"log({symbol})") for symbol in claim.constants}
    sides = sympy.Tuple(claim.subject, claim.formula)
    return {c: log for c, log in candidates.items() if not _split(sides, {c: log}).has(c)}


def _in_logarithms(claim: Claim, scales: Scales) -> Claim:
    """Return the claim with the logarithms of the scales as unknowns."""
    return replace(
        claim,
        subject=_split(claim.subject, scales),
        formula=_split(claim.formula, scales),
        unknowns=(*(one for one in claim.unknowns if one not in scales), *scales.values()),
        decimals=tuple(decimal for decimal in claim.decimals if decimal.symbol not in scales),
    )


def _in_scales(claim: Claim, scales: Scales, finding: Finding) -> Finding:
    """Return what a finding about the logarithms says of the claim, whose decimals must allow the scales."""
    if finding.outcome != "pass":
        return replace(finding, constants={})
    found = {symbol: sympy.exp(finding.constants[log]) for symbol, log in scales.items()}
    finding = replace(finding, constants={**finding.constants, **found})
    typed = [decimal for decimal in claim.decimals if decimal.symbol in scales]
    for decimal in typed:
        if not decimals.allows(decimal, found[decimal.symbol]):
            reason = decimals.rejected(decimal, found[decimal.symbol])
            if len(claim.decimals) == 1:
                return Finding(finding.route, "fail", "enclosure", reason)
            reason = f"for one fit of the other decimals, {reason}: write them as fractions or unknowns"
            return Finding(finding.route, "undecided", "enclosure", reason)
    if not typed:
        return finding
    notes = [decimals.accepted(decimal, found[decimal.symbol]) for decimal in typed]
    notes += [note for note in finding.notes if claim.unknowns or note != ONLY_THE_FORM]
    agreement = f", {decimals.agreement(claim.decimals)}" if len(typed) == len(claim.decimals) else ""
    return replace(finding, evidence="enclosure", detail=finding.detail + agreement, notes=tuple(notes))


def _split(expression: sympy.Basic, scales: Scales) -> sympy.Basic:
    """Write log(r/r0) as log(r) - log(r0). An even power is left alone, since it hides a sign."""

    def split(argument: sympy.Expr) -> sympy.Expr:
        powers = {c: n for c in scales if (n := argument.as_powers_dict().get(c)) in (1, -1)}
        rest = argument / sympy.Mul(*(c**n for c, n in powers.items()))
        return sympy.log(rest) + sympy.Add(*(n * scales[c] for c, n in powers.items()))

    return expression.replace(sympy.log, split)
