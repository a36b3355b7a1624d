"""The engine against a count of recurrent configurations that shares no code with it."""

from functools import cache
from itertools import combinations, product

import numpy as np
import pytest
import sympy

import lattice
from lattice.domains.table import parse_geometry
from lattice.green.choice import green_in
from lattice.green.plane import ExactPlane
from lattice.heights.one_height import joint_probability
from lattice.numbers.rings import PiPolynomials


@cache
def recurrent(width, height):
    """Return every stable configuration that burns completely."""
    stable = np.indices((4,) * (width * height), dtype=np.int8).reshape(width, height, -1) + 1
    unburnt = np.pad(np.ones_like(stable), ((1, 1), (1, 1), (0, 0)))
    for _ in range(width * height):
        around = unburnt[2:, 1:-1] + unburnt[:-2, 1:-1] + unburnt[1:-1, 2:] + unburnt[1:-1, :-2]
        unburnt[1:-1, 1:-1] &= stable <= around
    return stable[:, :, ~unburnt.any(axis=(0, 1))]


def counted(width, height, event):
    heights = recurrent(width, height)
    matches = np.logical_and.reduce([heights[x - 1, y - 1] == h for (x, y), h in event.items()])
    return sympy.Rational(int(matches.sum()), matches.size)


def test_the_enumeration_finds_the_known_numbers_of_recurrent_configurations():
    assert [recurrent(n, n).shape[-1] for n in (1, 2, 3)] == [4, 192, 100352]  # OEIS A007341


@pytest.mark.parametrize(("width", "height"), [(1, 1), (1, 4), (2, 2), (4, 2), (3, 3)])
def test_every_event_on_a_small_grid_has_its_counted_probability(width, height):
    cells = list(product(range(1, width + 1), range(1, height + 1)))
    green = green_in(parse_geometry(f"grid-{width}x{height}"), ExactPlane(PiPolynomials()))
    for turn, site in enumerate(cells):
        others = [cell for cell in cells if cell != site]
        for ones in (ones for count in range(5) for ones in combinations(others, count)):
            for tall in range(1, 5):
                event = {site: tall} | dict.fromkeys(ones, 1)
                # The zipper and the cut edges change from case to case, so heights 1 often lie on the zipper.
                found = joint_probability(green, event, direction=(turn + tall) % 4, kept=turn + len(ones))
                assert sympy.Rational(str(found[0])) == counted(width, height, event), event


def test_a_grid_gives_a_rational_and_digits_that_hold():
    event = {(2, 2): 3, (1, 1): 1, (3, 2): 1}
    expected = counted(3, 3, event)
    assert sympy.sympify(lattice.probability(event, "grid-3x3", exact=True).exact) == expected
    value = lattice.probability(event, "grid-3x3", digits=40)
    assert abs(sympy.Rational(value.value) - expected) <= sympy.Rational(value.error) < 1e-41


def test_a_correlator_on_a_grid_subtracts_the_plane_in_the_bulk_and_the_site_itself_on_the_boundary():
    bulk, boundary = {(2, 2): 2}, {(3, 1): 1}
    plane = lattice.probability("2@0,0", exact=True).to_sympy()
    own = counted(3, 3, boundary)
    expected = counted(3, 3, bulk | boundary) - plane * own - counted(3, 3, bulk) * own + plane * own
    assert lattice.correlator(bulk | boundary, "grid-3x3", exact=True).to_sympy() == expected
    assert lattice.correlator(bulk, "grid-3x3", exact=True).to_sympy() == counted(3, 3, bulk) - plane


def test_the_side_of_a_large_grid_approaches_the_open_half_plane():
    target = float(lattice.probability("3@0,2 1@1,1", "uhp-open"))
    gaps = [
        float(lattice.probability(f"3@{n},2 1@{n + 1},1", f"grid-{2 * n}x{n}")) - target for n in (16, 32)
    ]
    assert 3.5 < gaps[0] / gaps[1] < 4.5  # the other sides act as the inverse square of their distance
