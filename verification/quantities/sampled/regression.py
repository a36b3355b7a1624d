"""Generalised least squares for sample means whose covariance comes from the same samples.

That the covariance is estimated is allowed for exactly, for normal means, by Hotelling's T² and Rao's
covariance adjustment: χ² below is an F statistic times its degrees of freedom.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import mpmath
import numpy as np

from sandpile_lcft.errors import UndecidedError


@dataclass(frozen=True, eq=False)
class Observations:
    """Means less what a hypothesis fixes of them. The first so many are ``controls``, known to vanish.

    The controls' noise is correlated with that of the others, so they also sharpen a fit.
    """

    residuals: np.ndarray
    covariance: np.ndarray
    controls: int
    samples: int


@dataclass(frozen=True)
class Goodness:
    chi_square: float
    freedom: int
    #: The chance of a larger χ² if the hypothesis is true.
    p_value: float

    def __str__(self) -> str:
        return f"χ² = {self.chi_square:.1f} for {self.freedom} degrees of freedom (p = {self.p_value:.2g})"


@dataclass(frozen=True)
class Fit:
    values: tuple[float, ...]
    errors: tuple[float, ...]
    goodness: Goodness
    control: Goodness


def fit(observations: Observations, shapes: Sequence[np.ndarray]) -> Fit:
    """Fit a combination of the shapes, which are given on the observations after the controls."""
    n, controls, size = observations.samples, observations.controls, len(observations.residuals)
    freedom = size - controls - len(shapes)
    if n < 2 * size:
        raise UndecidedError(f"the covariance of {size} averages takes at least {2 * size} samples, not {n}")
    if freedom < 1 or not are_independent(shapes):
        raise UndecidedError("the distances sampled cannot tell the free terms apart")
    design: np.ndarray = np.zeros((size, len(shapes)))
    for column, shape in enumerate(shapes):
        design[controls:, column] = shape
    root = np.linalg.cholesky(observations.covariance)
    target, design = np.linalg.solve(root, observations.residuals), np.linalg.solve(root, design)
    scale = np.linalg.norm(design, axis=0)
    solver = np.linalg.pinv(design / scale) / scale[:, None]
    values = solver @ target
    misfit = (target - design @ values) ** 2
    of_controls, of_others = float(misfit[:controls].sum()), float(misfit[controls:].sum())
    spare = n - controls - freedom
    variances = (solver**2).sum(axis=1) * (n - 1 + of_controls + of_others) / (spare - 1)
    return Fit(
        tuple(values.tolist()),
        tuple(np.sqrt(variances).tolist()),
        _goodness(of_others / (n - 1 + of_controls), freedom, spare),
        _goodness(of_controls / (n - 1), controls, n - controls),
    )


def are_independent(shapes: Sequence[np.ndarray]) -> bool:
    if not all(shape.any() for shape in shapes):
        return False
    units = [shape / np.linalg.norm(shape) for shape in shapes]
    return not units or bool(np.linalg.matrix_rank(np.array(units), tol=1e-9) == len(units))


def _goodness(ratio: float, freedom: int, spare: int) -> Goodness:
    """The ratio is that of two independent χ² variables, with these degrees of freedom."""
    context = mpmath.mp.clone()  # mpmath's own precision is shared by all threads
    context.dps = 30
    tail = context.betainc(spare / 2, freedom / 2, 0, 1 / (1 + context.mpf(ratio)), regularized=True)
    return Goodness(ratio * spare, freedom, float(tail))
