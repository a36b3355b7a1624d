"""r⁴ σ_{a,b} against the distance: the samples, the theory, and the control."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, ScalarFormatter

from verification.quantities.sampled.pair_fit import PairFit
from verification.quantities.sampled.pair_model import polar, prediction, theory
from verification.quantities.sampled.pair_table import CONTROL_PAIRS, SHORTEST, TALL_PAIRS, exact_control

SHORTEST_SHOWN = 2.5


def pair_plot(result: PairFit) -> Figure:
    figure = Figure(figsize=(11, 7.5), layout="constrained")
    *panels, control = figure.subplots(2, 2, sharex=True).ravel()
    table, (constant, error), start = result.table, result.constant, result.main[0].start
    r, angle = polar(table.count.displacements)
    shown = r >= SHORTEST_SHOWN
    curve = np.geomspace(SHORTEST_SHOWN, r[-1], 100)
    theory_curve = prediction(curve, result.exact)
    # The same theory without its log² r, made to meet it at the shortest distance of any fit.
    single_log = theory_curve - theory()[2] * (np.log(curve)[:, None] ** 2 - np.log(SHORTEST) ** 2)
    for index, ((a, b), axes) in enumerate(zip(TALL_PAIRS, panels, strict=True)):
        column = len(CONTROL_PAIRS) + index
        values, errors = ((data[:, column] * r**4)[shown] for data in (table.values, table.errors))
        axes.errorbar(r[shown], values, errors, fmt="none", ecolor="0.7", lw=0.8)
        points = axes.scatter(
            r[shown], values, 16, np.cos(4 * angle[shown]), cmap="coolwarm", ec="0.2", lw=0.4, zorder=3
        )
        axes.plot(curve, theory_curve[:, index], color="black", label="leading term, nothing fitted")
        axes.plot(curve, single_log[:, index], "--", color="#2a8a4a", label="without its log² r")
        low, high = theory_curve[:, index].min(), theory_curve[:, index].max()
        room = max(0.4 * (high - low), 2 * float(np.median(errors)))
        axes.set(ylabel=rf"$r^4\,\sigma_{{{a},{b}}}$", ylim=(low - room, high + room))
    panels[0].legend(loc="lower left")
    figure.colorbar(points, ax=[*panels, control], shrink=0.4, label=r"$\cos 4\varphi$")
    _draw_control(control, result, r, shown)
    for axes in (*panels, control):
        axes.axvline(start, color="0.6", ls=":")
        axes.set(xscale="log", xticks=[tick for tick in (3, 4, 5, 6, 8, 10, 12, 16) if tick <= r[-1]])
        axes.xaxis.set_major_formatter(ScalarFormatter())
        axes.xaxis.set_minor_formatter(NullFormatter())
    figure.supxlabel("distance r (the quoted fit starts at the dotted line)", fontsize="medium")
    side = table.count.box.width
    figure.suptitle(
        f"{table.moments.count} configurations of {side}×{side}: "
        rf"$C_{{\psi\psi}} = {constant:.6f} \pm {error:.6f}$, exactly ${result.exact:.6f}$"
    )
    return figure


def _draw_control(axes: Axes, result: PairFit, r: np.ndarray, shown: np.ndarray) -> None:
    table = result.table
    for column, (_, height) in enumerate(CONTROL_PAIRS):
        exact = [exact_control(height, displacement) for displacement in table.count.displacements]
        pulls = (table.values[:, column] - exact) / table.errors[:, column]
        axes.plot(r[shown], pulls[shown], "os^"[column], ms=3.5, label=rf"$\sigma_{{{height},1}}$")
    axes.axhspan(-2, 2, color="0.93", zorder=0)
    axes.set(ylabel="control: (sampled − exact) / error")
    axes.margins(y=0.2)
    axes.legend(ncols=3, loc="upper left")
