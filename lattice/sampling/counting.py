"""Counting one request over all its placements in each sample."""

from dataclasses import dataclass
from math import prod, sqrt
from typing import Any

import numpy as np

from lattice.sampling.box import Box
from lattice.sampling.cumulants import cumulant_of, estimated_cumulant
from lattice.sampling.moments import Moments
from lattice.sampling.scores import Scoring
from lattice.sampling.tally import MAGNITUDE, OCCURRED, tally
from lattice.sampling.wilson import Pile
from lattice.sampling.windows import RIM, WINDOW, Layout

#: The shifts of the single means drop out of a connected part. About so much is left in small boxes.
_CONNECTED_SHARE = 1 / 8
_ROUNDING = 1e-13


@dataclass(frozen=True)
class EventCount:
    """A sample's row has each score's average over the window, and beside it the rim's less that.

    After the first pair stand whether the event occurred and, unless the score is one reading, its size.
    """

    box: Box
    layout: Layout
    scoring: Scoring

    @property
    def averages(self) -> np.ndarray:
        """The columns of the averages over the window."""
        return np.array([0, *range(4, 2 * len(self.scoring.scores) + 2, 2)])

    @property
    def size(self) -> int:
        return max(2 * len(self.scoring.results()), OCCURRED + 1)

    @property
    def identity(self) -> dict[str, Any]:
        return {"measurement": self.scoring.moment.value, "sites": self.scoring.name}

    def estimate(self, moments: Moments) -> tuple[float, float]:
        """Return the value in the box, and its standard error."""
        columns = self.averages
        value, variance = estimated_cumulant(
            moments.mean[columns], moments.covariance[np.ix_(columns, columns)]
        )
        # Where mirror images cancel each other, only rounding is left, and that is no measure of an error.
        return value, sqrt(variance) if variance > (_ROUNDING * self._magnitude(moments)) ** 2 else 0.0

    def bias(self, moments: Moments) -> float:
        """Return the estimated size of the walls' effect on the value."""
        window, excesses = moments.mean[self.averages], self.averages + 1
        value, slopes, _ = cumulant_of(window)
        variance = np.einsum("i,ij,j", slopes, moments.covariance[np.ix_(excesses, excesses)], slopes)
        excess = abs(np.einsum("i,i", slopes, moments.mean[excesses])) + sqrt(max(variance, 0))
        return float(
            max(self.layout.leverage * excess, self.layout.least_shift * self._scale(value, moments))
        )

    def _magnitude(self, moments: Moments) -> float:
        return float(moments.mean[MAGNITUDE]) if self.size > MAGNITUDE else 0.0

    def _scale(self, value: float, moments: Moments) -> float:
        """Return what the walls shift by a fraction. A mean of 0 is shifted too, if it has both signs."""
        means, geometry = self.scoring.means, self.box.geometry
        magnitude = self._magnitude(moments)
        is_connected = len(self.scoring.scores) > 1 or (len(means) > 1 and geometry == geometry.plane)
        if is_connected and (self.scoring.is_of_tree or geometry.naming.names):
            return abs(value) + _CONNECTED_SHARE * (magnitude if self.size > MAGNITUDE else prod(means))
        return max(abs(value) + (abs(prod(means)) if means else 0), magnitude)

    def measure(self, pile: Pile, generator: np.random.Generator, samples: int) -> np.ndarray:
        rows, averages = np.zeros((samples, self.size)), self.averages
        tally(pile, generator, self.scoring, self.layout.patches, averages, rows)
        rows[:, averages] /= self.layout.placements(WINDOW)
        if rim := self.layout.placements(RIM):
            rows[:, averages + 1] = rows[:, averages + 1] / rim - rows[:, averages]
        if self.size > MAGNITUDE:
            rows[:, OCCURRED] = rows[:, MAGNITUDE] > 0
            rows[:, MAGNITUDE] /= self.layout.placements(WINDOW)
        return rows
