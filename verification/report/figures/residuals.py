"""The residual of a claim against distance, beside the slope that the claim predicts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import ceil, floor, inf, log10
from textwrap import fill

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.positions import directions
from verification.judge.extrapolation.directions import confirming_directions
from verification.judge.finding import Options
from verification.judge.judgement import Judgement
from verification.judge.sides import (
    enclosed_sides,
    generic_parameters,
    typed_values,
    with_closed_forms,
    with_constants,
)
from verification.report.figures.sheet import COLOURS, Grid, Panel, Place, Sheet

_DISTANCES = (4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192)
_BITS = 256

_CAPTION = (
    "Exact values less the formula, along one direction. If a claim is true through degree −N, "
    "its residual falls with slope −(N + 1) or faster, up to logarithms. A misprint leaves a flatter one."
)

Points = tuple[tuple[float, float, float], ...]


@dataclass(frozen=True)
class Curve:
    """(distance, |subject|, |subject - formula|) along one direction, or the reason for having none."""

    caption: str
    points: Points = ()
    #: The same for the corrected formula of an erratum.
    corrected: Points = ()


def has_distance(claim: Claim) -> bool:
    return bool(claim.symbols) and not claim.ranges and next(directions(claim), None) is not None


def residual_curve(claim: Claim, result: Judgement) -> Curve:
    values = {**typed_values(claim.decimals), **{sympy.Symbol(n): v for n, v in result.unknowns.items()}}
    if not values.keys() >= set(claim.unknowns):
        return Curve("no values: the unknowns were not found")
    direction = confirming_directions(claim, Options())[0]
    points = []
    try:
        filled = with_closed_forms(with_constants(claim, values))
        for t in sorted({max(round(distance / direction.shortest), 1) for distance in _DISTANCES}):
            point = {**generic_parameters(claim), **direction.times(t)}
            if t * direction.longest < 980 and all(q.admits(point) for q in claim.quantities.values()):
                subject, formula = enclosed_sides(filled, point, _BITS)
                gap = subject - formula
                if gap.is_finite():
                    size = 0.0 if gap.contains(0) else float(abs(gap))
                    points.append((t * direction.shortest, float(abs(subject)), size))
    except UndecidedError as error:
        return Curve(f"no values: {error}")
    mended = claim.correction.claim if claim.correction and result.verdict == "erratum" else None
    return Curve(f"along {direction}", tuple(points), residual_curve(mended, result).points if mended else ())


def residual_panels(curves: Sequence[tuple[Judgement, Curve]]) -> tuple[Grid, list[Panel]]:
    columns = 2 if len(curves) == 4 else min(len(curves), 3)
    return Grid(len(curves), columns, 3.7, 3.4), [partial(_panel, *item) for item in curves]


def residual_sheet(curves: Sequence[tuple[Judgement, Curve]]) -> Sheet:
    grid, panels = residual_panels(curves)
    labels = tuple(f"The residual of {result.id}" for result, _ in curves)
    return Sheet("Residuals", _CAPTION, labels, grid, grid.drawn(panels, "svg").decode())


def _panel(result: Judgement, curve: Curve, place: Place) -> None:
    from matplotlib.ticker import NullLocator

    axes = place(0.17, 0.14, 0.78, 0.7)
    name = result.id if len(result.id) <= 36 else f"{result.id[:35]}…"
    axes.set_title(f"{name}: {result.verdict}\n{fill(curve.caption, 48, max_lines=2)}", parse_math=False)
    if not curve.points:
        axes.set_axis_off()
        return
    distances, subject, residual = zip(*curve.points, strict=True)
    axes.set(xscale="log", yscale="log" if any(subject + residual) else "linear", xlabel="distance")
    for axis, values in ((axes.xaxis, distances), (axes.yaxis, subject + residual)):
        if _has_two_powers_of_ten(values):  # Minor ticks then have no labels, and are slow to make.
            axis.set_minor_locator(NullLocator())
    axes.plot(distances, subject, "s", color="0.7", markersize=3.5, label="|quantity|")
    label = "|quantity − printed|" if curve.corrected else "|quantity − formula|"
    colour = COLOURS[0] if result.verdict == "pass" else COLOURS[1]
    axes.plot(distances, residual, "o-", color=colour, markersize=3.5, linewidth=1, label=label)
    if curve.corrected:
        distances, _, residual = zip(*curve.corrected, strict=True)
        label = "|quantity − corrected|"
        axes.plot(distances, residual, "D-", color=COLOURS[0], markersize=3, linewidth=1, label=label)
    if result.statement.order is not None and residual[0]:
        slope = -(result.statement.order + 1)
        guide = [residual[0] * (distance / distances[0]) ** slope for distance in distances]
        axes.plot(distances, guide, "k--", linewidth=0.8, label=f"slope {slope}")
    axes.legend(loc="lower left")


def _has_two_powers_of_ten(values: Sequence[float]) -> bool:
    powers = [log10(value) for value in values if 0 < value < inf] or [0]
    return floor(max(powers)) > ceil(min(powers))
