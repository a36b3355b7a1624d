"""A cumulant from the sampled means of all subsets of its factors."""

from collections.abc import Iterator
from itertools import combinations, permutations
from math import factorial, prod

import numpy as np

from lattice.sampling.scores import subsets

Places = tuple[int, ...]


def cumulant_of(means: np.ndarray) -> tuple[float, np.ndarray, np.ndarray]:
    """Return the cumulant, with its first and second derivatives by the means, listed as ``subsets`` does.

    It is the sum over the partitions into b blocks of (−1)^(b − 1) (b − 1)! times the blocks' means. With one
    mean it is that mean.

    >>> value, slopes, _ = cumulant_of(np.array([0.5, 0.25, 1.0]))
    >>> value, slopes.tolist()
    (0.25, [1.0, -1.0, -0.25])
    """
    index = {subset: k for k, subset in enumerate(subsets(len(means).bit_length()))}
    value, slopes, curvature = 0.0, np.zeros(len(means)), np.zeros((len(means), len(means)))
    for partition in _partitions(next(iter(index))):
        blocks = [index[block] for block in partition]
        weight = (-1) ** (len(blocks) - 1) * factorial(len(blocks) - 1)
        value += weight * prod(means[blocks].tolist())
        for derivative in (slopes, curvature):
            for chosen in permutations(blocks, derivative.ndim):
                derivative[chosen] += weight * prod(means[k] for k in blocks if k not in chosen)
    return value, slopes, curvature


def estimated_cumulant(means: np.ndarray, covariance: np.ndarray) -> tuple[float, float]:
    """Return the cumulant and its variance, given the means' covariance, to second order in their noise.

    The second order takes out the shift of order 1/samples, and is all the noise where the slopes vanish.
    """
    value, slopes, curvature = cumulant_of(means)
    bent = np.einsum("ij,jk->ik", curvature, covariance)
    variance = np.einsum("i,ij,j", slopes, covariance, slopes) + np.einsum("ij,ji", bent, bent) / 2
    return value - float(np.trace(bent)) / 2, max(float(variance), 0.0)


def _partitions(places: Places) -> Iterator[list[Places]]:
    if not places:
        yield []
    for size in range(len(places)):
        for others in combinations(places[1:], size):
            for rest in _partitions(tuple(k for k in places[1:] if k not in others)):
                yield [(places[0], *others), *rest]
