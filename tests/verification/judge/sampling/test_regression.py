import numpy as np
import pytest

from sandpile_lcft.errors import UndecidedError
from verification.quantities.sampled.regression import Observations, fit

CONTROLS, OTHERS, SAMPLES = 4, 6, 25
SHAPES = [np.ones(OTHERS), np.arange(OTHERS) * 1e-9]


def observed(generator, truth):
    """So few samples of correlated noise that an estimated covariance taken for the true one would show."""
    mixing = np.random.default_rng(0).normal(size=(CONTROLS + OTHERS,) * 2) + 3 * np.eye(CONTROLS + OTHERS)
    rows = generator.normal(size=(SAMPLES, CONTROLS + OTHERS)) @ mixing + truth
    return Observations(rows.mean(axis=0), np.cov(rows.T) / SAMPLES, CONTROLS, SAMPLES)


def test_under_a_true_hypothesis_p_values_are_uniform_and_errors_are_the_scatter():
    generator, truth = np.random.default_rng(1), np.r_[np.zeros(CONTROLS), 2 * SHAPES[0] + 3e9 * SHAPES[1]]
    fits = [fit(observed(generator, truth), SHAPES) for _ in range(1000)]
    for p_values in ([f.goodness.p_value for f in fits], [f.control.p_value for f in fits]):
        kolmogorov = np.abs(np.sort(p_values) - np.linspace(0, 1, len(fits))).max()
        assert kolmogorov < 1.95 / len(fits) ** 0.5
    scatter = ((np.array([f.values for f in fits]) - (2, 3e9)) ** 2).mean(axis=0)
    assert (np.array([f.errors for f in fits]) ** 2).mean(axis=0) == pytest.approx(scatter, rel=0.15)


def test_a_wrong_shape_spoils_the_fit_and_a_wrong_control_spoils_the_control():
    generator = np.random.default_rng(2)
    curved = fit(observed(generator, np.r_[np.zeros(CONTROLS), np.arange(OTHERS) ** 2]), SHAPES)
    assert curved.goodness.p_value < 1e-4 < curved.control.p_value
    assert fit(observed(generator, np.r_[5, np.zeros(9)]), SHAPES).control.p_value < 1e-4


@pytest.mark.parametrize("shapes", [[SHAPES[0], 2 * SHAPES[0]], [0 * SHAPES[0]], list(np.eye(OTHERS))])
def test_shapes_that_the_data_cannot_test_are_undecided(shapes):
    with pytest.raises(UndecidedError, match="cannot tell"):
        fit(observed(np.random.default_rng(3), 0), shapes)
