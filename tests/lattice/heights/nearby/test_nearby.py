from itertools import combinations, product

import pytest
import sympy
from flint import fmpq, fmpq_poly
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import lattice
from lattice.domains.sectors import HalfPlane
from lattice.domains.table import NAMED_GEOMETRIES, parse_geometry
from lattice.geometry.events import Moment, Request
from lattice.green.choice import green_in
from lattice.green.plane import ExactPlane
from lattice.heights.evaluation import check_request
from lattice.heights.nearby.face import common_face
from lattice.heights.nearby.forests import height_fraction
from lattice.heights.nearby.probability import nearby_probability
from lattice.heights.refusals import SAMPLED_REACH
from lattice.model.graph import grid
from lattice.model.recurrence import event_count
from lattice.numbers.rings import PiPolynomials, Polynomials
from lattice.sampling.request import choose_box

PLANE_AND_HALVES = [g for g in NAMED_GEOMETRIES.values() if g.name == "plane" or "uhp" in g.name]

OFFSETS = [(1, 0), (0, 1), (1, 1), (1, -1), (2, 0), (0, 2)]


def by_groves(event, geometry="plane"):
    return nearby_probability(green_in(parse_geometry(geometry), ExactPlane(PiPolynomials())), event)


def by_counting(event, width, height):
    graph = grid(width, height)
    return fmpq_poly([fmpq(event_count(graph, event), graph.toppling_matrix().det())])


def test_groves_give_the_counted_probability_of_every_pair_on_a_grid():
    for i, j in combinations(grid(3, 3).sites, 2):
        for a, b in [(2, 2), (4, 3)]:
            assert by_groves({i: a, j: b}, "grid-3x3") == by_counting({i: a, j: b}, 3, 3), (i, j, a, b)


@settings(max_examples=40)
@given(
    st.dictionaries(
        st.sampled_from(grid(4, 3).sites), st.sampled_from([1, 1, 2, 3, 4]), min_size=3, max_size=8
    ),
    st.booleans(),
)
def test_groves_give_the_counted_probability_of_any_event_on_a_grid(event, is_turned):
    assume(sum(height > 1 for height in event.values()) > 1)
    width, height = (3, 4) if is_turned else (4, 3)
    event = {site[::-1]: value for site, value in event.items()} if is_turned else event
    assert by_groves(event, f"grid-{width}x{height}") == by_counting(event, width, height)


@pytest.mark.parametrize(
    "event",
    [
        {(2, 2): 3, (3, 2): 4},
        {(1, 2): 3, (3, 2): 3, (2, 1): 1, (2, 3): 1},  # the site between them is cut off from the sink
        {(1, 2): 4, (3, 2): 3, (2, 2): 1},
        {(1, 2): 2, (4, 2): 4},
        {(1, 1): 3, (4, 3): 2, (2, 2): 1},
    ],
)
def test_groves_give_the_counted_probability_in_awkward_places(event):
    assert by_groves(event, "grid-4x3") == by_counting(event, 4, 3) != 0


@pytest.mark.parametrize("offset", OFFSETS)
@pytest.mark.parametrize("name", [geometry.name for geometry in PLANE_AND_HALVES])
def test_summing_over_one_height_gives_the_marginal(name, offset):
    geometry = NAMED_GEOMETRIES[name]
    for depth in (1, 2, 3) if isinstance(geometry, HalfPlane) else (0,):
        i, j = (0, depth), (offset[0], depth + offset[1])
        if geometry.contains(j):
            total = sum(by_groves({i: 2, j: b}, name) for b in range(1, 5))
            assert total == by_groves({i: 2}, name)


@pytest.mark.parametrize(
    ("name", "fixed", "site"),
    [
        ("plane", {(0, 0): 3, (1, 1): 1, (-3, 4): 1}, (2, 0)),
        ("plane", {(0, 0): 4, (0, 1): 1, (0, 5): 1}, (1, 0)),  # leaves on the zipper's way
        ("plane", {(0, 0): 3, (1, 0): 2}, (1, 1)),
        ("plane", {(0, 0): 3}, (2, 1)),
        ("uhp-closed", {(0, 1): 3, (1, 2): 1}, (2, 1)),
        ("uhp-closed", {(0, 1): 3}, (9, 1)),
        ("duhp-closed", {(0, 1): 2}, (5, 6)),
        ("uhp-open", {(0, 1): 3}, (3, 1)),
        ("duhp-open", {(0, 1): 3}, (2, 3)),
        ("duhp-closed", {(0, 1): 2, (5, 9): 1}, (1, 2)),
        ("duhp-open", {(0, 2): 4, (0, 1): 1}, (1, 3)),
        ("grid-7x6", {(3, 3): 3, (4, 4): 1}, (5, 3)),
    ],
)
def test_marginals_hold_with_further_sites(name, fixed, site):
    assert sum(by_groves(fixed | {site: b}, name) for b in range(1, 5)) == by_groves(fixed, name) != 0


@pytest.mark.parametrize("offset", [(1, 0), (1, 1), (2, 0), (2, 1)])
def test_the_plane_has_the_symmetries_of_the_square_though_the_zipper_has_not(offset):
    x, y = offset
    images = {(s * u, t * v) for u, v in ((x, y), (y, x)) for s in (1, -1) for t in (1, -1)}
    first, *others = (by_groves({(0, 0): 2, image: 3}) for image in images)
    assert all(other == first for other in others)


def test_three_steps_along_an_axis_are_symmetric_and_nearly_independent():
    along, across = (lattice.probability(f"2@0,0 2@{site}", exact=True) for site in ("3,0", "0,3"))
    assert along.exact == across.exact
    assert 0.98 < float(along) / float(lattice.probability("2@0,0")) ** 2 < 1


@pytest.mark.parametrize("name", ["plane", "uhp-closed", "duhp-closed"])
def test_the_divergent_green_function_at_the_origin_cancels(name):
    ring = Polynomials("origin")
    green = green_in(parse_geometry(name), ExactPlane(ring, ring.generators["origin"]))
    for site in [(0, 3), (1, 3), (0, 4)]:
        with_pi, with_origin = nearby_probability(green, {(0, 2): 3, site: 3}).degrees()
        assert with_pi > 0 == with_origin


def test_the_centre_of_a_large_grid_approaches_the_plane():
    target = float(lattice.probability("3@0,0 4@1,1"))
    gaps = [
        float(lattice.probability(f"3@{n},{n} 4@{n + 1},{n + 1}", f"grid-{2 * n}x{2 * n}")) - target
        for n in (10, 20)
    ]
    assert 3 < gaps[0] / gaps[1] < 4.5  # the sides act as the inverse square of their distance


@pytest.mark.parametrize(
    ("sites", "name"),
    [("2@0,0 3@1,0", "plane"), ("4@0,1 2@2,1 1@1,2", "uhp-open"), ("3@0,1 3@2,1 1@1,2", "uhp-closed")],
)
@pytest.mark.parametrize("compute", [lattice.probability, lattice.correlator])
def test_the_digits_are_those_of_the_exact_value(compute, sites, name):
    exact = compute(sites, name, exact=True).to_sympy()
    assert abs(sympy.Float(compute(sites, name, digits=50).value, 70) / exact.evalf(70) - 1) < 1e-49


def test_a_far_height_one_has_the_same_digits_by_series_and_by_enclosure():
    near, far = (float(lattice.correlator(f"2@0,0 3@1,0 1@0,{r}")) * r**4 for r in (1000, 1001))
    assert near == pytest.approx(far, rel=1e-3)
    assert not lattice.correlator("2@0,0 3@1,0 1@0,1001").rigorous


def test_a_pair_correlator_is_the_probability_less_the_product():
    joint, first, second = (lattice.probability(s, exact=True) for s in ("2@0,0 3@1,1", "2@0,0", "3@0,0"))
    difference = joint.to_sympy() - first.to_sympy() * second.to_sympy()
    assert sympy.expand(lattice.correlator("2@0,0 3@1,1", exact=True).to_sympy() - difference) == 0


@pytest.mark.parametrize(
    ("sites", "name"),
    [
        ("1@0,0 2@1,0 1@2,0 3@1,1", "plane"),
        ("2@0,0 2@1,0 2@0,1 2@1,1", "plane"),
        ("4@0,1 2@1,1", "uhp-closed"),
    ],
)
def test_what_is_forbidden_has_probability_zero(sites, name):
    assert lattice.probability(sites, name).value == "0"


@pytest.mark.parametrize("offset", [(x, y) for x in range(4) for y in range(-3, 4) if 0 < x + abs(y) <= 3])
def test_any_pair_within_three_steps_has_at_most_ten_nodes(offset):
    for geometry, depth in product(PLANE_AND_HALVES, range(1, 9)):
        sites = [(0, depth), (offset[0], depth + offset[1])]
        if all(map(geometry.contains, sites)):
            assert len(common_face(geometry, sites).nodes) <= (8 if sum(map(abs, offset)) < 3 else 10)


@pytest.mark.parametrize(
    ("sites", "advice"),
    [
        ("2@0,0 2@5,0", "use `sample` for an estimate, or use `expand 2@0,0 2@x,y --order 4`"),
        ("2@0,0 3@1,0 4@90,90", "request, use `sample` for an estimate$"),
        ("2@0,0 3@999999999,0", "request, use `expand 2@0,0 3@x,y --order 4`"),
        ("2@0,0 3@9999,0 1@5,5", "Sites within 2000 steps of each other can be estimated"),
    ],
)
def test_distant_heights_above_one_are_refused_with_what_works(sites, advice):
    with pytest.raises(lattice.InputError, match=rf"above 1.*\|dx\| \+ \|dy\| <= 4.*{advice}"):
        lattice.probability(sites, exact=True)


def test_the_sampler_takes_what_it_is_advised_for():
    assert choose_box(NAMED_GEOMETRIES["plane"], [(0, 0), (SAMPLED_REACH, SAMPLED_REACH)], None).width > 2000


def test_every_pair_four_steps_apart_is_accepted_with_at_most_twelve_nodes():
    for geometry, depth, x in product(PLANE_AND_HALVES, range(1, 8), range(5)):
        for other in {(x, depth + 4 - x), (x, depth - 4 + x)}:
            if geometry.contains(other):
                check_request(Request.of({(0, depth): 2, other: 4}, geometry, Moment.CORRELATOR))
                assert len(common_face(geometry, [(0, depth), other]).nodes) <= 12


def test_a_pair_two_diagonal_steps_apart_has_its_reference_value_and_reports_progress():
    height_fraction.cache_clear()
    steps = []
    value = lattice.probability("2@0,0 2@2,2", digits=20, progress=lambda *step: steps.append(step))
    assert value.value == "0.029973995119052408194"
    done, (total,) = [n for n, _ in steps], {n for _, n in steps}
    assert done == sorted(set(done))
    assert 5 < done[-1] < total


def test_twelve_nodes_have_lower_limits_still():
    with pytest.raises(lattice.InputError, match="101 digits are past the limit of 100 with 12 sites"):
        lattice.probability("2@0,0 2@4,0", digits=101)
    with pytest.raises(lattice.InputError, match="limit of 20 for an exact value"):
        lattice.probability("2@0,0 2@4,0 1@50,0", exact=True)


def test_ten_nodes_have_lower_limits():
    with pytest.raises(lattice.InputError, match="limit of 100 for an exact value"):
        lattice.probability("2@0,0 2@3,0 1@500,0", exact=True)
    with pytest.raises(lattice.InputError, match="limit of 6 for a correlator"):
        lattice.correlator(["2@0,0 2@3,0", *(f"1@{2 * x},5" for x in range(5))])


@pytest.mark.parametrize(
    ("sites", "name"),
    [
        ("2@0,0 4@1,0", "plane"),
        ("3@0,0 4@2,0 1@1,1", "plane"),
        ("3@0,1 2@2,1", "uhp-closed"),
        ("4@0,1 2@1,2", "duhp-open"),
        ("2@0,1 4@0,3", "duhp-closed"),
    ],
)
def test_the_sampler_agrees(sites, name):
    estimate = lattice.sample(sites, name, samples=1500, box=96, seed=1)
    exact = float(lattice.probability(sites, name))
    assert estimate.error < 0.02 * exact
    assert abs(estimate.value - exact) < 4 * estimate.error + 2 * abs(estimate.bias)
