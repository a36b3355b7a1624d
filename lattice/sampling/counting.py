"""Counting one event, or one correlator, over all its placements in each configuration."""

from dataclasses import dataclass
from math import prod, sqrt
from typing import Any

import numpy as np
from numpy import uint16, uint64

from lattice.sampling.box import Box
from lattice.sampling.compiled import compiled
from lattice.sampling.moments import Moments
from lattice.sampling.wilson import Pile, draw
from lattice.sampling.windows import RIM, WINDOW, Layout

#: The columns of a row: the average over the window, the rim's less that, and whether the event occurred.
AVERAGE, RIM_EXCESS, OCCURRED = range(3)

#: Up to this many scores, and from this length of a row, one pass for each score beats looking each site up.
_FEW_SCORES = 16
_LONG_ROW = 64


@dataclass(frozen=True)
class EventCount:
    """With ``means``, the average of ∏(δ − mean); without, that of ∏δ."""

    box: Box
    layout: Layout
    sites: str
    heights: tuple[int, ...]
    means: tuple[float, ...] | None
    size: int = 3

    @property
    def identity(self) -> dict[str, Any]:
        return {"measurement": "probability" if self.means is None else "correlator", "sites": self.sites}

    def bias(self, moments: Moments) -> float:
        """Return the estimated size of the walls' effect on the average."""
        excess = abs(moments.mean[RIM_EXCESS]) + sqrt(moments.covariance[RIM_EXCESS, RIM_EXCESS])
        size = abs(moments.mean[AVERAGE]) + (prod(self.means) if self.means else 0)
        return float(max(self.layout.leverage * excess, self.layout.least_shift * size))

    def scores(self) -> tuple[np.ndarray, np.ndarray]:
        """Return each site's weight, and the score of each total weight of the sites that match."""
        count = len(self.heights)
        if self.means is None:
            return np.ones(count, uint16), (np.arange(count + 1) == count).astype(float)
        table = [
            prod((matches >> i & 1) - mean for i, mean in enumerate(self.means))
            for matches in range(1 << count)
        ]
        return (1 << np.arange(count)).astype(uint16), np.array(table)

    def measure(self, pile: Pile, generator: np.random.Generator, samples: int) -> np.ndarray:
        patches = self.layout.patches
        shapes = np.array([(patch.zone, patch.rows, patch.step, patch.columns) for patch in patches])
        cells = np.array([patch.cells for patch in patches])
        heights = np.array(self.heights, np.uint8)
        weights, table = self.scores()
        scored = np.flatnonzero(table).astype(uint16)
        rows, matches, sums = np.zeros((samples, 3)), np.empty(pile.row, uint16), np.empty(pile.row)
        _add_scores(pile, generator, shapes, cells, heights, weights, table, scored, matches, sums, rows)
        rows[:, AVERAGE] /= self.layout.placements(WINDOW)
        if rim := self.layout.placements(RIM):
            rows[:, RIM_EXCESS] = rows[:, RIM_EXCESS] / rim - rows[:, AVERAGE]
        return rows


@compiled
def _add_scores(
    pile: Pile,
    generator: np.random.Generator,
    shapes: np.ndarray,
    cells: np.ndarray,
    heights: np.ndarray,
    weights: np.ndarray,
    table: np.ndarray,
    scored: np.ndarray,
    matches: np.ndarray,
    sums: np.ndarray,
    totals: np.ndarray,
) -> None:
    """Draw a sample for each row of ``totals``: the score of each zone, and whether the event occurred.

    ``scored`` lists the places where the table is not 0; ``matches`` and ``sums`` are room for a row of the
    box. The loops over columns run on vectors, and round alike on every processor.
    """
    stride = len(pile.edges)
    for sample in range(len(totals)):
        draw(pile, generator)
        for patch in range(len(shapes)):
            zone, rows, step, columns = shapes[patch, 0], shapes[patch, 1], shapes[patch, 2], shapes[patch, 3]
            for column in range(columns):
                sums[column] = 0
            for row in range(rows):
                for column in range(columns):
                    matches[column] = 0
                for site in range(len(heights)):
                    first, height, weight = cells[patch, site] + row * step, heights[site], weights[site]
                    for column in range(columns):
                        matches[column] += weight * (pile.heights[uint64(first + column * stride)] == height)
                if zone == WINDOW and not totals[sample, OCCURRED]:
                    totals[sample, OCCURRED] = _count(matches, columns, uint16(len(table) - 1)) > 0
                if len(scored) <= _FEW_SCORES and columns >= _LONG_ROW:
                    for index in range(len(scored)):
                        sums[index] += _count(matches, columns, scored[index]) * table[scored[index]]
                else:
                    for column in range(columns):
                        sums[column] += table[matches[column]]
            for column in range(columns):
                totals[sample, zone] += sums[column]


@compiled
def _count(matches: np.ndarray, columns: int, wanted: uint16) -> uint16:
    count = uint16(0)  # a row is shorter than 2¹⁶, and a vector holds the more of a narrower type
    for column in range(columns):
        count = uint16(count + (matches[column] == wanted))
    return count
