"""Lattice correlators on the curves of the conformal theory."""

from dataclasses import dataclass
from functools import partial
from math import ceil, floor, log10
from typing import Any

import sympy

import lattice
from sandpile_lcft.sites import SINK, read_sites
from verification.formulas.enclosure import enclose
from verification.papers.plates import Case, Plate
from verification.quantities.conformal import Conformal
from verification.report.figures.mirror_lines import shift_of
from verification.report.figures.sheet import COLOURS, Grid, Place, Sheet

_BITS = 128
_CURVE_POINTS = 40
_MARKERS = "osD^vP"
#: The least distance between two labels, as a share of the panel's height.
_LABEL_GAP = 0.06

Point = dict[sympy.Symbol, float]


@dataclass(frozen=True)
class Values:
    """The points and the theory's curve for one value of {a}, all multiplied by the case's factor."""

    abscissas: list[float]
    lattice: list[float]
    theory: list[float]
    curve: list[tuple[float, float]]


def family_of(case: Case) -> str:
    """Return the family of the claims on this correlator, whose worker has already derived it."""
    return _conformal(case, case.members[0]).family


def values_of(case: Case) -> list[Values]:
    return [_values(case, member) for member in case.members]


def _conformal(case: Case, member: int) -> Conformal:
    return Conformal(read_sites(case.sites.format(a=member)), case.geometry.format(a=member))


def _values(case: Case, member: int) -> Values:
    def read(formula: str) -> sympy.Expr:
        return sympy.sympify(formula.format(a=member))

    conformal = _conformal(case, member)
    abscissa, factor, form = read(case.abscissa), read(case.factor), conformal.closed_form()
    path = {sympy.Symbol(name): read(formula) for name, formula in case.path}
    shifts = _shifts(conformal)

    def on_path(t: float) -> Point:
        return {symbol: _number(formula, {"t": t}) for symbol, formula in path.items()}

    def from_mirror_lines(site: Point) -> Point:
        return site | {symbol: site[symbol] + shift for symbol, shift in shifts.items()}

    def correlator(site: Point) -> float:
        sites = conformal.sites_with({symbol: sympy.Integer(value) for symbol, value in site.items()})
        return float(lattice.correlator(sites, conformal.geometry))

    first, last = case.ts[0], case.ts[-1]
    steps = (k / _CURVE_POINTS for k in range(_CURVE_POINTS + 1))
    fine = [first * (last / first) ** s if case.is_distance else first + (last - first) * s for s in steps]
    sites: list[Point] = [{s: round(v) for s, v in on_path(t).items()} for t in case.ts]
    points, curve = [*map(from_mirror_lines, sites)], [from_mirror_lines(on_path(t)) for t in fine]
    factors = [_number(factor, point) for point in points]
    return Values(
        [_number(abscissa, point) for point in points],
        [size * correlator(site) for size, site in zip(factors, sites, strict=True)],
        [size * _number(form, point) for size, point in zip(factors, points, strict=True)],
        [(_number(abscissa, point), _number(factor * form, point)) for point in curve],
    )


def _shifts(conformal: Conformal) -> Point:
    """Return what to add to each symbol to measure it from a mirror line. It must be a whole coordinate."""
    return {
        axis: float(shift)
        for (label, site), point in zip(conformal.sites, conformal.points, strict=True)
        for axis, shift in zip(point, shift_of(site, conformal.space, label != SINK), strict=True)
        if shift
    }


def _number(formula: sympy.Expr, point: Any) -> float:
    return float(enclose(formula, point, _BITS).real)


def comparison_sheet(plate: Plate, values: dict[Case, list[Values]]) -> Sheet:
    grid = Grid(len(values), len(values), 3.7, 4.1)
    panels = [partial(_panel, case, found, k == 0) for k, (case, found) in enumerate(values.items())]
    svg = grid.drawn(panels, "svg").decode()
    return Sheet(plate.title, plate.caption, tuple(case.title for case in values), grid, svg)


def _panel(case: Case, values: list[Values], has_legend: bool, place: Place) -> None:
    above, below = place(0.23, 0.41, 0.72, 0.51), place(0.23, 0.11, 0.72, 0.25)
    # A height has one colour in all panels.
    styles = [a - 1 for a in case.members] if max(case.members) <= len(COLOURS) else range(len(values))
    for style, one in zip(styles, values, strict=True):
        dots: dict[str, Any] = {"color": COLOURS[style], "marker": _MARKERS[style]}
        above.plot(*zip(*one.curve, strict=True), color=COLOURS[style], linewidth=1.1)
        above.plot(one.abscissas, one.lattice, linestyle="", markersize=3.6, **dots)
        gaps = [abs(a - b) for a, b in zip(one.lattice, one.theory, strict=True)]
        below.plot(one.abscissas, gaps, linewidth=0.6, markersize=2.4, **dots)
    low, high = above.get_ylim()
    ends, level = [one.lattice[-1] for one in values], low
    for end, member, style in sorted(zip(ends, case.members, styles, strict=True)):
        spot = values[0].abscissas[-1], (level := max(level, end))
        above.annotate(
            str(member), spot, (5, 0), textcoords="offset points", color=COLOURS[style], va="center"
        )
        level += _LABEL_GAP * (high - low)
    if low < 0 < high:
        above.axhline(0, color="0.8", linewidth=0.6, zorder=0)
    keys = [
        *above.plot([], [], "o", color="0.3", markersize=3.6, label=f"lattice, {case.member_name}"),
        *above.plot([], [], color="0.3", linewidth=1.1, label="conformal theory"),
    ]
    if has_legend:
        above.legend(handles=keys, loc="best")
    scale, (across, up) = "log" if case.is_distance else "linear", case.labels
    above.set(title=case.title, xscale=scale, ylabel=f"${up}$")
    below.set(xscale=scale, yscale="log", xlabel=f"${across}$", ylabel="|points − line|")
    least, most = map(log10, below.get_ylim())
    below.set(xlim=above.get_xlim(), ylim=(10.0 ** floor(least), 10.0 ** ceil(most)))
    above.locator_params("y", nbins=6, steps=[1, 2, 5])
    above.tick_params(labelbottom=False)
    for axes in (above, below):
        if case.is_distance:
            marks = [2**k for k in range(20) if case.ts[0] <= 2**k <= case.ts[-1]]
            axes.set_xticks(marks, [*map(str, marks)])
        axes.minorticks_off()
