from itertools import product

import mpmath
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import lattice
from lattice.geometry.graphs import PLANE
from lattice.model.forbidden import is_possible
from lattice.model.recurrence import event_count, weighted_count

from .dense import Dense, box, limit

OMEGA = "omega"


def distinct(xs, ys, least, most):
    return st.lists(st.sampled_from(list(product(xs, ys))), min_size=least, max_size=most, unique=True)


def counted(graph, event):
    return sympy.Rational(event_count(graph, event), weighted_count(graph, {}))


@given(distinct(range(1, 4), range(1, 4), 2, 4), st.integers(1, 3), st.integers(1, 4))
def test_sinks_on_a_grid_give_the_counted_probability(sites, cut, height):
    cut = min(cut, len(sites) - 1)
    event, sinks = dict.fromkeys(sites[:cut], 1) | {sites[0]: height}, sites[cut:]
    _, graph = box(range(1, 4), range(1, 4), open_sides="WESN", sinks=sinks)
    found = lattice.probability(event | dict.fromkeys(sinks, OMEGA), "grid-3x3", exact=True)
    assert found.to_sympy() == counted(graph, event)


@pytest.mark.parametrize("sink", [site for site in product(range(3), range(3)) if site != (1, 1)])
def test_a_zipper_that_ends_at_the_sink_gives_the_counted_probability_in_a_closed_box(sink):
    geometry, graph = box(range(3), range(3), sinks=[sink])
    dense = Dense(geometry, graph)
    for height, one in product(range(2, 5), [None, *graph.sites]):
        event = ({one: 1} if one else {}) | {(1, 1): height}
        assert dense.probability(event) == pytest.approx(float(counted(graph, event)), abs=1e-12)


@pytest.mark.parametrize(
    ("name", "event", "sinks"),
    [
        ("plane", {(0, 0): 2}, [(0, -2)]),
        ("plane", {(0, 0): 3, (1, 1): 1}, [(1, -1)]),
        ("plane", {(0, 0): 1}, [(1, 1), (-1, 0), (0, 2)]),
        ("uhp-closed", {(0, 2): 2, (1, 1): 1}, [(-1, 3)]),
        ("uhp-open", {(0, 2): 1}, [(1, 1), (-1, 3)]),
        ("quadrant-closed", {(2, 1): 3}, [(1, 2)]),
    ],
)
def test_sinks_in_an_infinite_geometry_are_the_limit_of_large_boxes(name, event, sinks):
    def in_box(n):
        xs = range(1, n + 1) if "quadrant" in name else range(-n, n + 1)
        ys = range(-n, n + 1) if name == "plane" else range(1, n + 1)
        return Dense(*box(xs, ys, open_sides="S" * ("open" in name), sinks=sinks)).probability(event)

    found = limit({n + 0.5: in_box(n) for n in (8, 10, 12, 14, 16)})
    value = lattice.probability(event | dict.fromkeys(sinks, OMEGA), name)
    assert float(value) == pytest.approx(found, abs=2e-6)
    assert abs(float(value) - float(lattice.probability(event, name))) > 1e-4


@given(distinct(range(-3, 4), range(-3, 4), 2, 3), st.integers(2, 4))
def test_the_plane_with_a_sink_can_be_turned_although_the_zippers_cannot(sites, height):
    event = dict(zip(sites, (height, OMEGA, 1), strict=False))
    turned = {(-y, x): label for (x, y), label in event.items()}
    assert lattice.probability(event, exact=True).exact == lattice.probability(turned, exact=True).exact


@given(st.sampled_from(["plane", "uhp-closed", "duhp-closed", "quadrant-closed"]), st.data())
def test_heights_one_do_not_notice_where_the_only_sink_is(name, data):
    """Unless they wall it in, which two cannot do away from the corner."""
    sink, *ones = data.draw(distinct(range(2, 6), range(8, 12), 2, 3))
    event = dict.fromkeys(ones, 1)
    with_sink = lattice.probability(event | {sink: OMEGA}, name, exact=True)
    assert with_sink.exact == lattice.probability(event, name, exact=True).exact


def test_heights_that_wall_in_the_sink_must_be_able_to_burn_from_it():
    ring = {(1, 0): 3, (0, 1): 1, (-1, 0): 1, (0, -1): 1}
    assert not is_possible(ring, PLANE.with_sinks((0, 0)))
    assert is_possible(ring | {(1, 0): 4}, PLANE.with_sinks((0, 0)))
    assert is_possible(ring, PLANE.with_sinks((0, 0), (9, 9)))
    assert lattice.probability(ring | {(0, 0): OMEGA}).value == "0"
    assert float(lattice.probability(ring | {(1, 0): 4, (0, 0): OMEGA})) > 0


@pytest.mark.parametrize(
    ("sites", "name", "order"),
    [
        ("3@0,0 omega@n,2n", "plane", 4),
        ("2@0,0 1@0,n omega@0,-2n", "plane", 5),
        ("2@0,n omega@2n,1", "uhp-closed", 3),
        ("1@0,n omega@n,2n omega@1,1", "uhp-open", 3),
        ("1@0,0 omega@n,0 omega@0,2n", "plane", 4),
    ],
)
def test_a_series_with_sinks_leaves_a_remainder_of_the_next_order(sites, name, order):
    series = lattice.expand(sites, order, name, correlator=True)

    def remainder(n):
        placed = sites.replace("2n", str(2 * n)).replace("n", str(n))
        return lattice.correlator(placed, name, digits=25).to_mpmath() - series.to_mpmath(n=n)

    with mpmath.workdps(30):
        assert 0 < abs(remainder(2000)) < abs(remainder(100)) / 20 ** (order + 0.5)


def test_an_exact_ratio_reads_back_as_its_digits():
    value = lattice.probability("1@0,2 ω@1,1 omega@3,3", "uhp-open", digits=30, exact=True)
    assert str(sympy.sympify(value.exact).evalf(30)) == value.value
    assert value.ball.overlaps(lattice.probability("1@0,2 omega@3,3 omega@1,1", "uhp-open", digits=30).ball)


def test_sinks_in_a_strip_are_those_in_a_long_grid():
    on_grid = lattice.probability("1@50,2 omega@51,1 omega@48,3", "grid-100x3", digits=20)
    assert lattice.probability("1@0,2 omega@1,1 omega@-2,3", "strip-3", digits=20).value == on_grid.value


@pytest.mark.parametrize(
    ("sites", "name", "cause"),
    [
        ("2@0,2 omega@3,3", "uhp-open", "uhp-open is open"),
        ("2@0,2 omega@3,3 omega@4,4", "plane", "2 of them"),
        ("2@0,2 2@1,2 omega@3,3", "plane", "2 heights above 1"),
        ("omega@3,3", "plane", "only sinks"),
        ("1@3,3 omega@3,3", "plane", "repeated"),
        ("1@3,3 omega@3,0", "uhp-closed", "omega@3,0 is outside"),
        ("1@0,1 " + " ".join(f"omega@{x},0" for x in range(11)), "plane", "limit of 10"),
    ],
)
def test_sinks_that_no_formula_serves_are_refused_with_the_cause(sites, name, cause):
    with pytest.raises(lattice.InputError, match=cause):
        lattice.probability(sites, name)
