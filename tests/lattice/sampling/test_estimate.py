import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import product
from math import prod
from operator import call

import numpy as np
import pytest

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment, Request, read_request
from lattice.sampling.experiment import first_configuration, measure_batch
from lattice.sampling.means import subtracted_mean
from lattice.sampling.moments import Moments
from lattice.sampling.request import event_count
from lattice.sampling.windows import WINDOW


def exact(sites, geometry, correlator=False):
    return float((lattice.correlator if correlator else lattice.probability)(sites, geometry))


@pytest.mark.parametrize(
    ("sites", "geometry", "correlator", "box"),
    [
        ("2@2,2 1@3,1", "grid-4x3", False, None),
        ("2@2,2 1@1,2 1@3,2", "grid-3x3", True, None),
        ("2@0,0 1@1,0", "plane", False, 128),
        ("3@0,0 1@1,0 1@0,-1", "plane", True, 128),
        ("4@7,1", "uhp-open", False, 48),
        ("2@-3,1 1@-2,2", "uhp-closed", False, 48),
        ("3@0,1", "duhp-open", False, 48),
        ("2@-9,-8", "duhp-closed", False, 48),
        ("1@0,2 1@0,1", "duhp-closed", True, 48),
    ],
)
def test_an_estimate_agrees_with_the_exact_value(sites, geometry, correlator, box):
    samples = 1000 if geometry == "plane" else 6000 if box else 200_000
    found = lattice.sample(sites, geometry, correlator=correlator, box=box, samples=samples, seed=1)
    truth = exact(sites, geometry, correlator)
    assert found.reliable
    assert abs(found.value - truth) < 3.5 * found.error + found.bias < 0.3 * abs(truth)


def test_two_heights_above_one_have_their_enumerated_probability():
    # Recurrent means that no set of sites has all its heights within its own degrees (2.3).
    ring = [(0, 1), (1, 2), (2, 3), (3, 0)]
    subsets = [[i for i in range(4) if mask >> i & 1] for mask in range(1, 16)]
    recurrent = [
        h
        for h in product(range(1, 5), repeat=4)
        if not any(all(h[i] <= sum(i in e and set(e) <= set(s) for e in ring) for i in s) for s in subsets)
    ]
    truth = sum(h[:2] == (2, 2) for h in recurrent) / len(recurrent)
    found = lattice.sample("2@1,1 2@2,1", "grid-2x2", samples=100_000)
    assert abs(found.value - truth) < 3 * found.error < 0.003


@pytest.mark.parametrize(
    ("sites", "geometry", "correlator", "box", "samples"),
    [
        ("2@1,2 1@3,3", "grid-3x3", False, None, 1000),
        ("2@0,0 1@2,1", "plane", True, 32, 60),
        ("2@0,1", "uhp-closed", False, 24, 60),
    ],
)
def test_error_bars_cover_the_exact_value_as_often_as_they_should(sites, geometry, correlator, box, samples):
    truth, runs = exact(sites, geometry, correlator), 300
    found = (
        lattice.sample(sites, geometry, correlator=correlator, box=box, samples=samples, seed=seed)
        for seed in range(runs)
    )
    pulls = np.array([abs(one.value - truth) / one.error for one in found])
    for width, chance in ((1, 0.6827), (2, 0.9545)):
        assert abs(np.mean(pulls < width) - chance) < 3.3 * (chance * (1 - chance) / runs) ** 0.5


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [
        ("2@0,0", "plane"),
        ("4@0,0 1@1,1", "plane"),
        ("4@0,6", "uhp-open"),
        ("2@0,4", "uhp-closed"),
        ("4@0,6", "duhp-open"),
        ("2@0,3", "duhp-closed"),
    ],
)
def test_the_stated_bias_has_the_size_of_the_true_one_in_a_small_box(sites, geometry):
    found = lattice.sample(sites, geometry, box=24, samples=60_000)
    deviation = abs(found.value - exact(sites, geometry))
    assert deviation > 4 * found.error
    assert 0.7 < found.bias / deviation < 4


def test_the_bias_falls_about_as_the_square_of_the_box():
    small, large = (lattice.sample("2@0,0", box=box, samples=10**7 // box**2).bias for box in (32, 128))
    assert 8 < small / large < 24


@pytest.mark.parametrize(
    ("geometry", "side"),
    [("plane", 96)]
    + [(name, 30) for name in ("plane", "uhp-open", "uhp-closed", "duhp-open", "duhp-closed")],
)
def test_the_count_is_that_of_a_plain_loop_over_placements_that_are_images_of_the_sites(geometry, side):
    count = event_count(read_request("4@0,3 3@1,5 4@2,3", parse_geometry(geometry), Moment.CORRELATOR), side)
    heights, scores = first_configuration(count.box, 5)[0].ravel(), []
    for patch in (patch for patch in count.layout.patches if patch.zone == WINDOW):
        for row, column in product(range(patch.rows), range(patch.columns)):
            cells = np.array(patch.cells) + row * patch.step + column
            first, second, third = (complex(*divmod(cell, count.box.row)) for cell in cells)
            assert [abs(first - second), abs(second - third), abs(first - third)] == pytest.approx(
                [5**0.5, 5**0.5, 2]
            )
            assert heights[cells].all()
            scores.append(prod((heights[cells] == (4, 3, 4)) - np.array(count.scoring.means)))
    assert measure_batch(count, 5, 0, 1, 1)[0, 0] == pytest.approx(np.mean(scores), abs=1e-15)


def test_a_translation_or_another_order_of_the_sites_changes_nothing():
    found = [
        lattice.sample(sites, box=32, samples=50) for sites in ("2@0,0 3@4,1", "3@-96,10001 2@-100,10000")
    ]
    assert found[0] == found[1]


def test_threads_get_the_serial_results():
    requests = [
        partial(lattice.sample, sites, geometry, correlator=True, box=box, samples=40, seed=seed)
        for seed in range(4)
        for sites, geometry, box in (
            (f"2@0,0 3@{seed + 1},1", "plane", 96),
            (f"2@0,1 4@{seed},3", "uhp-closed", 32),
            (" ".join(f"{2 + x % 3}@{x},1" for x in range(1, 7)), f"grid-{9 + seed}x7", None),
        )
    ]
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as threads:
            threaded = list(threads.map(call, requests))
    finally:
        sys.setswitchinterval(interval)
    assert threaded == list(map(call, requests))


def test_an_impossible_event_has_probability_zero_without_error():
    for sites, geometry in (("1@0,0 1@1,0", "plane"), ("4@0,1", "uhp-closed"), ("3@0,1", "duhp-closed")):
        found = lattice.sample(sites, geometry, box=20, samples=100)
        assert (found.value, found.error, found.bias, found.reliable) == (0, 0, 0, True)


def test_a_possible_event_that_was_never_seen_is_not_reported_as_certainly_absent():
    sites = {(x, y): 1 for x in range(1, 8, 2) for y in range(1, 8, 2)}
    found = lattice.sample(sites, "grid-7x7", samples=100)
    assert (found.value, found.error, found.reliable) == (0, 0.01, False)


@pytest.mark.parametrize("name", ["grid-1x1", "grid-1x4", "grid-5x3"])
def test_the_sine_series_gives_the_exact_probabilities_on_the_boundary_of_a_grid(name):
    grid = parse_geometry(name)
    for x, y, height in product(range(1, grid.width + 1), range(1, grid.height + 1), (1, 2, 3, 4)):
        truth = exact({(x, y): height}, name if grid.on_boundary((x, y)) else "plane")
        assert subtracted_mean((height, (x, y)), Request((), grid)) == pytest.approx(truth, abs=1e-13)


def test_the_middle_of_the_side_of_a_huge_grid_is_like_an_open_boundary():
    found = subtracted_mean((2, (4000, 1500)), Request((), parse_geometry("grid-4000x3000")))
    assert found == pytest.approx(exact("2@0,1", "uhp-open"), abs=0.2 / 1500**2)


def test_moments_gathered_in_batches_are_those_of_all_the_rows():
    rows = np.random.default_rng(0).normal(1e6, 1, (100, 3))
    moments = Moments.empty(3).including(rows[:1]).including(rows[1:40]).including(rows[40:])
    assert moments.mean == pytest.approx(rows.mean(axis=0), rel=1e-14)
    assert moments.covariance == pytest.approx(np.cov(rows.T) / 100, abs=1e-10)


def test_an_estimate_shows_two_digits_of_its_error_and_converts():
    estimate = lattice.Estimate(0.0123456, 0.000234, 0.0, 10, 0, None, True)
    assert (str(estimate), estimate._repr_latex_()) == ("0.01235 ± 0.00023", r"$0.01235 \pm 0.00023$")
    assert float(estimate) == float(estimate.to_sympy()) == estimate.to_mpmath() == 0.0123456


@pytest.mark.parametrize(
    ("sites", "options", "message"),
    [
        ("2@0,0", {"samples": 1}, "number of samples"),
        ("2@0,0", {"samples": 2.5}, "number of samples"),
        ("2@0,0", {"seed": -1}, "seed"),
        ("2@0,0", {"workers": 0}, "number of workers"),
        ("2@0,0", {"run": ""}, "directory"),
        ("2@0,0", {"scheduler": " "}, "address"),
        ("2@0,0 2@40,0", {"box": 50}, "from 57 to"),
        ("2@0,0", {"box": 10**6}, "to 16384"),
        ("2@0,0 2@3000,0", {}, "choose the box"),
        ("2@0,100000", {"geometry": "uhp-open"}, "past the limit"),
        ("2@1,1", {"geometry": "grid-20000x2"}, "past the limit"),
        ("2@1,1", {"geometry": "grid-3x3", "box": 30}, "infinite geometries"),
        ("2@4,1", {"geometry": "grid-3x3"}, "outside"),
        ("2@r,0", {}, "integer coordinates"),
        ({(x, 0): 4 for x in range(11)}, {"correlator": True}, "limit of 10"),
    ],
)
def test_a_bad_request_is_refused_with_its_cause(sites, options, message):
    with pytest.raises(lattice.InputError, match=message):
        lattice.sample(sites, **options)


def test_the_smallest_box_that_is_allowed_works_in_every_geometry():
    for geometry, side in (("plane", 19), ("uhp-closed", 21), ("duhp-open", 22)):
        found = lattice.sample("4@0,3 3@2,5", geometry, box=side, samples=500)
        assert 0 < found.bias < found.value / 4
        with pytest.raises(lattice.InputError):
            lattice.sample("4@0,3 3@2,5", geometry, box=side - 1)


def test_importing_the_package_loads_neither_numpy_nor_numba():
    script = "import sys, lattice; lattice.sample; sys.exit(bool({'numpy', 'numba'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
