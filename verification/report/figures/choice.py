"""Which figures a report has, and the figure of `check --plot`. Workers compute and draw them."""

from collections.abc import Sequence
from dataclasses import replace
from fnmatch import filter as matching
from functools import partial
from pathlib import Path
from typing import Any

from sandpile_lcft.errors import InputError
from sandpile_lcft.processes import Lost
from verification.claims.claim import Claim
from verification.judge.judgement import Judgement
from verification.judge.run import Job, Run
from verification.papers.paper import PREDICTIONS, Paper
from verification.papers.plates import Case, Flow, Plate
from verification.report.figures.arrows import arrows_of, arrows_sheet
from verification.report.figures.comparison import comparison_sheet, family_of, values_of
from verification.report.figures.residuals import (
    Curve,
    has_distance,
    residual_curve,
    residual_panels,
    residual_sheet,
)
from verification.report.figures.sheet import COMPARISON, RESIDUALS, Drawing, file_of
from verification.report.record import Record
from verification.report.replacing import replace_together, require_writable

FORMATS = (".png", ".svg", ".pdf")
MAX_PANELS = 12

#: The report on the whole paper draws its asymptotic errata, and fills up to so many panels.
_PAPER_PANELS = 6


def figures_of(report: Record, claims: Sequence[Claim], run: Run, paper: Paper | None) -> dict[str, Drawing]:
    """Return the figures by file name. Claims that did not simply pass are drawn first.

    `paper` is given if the report is on the whole of it.
    """
    featured, plates = paper.featured if paper else (), _plates(report, paper)
    cases = [case for plate in plates.values() for case in plate.cases]
    pairs = [
        (claim, result)
        for claim, result in zip(claims, report, strict=True)
        if claim.order is not None and result.evidence in ("exact", "enclosure", "numerical")
    ]
    pairs.sort(key=lambda pair: (pair[1].verdict == "pass", pair[0].id not in featured))
    del pairs[_PAPER_PANELS if paper else MAX_PANELS :]
    outcomes = run.outcomes([*map(_job, cases), *_curve_jobs(pairs)])
    values = {case: one for case, one in zip(cases, outcomes, strict=False) if not isinstance(one, Lost)}
    curves = [item for item in _curves(pairs, outcomes[len(cases) :]) if item[1].points]
    drawings: dict[str, Drawing] = {}
    for name, plate in plates.items():
        if found := {case: values[case] for case in plate.cases if case in values}:
            sheet: Any = arrows_sheet if isinstance(plate.cases[0], Flow) else comparison_sheet
            drawings[name] = partial(sheet, plate, found)
    return drawings | ({RESIDUALS: partial(residual_sheet, curves)} if curves else {})


def _job(case: Case | Flow) -> Job:
    if isinstance(case, Flow):
        return Job("cft on plane", 2, partial(arrows_of, case))
    return Job(family_of(case), len(case.path), partial(values_of, case))


def _plates(report: Record, paper: Paper | None) -> dict[str, Plate]:
    """Return the figures of the lattice against the theory, with the panels whose claims are in the run."""
    plates = {COMPARISON: paper.comparison} if paper and paper.comparison else {}
    for topic, plate in report.commentary.plates.items() if report.commentary else ():
        ids = [result.id for result in report if result.section == PREDICTIONS + topic]
        plates[file_of(topic)] = replace(
            plate, cases=tuple(c for c in plate.cases if matching(ids, c.claims))
        )
    return plates


def require_plottable(claims: Sequence[Claim], path: Path) -> None:
    if path.suffix.lower() not in FORMATS:
        raise InputError(f"the plot's file name must end in one of {', '.join(FORMATS)}, unlike {path}")
    count = sum(map(has_distance, claims))
    if not count:
        raise InputError("there is no distance to plot against: no claim has a symbol that grows")
    if count > MAX_PANELS:
        raise InputError(f"{count} claims are past the limit of {MAX_PANELS} in a plot: choose with --only")
    require_writable(path.parent)


def write_plot(claims: Sequence[Claim], results: Sequence[Judgement], run: Run, path: Path) -> None:
    pairs = [(claim, result) for claim, result in zip(claims, results, strict=True) if has_distance(claim)]
    grid, panels = residual_panels(_curves(pairs, run.outcomes(_curve_jobs(pairs))))
    replace_together(path.parent, {path.name: grid.drawn(panels, path.suffix[1:].lower())})


def _curve_jobs(pairs: Sequence[tuple[Claim, Judgement]]) -> list[Job]:
    return [Job(claim.family, 1, partial(residual_curve, claim, result)) for claim, result in pairs]


def _curves(
    pairs: Sequence[tuple[Claim, Judgement]], outcomes: Sequence[Any]
) -> list[tuple[Judgement, Curve]]:
    return [
        (result, Curve(outcome.reason) if isinstance(outcome, Lost) else outcome)
        for (_, result), outcome in zip(pairs, outcomes, strict=True)
    ]
