"""The sampler on arrows, edges and degrees of the spanning tree, and on cumulants."""

from itertools import product

import numpy as np
import pytest

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment, read_request
from lattice.sampling.experiment import batch_size
from lattice.sampling.moments import Moments
from lattice.sampling.request import event_count
from lattice.sampling.scores import subsets
from lattice.sampling.windows import RIM, WINDOW


def sampled(sites, geometry, moment="probability", **options):
    chosen = {} if moment == "probability" else {moment: True}
    return lattice.sample(sites, geometry, **chosen, **options)


@pytest.mark.parametrize(
    ("sites", "geometry", "moment", "box", "samples"),
    [
        ("arrow@0,0:1,0 arrow@2,1:2,2", "plane", "correlator", 64, 300),
        ("curl@0,0 arrow@2,0:2,1", "plane", "probability", 64, 300),
        ("1@1,1 2@2,1 degree1@1,2", "grid-3x2", "correlator", None, 200_000),
        ("4@0,0 degree1@1,1", "plane", "probability", 64, 100),
        ("degree@0,0 degree@1,0 div@1,1", "plane", "cumulant", 64, 1000),
        ("2@0,0 3@1,0", "plane", "cumulant", 64, 300),
        ("arrow@0,2:0,1", "uhp-open", "correlator", 48, 2000),
        ("edge@0,0:0,1 1@1,1", "uhp-open", "probability", 48, 1000),
        ("arrow@0,1:1,1 arrow@2,2:2,1", "uhp-closed", "cumulant", 48, 4000),
        ("2@0,1 degree3@1,3", "duhp-closed", "probability", 48, 1000),
        ("curl@1,1 arrow@3,1:3,2", "strip-3", "probability", None, 2000),
        ("arrow@2,1:1,1 arrow@1,2:1,1", "quadrant-mixed", "probability", 24, 10_000),
        ("arrow@2,0:1,0 omega@0,0", "plane", "correlator", 33, 5000),
        ("3@2,0 edge@0,0:1,0 omega@0,1", "plane", "probability", 33, 10_000),
        ("arrow@0,0:1,1 curl@0,0", "triangular", "cumulant", 48, 500),
        ("4@0,0 degree2@2,1", "triangular", "probability", 48, 300),
        ("arrow@1,0:1,-1 curl@1,-1", "honeycomb", "probability", 48, 1000),
        ("2@1,0 edge@2,0:2,1", "honeycomb", "probability", 48, 300),
    ],
)
def test_an_estimate_agrees_with_the_exact_value(sites, geometry, moment, box, samples):
    found = sampled(sites, geometry, moment, box=box, samples=samples, seed=1)
    truth = float(getattr(lattice, moment)(sites, geometry))
    assert found.reliable
    assert abs(found.value - truth) < 3.5 * found.error + found.bias < 0.6 * abs(truth)


def arrows_in(count):
    """Return the exact means of the products of arrows in each zone, as det[G(u, u') − G(v, u')]."""
    pile = count.box.pile()
    sites, stride = np.flatnonzero(pile.cells == 0), len(pile.edges)
    number = np.full(pile.cells.size, -1)
    number[sites] = range(len(sites))
    laplacian = np.zeros((len(sites) + 1,) * 2)
    for cell in sites:
        for end in cell + np.array(pile.edges[cell % stride]):
            if pile.depths[end] >= 0:  # not beyond a closed wall
                laplacian[number[cell], [number[cell], number[end]]] += 1, -1
    green = np.pad(np.linalg.inv(laplacian[:-1, :-1]), (0, 1))
    arrows = [[count.scoring.sites.index(site) for site in one.probes[0][1:3]] for one in count.scoring.event]
    parts = subsets(len(arrows))[: len(count.scoring.scores)]
    values = {WINDOW: [], RIM: []}
    for patch in count.layout.patches:
        for row, column in product(range(patch.rows), range(patch.columns)):
            u, v = number[np.array(patch.cells)[arrows] + row * patch.step + column * stride].T
            currents = green[np.ix_(u, u)] - green[np.ix_(v, u)]
            values[patch.zone].append([np.linalg.det(currents[np.ix_(part, part)]) for part in parts])
    return [np.mean(zone, axis=0) for zone in values.values() if zone]


@pytest.mark.parametrize(
    ("sites", "geometry", "side"),
    [
        ("arrow@0,0:1,0 arrow@6,0:5,0", "plane", 26),
        ("arrow@0,8:0,9", "uhp-closed", 25),
        ("arrow@0,8:0,7 arrow@1,8:1,7", "uhp-open", 25),
        ("arrow@2,6:2,7", "quadrant-mixed", 23),
        ("arrow@0,6:0,7", "duhp-open", 25),
        ("arrow@0,10:0,11 arrow@3,10:4,10", "strip-30", 21),
        ("arrow@6,6:7,6", "quadrant-closed", 23),
        ("arrow@4,0:3,0 arrow@4,1:3,1 omega@0,0", "plane", 25),
        ("arrow@0,6:0,5 omega@0,1", "uhp-closed", 23),
        ("arrow@0,0:1,1 arrow@4,4:3,3", "triangular", 24),
        ("arrow@3,0:2,0 omega@0,0", "honeycomb", 23),
    ],
)
def test_the_bias_covers_the_exact_drift_of_arrows_in_a_small_box(sites, geometry, side):
    for moment in [Moment.PROBABILITY, Moment.CUMULANT][: sites.count("arrow")]:
        count = event_count(read_request(sites, parse_geometry(geometry), moment), side)
        here, *rim = arrows_in(count)
        (nearer,) = rim or arrows_in(count.smaller)
        means = np.full(count.size, here[0])
        means[count.averages], means[count.averages + 1] = here, nearer - here
        exact = Moments(2, means, np.zeros((count.size, count.size)))
        shift = count.estimate(exact)[0] - float(getattr(lattice, moment.value)(sites, geometry))
        assert 0.7 < count.bias(exact) / abs(shift) < 30


@pytest.mark.parametrize(
    "sites",
    [
        "arrow@1,1:2,1 arrow@2,2:2,1",
        "degree@1,1 edge@1,1:2,1 arrow@2,2:2,1",
        "4@1,1 2@2,1 3@2,2",
        "edge@1,1:0,1 edge@1,1:0,1",
    ],
)
def test_the_cumulants_of_many_seeds_scatter_about_the_exact_one_as_their_errors_say(sites):
    found = [lattice.sample(sites, "grid-2x2", cumulant=True, samples=300, seed=seed) for seed in range(100)]
    values, errors = np.array([(one.value, one.error) for one in found]).T
    assert abs(values.mean() - float(lattice.cumulant(sites, "grid-2x2"))) < 3.5 * values.std() / 100**0.5
    assert values.std() == pytest.approx(np.mean(errors**2) ** 0.5, rel=0.2)


def test_a_covariance_from_three_samples_has_no_shift_of_order_one_over_their_number():
    twice = "degree@1,1 degree@1,1"
    values = [lattice.sample(twice, "grid-2x1", cumulant=True, samples=3, seed=k).value for k in range(300)]
    assert np.mean(values) == pytest.approx(float(lattice.cumulant(twice, "grid-2x1")), rel=0.15)


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [
        ("arrow@0,0:1,0 arrow@1,0:0,0", "plane"),
        ("edge@0,0:1,0 edge@1,0:1,1 edge@1,1:0,1 edge@0,1:0,0", "plane"),
        ("degree1@0,0 degree1@1,0 edge@0,0:1,0", "plane"),
        ("1@0,0 1@1,0 arrow@3,3:3,4", "plane"),
        ("1@0,0 arrow@1,0:0,0", "plane"),
        ("3@0,0 degree4@0,0", "plane"),
        ("2@0,0 arrow@1,0:0,0 arrow@0,1:1,1 arrow@1,1:1,0", "plane"),
        ("arrow@0,1:1,1 arrow@2,1:1,1 edge@1,1:1,0 degree2@1,1", "strip-1"),
    ],
)
def test_an_impossible_event_is_exactly_zero(sites, geometry):
    found = lattice.sample(sites, geometry, box=24, samples=50)
    assert (found.value, found.error, found.bias, found.reliable) == (0, 0, 0, True)


def test_a_mean_that_mirror_images_cancel_does_not_take_rounding_for_its_error():
    found = lattice.sample("2@0,0 curl@1,1", correlator=True, box=24, samples=100)
    assert (found.value, found.error) == (pytest.approx(0, abs=1e-15), 1 / 100)


def test_an_event_that_is_possible_but_never_seen_keeps_an_error():
    rare = " ".join(f"arrow@{x},1:{x + 1},1" for x in range(1, 9)) + " 2@9,1 degree4@4,2"
    found = lattice.sample(rare, "grid-9x3", samples=50)
    assert (found.value, found.error, found.reliable) == (0, 1 / 50, False)


@pytest.mark.parametrize(
    ("sites", "moment", "cause"),
    [
        ("2@0,0 3@5,0 edge@2,2:2,3", "probability", "2 heights above 1, and .2.9. joins"),
        ("2@0,0 1@1,0 3@5,0 edge@2,2:2,3", "correlator", "2 heights above 1, and .2.9. joins"),
        ("2@0,0 arrow@3,0", "probability", "complex number"),
        (" ".join(f"degree@{x},0" for x in range(7)), "cumulant", "for a sampled cumulant"),
    ],
)
def test_what_cannot_be_sampled_is_refused_with_its_cause(sites, moment, cause):
    with pytest.raises(lattice.InputError, match=cause):
        sampled(sites, "plane", moment)


def test_a_run_of_a_cumulant_resumes_on_other_workers_and_refuses_another_request(tmp_path):
    sites, options = "2@0,0 arrow@2,0:3,0", {"box": 64, "cumulant": True}
    batch = batch_size(event_count(read_request(sites, parse_geometry("plane"), Moment.CUMULANT), 64).box)
    lattice.sample(sites, samples=batch + 9, run=tmp_path, **options)
    resumed = lattice.sample("arrow@2,0:3,0 2@0,0", samples=2 * batch + 1, run=tmp_path, workers=2, **options)
    assert resumed == lattice.sample(sites, samples=2 * batch + 1, **options)
    for other, moment in ((sites, "correlator"), ("2@0,0 arrow@2,0:2,1", "cumulant")):
        with pytest.raises(lattice.InputError, match="another run"):
            sampled(other, "plane", moment, box=64, samples=4 * batch, run=tmp_path)
