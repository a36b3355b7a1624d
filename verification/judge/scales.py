"""Constants that only set the scale of a logarithm, as r0 in log(r/r0): their logarithms are solved for."""

from dataclasses import replace

import sympy

from verification.claims.claim import Claim
from verification.judge import decimals
from verification.judge.finding import Evidence, Finding
from verification.judge.routes.comparison import ONLY_THE_FORM

#: For each such constant, the unknown that stands for its logarithm.
Scales = dict[sympy.Symbol, sympy.Symbol]


def scales_of(claim: Claim) -> Scales:
    candidates = {symbol: sympy.Symbol(f"log({symbol})") for symbol in claim.constants}
    sides = sympy.Tuple(claim.subject, claim.formula)
    return {c: log for c, log in candidates.items() if not _split(sides, {c: log}).has(c)}


def in_logarithms(claim: Claim, scales: Scales) -> Claim:
    """Return the claim with the logarithms of the scales as unknowns."""
    return replace(
        claim,
        subject=_split(claim.subject, scales),
        formula=_split(claim.formula, scales),
        unknowns=(*(one for one in claim.unknowns if one not in scales), *scales.values()),
        decimals=tuple(decimal for decimal in claim.decimals if decimal.symbol not in scales),
    )


def in_scales(claim: Claim, scales: Scales, finding: Finding) -> Finding:
    """Return what a finding about the logarithms says of the claim, whose decimals must allow the scales."""
    if finding.outcome != "pass":
        return replace(finding, constants={})
    found = {symbol: sympy.exp(finding.constants[log]) for symbol, log in scales.items()}
    finding = replace(finding, constants={**finding.constants, **found})
    evidence: Evidence = "numerical" if finding.evidence == "numerical" else "enclosure"
    typed = [decimal for decimal in claim.decimals if decimal.symbol in scales]
    for decimal in typed:
        if not decimals.allows(decimal, found[decimal.symbol]):
            reason = decimals.rejected(decimal, found[decimal.symbol])
            if len(claim.decimals) == 1:
                return Finding(finding.route, "fail", evidence, reason)
            reason = f"for one fit of the other decimals, {reason}: write them as fractions or unknowns"
            return Finding(finding.route, "undecided", evidence, reason)
    if not typed:
        return finding
    notes = [decimals.accepted(decimal, found[decimal.symbol]) for decimal in typed]
    notes += [note for note in finding.notes if claim.unknowns or note != ONLY_THE_FORM]
    agreement = f", {decimals.agreement(claim.decimals)}" * (len(typed) == len(claim.decimals))
    return replace(finding, evidence=evidence, detail=finding.detail + agreement, notes=tuple(notes))


def _split(expression: sympy.Basic, scales: Scales) -> sympy.Basic:
    """Write log(r/r0) as log(r) - log(r0). An even power is left alone, since it hides a sign."""

    def split(argument: sympy.Expr) -> sympy.Expr:
        powers = {c: n for c in scales if (n := argument.as_powers_dict().get(c)) in (1, -1)}
        rest = argument / sympy.Mul(*(c**n for c, n in powers.items()))
        return sympy.log(rest) + sympy.Add(*(n * scales[c] for c, n in powers.items()))

    return expression.replace(sympy.log, split)
