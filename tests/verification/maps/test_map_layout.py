import itertools
import math

import pytest

from verification.maps.colours import scale_for
from verification.maps.layout import Layout
from verification.maps.moving_sites import MovingSites


def layout(sites, geometry, span=range(-3, 4)):
    return Layout(MovingSites.read(sites, geometry, {}, span))


def area(corners):
    return abs(sum((a.conjugate() * b).imag for a, b in itertools.pairwise([*corners, corners[0]]))) / 2


@pytest.mark.parametrize(
    ("sites", "geometry", "corners", "size"),
    [
        ("1@x,y", "plane", 4, 1),
        ("1@x+y,y", "plane", 4, 1),
        ("1@3*x,2*y", "plane", 4, 6),
        ("1@x,y", "triangular", 6, math.sqrt(3) / 2),
        ("1@x,y", "honeycomb", 3, 3 * math.sqrt(3) / 4),
    ],
)
def test_a_cell_is_the_share_of_the_plane_of_one_position(sites, geometry, corners, size):
    for position in ((0, 0), (1, 0)):
        cell = layout(sites, geometry).cell(position)
        assert (len(cell), area(cell)) == (corners, pytest.approx(size))


def test_the_cells_of_neighbours_on_the_honeycomb_share_a_side():
    first, second = (layout("1@x,y", "honeycomb").cell(position) for position in ((0, 0), (0, 1)))
    assert sum(abs(a - b) < 1e-12 for a in first for b in second) == 2


def test_the_walls_of_a_quadrant_end_at_its_corner():
    walls = {wall.is_open: ends for wall, *ends in layout("1@x,y", "quadrant-mixed").walls()}
    assert sorted(walls[True], key=abs) == pytest.approx([0.5 + 0.5j, 4.1 + 0.5j])
    assert sorted(walls[False], key=abs) == pytest.approx([0.5 + 0.5j, 0.5 + 4.1j])


def test_a_wall_out_of_view_is_not_drawn():
    assert layout("1@x,y", "uhp-open", range(10, 20)).walls() == []


def test_sites_that_each_move_along_a_line_are_drawn_against_the_symbols():
    found = layout("2@0,y 1@x,1", "uhp-open")
    assert sum(found.cell((2, 3))) / 4 == 2 + 3j
    assert found.walls() == []


def test_equal_factors_are_equal_steps_of_colour_and_the_signs_are_mirrored():
    norm = scale_for([-1e-3, -1e-9, 1e-9, 1e-5]).colours.norm
    assert norm(1e-4) - norm(1e-5) == pytest.approx(norm(1e-7) - norm(1e-8))
    assert norm(-1e-6) == pytest.approx(1 - norm(1e-6))


def test_a_sign_that_only_the_theory_has_is_not_drawn_as_0():
    norm = scale_for([1e-9, 1e-5], [-1e-6]).colours.norm
    assert 0 < norm(-1e-6) < norm(0)
