"""The mean and covariance of independent samples, gathered batch by batch."""

from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True, eq=False)
class Moments:
    """``scatter`` is the sum of the outer products of the deviations from ``mean``."""

    count: int
    mean: np.ndarray
    scatter: np.ndarray

    @classmethod
    def empty(cls, size: int) -> "Moments":
        return cls(0, np.zeros(size), np.zeros((size, size)))

    def including(self, rows: np.ndarray) -> "Moments":
        """Return the moments with one more sample for each row, by the update of Chan, Golub and LeVeque.

        No product goes through BLAS, whose rounding depends on the number of threads.
        """
        count, mean = self.count + len(rows), rows.mean(axis=0)
        shift, deviations = mean - self.mean, rows - mean
        scatter = self.scatter + np.einsum("ki,kj->ij", deviations, deviations)
        scatter += np.outer(shift, shift) * (self.count * len(rows) / count)
        return Moments(count, self.mean + shift * (len(rows) / count), scatter)

    @property
    def covariance(self) -> np.ndarray:
        """The covariance of the mean."""
        return self.scatter / (self.count * (self.count - 1))
