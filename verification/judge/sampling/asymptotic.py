"""Judging the r⁻⁴ term of a two-site claim by sampling.

The claim is fitted with its unknowns and with free terms (1, cos 4φ)/r⁶. Then each *probe*, a way in which
its r⁻⁴ term could be wrong, is added in turn. A pass takes a good fit, and every probe both compatible with
zero and bounded: too few samples, or too many unknowns, leave the claim undecided.
"""

from dataclasses import dataclass
from functools import lru_cache
from math import ceil, hypot

import numpy as np
import sympy

from lattice.sampling.averaged_pairs import AveragedPairCount
from lattice.sampling.runs import Execution, run_experiment
from sandpile_lcft.errors import UndecidedError, deriving
from verification.claims.claim import Claim
from verification.judge.finding import Finding, Witness
from verification.judge.sampling.leading_term import DEGREE, LeadingTerm
from verification.judge.sampling.linear_claim import CONFIDENCE, ROUTE, SIGNIFICANCE, critical_deviation
from verification.quantities.sampled.pair_model import polar
from verification.quantities.sampled.pair_table import (
    MAX_REACH,
    SHORTEST,
    PairTable,
    pair_count,
    pair_weights,
    shortest_distance,
)
from verification.quantities.sampled.regression import Observations, are_independent, fit

BOX = 512

#: The largest error, as a fraction of the term, that a passing claim may leave open in each probe.
RESOLUTIONS = {"size": 0.25, "log r": 0.25, "log² r": 0.5, "cos 4φ": 0.5}

#: A displacement gives four averages, whose covariance takes at least two samples for each.
_SAMPLES_PER_DISPLACEMENT = 10
_TESTS = 1 + len(RESOLUTIONS)
_ASSUMPTION = "the terms beyond r⁻⁴ are taken to be close to (a + b cos 4φ)/r⁶ at the distances sampled"
_CAUTION = "any formula with nearly the same values at these distances would pass too"


@dataclass(frozen=True)
class _Probe:
    """What the samples add to the claimed term, as a fraction of the term."""

    name: str
    value: float
    error: float

    @property
    def excess(self) -> float:
        """How much of it is not noise."""
        return abs(self.value) - critical_deviation(_TESTS) * self.error

    @property
    def bound(self) -> float:
        """An upper limit of its size. The test is one-sided, and a pass needs all of them."""
        return abs(self.value) + critical_deviation(1, sides=1) * self.error


def compare_leading_term(claim: Claim, order: int, samples: int, seed: int) -> Finding:
    term = LeadingTerm.read(claim, order)
    start, reach = distances(samples)
    return weigh_leading_term(term, _table(reach, samples, seed), start)


def distances(samples: int) -> tuple[int, int]:
    """Return the shortest and the longest distance of the fit: no more than the samples can tell apart."""
    start = min(shortest_distance(samples * BOX**2 * AveragedPairCount.worth), MAX_REACH // 2)
    while True:
        reach = min(ceil(2.6 * start), MAX_REACH)
        fitted = sum(hypot(*site) >= start for site in pair_count(BOX, reach).displacements)
        if start == SHORTEST or samples >= _SAMPLES_PER_DISPLACEMENT * fitted:
            return start, reach
        start -= 1


def weigh_leading_term(term: LeadingTerm, table: PairTable, start: int) -> Finding:
    displacements, (claimed, *free), is_symmetric = term.tabulated(table.beyond(start))
    r, angle = polar(displacements)
    observations = table.observations(displacements, term.weights[None], claimed)
    shapes = [*free, r**-6]
    shapes += [shape for shape in [np.cos(4 * angle) / r**6] if are_independent([*shapes, shape])]
    found = fit(observations, shapes)
    if found.control.p_value < SIGNIFICANCE:
        raise UndecidedError(f"the control is off: σ_a,1 against exact values has {found.control}")
    size = _size(observations, claimed, r)
    probes = _probes(observations, shapes, size / r**4, np.log(r / start), np.cos(4 * angle))
    detail = (
        f"{table.moments.count} samples at {len(r)} displacements with {start} ≤ r ≤ {table.count.reach} "
        f"give {found.goodness}"
    )
    # What the free terms miss of the true corrections, up to 1/r² at the start, refutes nothing. They do not
    # shrink with a leading term that happens to be small.
    slack = max(1, _usual_size(term.weights, table, start) / abs(size)) / start**2
    for probe in probes:
        if probe.excess > slack:
            change = f"{probe.value:+.0%} ± {probe.error:.0%}"
            why = f"the r⁻⁴ term needs a change of {change} in its {probe.name}, at {CONFIDENCE}; {detail}"
            witness = Witness(str(term.claimed), "as sampled", f"{change} in its {probe.name}", -DEGREE)
            return Finding(ROUTE, "fail", "statistical", why, witness=witness, notes=(_ASSUMPTION,))
    misfit = found.goodness.p_value < SIGNIFICANCE / _TESTS or any(probe.excess > 0 for probe in probes)
    if doubt := term.unseen or _doubt(probes, misfit, is_symmetric):
        raise UndecidedError(f"{detail}, but {doubt}")

    measured = list(zip(term.free, found.values, found.errors, strict=False))
    bounds = ", ".join(f"{probe.bound:.0%} in {probe.name}" for probe in probes)
    detail += f"; at {CONFIDENCE} the r⁻⁴ term holds within {bounds}"
    detail += "".join(f"; {unknown} = {value:.4g} ± {error:.2g}" for unknown, value, error in measured)
    constants = {unknown: sympy.Float(value, 4) for unknown, value, _ in measured}
    return Finding(ROUTE, "pass", "statistical", detail, constants=constants, notes=(_ASSUMPTION, _CAUTION))


def _doubt(probes: list[_Probe], misfit: bool, is_symmetric: bool) -> str | None:
    if misfit:
        return "the formula does not fit, which the terms beyond r⁻⁴ may explain"
    if not is_symmetric:
        return "the formula lacks the symmetry of the lattice"
    if not any(probe.name == "log r" for probe in probes):
        return "with log r unknown these distances cannot tell one power of it from another"
    for probe in probes:
        if probe.bound > RESOLUTIONS[probe.name]:
            return (
                f"they leave {probe.bound:.0%} of the r⁻⁴ term open in its {probe.name}, and a pass allows "
                f"{RESOLUTIONS[probe.name]:.0%}: it takes more samples, more directions or fewer unknowns"
            )
    return None


def _size(observations: Observations, claimed: np.ndarray, r: np.ndarray) -> float:
    """Return r⁴ σ as sampled, averaged by its precision."""
    others = slice(observations.controls, None)
    precision = 1 / (observations.covariance.diagonal()[others] * r**8)
    return float(np.average((observations.residuals[others] + claimed) * r**4, weights=precision))


def _usual_size(weights: np.ndarray, table: PairTable, start: int) -> float:
    """Return |r⁴ σ₂₂| where the fit starts, times the largest weight.

    That of σ₃₃ counts twice: its corrections are by far the largest (docs/methods/sampling.md).
    """
    sigma = table.values[table.count.displacements.index((start, 0))] @ pair_weights(2, 2)
    return float(abs(sigma) * start**4 * np.abs(weights * (1 + pair_weights(3, 3))).max())


def _probes(
    observations: Observations,
    shapes: list[np.ndarray],
    unit: np.ndarray,
    logarithm: np.ndarray,
    harmonic: np.ndarray,
) -> list[_Probe]:
    """Fit each probe on which the claim says something."""
    factors = {"size": 1, "log r": logarithm, "log² r": logarithm**2, "cos 4φ": harmonic}
    if np.ptp(harmonic) < 1e-9:
        del factors["cos 4φ"]
    widened = {name: [*shapes, unit * factor] for name, factor in factors.items()}
    fits = {name: fit(observations, each) for name, each in widened.items() if are_independent(each)}
    return [_Probe(name, found.values[-1], found.errors[-1]) for name, found in fits.items()]


@lru_cache(maxsize=2)
def _table(reach: int, samples: int, seed: int) -> PairTable:
    count = pair_count(BOX, reach)
    with deriving():
        return PairTable(count, run_experiment(count, samples, seed, Execution()))
