"""The figure of the whole paper: exact lattice correlators on the curves of the conformal theory."""

from dataclasses import dataclass
from functools import partial
from typing import Any

import sympy

from verification.formulas.enclosure import enclose
from verification.papers.paper import Case
from verification.quantities.conformal import Conformal
from verification.quantities.heights import Heights
from verification.report.figures.sheet import COLOURS, Grid, Place, Sheet

_BITS = 128
_HEIGHTS = (1, 2, 3, 4)
_CURVE_POINTS = 60


@dataclass(frozen=True)
class Values:
    """For one height, times t to the case's power: the lattice, the theory there, and the theory's curve."""

    lattice: list[float]
    theory: list[float]
    curve: list[tuple[float, float]]


def family_of(case: Case) -> str:
    """Return that of the claims about these sites, whose worker has derived their theory already."""
    return Heights.read(case.sites.format(a=1), case.geometry, subtracted=True).family


def values_of(case: Case) -> list[Values]:
    return [_values(case, case.sites.format(a=height)) for height in _HEIGHTS]


def _values(case: Case, sites: str) -> Values:
    correlator = Heights.read(sites, case.geometry, subtracted=True)
    form = Conformal.read(sites, case.geometry).closed_form()

    def point(t: float) -> dict[sympy.Symbol, sympy.Rational]:
        return {sympy.Symbol(name): step * sympy.Rational(t) for name, step in case.shape}

    def theory(t: float) -> float:
        return float(enclose(form, point(t), _BITS).real) * t**case.power

    first, last = case.ts[0], case.ts[-1]
    fine = [round(first * (last / first) ** (k / _CURVE_POINTS), 3) for k in range(_CURVE_POINTS + 1)]
    return Values(
        [float(correlator.enclose(point(t), _BITS)) * t**case.power for t in case.ts],
        [*map(theory, case.ts)],
        [(t, theory(t)) for t in fine],
    )


def comparison_sheet(values: dict[Case, list[Values]], caption: str) -> Sheet:
    grid = Grid(len(values), len(values), 3.7, 4.1)
    panels = [partial(_panel, case, found, k == 0) for k, (case, found) in enumerate(values.items())]
    svg = grid.drawn(panels, "svg").decode()
    return Sheet("Lattice against conformal theory", caption, tuple(c.title for c in values), grid, svg)


def _panel(case: Case, values: list[Values], has_legend: bool, place: Place) -> None:
    above, below = place(0.23, 0.41, 0.72, 0.51), place(0.23, 0.11, 0.72, 0.25)
    above.axhline(0, color="0.8", linewidth=0.6)
    for height, colour, marker, one in zip(_HEIGHTS, COLOURS, "osD^", values, strict=True):
        dots: dict[str, Any] = {"color": colour, "marker": marker}
        above.plot(*zip(*one.curve, strict=True), color=colour, linewidth=1.1)
        above.plot(case.ts, one.lattice, linestyle="", markersize=3.6, **dots)
        end = (case.ts[-1], one.lattice[-1])
        above.annotate(str(height), end, (5, 0), textcoords="offset points", color=colour, va="center")
        gaps = [abs(a - b) / t**case.power for a, b, t in zip(one.lattice, one.theory, case.ts, strict=True)]
        below.plot(case.ts, gaps, linewidth=0.6, markersize=2.4, **dots)
    keys = [
        *above.plot([], [], "o", color="0.3", markersize=3.6, label="lattice, heights $a$ = 1 to 4"),
        *above.plot([], [], color="0.3", linewidth=1.1, label="conformal theory"),
    ]
    if has_legend:
        above.legend(handles=keys, loc="upper left")
    above.set(title=case.title, xscale="log", ylabel=rf"${case.abscissa}^{case.power}\,{case.ordinate}$")
    below.set(xscale="log", yscale="log", xlabel=f"${case.abscissa}$", ylabel="|lattice − theory|")
    above.locator_params("y", nbins=6, steps=[1, 2, 5])
    marks = case.ts[::2]
    above.set_xticks(marks, [""] * len(marks))
    below.set_xticks(marks, [*map(str, marks)])
    for axes in (above, below):
        axes.minorticks_off()
