"""The mean arrow of the spanning tree around a sink and a height 1, beside the theory's."""

from functools import partial
from itertools import product

import sympy

import lattice
from lattice.geometry.observables import COMPONENTS
from sandpile_lcft.sites import LabelledSites, read_sites
from verification.formulas.enclosure import enclose
from verification.papers.plates import Flow, Plate
from verification.quantities.conformal import Conformal
from verification.quantities.inputs import filled
from verification.report.figures.sheet import COLOURS, Grid, Place, Sheet

_BITS = 64
_SINK = "omega@0,0"
_ROWS = "r × mean arrow, given the height 1", "d³ × its change due to the height"
_COLUMNS = {"Lattice": COLOURS[0], "Theory": "black"}
#: The longest arrow of a row, over the gap between two arrows.
_LONGEST = 1.4

#: An arrow at each site. Both are complex numbers.
Field = dict[complex, complex]
#: The lattice's arrows, and the theory's.
Pair = tuple[Field, Field]


def arrows_of(flow: Flow) -> list[Pair]:
    """Return the two rows, with r the distance from the sink and d that from the height."""
    both = f"1@{flow.distance},0 {_SINK}"
    chance, unit = float(lattice.probability(both)), filled(sympy.sympify(flow.unit))
    sites = [site for site in product(flow.xs, flow.ys) if site not in ((0, 0), (flow.distance, 0))]

    def on_lattice(fixed: str) -> Field:
        others = read_sites(fixed)
        return {
            complex(*site): complex(
                *(float(lattice.probability(LabelledSites([(one, site), *others]))) for one in COMPONENTS)
            )
            for site in sites
        }

    def in_theory(fixed: str) -> Field:
        form = Conformal.read(f"{flow.field}@x,y {fixed}", "plane").closed_form() / unit
        return {complex(x, y): complex(enclose(form, {"x": x, "y": y}, _BITS)) for x, y in sites}

    def weighted(free: Field, change: Field) -> tuple[Field, Field]:
        given = {z: (free[z] + change[z]) * abs(z) for z in free}
        return given, {z: change[z] * abs(z - flow.distance) ** 3 for z in free}

    free, joint, correlator = on_lattice(_SINK), on_lattice(both), in_theory(both)
    exact = weighted(free, {z: joint[z] / chance - free[z] for z in free})
    predicted = weighted(in_theory(_SINK), {z: correlator[z] / chance for z in free})
    return [*zip(exact, predicted, strict=True)]


def arrows_sheet(plate: Plate, values: dict[Flow, list[Pair]]) -> Sheet:
    ((flow, rows),) = values.items()
    panels = {}
    for name, row in zip(_ROWS, rows, strict=True):
        longest = max(abs(arrow) for field in row for arrow in field.values())
        for (side, ink), field in zip(_COLUMNS.items(), row, strict=True):
            title = f"{side}: {name}"
            panels[title] = partial(_panel, title, flow, field, longest, ink)
    grid = Grid(len(panels), len(_COLUMNS), 4.4, 3.7)
    svg = grid.drawn([*panels.values()], "svg").decode()
    return Sheet(plate.title, plate.caption, tuple(panels), grid, svg)


def _panel(title: str, flow: Flow, field: Field, longest: float, ink: str, place: Place) -> None:
    axes, step = place(0.13, 0.12, 0.85, 0.8), flow.xs.step
    columns = zip(*((z.real, z.imag, arrow.real, arrow.imag) for z, arrow in field.items()), strict=True)
    scale = longest / (_LONGEST * step)
    arrows = axes.quiver(*columns, color=ink, pivot="middle", units="xy", scale=scale, width=step / 20)
    key = float(f"{scale * step:.1g}")
    axes.quiverkey(arrows, 0.86, -0.11, key, f"{key:g}", labelpos="E")
    for x, letter, shape, paper, pen in ((0, "ω", "s", "k", "w"), (flow.distance, "1", "o", "w", "k")):
        axes.plot(x, 0, shape, markersize=9, markerfacecolor=paper, markeredgecolor="k")
        axes.text(x, 0, letter, color=pen, size=7, ha="center", va="center_baseline")
    xlim, ylim = ((span[0] - step, span[-1] + step) for span in (flow.xs, flow.ys))
    axes.set(title=title, xlabel="x", ylabel="y", xlim=xlim, ylim=ylim, aspect="equal")
