import numpy as np
import pytest

from verification.quantities.sampled.pair_fit import exact_constant, fit_pairs
from verification.quantities.sampled.pair_model import Model
from verification.quantities.sampled.pair_table import pair_weights, shortest_distance


def test_the_fit_recovers_a_planted_constant_despite_corrections(made_up_table):
    result = fit_pairs(made_up_table(1e-8))
    value, error = result.constant
    assert abs(value + 0.009) < 3 * error < 1e-4
    assert min(result.main[1].goodness.p_value, result.main[1].control.p_value) > 0.01
    assert result.fits[Model(3, 0)].goodness.p_value < 1e-10


def test_the_fit_measures_a_planted_error_in_the_square_of_the_logarithm(made_up_table):
    result = fit_pairs(made_up_table(1e-8, log_squared=0.8))
    assert result.main[1].goodness.p_value < 1e-10
    for ratio, error in (result.log_squared, result.log_squared_alone):
        assert abs(ratio - 0.8) < 3 * error < 0.2


def test_the_residual_shows_a_planted_next_term_in_its_own_pair(made_up_table):
    table = made_up_table(1e-9, constant=exact_constant(), in_33=lambda r: 0.02 * r ** (-46 / 9))
    without, found = fit_pairs(table).residuals[Model(3, 1, angular=True)]
    assert without.goodness.p_value < 1e-10 < 0.01 < found.goodness.p_value
    assert found.values[:3] == pytest.approx([0, 0, 0.02], abs=2e-4)


def test_height_four_is_minus_the_sum_of_the_others():
    assert pair_weights(3, 2).tolist() == [0, 0, 0, 0, 1, 0]
    assert pair_weights(4, 4).tolist() == [1, 2, 2, 1, 2, 1]
    assert not np.sum([pair_weights(2, b) for b in (1, 2, 3, 4)], axis=0).any()


@pytest.mark.parametrize(("sites", "start"), [(10**6, 3), (4 * 10**8, 3), (10**10, 5), (10**12, 8)])
def test_longer_runs_start_their_fit_farther_out(sites, start):
    assert shortest_distance(sites) == start
