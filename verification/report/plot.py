"""The residual of a claim against distance, beside the slope that the claim predicts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from io import BytesIO
from pathlib import Path

import sympy

from verification.claims.claim import Claim
from verification.claims.positions import directions
from verification.errors import InputError, UndecidedError
from verification.report.files import require_writable, write_atomically
from verification.result import Result
from verification.routes.constants import typed_values
from verification.routes.finding import Options
from verification.routes.numerical import chosen_directions
from verification.routes.values import enclosed_sides, generic_parameters, with_closed_forms, with_constants
from verification.run import Run
from verification.workers import Lost, run_jobs

FORMATS = (".png", ".svg", ".pdf")
MAX_PANELS = 12

_DISTANCES = (4, 6, 8, 12, 16, 24, 32, 48, 64, 96, 128, 192)
_BITS = 256


@dataclass(frozen=True)
class Curve:
    """(distance, |subject|, |subject - formula|) along one direction, or the reason for having none."""

    caption: str
    points: tuple[tuple[float, float, float], ...] = ()


def require_plottable(claims: Sequence[Claim], path: Path) -> None:
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"the plot's file name must end in one of {', '.join(FORMATS)}, unlike {path}")
    count = sum(map(_has_distance, claims))
    if not count:
        raise InputError("there is no distance to plot against: no claim has a symbol that grows")
    if count > MAX_PANELS:
        raise InputError(f"{count} claims are past the limit of {MAX_PANELS} in a plot: choose with --only")
    require_writable(path.parent)


def write_plot(claims: Sequence[Claim], results: Sequence[Result], run: Run, path: Path) -> None:
    from matplotlib.figure import Figure

    panels = [(claim, result) for claim, result in zip(claims, results, strict=True) if _has_distance(claim)]
    jobs = [partial(residual_curve, claim, result) for claim, result in panels]
    curves = dict(run_jobs(jobs, [[index] for index in range(len(jobs))], run.workers, run.time_limit))
    figure = Figure(figsize=(6.4, 4.2 * len(panels)), layout="constrained")
    for index, (claim, result) in enumerate(panels):
        outcome = curves[index]
        curve = Curve(outcome.reason) if isinstance(outcome, Lost) else outcome
        axes = figure.add_subplot(len(panels), 1, index + 1)
        axes.set_title(
            f"{result.id}: {result.verdict}\n{curve.caption}", parse_math=False, fontsize=10, wrap=True
        )
        if not curve.points:
            continue
        distances, subject, residual = zip(*curve.points, strict=True)
        axes.set(xscale="log", yscale="log" if any(subject + residual) else "linear", xlabel="distance")
        axes.plot(distances, subject, "s", color="0.65", label="|quantity|")
        axes.plot(distances, residual, "o-", label="|quantity − formula|")
        if claim.order is not None and residual[0]:
            slope = -(claim.order + 1)
            guide = [residual[0] * (distance / distances[0]) ** slope for distance in distances]
            axes.plot(
                distances, guide, "k--", label=f"slope {slope}: a true claim falls at least about so fast"
            )
        axes.legend(fontsize=9)
    image = BytesIO()
    figure.savefig(image, format=path.suffix[1:].lower(), dpi=120)
    write_atomically({path: image.getvalue()})


def residual_curve(claim: Claim, result: Result) -> Curve:
    values = {**typed_values(claim.decimals), **{sympy.Symbol(n): v for n, v in result.unknowns.items()}}
    fixed = with_constants(claim, values)
    direction = chosen_directions(claim, Options(), 1)[0]
    points = []
    try:
        filled = with_closed_forms(fixed)
        for t in sorted({max(round(distance / direction.shortest), 1) for distance in _DISTANCES}):
            point = {**generic_parameters(), **direction.times(t)}
            if t * direction.longest < 980 and all(q.admits(point) for q in claim.quantities.values()):
                subject, formula = enclosed_sides(filled, point, _BITS)
                gap = subject - formula
                if gap.is_finite():
                    size = 0.0 if gap.contains(0) else float(abs(gap))
                    points.append((t * direction.shortest, float(abs(subject)), size))
    except UndecidedError as error:
        return Curve(f"no values: {error}")
    return Curve(f"along {direction}", tuple(points))


def _has_distance(claim: Claim) -> bool:
    return bool(claim.symbols) and not claim.ranges and next(directions(claim), None) is not None
