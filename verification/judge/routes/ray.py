"""Judging a claim along one direction, by fitting its residual: the subject less the formula.

The fit runs from degree -order downwards. A residual with any higher term would make it large and unsteady.
"""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from itertools import product
from math import ceil, floor, isfinite, log

from flint import ctx

from verification.claims.claim import Claim
from verification.claims.positions import Direction
from verification.errors import UndecidedError
from verification.formulas.algebra.scaling import degree
from verification.judge.extrapolation import leading_coefficients
from verification.judge.finding import Finding, Witness
from verification.judge.routes.denominators import clearing, net_logarithms
from verification.judge.routes.far_formula import far_coefficients, in_t
from verification.judge.routes.hidden_scales import require_settled
from verification.judge.routes.ladder import Samples, is_bounded, span, windows

ROUTE = "extrapolation"

#: A coefficient is zero within this many measured errors, and nonzero beyond that many.
AGREES_WITHIN = 10
REFUTED_BEYOND = 1000
#: A pass needs a tolerance below this fraction of the subject's leading coefficient.
SHARPNESS = 1e-7
#: In a strip, one direction must be that sharp, and the others this.
SHARPNESS_BESIDE = 1e-5

_BITS = 256


@dataclass(frozen=True)
class Ray:
    """A claim made ready for one direction: with its parity put in, and no logarithm in a denominator."""

    claim: Claim
    direction: Direction
    logs: int
    is_cleared: bool
    #: The formula's first term has degree -lowest, if its terms were read off.
    lowest: int | None = None
    #: Its coefficient, for each power of the logarithm.
    first: tuple[tuple[int, float], ...] = ()

    @classmethod
    def of(cls, claim: Claim, order: int, direction: Direction, alone: bool) -> "Ray":
        """With no series beside it, what is written out is replaced by its terms through the order."""
        subject, formula = (direction.parity.put_in(side) for side in (claim.subject, claim.formula))
        degrees, cleared = (
            degrees_through(order, claim),
            clearing(replace(claim, subject=subject, formula=formula)),
        )
        claim, logs, factor = cleared.claim, cleared.logarithms, cleared.written
        ray, lowest = cls(claim, direction, logs, cleared.derived != 1), None
        for side in (subject, formula) if alone and is_bounded(claim) else ():
            if side.has(*claim.quantities):
                require_settled(side, claim, direction.times(max(int(span(claim, direction, logs)[1]), 1)))
        if alone and factor != 1:
            terms = far_coefficients(factor, claim, range(len(degrees)), logs, direction)
            if all(n > 0 for n, _ in terms):
                raise UndecidedError("a denominator with logarithms is smaller than its terms")
            factor = in_t(terms, direction)
        if alone and formula != 0 and formula.free_symbols.isdisjoint(claim.quantities):
            if not is_bounded(claim):
                next(ray.windows(), None)  # the lattice may refuse, which spares the fit
            terms = far_coefficients(formula * cleared.written, claim, degrees, logs, direction)
            formula, lowest = in_t(terms, direction), min((n for n, _ in terms), default=None)
            ray = replace(ray, first=tuple((k, float(c)) for (n, k), c in terms.items() if n == lowest))
        else:
            formula *= factor
        sides = {"subject": subject * factor * cleared.derived, "formula": formula * cleared.derived}
        if ray.is_cleared:  # the terms that were read off show which logarithms are those of the distance
            logs = min(logs, max(net_logarithms(side, claim) for side in sides.values()))
        return replace(ray, claim=replace(claim, **sides), logs=logs, lowest=lowest)

    @property
    def bits(self) -> int:
        """Each further power of the logarithm costs digits."""
        return _BITS * (self.logs if self.is_cleared else 1)

    def windows(self) -> Iterator[Samples]:
        return windows(self.claim, self.direction, self.logs, self.bits)

    def precision(self) -> AbstractContextManager[None]:
        """The precision of a fit. That on a short ladder is the worse conditioned."""
        return ctx.workprec(self.bits * (4 if is_bounded(self.claim) else 2))

    def hides_first_term(self, samples: Samples) -> bool:
        """Tell whether the term that dominates the formula far away is below the tolerance here."""
        if self.lowest is None or self.is_cleared:
            return False
        t = samples.ts[-1]
        size = max(abs(c) * log(t) ** k for k, c in self.first) / t**self.lowest
        return size < SHARPNESS_BESIDE * abs(float(samples.subject[-1]))

    def leading_term(self, samples: Samples) -> tuple[int, float]:
        """Return (n, c) such that the subject is roughly c over the n-th power of the shortest separation."""
        sizes = [(abs(float(value)), t) for value, t in zip(samples.subject, samples.ts, strict=True)]
        # The largest of several values, as a logarithm may take the subject through zero.
        (first, near), (last, far) = max(sizes[:3]), max(sizes[-3:])
        if not (first and last and isfinite(first + last)):
            return 0, 0.0
        power = max(floor(log(first / last) / log(far / near) + 0.5), 0)
        # A short ladder shows the power roughly. A formula that accounts for the values shows it exactly.
        if self.lowest is not None and abs(float(samples.subject[-1] - samples.residual[-1])) > last / 10:
            power = min(power, max(self.lowest, 0))
        return power, last * (far * self.direction.shortest) ** power


def along(
    claim: Claim, order: int, direction: Direction, alone: bool, goal: float, enough: float = SHARPNESS
) -> Finding | float:
    """Return the refutation, or the relative tolerance within which the claim holds.

    The ladder is climbed until the tolerance is below the `goal`. If it ends first, `enough` will do.
    """
    ray, reached = Ray.of(claim, order, direction, alone), None
    degrees = degrees_through(order, claim)
    doubt = "the separations are too unequal for exact values to reach the asymptotic regime"
    for samples in ray.windows():
        with ray.precision():
            power, size = ray.leading_term(samples)
            scale = size / direction.shortest**order
            reached = None
            # Many series have only every other degree, and converge much faster when that is used.
            for stride in (2, 1):
                fit = leading_coefficients(samples.ts, samples.residual, order, ray.logs, stride)
                tolerance = AGREES_WITHIN * max(estimate.error for estimate in fit)
                if all(abs(e.value) <= tolerance <= enough * scale for e in fit):
                    if alone and power > order and claim.formula != 0:
                        raise UndecidedError("both sides vanish through this order: raise it")
                    if ray.hides_first_term(samples):
                        raise UndecidedError("the formula's first term is too small to show in the values")
                    reached = min(tolerance / scale if scale else 0.0, reached or enough)
                    if reached <= goal:
                        return reached
            for stride, n in product((1, 2) if is_bounded(claim) else (1,), degrees):
                if refutation := _refutation(samples, n, ray.logs, stride, direction):
                    detail = "with the denominators cleared, " * ray.is_cleared + refutation.detail
                    return replace(refutation, detail=detail)
        doubt = f"the extrapolation is not sharp enough (its error is {tolerance / (scale or 1):.0e})"
    if reached is None:
        raise UndecidedError(doubt)
    return reached


def degrees_through(order: int, claim: Claim) -> range:
    """Return the n for which either side may have a term of degree -n."""
    highest = max(degree(side, claim.symbols) for side in (claim.subject, claim.formula))
    return range(-max(ceil(highest), 0), order + 1)


def agreement(directions: Sequence[Direction], order: int, tolerance: float) -> str:
    return (
        f"exact values along {' and '.join(map(str, directions))} extrapolate to the formula through "
        f"degree {-order}, within {tolerance:.0e} of the leading coefficient"
    )


def _refutation(samples: Samples, n: int, logs: int, stride: int, direction: Direction) -> Finding | None:
    fit = leading_coefficients(samples.ts, samples.residual, n, logs, stride)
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
