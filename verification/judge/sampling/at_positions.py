"""Judging a value by sampling. Digits can be confirmed; an exact identity can only be refuted."""

import shlex
from dataclasses import dataclass
from itertools import islice
from math import hypot
from typing import Any

import sympy

import lattice
from lattice.sampling.estimate import RELIABLE_OCCURRENCES
from sandpile_lcft.errors import UndecidedError, deriving
from verification.claims.claim import Claim
from verification.claims.region.positions import describe, positions
from verification.judge.finding import Finding, Witness
from verification.judge.sampling.linear_claim import (
    BITS,
    CONFIDENCE,
    ROUTE,
    beyond_the_formula,
    critical_deviation,
    real_value,
    split_linear,
)
from verification.quantities.quantity import Point

MAX_POSITIONS = 4

#: The finite-size bias is only estimated, so twice that is allowed for.
BIAS_ALLOWANCE = 2


@dataclass(frozen=True)
class _Reading:
    """The subject less the formula at one position."""

    point: Point
    subject: float
    difference: float
    error: float
    bias: float
    #: How far the formula moves over all that its decimals allow.
    rounding: float
    command: str

    def margin(self, deviations: float) -> float:
        return deviations * self.error + BIAS_ALLOWANCE * self.bias


def compare_values(claim: Claim, samples: int, seed: int) -> Finding:
    if claim.unknowns:
        raise UndecidedError("sampling solves for no unknown in a value: estimate it with `sample`")
    points = list(islice(positions(claim), MAX_POSITIONS + 1))
    readings = [_read(claim, point, samples, seed) for point in points[:MAX_POSITIONS]]
    deviations = critical_deviation(len(readings))
    worst = max(readings, key=lambda one: abs(one.difference) - one.rounding - one.margin(deviations))
    margin = worst.margin(deviations)
    place = f" at {describe(worst.point)}" if worst.point else ""
    found = f"{samples} samples give {worst.subject:.6g}{place}, within {margin:.2g} at {CONFIDENCE}"
    if abs(worst.difference) > worst.rounding + margin:
        witness = Witness(
            claimed=f"{worst.subject - worst.difference:.6g}",
            derived=f"{worst.subject:.6g}",
            difference=f"{worst.difference:.3g} ± {worst.error:.2g}",
            position={str(symbol): str(value) for symbol, value in worst.point.items()},
            command=worst.command,
        )
        return Finding(ROUTE, "fail", "statistical", found, witness=witness)
    if claim.symbols and (not claim.ranges or len(points) > MAX_POSITIONS):
        raise UndecidedError(
            f"sampling refutes none of the first {len(readings)} positions, and tries no more"
        )
    if not all(reading.rounding for reading in readings):
        raise UndecidedError(
            f"{found}: this agrees, but sampling cannot show an exact identity; state the value in digits"
        )
    if any(abs(one.difference) + one.margin(deviations) > one.rounding for one in readings):
        raise UndecidedError(f"{found}: this agrees, but more samples are needed to confirm the last digit")
    return Finding(ROUTE, "pass", "statistical", f"{found}, which confirms the digits typed")


def _read(claim: Claim, point: Point, samples: int, seed: int) -> _Reading:
    sampled, difference = beyond_the_formula(claim), claim.subject - claim.formula
    values = {**point, **{d.symbol: (d.low + d.high) / 2 for d in claim.decimals}}
    values |= {s: q.digits(point, BITS)[0] for s, q in claim.quantities.items() if s not in sampled}
    errors, bias, commands = [], 0.0, []
    weights, _ = split_linear(difference, sampled)
    for offset, ((symbol, heights), weight) in enumerate(zip(sampled.items(), weights, strict=True)):
        sites, geometry = heights.sites_with(point), heights.geometry_with(point)
        moment: dict[str, Any] = {heights.moment.value: True} if heights.request.subtracted else {}
        with deriving():  # each quantity on a seed of its own, so that their errors are independent
            estimate = lattice.sample(sites, geometry, samples=samples, seed=seed + offset, **moment)
        if not estimate.reliable:
            raise UndecidedError(
                f"too few of {samples} samples hold {sites} for an error to be known: take more, so that "
                f"{RELIABLE_OCCURRENCES} do"
            )
        size = abs(real_value(weight, values))
        errors.append(size * estimate.error)
        bias += size * estimate.bias
        values[symbol] = sympy.Rational(estimate.value)
        words = ["sandpile-lcft", "sample", *str(sites).split(), *(f"--{name}" for name in moment)]
        options = ["--geometry", geometry, "--samples", str(samples), "--seed", str(seed + offset)]
        commands.append(shlex.join(words + options))
    rounding = sum(
        abs(real_value(difference.diff(d.symbol) * (d.high - d.low) / 2, values)) for d in claim.decimals
    )
    sides = real_value(claim.subject, values), real_value(difference, values)
    return _Reading(point, *sides, hypot(*errors), bias, rounding, commands[0])
