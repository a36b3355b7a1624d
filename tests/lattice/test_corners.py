import mpmath
import pytest
from hypothesis import given
from hypothesis import strategies as st

import lattice

from .dense import Dense, box, limit

QUADRANTS = {"quadrant-open": "WS", "quadrant-closed": "", "quadrant-mixed": "S"}
EVENTS = [{(1, 1): 1}, {(1, 1): 2}, {(2, 1): 3, (1, 2): 1}, {(2, 3): 2, (1, 1): 1}, {(1, 2): 3}]


def events(size=5):
    site = st.tuples(st.integers(1, size), st.integers(1, size))
    return st.lists(site, min_size=1, max_size=3, unique=True)


@pytest.mark.parametrize("name", QUADRANTS)
def test_a_quadrant_is_the_limit_of_large_boxes(name):
    sides = (16, 20, 24, 28, 32)
    boxes = {
        n: Dense(*box(range(1, n + 1), range(1, n + 1), open_sides=QUADRANTS[name] + "EN")) for n in sides
    }
    for event in EVENTS:
        found = limit({n + 0.5: dense.probability(event) for n, dense in boxes.items()})
        assert float(lattice.probability(event, name)) == pytest.approx(found, abs=1e-7)


@given(st.sampled_from(list(QUADRANTS)), events())
def test_the_heights_at_a_site_sum_to_the_probability_of_the_rest(name, sites):
    first, ones = sites[0], dict.fromkeys(sites[1:], 1)
    total = sum(lattice.probability({first: a} | ones, name, exact=True).to_sympy() for a in range(1, 5))
    assert total == (lattice.probability(ones, name, exact=True).to_sympy() if ones else 1)


@given(st.sampled_from(["quadrant-open", "quadrant-closed"]), events(), st.integers(1, 4))
def test_equal_walls_can_be_exchanged(name, sites, height):
    event = dict.fromkeys(sites, 1) | {sites[0]: height}
    mirrored = {(y, x): a for (x, y), a in event.items()}
    assert (
        lattice.probability(event, name, exact=True).exact
        == lattice.probability(mirrored, name, exact=True).exact
    )


@given(st.sampled_from(list(QUADRANTS)), events(), st.integers(1, 4))
def test_digits_by_a_zipper_to_the_wall_hold_the_exact_value_by_images(name, sites, height):
    event = dict.fromkeys(sites, 1) | {sites[0]: height}
    exact = lattice.probability(event, name, digits=30, exact=True)
    assert lattice.probability(event, name, digits=30).ball.overlaps(exact.ball)


@pytest.mark.parametrize(
    ("name", "far", "near", "half"),
    [
        ("quadrant-open", "2@10000000,3", "2@0,3", "uhp-open"),
        ("quadrant-closed", "2@10000000,3", "2@0,3", "uhp-closed"),
        ("quadrant-mixed", "2@10000000,3", "2@0,3", "uhp-open"),
        ("quadrant-mixed", "2@3,10000000", "2@0,3", "uhp-closed"),
    ],
)
def test_far_from_the_corner_a_wall_is_that_of_a_half_plane(name, far, near, half):
    assert float(lattice.probability(far, name)) == pytest.approx(
        float(lattice.probability(near, half)), abs=1e-12
    )


@pytest.mark.parametrize("name", QUADRANTS)
@pytest.mark.parametrize("other", [(2, 1), (2, 2), (1, 2)])
def test_nearby_heights_above_one_sum_to_the_probability_of_one_of_them(name, other):
    total = sum(lattice.probability({(1, 1): 2, other: a}, name, exact=True).to_sympy() for a in range(1, 5))
    assert total == lattice.probability("2@1,1", name, exact=True).to_sympy()


@pytest.mark.parametrize("name", QUADRANTS)
def test_a_series_leaves_a_remainder_of_the_next_order(name):
    series = lattice.expand("3@x,y", 4, name, correlator=True)
    with mpmath.workdps(30):
        first, second = (
            lattice.correlator({(2 * n, 3 * n): 3}, name, digits=25).to_mpmath()
            - series.to_mpmath(x=2 * n, y=3 * n)
            for n in (50, 100)
        )
    assert 0 < abs(second) < abs(first) / 25


def test_a_site_outside_is_refused_with_the_walls():
    with pytest.raises(lattice.InputError, match="outside quadrant-mixed, which has x > 0 and y > 0"):
        lattice.probability("1@0,3", "quadrant-mixed")
