"""Sampling on a user's periodic lattice, against the values of the Fourier integral."""

import numpy as np
import pytest

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import read_request
from lattice.sampling.experiment import first_network
from lattice.sampling.request import event_count
from lattice.sampling.supplied import walk_on
from sandpile_lcft.errors import InputError


def one_site(*steps, **more):
    edges = [["a", "a", *step] for step in steps]
    return {"periods": [[1, 0], [0, 1]], "sites": {"a": [0, 0]}, "edges": edges, **more}


SQUARE = one_site((1, 0), (0, 1))
KING = one_site((1, 0), (0, 1), (1, 1), (1, -1))
DOUBLED = one_site((1, 0), (1, 0), (0, 1))
LEAKY = one_site((1, 0), (0, 1), dissipation={"a": 2})
MASSIVE = one_site((1, 0), (0, 1), dissipation={"a": "3/2"})
#: A site that hangs on the next cell, so that a closed box has islands.
HANGING = SQUARE | {"sites": {"a": [0, 0], "b": ["-1/2", "1/3"]}}
HANGING["edges"] = [*SQUARE["edges"], ["a", "b", 1, 0]]


def assert_agrees(estimate, value):
    assert abs(estimate.value - float(value)) < 4 * estimate.error + estimate.bias
    assert estimate.error + estimate.bias < abs(float(value)) / 5


@pytest.mark.parametrize(
    ("sites", "geometry", "moment"),
    [
        ("1@0,0,a", "kagome", "probability"),
        ("3@0,0,a 1@0,0,b", "kagome", "probability"),
        ("5@-3,7,a", "dice", "probability"),
        ("2@0,0,a 1@0,0,b", "square-octagon", "correlator"),
        ("2@0,0,a edge@0,0,b:0,0,c", "square-octagon", "cumulant"),
        ("arrow@0,0,a:0,0,b degree2@0,0,c", "kagome", "probability"),
        ("1@0,0 degree@1,1", KING, "probability"),
        ("3@0,0", DOUBLED, "probability"),
        ("2@0,0 1@0,1", DOUBLED, "probability"),
        ("degree2@0,0 edge@0,0:1,0", DOUBLED, "probability"),
        ("1@0,0", LEAKY, "probability"),
        ("degree@0,0 arrow@1,0:0,0", LEAKY, "probability"),
        ("1@0,0 1@1,1", MASSIVE, "probability"),
        ("degree2@0,0", MASSIVE, "probability"),
    ],
)
def test_samples_agree_with_the_values(sites, geometry, moment):
    flags = {moment: True} if moment != "probability" else {}
    estimate = lattice.sample(sites, geometry, samples=300, box=64, **flags)
    assert_agrees(estimate, getattr(lattice, moment)(sites, geometry))


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [("2@0,0,b omega@0,0,a", "kagome"), ("2@0,0,a omega@1,0,a", HANGING), ("degree1@1,0 omega@0,0", LEAKY)],
)
def test_samples_with_omega_agree_with_the_values(sites, geometry):
    estimate = lattice.sample(sites, geometry, samples=10_000, box=25)
    assert_agrees(estimate, lattice.probability(sites, geometry))


def test_the_square_lattice_as_a_file_has_the_exact_pair_of_heights():
    estimate = lattice.sample("2@0,0 3@1,0", SQUARE, samples=300, box=64)
    assert_agrees(estimate, lattice.probability("2@0,0 3@1,0"))


def test_the_mean_height_where_edges_cross_follows_from_the_tree():
    """(2.9) and the burning map are two ways to a height, and `div + degree` is 2 in every tree."""
    burnt = lattice.sample("4@0,0", KING, samples=300, box=64)
    with_tree = [lattice.sample(f"4@0,0 {kind}@3,0", KING, samples=300, box=64) for kind in ("div", "degree")]
    assert_agrees(burnt, sum(one.value for one in with_tree) / 2)


@pytest.mark.parametrize("sites", ["2@0,0,a", "3@0,0,a 1@2,0,c"])
def test_the_bias_covers_the_shift_of_a_height_that_drifts(sites):
    estimate = lattice.sample(sites, "square-octagon", samples=4000, box=20)
    shift = abs(estimate.value - float(lattice.probability(sites, "square-octagon")))
    assert shift < estimate.bias + 2 * estimate.error


def test_distances_to_the_walls_are_those_of_the_isotropic_drawing():
    skewed = one_site((1, 0), (0, 1), (1, 1)) | {"periods": [[7, 0], [0, 1]]}
    assert walk_on(parse_geometry(skewed).name).spacings == pytest.approx([3**0.5 / 2] * 2)
    assert walk_on("kagome").spacings == pytest.approx([3**0.5] * 2)


def test_a_closed_box_leaves_out_the_sites_that_it_cuts_off():
    request = read_request("1@0,0,a omega@1,0,a", parse_geometry(HANGING))
    network = first_network(event_count(request, 21).box, 0)
    assert np.count_nonzero(network.heights) == 2 * 21**2 - 21 - 1


def test_what_has_no_meaning_or_no_mean_is_refused_with_advice():
    with pytest.raises(InputError, match=r"fractional dissipation.*whole number"):
        lattice.sample("2@0,0", MASSIVE)
    with pytest.raises(InputError, match=r"cross.*--cumulant"):
        lattice.sample("2@0,0 2@1,0", KING, correlator=True)


def test_a_run_is_resumed_on_workers_but_not_for_another_lattice_in_the_same_file(tmp_path):
    file, run = tmp_path / "mine.toml", tmp_path / "run"
    text = (
        'periods = [[1, 0], [0, 1]]\nsites = { a = [0, 0] }\nedges = [["a", "a", 1, 0], ["a", "a", 0, 1]%s]'
    )
    file.write_text(text % "")
    lattice.sample("2@0,0", file, samples=30, box=256, run=run)
    resumed = lattice.sample("2@0,0", file, samples=80, box=256, run=run, workers=2)
    assert resumed == lattice.sample("2@0,0", file, samples=80, box=256)
    file.write_text(text % ', ["a", "a", 1, 1]')
    with pytest.raises(InputError, match="holds another run"):
        lattice.sample("2@0,0", file, samples=80, box=256, run=run)
