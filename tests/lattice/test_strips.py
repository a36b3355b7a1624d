import math

import pytest
from flint import ctx
from hypothesis import given
from hypothesis import strategies as st

import lattice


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


def test_the_widest_strip_has_many_digits_with_a_bound():
    values = [lattice.probability({(0, 77): a}, "strip-200", digits=300) for a in range(1, 5)]
    assert all(value.rigorous for value in values)
    with ctx.workprec(1100):
        assert abs(sum(value.ball for value in values) - 1) * 10**300 < 1


def test_a_correlator_falls_by_the_slowest_wave_squared():
    near, far = (lattice.correlator({(0, 1): 1, (x, 2): 1}, "strip-3").ball for x in (400, 401))
    decay = math.exp(-math.acosh(2 - math.cos(math.pi / 4)))
    assert float(far / near) == pytest.approx(decay**2)


@pytest.mark.parametrize(
    ("sites", "name", "options", "cause"),
    [
        ("1@0,6", "strip-5", {}, "outside strip-5, which has y in 1..5"),
        ("1@0,1", "strip-201", {}, "past the limit of 200"),
        ("1@0,1", "strip-0", {}, "at least 1"),
        ("1@0,1", "strip-W", {}, "needs a number"),
        ("1@0,1", "strip", {}, "with its width"),
        ("1@0,1", "strip-closed", {}, "open on both sides"),
        ("1@0,1", "strip-5", {"exact": True}, "no exact values"),
        ("1@0,1 1@7000,1", "strip-5", {}, "falls exponentially"),
    ],
)
def test_a_request_that_a_strip_cannot_meet_is_refused_with_its_cause(sites, name, options, cause):
    with pytest.raises(lattice.InputError, match=cause):
        lattice.correlator(sites, name, **options)


def test_a_strip_has_no_series():
    with pytest.raises(lattice.InputError, match="no series"):
        lattice.expand("1@0,1 1@r,1", 4, "strip-5")
