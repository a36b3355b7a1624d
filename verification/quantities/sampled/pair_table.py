"""σ_{a,b} on the plane as sampled at every displacement, with the exact σ_{a,1} as a control."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import ceil

import numpy as np

import lattice
from lattice.geometry.graphs import Site
from lattice.sampling.averaged_pairs import AveragedPairCount
from lattice.sampling.box import MAX_SIDE, Box
from lattice.sampling.moments import Moments
from lattice.sampling.runs import Execution, run_experiment, whole_number
from lattice.sampling.store import stored_request
from lattice.sampling.two_site import HEIGHT_PAIRS, PairCount
from verification.quantities.sampled.regression import Observations

MIN_SIDE = 128
MIN_REACH, MAX_REACH = 8, 16
#: No fit starts nearer.
SHORTEST = 3

CONTROL_PAIRS, TALL_PAIRS = HEIGHT_PAIRS[:3], HEIGHT_PAIRS[3:]


@dataclass(frozen=True)
class PairTable:
    count: PairCount
    moments: Moments

    @classmethod
    def sampled(cls, side: int, reach: int, samples: int, seed: int, execution: Execution) -> "PairTable":
        """Take enough samples for the covariance of all the averages."""
        count = pair_count(side, reach, execution.directory)
        whole_number(samples, "the number of samples for so many averages", 2 * count.size, 10**15)
        return cls(count, run_experiment(count, samples, seed, execution))

    @property
    def values(self) -> np.ndarray:
        """By displacement and pair of heights."""
        return self.moments.mean.reshape(-1, len(HEIGHT_PAIRS))

    @property
    def errors(self) -> np.ndarray:
        return np.sqrt(self.moments.covariance.diagonal()).reshape(self.values.shape)

    def beyond(self, distance: float) -> list[Site]:
        return [(x, y) for x, y in self.count.displacements if x * x + y * y >= distance**2]

    def observations(
        self, displacements: Sequence[Site], weights: np.ndarray, known: np.ndarray
    ) -> Observations:
        """Observe each row of weights on the pairs of heights at each displacement, less ``known``."""
        index = [self.count.displacements.index(displacement) for displacement in displacements]
        chosen = np.eye(len(self.values))[index]
        controls = np.kron(chosen, np.eye(len(HEIGHT_PAIRS))[: len(CONTROL_PAIRS)])
        rows = np.vstack([controls, np.kron(chosen, weights)])
        exact = [exact_control(height, site) for site in displacements for _, height in CONTROL_PAIRS]
        residuals = rows @ self.moments.mean - np.concatenate([exact, known])
        covariance = rows @ self.moments.covariance @ rows.T
        return Observations(residuals, covariance, len(controls), self.moments.count)

    def relative_bias(self, distance: int) -> float:
        """Estimate the walls' effect, as a fraction of σ, by their exact effect on σ_{2,1} at this distance.

        It is taken at the edge of the window, and averaged over the window as the inverse square.
        """
        edge, window = self.count.window[0], np.array(self.count.window)
        ends = ((distance, edge), (-distance, edge), (0, edge + distance), (0, edge - distance))
        at_edge = [float(lattice.correlator({(0, edge): 2, end: 1}, "uhp-open")) for end in ends]
        shift = np.mean(at_edge) / exact_control(2, (distance, 0)) - 1
        return float(abs(shift) * 4 * np.mean((edge / window) ** 2))


def pair_count(side: int, reach: int, directory: str | os.PathLike[str] | None = None) -> PairCount:
    """Average the heights out, unless the directory holds a run that counted them."""
    side = whole_number(side, "the side of the box", MIN_SIDE, MAX_SIDE)
    reach = whole_number(reach, "the reach", MIN_REACH, MAX_REACH)
    stored = stored_request(directory) if directory else {}
    kind = PairCount if stored.get("measurement") == PairCount.measurement else AveragedPairCount
    return kind(Box("plane", side, side), reach, tuple(map(one_site, (1, 2, 3))))


def shortest_distance(sites_counted: int) -> int:
    """Return the distance from which a fit may start. More samples see more of the terms that it lacks.

    Those shift the r⁻⁴ term as r⁻², while its error grows at least as r² and falls as the root of the sample.
    From r = 3 the two are about equal at 5·10⁸ sites.
    """
    return max(SHORTEST, ceil(SHORTEST * (sites_counted / 5e8) ** (1 / 8)))


def pair_weights(a: int, b: int) -> np.ndarray:
    """Return σ_{a,b} as a combination of the pairs that are counted: δ₄ is 1 − δ₁ − δ₂ − δ₃."""
    fields = np.vstack([np.eye(3), -np.ones(3)])
    product = np.outer(fields[a - 1], fields[b - 1])
    return np.array([product[c - 1, d - 1] + product[d - 1, c - 1] * (c != d) for c, d in HEIGHT_PAIRS])


@cache
def one_site(height: int) -> float:
    return float(lattice.probability({(0, 0): height}))


@cache
def exact_control(height: int, displacement: Site) -> float:
    return float(lattice.correlator({(0, 0): height, displacement: 1}))
