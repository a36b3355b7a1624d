"""The sampler in corners and strips, on the other lattices, and with omega."""

from itertools import product
from math import prod

import numpy as np
import pytest

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment, read_request
from lattice.sampling.experiment import batch_size, first_configuration, measure_batch
from lattice.sampling.moments import Moments
from lattice.sampling.request import event_count
from lattice.sampling.windows import WINDOW


def exact(sites, geometry, correlator=False):
    return float((lattice.correlator if correlator else lattice.probability)(sites, geometry))


def counted(sites, geometry, side, correlator=False):
    return event_count(
        read_request(sites, parse_geometry(geometry), Moment.chosen(correlator=correlator)), side
    )


@pytest.mark.parametrize(
    ("sites", "geometry", "correlator", "box", "samples"),
    [
        ("1@1,1 2@2,2", "quadrant-open", False, 24, 20_000),
        ("2@1,1 1@2,2", "quadrant-closed", False, 24, 20_000),
        ("3@1,2", "quadrant-mixed", False, 24, 20_000),
        ("3@2,1", "quadrant-mixed", False, 24, 20_000),
        ("3@5,1 1@5,2", "strip-3", True, None, 5000),
        ("2@0,1", "strip-1", False, None, 500),
        ("6@0,0 1@1,1", "triangular", True, 96, 400),
        ("2@0,0 1@0,1", "honeycomb", False, 96, 400),
        ("2@1,0 1@1,1", "honeycomb", False, 97, 400),
        ("2@1,0 omega@0,0", "plane", True, 33, 20_000),
        ("3@8,1 omega@9,1", "uhp-closed", False, 33, 20_000),
        ("2@-5,-3 omega@-5,-4", "duhp-closed", False, 33, 20_000),
        ("1@1,1 omega@0,1 omega@2,1", "uhp-open", True, 33, 20_000),
        ("1@1,2 omega@0,2 omega@2,2", "strip-3", False, None, 20_000),
        ("2@1,1 3@2,2 omega@2,1", "grid-3x3", False, None, 20_000),
        ("5@1,1 omega@0,0", "triangular", False, 33, 10_000),
        ("1@1,0 omega@1,-1 omega@2,0", "honeycomb", False, 33, 10_000),
    ],
)
def test_an_estimate_agrees_with_the_exact_value(sites, geometry, correlator, box, samples):
    found = lattice.sample(sites, geometry, correlator=correlator, box=box, samples=samples, seed=1)
    truth = exact(sites, geometry, correlator)
    assert found.reliable
    assert abs(found.value - truth) < 3.5 * found.error + found.bias < 0.6 * abs(truth)


@pytest.mark.parametrize(
    ("sites", "geometry", "box", "samples"),
    [(f"{height}@0,0", "triangular", 24, 10_000) for height in range(1, 7)]
    + [(f"{height}@0,0", "honeycomb", 24, 4000) for height in range(1, 4)]
    + [("4@0,20", "strip-40", 17, 20_000), ("4@3,0 omega@0,0", "plane", 23, 200_000)],
)
def test_the_stated_bias_has_the_size_of_the_true_one_in_a_small_box(sites, geometry, box, samples):
    found = lattice.sample(sites, geometry, box=box, samples=samples)
    deviation = abs(found.value - exact(sites, geometry))
    assert deviation > 3.5 * found.error
    assert 0.7 < found.bias / deviation < 8


def height_one_in(box):
    """In the box itself, by the matrix-tree theorem: the trees that leave the watched site one edge."""
    geometry, (leaf,) = box.geometry, box.watched
    square = set(product(range(1, box.width + 1), range(1, box.height + 1)))
    number = {site: k for k, site in enumerate(filter(geometry.contains, square))}
    is_sealed = box.sinks and not geometry.is_open

    def edges(site):
        return [end for end in geometry.neighbours(site) if end in square or not is_sealed]

    def log_trees(cut):
        laplacian = np.zeros((len(number) + 1,) * 2)
        for site, k in number.items():
            for end in edges(site):
                if (site, end) not in cut and (end, site) not in cut:
                    laplacian[k, [k, number.get(end, -1)]] += 1, -1
        return np.linalg.slogdet(laplacian[:-1, :-1])[1]

    return np.exp(log_trees({(leaf, end) for end in edges(leaf)[1:]}) - log_trees(()))


@pytest.mark.parametrize(
    ("sites", "geometry", "side"),
    [
        ("1@6,7", "quadrant-open", 23),
        ("1@5,3", "quadrant-closed", 21),
        ("1@2,7", "quadrant-mixed", 23),
        ("1@1,5 omega@1,3", "quadrant-mixed", 21),
        ("1@2,1 omega@0,0", "plane", 21),
        ("1@-3,4 omega@0,4 omega@-2,4", "duhp-open", 25),
        ("1@-2,2 omega@-1,2 omega@3,-3", "honeycomb", 23),
    ],
)
def test_the_bias_of_sites_that_cannot_be_moved_covers_the_exact_shift(sites, geometry, side):
    count = counted(sites, geometry, side)
    here, nearer = height_one_in(count.box), height_one_in(count.smaller.box)
    bias = count.bias(Moments(2, np.array([here, nearer - here, 1]), np.zeros((3, 3))))
    assert 0 < abs(here - exact(sites, geometry)) < 1.25 * bias < 0.05 * here


def test_the_rim_of_sites_that_cannot_be_moved_is_the_smaller_box():
    count = counted("1@3,0 omega@0,0", "plane", 23)
    rows = measure_batch(count, 0, 0, 100_000, 1)
    truth = height_one_in(count.smaller.box) - height_one_in(count.box)
    assert abs(rows[:, 1].mean() - truth) < 3.5 * rows[:, 1].std() / len(rows) ** 0.5 < 0.6 * abs(truth)


@pytest.mark.parametrize("side", [30, 31, 170])
def test_every_placement_on_the_honeycomb_keeps_an_edge_an_edge(side):
    count = counted("2@0,0 3@0,1", "honeycomb", side, correlator=True)
    box, scores = count.box, []
    heights = first_configuration(box, 5)[0].ravel()
    for patch in (patch for patch in count.layout.patches if patch.zone == WINDOW):
        for row, column in product(range(patch.rows), range(patch.columns)):
            cells = np.array(patch.cells) + row * patch.step + 2 * column
            (y, x), (v, u) = (divmod(cell, box.row) for cell in cells)
            assert (u, v) == (x, y + (-1) ** (x + y))
            scores.append(prod(np.equal(heights[cells], (2, 3)) - np.array([7 / 24, 5 / 8])))
    assert measure_batch(count, 5, 0, 1, 1)[0, 0] == pytest.approx(np.mean(scores), abs=1e-15)


def test_a_translation_or_another_order_of_sites_and_sinks_changes_nothing():
    first, second = (
        lattice.sample(sites, "honeycomb", box=24, samples=200)
        for sites in (
            "2@0,0 omega@1,1 omega@3,0",
            f"omega@{10**15 + 4},7 2@{10**15 + 1},7 omega@{10**15 + 2},8",
        )
    )
    assert first == second


def test_a_run_with_omega_resumes_on_other_workers_and_refuses_another_omega(tmp_path):
    sites, batch = "2@1,0 omega@0,0", batch_size(counted("2@1,0 omega@0,0", "plane", 40).box)
    lattice.sample(sites, box=40, samples=batch + 9, run=tmp_path)
    resumed = lattice.sample(sites, box=40, samples=3 * batch, run=tmp_path, workers=2)
    assert resumed == lattice.sample(sites, box=40, samples=3 * batch)
    for other in ("2@1,0", "2@1,0 omega@0,1"):
        with pytest.raises(lattice.InputError, match="another run"):
            lattice.sample(other, box=40, samples=4 * batch, run=tmp_path)
