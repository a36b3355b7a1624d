import math
from contextlib import nullcontext

import pytest

import lattice
from lattice.geometry.events import Moment
from verification.cli.output import progress_bar
from verification.maps.moving_sites import MovingSites
from verification.maps.values import map_of
from verification.quantities.conformal import Conformal

P1 = 2 * (math.pi - 2) / math.pi**3


def mapped(sites, geometry, xs, ys, moment=Moment.CORRELATOR):
    spans = {"x": range(xs[0], xs[1] + 1), "y": range(ys[0], ys[1] + 1)}
    return map_of(MovingSites.read(sites, geometry, spans, None), moment, 15, progress_bar)


def ratios(found):
    return [float(ball) / float(found.lattice[position]) for position, ball in found.theory.items()]


def test_the_theory_of_two_heights_1_is_that_of_majumdar_and_dhar_on_every_side():
    found = mapped("1@x,y 1@0,0", "plane", (-2, 2), (-2, 2))
    assert len(found.theory) == 24
    for (x, y), ball in found.theory.items():
        assert float(ball) == pytest.approx(-(P1**2) / (2 * (x * x + y * y) ** 2), rel=1e-13)


def test_a_probability_is_assembled_from_the_correlators_of_its_subsets():
    """The dominant terms of σ₁ and σ₁₁ near an open boundary are those of section 6."""
    found = mapped("1@0,x 1@0,y", "uhp-open", (20, 20), (50, 50), moment=Moment.PROBABILITY)
    pair = -(P1**2) * (1 / (2 * 30**4) + 1 / (2 * 70**4) - 1 / (16 * 20**2 * 50**2))
    alone = P1**2 * (1 / (4 * 20**2) + 1 / (4 * 50**2))
    assert float(found.theory[20, 50]) == pytest.approx(P1**2 + alone + pair, rel=1e-13)


@pytest.mark.parametrize(
    ("sites", "geometry", "xs", "ys"),
    [
        ("2@x,y 1@0,30", "uhp-open", (-41, -40), (1, 1)),
        ("1@x,y 2@0,60", "uhp-closed", (30, 31), (1, 1)),
        ("2@x,y 1@0,40", "duhp-open", (-30, -30), (-29, -29)),
        ("2@x,90-y 1@0,30", "uhp-open", (-21, -20), (49, 50)),
        ("2@0,0 1@x,0 1@y,0", "plane", (-61, -60), (-150, -150)),
        ("2@x,y", "quadrant-mixed", (60, 61), (25, 26)),
        ("1@x,y 1@30,30", "quadrant-open", (50, 51), (1, 1)),
        ("1@x,y 1@90,120", "quadrant-mixed", (1, 1), (180, 181)),
        ("1@x,y 1@0,30", "strip-59", (-21, -20), (20, 21)),
        ("1@x,y 1@0,30", "strip-59", (-21, -20), (59, 59)),
        ("1@x,y 1@0,0", "triangular", (-21, -20), (10, 11)),
        ("2@x,y 1@0,0", "honeycomb", (-21, -20), (-11, -10)),
        ("2@0,0 omega@x,y", "plane", (-31, -30), (20, 21)),
        ("1@x,y omega@0,30", "uhp-open", (10, 11), (40, 41)),
        ("1@x,y omega@0,30", "uhp-open", (10, 11), (1, 1)),
        ("1@x,y omega@0,0 omega@40,0", "plane", (20, 21), (-30, -29)),
        ("1@x,y omega@0,0 omega@60,0", "honeycomb", (20, 21), (30, 30)),
        ("arrow@x,y:x+1,y 1@0,0", "plane", (-41, -40), (25, 25)),
        ("arrow@x,y:x+1,y omega@0,0", "honeycomb", (60, 61), (0, 0)),
        ("arrow@x,y:x,y+1", "uhp-closed", (0, 0), (30, 31)),
        ("edge@x,y:x+1,y 1@0,40", "uhp-closed", (30, 31), (1, 1)),
        ("degree2@x,y", "quadrant-mixed", (30, 31), (50, 50)),
        ("curl@x,y curl@0,0", "plane", (30, 31), (20, 20)),
    ],
)
def test_far_from_all_else_the_theory_meets_the_lattice(sites, geometry, xs, ys):
    found = mapped(sites, geometry, xs, ys)
    assert not found.notes
    assert ratios(found) == pytest.approx([1] * len(found.moving.positions), rel=0.05)


def test_in_the_mixed_corner_the_closed_wall_is_at_one_half():
    """With that wall at 0, the theory has the wrong sign here."""
    found = mapped("2@x,y", "quadrant-mixed", (10, 10), (10, 10))
    assert float(found.lattice[10, 10]) == pytest.approx(-1.41e-5, abs=1e-7)
    assert ratios(found) == pytest.approx([1], abs=0.005)


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [
        ("2@x,y", "uhp-closed"),
        ("2@x,y", "duhp-closed"),
        ("2@x,y", "duhp-open"),
        ("2@x,y", "quadrant-closed"),
        ("2@x,y", "quadrant-mixed"),
        ("1@x,y 1@0,{n}", "uhp-closed"),
        ("2@x,y 1@0,1", "uhp-closed"),
        ("1@x,y 1@0,1", "duhp-open"),
        ("1@x,y 1@0,1", "duhp-closed"),
        ("1@x,y 1@{n},1", "quadrant-closed"),
        ("1@x,y 1@{n},1", "quadrant-mixed"),
        ("1@x,y 1@1,{n}", "quadrant-mixed"),
        ("2@x,y omega@0,{n}", "uhp-closed"),
        ("2@x,y omega@0,1", "duhp-closed"),
        ("1@x,y 1@0,{width}", "strip-{width}"),
    ],
)
def test_measured_from_the_mirror_lines_the_theory_is_wrong_only_at_second_order(sites, geometry):
    """From a line half a step away, the relative error would be of order 1/n."""
    n = 40
    place = (text.format(n=n, width=8 * n - 1) for text in (sites, geometry))
    assert ratios(mapped(*place, (2 * n, 2 * n), (5 * n, 5 * n))) == pytest.approx([1], abs=2 / n**2)


def test_a_sink_is_not_the_papers_omega_where_another_sink_remains():
    """With gamma0 as it is in `cft`, the two would differ by a factor of about 2."""
    assert ratios(mapped("1@x,y omega@0,0 omega@200,0", "plane", (90, 90), (80, 80))) == pytest.approx(
        [1], rel=1e-3
    )


def test_a_correlator_that_vanishes_exactly_is_0():
    """Which site is the root changes no spanning tree, and so not the chance that a far one is a leaf."""
    found = mapped("1@x,y omega@0,0", "plane", (3, 3), (1, 2))
    assert [value.value for value in found.lattice.values()] == ["0", "0"]


def test_positions_out_of_reach_are_left_out_with_the_reason():
    found = mapped("2@9*x+1,y 2@0,0", "plane", (0, 2), (0, 0), moment=Moment.PROBABILITY)
    assert list(found.lattice) == [(0, 0)]
    assert found.notes[0].startswith("no lattice value at 2 positions, such as x = 1, y = 0: ")


def test_where_the_theory_is_not_determined_the_lattice_remains():
    found = mapped("2@x,y 1@0,3 1@4,3", "uhp-open", (1, 2), (5, 5))
    assert (len(found.lattice), len(found.theory)) == (2, 0)
    assert found.notes[0].startswith("no theory: ")


@pytest.mark.parametrize(
    ("sites", "geometry"),
    [
        ("2@x,y 1@1,0", "honeycomb"),
        ("2@0,0 omega@x,y", "triangular"),
        ("1@x,y+2 1@0,3", "strip-5"),
        ("1@x+4,y+4 1@5,5", "quadrant-open"),
    ],
)
def test_the_formula_in_symbols_gives_what_cft_does_at_each_position(sites, geometry):
    found = mapped(sites, geometry, (-2, 1), (-1, 0))
    assert len(found.theory) == len(found.lattice)
    for position, ball in found.theory.items():
        cft = Conformal.read(str(found.moving.at(*position)), geometry).closed_form()
        assert float(ball) == pytest.approx(float(cft), rel=1e-12)


def test_a_boundary_probability_that_varies_along_the_wall_is_not_passed_off_as_theory():
    found = mapped("1@x,y", "quadrant-open", (1, 2), (1, 2), moment=Moment.PROBABILITY)
    assert list(found.theory) == [(2, 2)]


def test_the_theory_keeps_its_digits_where_it_is_exponentially_small():
    """Along a strip, the correlator of two boundary sites falls as exp(−2πx/(W + 1))."""
    found = mapped("1@x,y 1@0,1", "strip-5", (400, 401), (1, 1))
    assert float(found.theory[401, 1] / found.theory[400, 1]) == pytest.approx(math.exp(-math.pi / 3))


@pytest.mark.parametrize(
    ("sites", "geometry", "computed"),
    [
        ("1@x,y 1@0,0", "plane", 9),
        ("1@x,y 1@0,0", "triangular", 9),
        ("1@x,y 1@0,0", "honeycomb", 27),
        ("2@x,y", "uhp-closed", 3),
        ("1@x,y 1@0,1", "duhp-open", 14),
        ("1@x,y", "quadrant-open", 6),
        ("1@x,y", "quadrant-mixed", 9),
        ("1@x,y 1@0,2", "strip-3", 7),
        ("1@x,y", "grid-3x4", 4),
        ("1@x,y omega@1,2", "uhp-open", 14),
    ],
)
def test_symmetric_positions_are_computed_once_and_each_has_the_value_of_prob(
    sites, geometry, computed, monkeypatch
):
    calls, probability = [], lattice.probability

    def counted(sites, *others, **keys):
        calls.extend([sites] if "progress" in keys else [])
        return probability(sites, *others, **keys)

    monkeypatch.setattr(lattice, "probability", counted, raising=False)
    found = mapped(sites, geometry, (-3, 3), (-3, 3), moment=Moment.PROBABILITY)
    assert len(calls) == computed
    for position, value in found.lattice.items():
        assert value.value == probability(found.moving.at(*position), geometry).value


def test_progress_is_shown_while_positions_are_checked_and_within_a_long_one(monkeypatch):
    shown, correlator = [], lattice.correlator

    def with_steps(*request, digits, progress):
        progress(1, 100)
        return correlator(*request, digits=digits)

    monkeypatch.setattr(lattice, "correlator", with_steps, raising=False)
    moving = MovingSites.read("1@x,0 1@0,0", "plane", {}, range(2, 3))
    map_of(
        moving, Moment.CORRELATOR, 5, lambda name: nullcontext(lambda *count: shown.append((name, *count)))
    )
    assert shown == [("checking positions", 0, 1), ("lattice", 0, 1), ("lattice", 0, 1), ("theory", 0, 1)]


@pytest.mark.parametrize(
    ("sites", "geometry", "moment", "count"),
    [
        ("arrow@x,y:x+1,y 1@0,0", "plane", "correlator", 25),
        ("1@x,y arrow@0,0:0,1", "plane", "probability", 25),
        ("edge@x,y:x,y+1 edge@0,0:1,0", "plane", "cumulant", 25),
        ("curl@x,y arrow@0,0:1,0", "plane", "correlator", 25),
        ("curl@0,0 arrow@x,y:x+1,y", "plane", "probability", 25),
        ("arrow@x,y:x+1,y omega@0,0", "plane", "probability", 24),
        ("arrow@x,y:x+1,y+1 omega@0,0", "triangular", "correlator", 24),
        ("arrow@x,y:x,y+1 omega@0,0", "honeycomb", "probability", 12),
        ("1@x,y edge@0,0:1,0", "honeycomb", "cumulant", 25),
        ("edge@x,y:x,y-1", "uhp-closed", "probability", 5),
        ("edge@x,y:x,y+1", "uhp-open", "correlator", 15),
        ("degree4@x,y", "quadrant-closed", "probability", 1),
        ("div@x,y degree@0,1", "strip-3", "cumulant", 10),
        ("arrow@x+1,y+1:x+2,y+1", "grid-3x3", "cumulant", 9),
    ],
)
def test_an_observable_of_the_tree_has_the_value_of_prob_wherever_it_exists(sites, geometry, moment, count):
    found = mapped(sites, geometry, (-2, 2), (-2, 2), Moment(moment))
    assert len(found.lattice) == count
    for position, value in found.lattice.items():
        alone = getattr(lattice, moment)(found.moving.at(*position), geometry)
        assert (value.value, value.error) == (alone.value, alone.error)


def test_an_edge_that_a_closed_wall_takes_away_is_named_in_a_note():
    found = mapped("edge@x,y:x,y-1", "uhp-closed", (0, 0), (0, 2))
    assert found.notes[0].startswith(
        "no lattice value at x = 0, y = 1: the two sites of edge@0,1:0,0 are not"
    )


def test_where_two_observables_share_a_site_the_lattice_is_alone():
    found = mapped("arrow@x,y:x+1,y 1@0,0", "plane", (-1, 1), (0, 0))
    assert ([*found.lattice], [*found.theory]) == ([(-1, 0), (0, 0), (1, 0)], [(-1, 0), (1, 0)])


def test_the_reason_for_a_missing_field_names_the_sites_as_typed():
    found = mapped("edge@x,y:x,y+1", "uhp-closed", (0, 0), (1, 2))
    assert found.notes[0].startswith("no theory at x = 0, y = 1: edge@x,y:x,y+1 is in the first row")


def test_the_theory_of_a_cumulant_is_without_the_product_of_the_means():
    """The σ₁₁ of section 6, less σ₁σ₁."""
    found = mapped("1@0,x 1@0,y", "uhp-open", (20, 20), (50, 50), Moment.CUMULANT)
    assert float(found.theory[20, 50]) == pytest.approx(-(P1**2) * (1 / 30**4 + 1 / 70**4) / 2, rel=1e-13)


@pytest.mark.parametrize("sites", ["1@x,y", "1@x,y 1@0,40 1@50,70"])
def test_the_theory_of_a_cumulant_of_one_or_three_sites_meets_the_lattice(sites):
    found = mapped(sites, "uhp-open", (-40, -40), (60, 60), Moment.CUMULANT)
    assert ratios(found) == pytest.approx([1], abs=0.01)
