import math
from itertools import combinations

import pytest
import sympy
from hypothesis import assume, given
from hypothesis import strategies as st

from lattice.named_geometries import parse_geometry
from verification import InputError, assert_agrees
from verification.strategies import configurations, geometries, moebius_maps, sites


@given(geometries(max_grid_side=6), st.data())
def test_sites_lie_in_their_geometry_and_radius(geometry, data):
    site = data.draw(sites(geometry, radius=8))
    assert parse_geometry(geometry).contains(site)
    assert max(map(abs, site)) <= 8


@given(geometries(), st.data())
def test_configurations_are_separated_from_each_other_and_from_the_outside(geometry, data):
    drawn = data.draw(configurations([3, 1, 1], geometry, separation=5))
    assert list(drawn.values()) == [3, 1, 1]
    assert all(math.dist(u, v) >= 5 for u, v in combinations(drawn, 2))
    disc = [(i, j) for i in range(-5, 6) for j in range(-5, 6) if math.hypot(i, j) < 5]
    assert all(parse_geometry(geometry).contains((x + i, y + j)) for x, y in drawn for i, j in disc)


def test_a_strategy_that_could_draw_nothing_is_refused():
    with pytest.raises(InputError, match="no site"):
        sites("grid-3x3", margin=2)


@given(moebius_maps())
def test_a_moebius_map_scales_chords_by_its_derivative(f):
    z, w = sympy.Rational(1, 7) + sympy.I / 11, sympy.Rational(2, 13) + 3 * sympy.I
    assume(f.c * z + f.d != 0)
    assert sympy.expand((f(z) - f(w)) ** 2 - f.derivative(z) * f.derivative(w) * (z - w) ** 2) == 0
    assert f(z) != f(w)


@given(moebius_maps(real=True))
def test_a_real_map_keeps_the_upper_half_plane(f):
    assert sympy.im(f(1 + sympy.I)) > 0


def test_the_assertion_is_exact_unless_given_a_tolerance():
    assert_agrees({(3, 4): 1}, "P1 (x1^2 + y1^2)/25")
    with pytest.raises(AssertionError, match="fail"):
        assert_agrees("1@0,0 1@30,40", "-P1^2/(2 r^4)", correlator=True)
    with pytest.raises(AssertionError, match="sandpile-lcft prob 1@0,0 1@3,4"):
        assert_agrees("1@0,0 1@3,4", "-P1^2/(2 r^4)", correlator=True, relative=1e-3)
