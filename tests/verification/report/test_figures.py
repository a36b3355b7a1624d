import math
from dataclasses import replace

import pytest
from matplotlib.figure import Figure

from verification.api.selection import from_keys
from verification.judge.finding import Options
from verification.judge.verdict import judge, unjudged
from verification.papers.plates import Case
from verification.papers.poncelet_ruelle.figure import COMPARISON, PREDICTIONS
from verification.report.figures.arrows import arrows_of, arrows_sheet
from verification.report.figures.comparison import _panel, values_of
from verification.report.figures.residuals import residual_curve


def last_slope(points):
    *_, (near, _, larger), (far, _, smaller) = points
    return math.log(smaller / larger) / math.log(far / near)


def sigma11(formula, **keys):
    (claim,) = from_keys({"correlator": "1@0,0 1@r,0", "formula": formula, "order": 4, **keys}).claims
    return claim


@pytest.mark.parametrize(("formula", "slope"), [("-P1^2/(2 r^4)", -6), ("-P1^2/r^4", -4)])
def test_the_residual_falls_at_the_rate_of_the_first_wrong_term(formula, slope):
    claim = sigma11(formula)
    assert last_slope(residual_curve(claim, unjudged(claim, "", 0)).points) == pytest.approx(slope, abs=0.01)


def test_an_erratum_has_a_second_curve_that_falls_faster():
    claim = sigma11("-P1^2/r^4", correction="-P1^2/(2 r^4)")
    curve = residual_curve(claim, judge(claim, Options()))
    assert [last_slope(curve.points), last_slope(curve.corrected)] == pytest.approx([-4, -6], abs=0.01)


def test_the_first_curve_of_the_comparison_is_the_constant_of_majumdar_and_dhar():
    one, *_ = values_of(COMPARISON.cases[0])
    constant = -2 * (math.pi - 2) ** 2 / math.pi**6
    assert [value for _, value in one.curve] == pytest.approx([constant] * len(one.curve))
    assert one.lattice[-1] == pytest.approx(constant, rel=1e-2)
    assert one.lattice[0] != pytest.approx(constant, rel=1e-1)


def test_beside_a_closed_wall_the_points_near_the_curve_as_the_square_of_the_distance():
    (one,) = values_of(replace(COMPARISON.cases[2], members=(2,), ts=(16, 32)))
    near, far = (point / line - 1 for point, line in zip(one.lattice, one.theory, strict=True))
    assert near / far == pytest.approx(4, abs=0.7)


def test_the_lower_panel_shows_the_difference_of_what_the_upper_one_shows():
    case, figure = replace(COMPARISON.cases[0], members=(2,), ts=(4, 16)), Figure()
    _panel(case, values_of(case), True, lambda *box: figure.add_axes(box))
    (curve, points, *_), (gaps,) = (axes.get_lines() for axes in figure.axes)
    ends = curve.get_ydata()[0], curve.get_ydata()[-1]
    assert [*gaps.get_ydata()] == pytest.approx(abs(points.get_ydata() - ends))


@pytest.mark.parametrize(
    "case",
    [case for plate in PREDICTIONS.values() for case in plate.cases if isinstance(case, Case)],
    ids=lambda case: case.title,
)
def test_in_each_panel_of_the_predictions_the_lattice_lies_on_the_curve(case):
    """A panel that cannot be computed is left out of a report in silence, and so is held here."""
    (one,) = values_of(replace(case, members=case.members[-1:], ts=case.ts[-3:-1]))
    assert one.abscissas == pytest.approx(case.ts[-3:-1], rel=0.03)
    assert one.lattice == pytest.approx([one.curve[0][1], one.curve[-1][1]], rel=0.02)


def test_the_arrows_flow_to_the_sink_and_agree_with_the_theory_as_their_caption_says():
    plate = PREDICTIONS["tree"]
    (flow,) = plate.cases
    rows = arrows_of(flow)

    def worst(exact, theory, least):
        return max(
            abs(exact[z] / theory[z] - 1) for z in exact if min(abs(z), abs(z - flow.distance)) >= least
        )

    above, beneath, far_above, far_beneath = (math.ceil(100 * worst(*row, n)) for n in (4, 8) for row in rows)
    assert f"less than {above}% of that one's length above, and {beneath}% beneath" in plate.caption
    assert f"from 8 on, by less than {far_above}% and {far_beneath}%" in plate.caption
    assert rows[0][0][10j] == pytest.approx(-1j / math.pi, rel=0.01)  # −4 ∂̄G, with G = log|z|/2π
    first, second = (arrows_sheet(plate, {flow: rows}) for _ in range(2))
    assert (first.svg, len(first.labels)) == (second.svg, 4)
