import numpy as np
import pytest

import lattice
from lattice.sampling.averaged_pairs import AveragedPairCount
from lattice.sampling.box import Box
from lattice.sampling.experiment import first_configuration, measure_batch
from lattice.sampling.two_site import HEIGHT_PAIRS, PairCount


def test_there_is_one_displacement_of_each_class_within_the_reach():
    count = PairCount(Box("plane", 128, 128), 3, ())
    assert count.displacements == [(1, 0), (1, 1), (2, 0), (2, 1), (2, 2), (3, 0)]


@pytest.mark.parametrize(("side", "reach"), [(90, 5), (201, 9)])
def test_counting_by_bits_gives_the_plain_average_of_products(side, reach):
    means = (0.07, 0.17, 0.3)
    count = PairCount(Box("plane", side, side), reach, means)
    heights, window = first_configuration(count.box, 4)[0], np.array(count.window)

    def field(height, x, y):
        return (heights[np.ix_(window + y, window + x)] == height) - means[height - 1]

    expected = []
    for x, y in count.displacements:
        images = {(i * u, j * v) for u, v in ((x, y), (y, x)) for i in (1, -1) for j in (1, -1)}
        forward = [image for image in images if image > (0, 0)]
        expected += [
            np.mean([field(c, 0, 0) * field(d, *image) for image in forward for c, d in ((a, b), (b, a))])
            for a, b in HEIGHT_PAIRS
        ]
    assert measure_batch(count, 4, 0, 1, 1)[0] == pytest.approx(expected, abs=1e-14)


def test_averaging_the_heights_out_keeps_the_exact_values_and_cuts_the_variance():
    box, samples = Box("plane", 256, 256), 300
    means = tuple(float(lattice.probability({(0, 0): height})) for height in (1, 2, 3))
    averaged, counted = (
        measure_batch(kind(box, 4, means), 0, 0, samples, 1).reshape(samples, -1, len(HEIGHT_PAIRS))
        for kind in (AveragedPairCount, PairCount)
    )
    for index, site in enumerate([(1, 0), (1, 1), (2, 0), (2, 1)]):
        exact = [float(lattice.correlator({(0, 0): a, site: b})) for a, b in HEIGHT_PAIRS]
        errors = averaged[:, index].std(axis=0) / samples**0.5
        assert np.all(np.abs(averaged[:, index].mean(axis=0) - exact) < 4 * errors), site
    assert np.all((counted.var(axis=0) / averaged.var(axis=0))[4:].mean(axis=0) > 20)
