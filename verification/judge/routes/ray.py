"""Judging a claim along one direction, by fitting its residual: the subject less the formula.

The fit runs from degree -order downwards. A residual with any higher term would make it large and unsteady.
"""

from dataclasses import replace
from math import ceil, floor, isfinite, log

from flint import ctx

from verification.claims.claim import Claim
from verification.claims.positions import Direction
from verification.errors import UndecidedError
from verification.formulas.algebra.scaling import degree
from verification.judge.extrapolation import leading_coefficients
from verification.judge.finding import Finding, Witness
from verification.judge.routes.denominators import clearing
from verification.judge.routes.far_formula import leading_terms
from verification.judge.routes.ladder import Samples, windows

ROUTE = "extrapolation"

#: A coefficient is zero within this many measured errors, and nonzero beyond that many.
AGREES_WITHIN = 10
REFUTED_BEYOND = 1000
#: A pass needs a tolerance below this fraction of the subject's leading coefficient.
SHARPNESS = 1e-7

_BITS = 256


def along(claim: Claim, order: int, direction: Direction, alone: bool, goal: float) -> Finding | float:
    """Return the refutation, or the relative tolerance within which the claim holds."""
    subject, formula = (direction.parity.put_in(side) for side in (claim.subject, claim.formula))
    highest = max(ceil(max(degree(side, claim.symbols) for side in (subject, formula))), 0)
    cleared = clearing(replace(claim, subject=subject, formula=formula))
    claim, logs, factor = cleared.claim, cleared.logarithms, cleared.written
    bits = _BITS * (1 if cleared.derived == 1 else logs)  # each further power of the logarithm costs digits
    if alone and factor != 1:
        factor = leading_terms(factor, claim, range(order + highest + 1), logs, direction)
        if factor == 0 or degree(factor, claim.symbols) != 0:
            raise UndecidedError("a denominator with logarithms is smaller than its terms")
    if alone and formula != 0 and formula.free_symbols.isdisjoint(claim.quantities):
        next(windows(claim, direction, logs, bits), None)  # the lattice may refuse, which spares the fit
        formula = leading_terms(formula * cleared.written, claim, range(-highest, order + 1), logs, direction)
    else:
        formula *= factor
    claim = replace(claim, subject=subject * factor * cleared.derived, formula=formula * cleared.derived)
    doubt = "the separations are too unequal for exact values to reach the asymptotic regime"
    reached = None
    for samples in windows(claim, direction, logs, bits):
        with ctx.workprec(2 * bits):
            power, size = _leading_term(samples, direction)
            scale = size / direction.shortest**order
            reached = None
            # Many series have only every other degree, and converge much faster when that is used.
            for stride in (2, 1):
                fit = leading_coefficients(samples.ts, samples.residual, order, logs, stride)
                tolerance = AGREES_WITHIN * max(estimate.error for estimate in fit)
                if all(abs(e.value) <= tolerance <= SHARPNESS * scale for e in fit):
                    if alone and power > order and claim.formula != 0:
                        raise UndecidedError("both sides vanish through this order: raise it")
                    reached = min(tolerance / scale if scale else 0.0, reached or SHARPNESS)
                    if reached <= goal:
                        return reached
            for n in range(-highest, order + 1):
                if refutation := _refutation(samples, n, logs, direction):
                    return refutation if cleared.derived == 1 else _once_cleared(refutation)
        doubt = f"the extrapolation is not sharp enough (its error is {tolerance / (scale or 1):.0e})"
    if reached is None:
        raise UndecidedError(doubt)
    return reached


def _refutation(samples: Samples, n: int, logs: int, direction: Direction) -> Finding | None:
    fit = leading_coefficients(samples.ts, samples.residual, n, logs)
    error = max(estimate.error for estimate in fit)
    if not (isfinite(error) and max(abs(estimate.value) for estimate in fit) > REFUTED_BEYOND * error):
        return None
    terms = [
        f"{estimate.value:+.4g}" + f" log(t)^{k}".removesuffix("^1") * (k > 0)
        for k, estimate in enumerate(fit)
        if abs(estimate.value) > AGREES_WITHIN * error
    ]
    t, derived = samples.ts[-1], samples.subject[-1]
    witness = Witness(
        claimed=(derived - samples.residual[-1]).str(15, radius=False),
        derived=derived.str(15, radius=False),
        difference=f"({' '.join(terms)}) t^{-n} + ..., here at t = {t}",
        degree=-n,
        position={symbol.name: str(value) for symbol, value in direction.times(t).items()},
    )
    detail = f"along {direction}, exact values leave the term ({' '.join(terms)}) t^{-n}"
    return Finding(ROUTE, "fail", "numerical", detail, witness=witness)


def _once_cleared(refutation: Finding) -> Finding:
    return replace(refutation, detail=f"with the denominators cleared, {refutation.detail}")


def _leading_term(samples: Samples, direction: Direction) -> tuple[int, float]:
    """Return (n, c) such that the subject is roughly c over the n-th power of the shortest separation."""
    sizes = [(abs(float(value)), t) for value, t in zip(samples.subject, samples.ts, strict=True)]
    # The largest of several values, as a logarithm may take the subject through zero.
    (first, near), (last, far) = max(sizes[:3]), max(sizes[-3:])
    if not (first and last and isfinite(first + last)):
        return 0, 0.0
    power = max(floor(log(first / last) / log(far / near) + 0.5), 0)
    return power, last * (far * direction.shortest) ** power
