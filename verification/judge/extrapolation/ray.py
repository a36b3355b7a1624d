"""A claim along one direction: the coefficients of its residual, which is the subject less the formula.

The fit starts at the degree that is judged. A residual with any higher term makes it large and unsteady.
"""

from collections.abc import Sequence
from dataclasses import replace
from math import ceil, floor, inf, isfinite, log

import sympy
from flint import arb

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.limits import MAX_ORDER
from verification.claims.region.positions import Direction
from verification.formulas.richardson import Estimate
from verification.judge.extrapolation import ladder
from verification.judge.extrapolation.along import Along, Constants, Parts
from verification.judge.extrapolation.denominators import common_denominator, with_divisors
from verification.judge.finding import Witness
from verification.judge.sides import closed_forms
from verification.judge.tolerances import AGREES_WITHIN, LEAST_ERROR, REFUTED_BEYOND


class RefutedError(Exception):
    def __init__(self, detail: str, witness: Witness) -> None:
        super().__init__(detail)
        self.witness = witness


class Ray:
    """`advance` takes more values, and keeps the stretch of them whose fit is the sharpest."""

    def __init__(
        self, claim: Claim, order: int, direction: Direction, constants: Constants, pace: ladder.Pace
    ):
        self.order, self.direction, self._remainder = order, direction, claim.remainder
        #: The two sides as they were typed, for this direction's parity.
        self.sides = direction.parity.put_in(sympy.Tuple(claim.subject, claim.formula))
        #: The last n for which some of the terms of degree -n are judged.
        self.depth = order if claim.remainder is None else ceil(-claim.remainder.degree)
        self._forms = closed_forms(claim)
        quantities = {s: one for s, one in claim.quantities.items() if s not in self._forms}
        self.along = Along(with_divisors(replace(claim, quantities=quantities)), direction, pace)
        self._prepared: dict[sympy.Tuple, list[sympy.Expr]] = {}
        self._balance = sympy.S.One
        denominator = common_denominator(self.filled(self.sides), self.along.claim)
        self.is_cleared = denominator != 1
        if self.is_cleared:
            if claim.remainder is not None:
                raise UndecidedError(f"O(...) is not judged over a logarithm: give --order {order} instead")
            if (power := self.along.leading_power(denominator, constants, MAX_ORDER // 2)) is None:
                raise UndecidedError("the size of a denominator with logarithms is not known")
            self._balance = claim.symbols[0] ** power
        self._logs = max(map(self.along.logarithms, self._parts(self.sides, constants)))
        self._stretches = ladder.stretches(self.along.rungs(self._logs), self._logs, pace)
        self._latest: list[int] = []
        self._best: tuple[list[int], int] = ([], 1)
        #: The n of the first degree -n that is fitted.
        self.start = order
        self.estimates: list[Estimate] = []
        #: What the coefficients at the order would be, if they were as large as the leading one.
        self.scale = 0.0
        #: A tolerance below which the errors of measured constants leave nothing to gain.
        self.sharpest = 0.0

    def filled(self, sides: sympy.Tuple) -> sympy.Tuple:
        return self.direction.parity.put_in(sides.xreplace(self._forms))

    def cleared(self, sides: sympy.Tuple) -> list[sympy.Expr]:
        """Return the sides with their closed forms put in, and no logarithm in a denominator."""
        if sides not in self._prepared:
            filled = self.filled(sides)
            factor = common_denominator(filled, self.along.claim) * self._balance
            self._prepared[sides] = [side * factor for side in filled]
        return self._prepared[sides]

    @property
    def tolerance(self) -> float:
        """The largest coefficient that would agree with zero, as a fraction of the leading one."""
        errors = [AGREES_WITHIN * one.error for one in self.estimates]
        return max(errors) / self.scale if errors and self.scale else inf

    @property
    def agrees(self) -> bool:
        return all(one.errors_from_zero <= AGREES_WITHIN for one in self.estimates)

    @property
    def is_dear(self) -> bool:
        """Whether the values have come a tenth of the way to where they end, and so take long."""
        last = ladder.last_rung(self.along.claim.quantities.values(), self.direction)
        return bool(self._latest) and self._latest[-1] > last / 10

    def advance(self, constants: Constants) -> bool:
        """Return False if the values have ended."""
        if (ts := next(self._stretches, None)) is None:
            return False
        self._latest = ts
        rows = self._rows(self.sides, constants, ts)
        scale = self._scale(rows, ts)
        # Many series have only every other degree, and converge much faster when that is used.
        for stride in (2, 1) if self.start == self._last_power else (1,):
            found = self._fit(rows, ts, self.start, stride, scale)
            if not self.estimates or _error(found) < _error(self.estimates):
                self._best, self.estimates, self.scale = (ts, stride), found, scale
        return True

    def read(self, sides: sympy.Tuple, constants: Constants) -> list[Estimate]:
        """Fit other sides, or other constants, on the sharpest stretch."""
        ts, stride = self._best
        return self._fit(self._rows(sides, constants, ts), ts, self.start, stride, self.scale)

    def settle(self, constants: Constants) -> None:
        self.scale = self._scale(self._rows(self.sides, constants, self._best[0]), self._best[0])
        self.estimates = self.read(self.sides, constants)

    def refutation(self, constants: Constants, before: int) -> tuple[str, Witness] | None:
        """Look for a term of the residual of a degree above -`before`, the highest first."""
        ts, both = self._latest, self._parts(self.sides, constants)
        rows = self._rows(self.sides, constants, ts)
        for n in range(min(self.along.first_power(parts, constants) for parts in both), before):
            fits = (self._fit(rows, ts, n, 1, self.scale), self.estimates)
            for fit in ([one for one in fit if one.power == n] for fit in fits):
                if any(one.errors_from_zero > REFUTED_BEYOND for one in fit):
                    return self._refuted(fit, rows[-1], ts[-1])
        return None

    def _refuted(self, fit: list[Estimate], row: tuple[list[arb], list[arb]], t: int) -> tuple[str, Witness]:
        logs = {0: "", 1: " log(t)"}
        terms = " ".join(
            f"{float(one.value):+.4g}{' i' if one.is_imaginary else ''}"
            f"{logs.get(one.logarithm, f' log(t)^{one.logarithm}')}"
            for one in fit
            if one.errors_from_zero > AGREES_WITHIN
        )
        term = f"({terms}) t^{-fit[0].power}"
        derived, claimed = (sum(side, arb(0)).str(15, radius=False) for side in row)
        position = {symbol.name: str(value) for symbol, value in self.direction.times(t).items()}
        witness = Witness(claimed, derived, f"{term} + ..., here at t = {t}", -fit[0].power, position)
        detail = f"along {self.direction}, {self.along.source} leave the term {term}"
        return f"with the denominators cleared, {detail}" if self.is_cleared else detail, witness

    def _parts(self, sides: sympy.Tuple, constants: Constants) -> list[Parts]:
        return [self.along.parts(side, constants, self.depth) for side in self.cleared(sides)]

    def _rows(
        self, sides: sympy.Tuple, constants: Constants, ts: Sequence[int]
    ) -> list[tuple[list[arb], list[arb]]]:
        """Return, for each t, the values of the parts of the subject and of the formula."""
        subject, formula = (self.along.values(one, constants, ts) for one in self._parts(sides, constants))
        return list(zip(subject, formula, strict=True))

    def _is_judged(self, power: int, logarithm: int) -> bool:
        bound = self._remainder
        return (
            power <= self.order if bound is None else (-power, logarithm) > (bound.degree, bound.logarithms)
        )

    @property
    def _last_power(self) -> int:
        return self.depth if self._is_judged(self.depth, self._logs) else self.order

    def _fit(
        self,
        rows: list[tuple[list[arb], list[arb]]],
        ts: Sequence[int],
        start: int,
        stride: int,
        scale: float,
    ) -> list[Estimate]:
        count = max(self._last_power + 1 - start, 1) if start >= self.start else 1
        with self.along.precision():
            residual = [sum(subject, arb(0)) - sum(formula, arb(0)) for subject, formula in rows]
            # The error of a measured constant is no noise, which a fit would magnify: it shifts the terms.
            shift = 0.0
            if self.along.is_measured:
                shift = max(float(one.rad() * arb(t) ** start) for one, t in zip(residual, ts, strict=True))
                residual = [one.mid() for one in residual]
            found = self.along.coefficients(ts, residual, start, self._logs, stride, count)
        found = [replace(one, error=one.error + shift * ts[-1] ** (one.power - start)) for one in found]
        if shift and start == self.start and scale:
            self.sharpest = 2 * AGREES_WITHIN * shift / scale
        least = max(LEAST_ERROR * scale, 1e-300)
        return [
            replace(one, error=max(one.error, least * self.direction.shortest ** (self.order - one.power)))
            for one in found
            if self._is_judged(one.power, one.logarithm)
        ]

    def _scale(self, rows: list[tuple[list[arb], list[arb]]], ts: Sequence[int]) -> float:
        """The largest part is about c over a power of the shortest separation: take c over the order's."""
        largest = (max((float(abs(value)) for side in row for value in side), default=0) for row in rows)
        sizes = list(zip(largest, ts, strict=True))
        # The largest of several values, as a logarithm may take a side through zero.
        (first, near), (last, far) = max(sizes[:3]), max(sizes[-3:])
        if not (first and last and isfinite(first + last)):
            return 0.0
        power, unit = floor(log(first / last) / log(far / near) + 0.5), self.direction.shortest
        return last * (far * unit) ** min(max(power, 0), MAX_ORDER) / unit**self.order


def _error(fit: list[Estimate]) -> float:
    return max(one.error for one in fit)
