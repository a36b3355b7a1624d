"""The one formula on pieces of the other lattices, against their recurrent configurations."""

import random
from dataclasses import replace

import pytest

from lattice import InputError
from lattice.domains.grid import Grid
from lattice.geometry.graphs import Geometry
from lattice.geometry.lattices import HONEYCOMB, TRIANGULAR
from lattice.green.zipper import DOWN, UP
from lattice.heights.one_height import joint_probability
from lattice.model.burning import recurrent_configurations
from verification.papers.poncelet_ruelle.enumerated.pieces import GreenOnPiece, piece_count, piece_formula


def open_piece(lattice, width, height):
    return GreenOnPiece(replace(Grid.of(width, height), lattice=lattice), width, height)


def assert_counted(piece, most_ones, seed):
    draw, sites = random.Random(seed), piece.graph.sites
    for site in sites:
        for height in range(1, piece.geometry.degree(site) + 1):
            ones = draw.sample([other for other in sites if other != site], draw.randint(0, most_ones))
            event = {site: height} | dict.fromkeys(ones, 1)
            found = joint_probability(piece, event, direction=draw.choice((DOWN, UP)), kept=draw.randrange(6))
            assert found[0] == piece.counted(event), event


@pytest.mark.parametrize(
    ("lattice", "width", "height"), [(TRIANGULAR, 3, 3), (HONEYCOMB, 5, 2), (HONEYCOMB, 3, 3)]
)
def test_every_height_on_an_open_piece_has_its_counted_probability(lattice, width, height):
    assert_counted(open_piece(lattice, width, height), 3, 0)


@pytest.mark.parametrize(
    ("lattice", "width", "height", "sink"),
    [
        (TRIANGULAR, 3, 3, (2, 2)),
        (TRIANGULAR, 3, 3, (2, 1)),
        (HONEYCOMB, 5, 2, (3, 1)),
        (HONEYCOMB, 5, 2, (2, 2)),
    ],
)
def test_so_it_has_on_a_closed_piece_whose_sink_is_a_site(lattice, width, height, sink):
    walls = tuple(replace(wall, is_open=False) for wall in Grid.of(width, height).walls)
    assert_counted(GreenOnPiece(Geometry("closed", walls, lattice, (sink,)), width, height), 1, 1)


@pytest.mark.parametrize(("lattice", "width"), [(TRIANGULAR, 2), (HONEYCOMB, 3)])
def test_the_formula_gives_the_share_of_a_list_of_all_configurations_that_burn(lattice, width):
    piece = open_piece(lattice, width, 2)
    listed = list(recurrent_configurations(piece.graph))
    for height in range(1, lattice.degree + 1):
        count = sum(heights[2, 1] == height and heights[1, 2] == 1 for heights in listed)
        assert joint_probability(piece, {(2, 1): height, (1, 2): 1}) * len(listed) == count


def test_the_functions_of_claims_agree_and_name_what_is_outside():
    assert piece_count(6, 2, 2, 4, 1, 1) == piece_formula(6, 2, 2, 4, 1, 1) > 0
    assert sum(piece_formula(3, 3, 1, a, 3, 1) for a in (1, 2, 3)) == 1
    for arguments, cause in [
        ((4, 1, 1, 1, 1, 1), "not 4"),
        ((3, 1, 3, 1, 1, 1), "outside"),
        ((3, 1, 1, 4, 1, 1), "1 to 3"),
    ]:
        with pytest.raises(InputError, match=cause):
            piece_count(*arguments)
