import math

import pytest

from lattice.geometry.events import Moment
from verification.cli.output import progress_bar
from verification.maps.drawing import drawing
from verification.maps.moving_sites import MovingSites
from verification.maps.values import map_of

P1 = 2 * (math.pi - 2) / math.pi**3


def drawn(sites, geometry, span):
    (axes,) = drawing(
        map_of(MovingSites.read(sites, geometry, {}, span), Moment.CORRELATOR, 15, progress_bar)
    ).axes
    return axes, [line.get_ydata() for line in axes.get_legend_handles_labels()[0]]


def test_one_symbol_gives_the_lattice_the_theory_and_their_difference_on_one_scale():
    axes, (lattice, theory, difference) = drawn("1@r,0 1@0,0", "plane", range(1, 9))
    assert (axes.get_xlabel(), axes.get_yscale()) == ("r", "symlog")
    assert lattice[0] == pytest.approx(-(P1**2))  # Two heights 1 are never neighbours.
    assert theory == pytest.approx([-(P1**2) / (2 * r**4) for r in range(1, 9)])
    assert difference == pytest.approx(lattice - theory)


def test_a_curve_is_broken_where_there_is_no_value():
    _, curves = drawn("1@r,0 1@0,0", "plane", range(-1, 2))
    assert [[*map(math.isnan, curve)] for curve in curves] == [[False, True, False]] * 3


def test_a_profile_with_no_theory_has_the_lattice_alone():
    _, (lattice,) = drawn("1@x,1", "grid-3x1", range(1, 4))
    assert lattice[0] == lattice[2]


def test_the_scale_is_logarithmic_down_to_the_least_value():
    axes, (lattice, *_) = drawn("1@20*x,1 1@0,1", "strip-5", range(1, 7))
    assert axes.yaxis.get_transform().linthresh <= abs(lattice[-1]) < 1e-40
