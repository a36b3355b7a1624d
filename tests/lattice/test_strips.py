import math

import pytest
from flint import arb, ctx
from hypothesis import given
from hypothesis import strategies as st

import lattice
from lattice.domains.strip import GreenOnStrip, Strip
from lattice.green.zipper import DOWN, UP, Zipper


@st.composite
def events(draw):
    width = draw(st.integers(1, 5))
    site = st.tuples(st.integers(-2, 2), st.integers(1, width))
    first, *ones = draw(st.lists(site, min_size=1, max_size=3, unique=True))
    return width, {first: draw(st.integers(1, 4))} | dict.fromkeys(ones, 1)


@given(events())
def test_a_strip_is_the_middle_of_a_long_grid(drawn):
    width, event = drawn
    on_grid = lattice.probability(
        {(x + 80, y): a for (x, y), a in event.items()}, f"grid-160x{width}", digits=30
    )
    assert lattice.probability(event, f"strip-{width}", digits=30).value == on_grid.value


def test_nearby_heights_above_one_are_those_of_a_long_grid():
    on_grid = lattice.probability("2@50,1 4@51,2", "grid-100x3", digits=20)
    assert lattice.probability("2@0,1 4@1,2", "strip-3", digits=20).value == on_grid.value


def test_a_single_row_has_the_closed_form_of_a_chain():
    """Taking the site out gives G(0, 0) = 1/√12, and each loose end of the chain 1 − (2 − √3)."""
    assert float(lattice.probability("1@0,1", "strip-1")) == pytest.approx(
        (math.sqrt(3) - 1) ** 2 / math.sqrt(12)
    )


def test_a_wide_strip_has_many_digits_with_a_bound():
    values = [lattice.probability({(0, 77): a}, "strip-200", digits=300) for a in range(1, 5)]
    assert all(value.rigorous for value in values)
    with ctx.workprec(1100):
        assert abs(sum(value.ball for value in values) - 1) * 10**300 < 1


def test_a_correlator_falls_by_the_slowest_wave_squared():
    near, far = (lattice.correlator({(0, 1): 1, (x, 2): 1}, "strip-3").ball for x in (400, 401))
    decay = math.exp(-math.acosh(2 - math.cos(math.pi / 4)))
    assert float(far / near) == pytest.approx(decay**2)


@pytest.mark.parametrize("distance", [20_000, 10**9])
@pytest.mark.parametrize(
    ("left", "right"),
    [
        ({(0, 5): 1}, {(0, 5): 1}),
        ({(0, 2): 2}, {(0, 9): 1}),
        ({(0, 1): 2, (2, 1): 1}, {(0, 10): 1, (3, 4): 1}),
        ({(0, 1): 1, (1, 2): "omega"}, {(0, 5): 1}),
    ],
)
def test_a_correlator_far_along_a_strip_is_the_product_of_those_of_its_groups(left, right, distance):
    event = left | {(x + distance, y): height for (x, y), height in right.items()}
    whole = lattice.correlator(event, "strip-10", digits=30)
    first, second = (lattice.correlator(group, "strip-10", digits=30).ball for group in (left, right))
    assert whole.rigorous
    with ctx.workprec(200):
        assert abs(whole.ball / (first * second) - 1) * 10**30 < 1


def test_a_correlator_whose_limit_vanishes_by_accident_still_has_its_digits():
    """In a single row a height 2 is independent of its neighbour, so the first group gives 0."""
    near, far = (
        lattice.correlator({(0, 1): 1, (1, 1): 2, (x, 1): 1, (x + 1, 1): 1}, "strip-1").ball
        for x in (1990, 1991)
    )
    assert float(far / near) == pytest.approx((2 - math.sqrt(3)) ** 2)


def test_only_the_link_of_a_lone_site_on_a_wall_costs_digits():
    near = {(0, 1): 1, (2000, 2): 1}
    whole = lattice.correlator(near | {(10**8, 2): 1}, "strip-3").ball
    first, second = (lattice.correlator(group, "strip-3").ball for group in (near, {(0, 2): 1}))
    assert float(whole / (first * second)) == pytest.approx(1)


@pytest.mark.parametrize(
    ("sites", "name", "options", "cause"),
    [
        ("1@0,6", "strip-5", {}, "outside strip-5, which has y in 1..5"),
        ("1@0,1", "strip-5001", {}, "past the limit of 5000"),
        ("1@0,1", "strip-5000", {"digits": 401}, "past the limit of 400 in strip-5000"),
        ("1@0,1 1@1000001,1", "strip-5000", {}, "past the limit of 1000000"),
        ("1@0,1", "strip-0", {}, "at least 1"),
        ("1@0,1", "strip-W", {}, "needs a number"),
        ("1@0,1", "strip", {}, "with its width"),
        ("1@0,1", "strip-closed", {}, "open on both sides"),
        ("1@0,1", "strip-5", {"exact": True}, "no exact values"),
        ("1@0,1 1@7000,1", "strip-5", {}, "falls exponentially"),
        ("1@0,3 1@1,4 1@7001,5", "strip-5", {}, "7000 steps .* falls exponentially"),
        ("1@0,1 omega@7000,3", "strip-5", {}, "falls exponentially"),
        ("1@0,3 1@10000000001,3", "strip-5", {}, "past the limit of 10000000000"),
    ],
)
def test_a_request_that_a_strip_cannot_meet_is_refused_with_its_cause(sites, name, options, cause):
    with pytest.raises(lattice.InputError, match=cause):
        lattice.correlator(sites, name, **options)


def test_a_strip_has_no_series():
    with pytest.raises(lattice.InputError, match="no series"):
        lattice.expand("1@0,1 1@r,1", 4, "strip-5")


def test_a_wide_strip_takes_fewer_sites():
    with pytest.raises(lattice.InputError, match="11 sites are past the limit of 10 in strip-5000"):
        lattice.probability({(2 * x, 1): 1 for x in range(11)}, "strip-5000")


def wave_by_wave(width, source, x, rows):
    """Return G from the source to these rows of the column x."""
    total = [arb(0)] * len(rows)
    for k in range(1, width + 1):
        angle = arb.pi() * k / (width + 1)
        rate = (2 - angle.cos()).acosh()
        size = (-rate * abs(x - source[0])).exp() * (angle * source[1]).sin() / rate.sinh() / (width + 1)
        total = [g + size * (angle * y).sin() for g, y in zip(total, rows, strict=True)]
    return total


@pytest.mark.parametrize("x", [0, 7, 431, 1500, 40_000])
def test_the_waves_that_are_left_out_far_along_a_wide_strip_lie_within_the_bound(x):
    with ctx.workprec(400):
        (expected,) = wave_by_wave(1008, (0, 371), x, [802])
    with ctx.workprec(256):
        found = GreenOnStrip(Strip.of(1008)).value((0, 371), (x, 802))
    assert found.contains(expected)
    assert found.rel_accuracy_bits() > 220


@pytest.mark.parametrize(("width", "head"), [(100, 17), (101, 80), (6, 6), (6, 1), (1, 1)])
@pytest.mark.parametrize("direction", [DOWN, UP])
@pytest.mark.parametrize(("first", "second"), [(0, 1), (-1, 9), (24, 313), (-7, 0)])
def test_the_derivative_is_the_sum_along_the_zipper_whichever_way_is_shorter(
    width, head, direction, first, second
):
    u, v = (first, head), (second, width // 3 + 1)
    rows, beside = (range(1, head + 1), 1) if direction == DOWN else (range(head, width + 1), -1)
    with ctx.workprec(256):
        ends = [wave_by_wave(width, site, x, rows) for site in (u, v) for x in (0, beside)]
        expected = sum(u1 * v0 - u0 * v1 for u0, u1, v0, v1 in zip(*ends, strict=True))
        found = GreenOnStrip(Strip.of(width)).derivative(u, v, Zipper((0, head), direction))
    assert found.overlaps(expected)
    assert found.rad() < 1e-60


@pytest.mark.parametrize("sites", ["3@0,4 1@3,2", "1@0,4 1@3,2 omega@-2,5"])
def test_near_its_wall_a_wide_strip_tends_to_the_half_plane_as_the_inverse_square_of_the_width(sites):
    half_plane = lattice.probability(sites, "uhp-open", digits=30).ball
    wide, widest = (
        lattice.probability(sites, f"strip-{w}", digits=30).ball - half_plane for w in (2499, 4999)
    )
    assert float(wide / widest) == pytest.approx(4, rel=1e-3)
