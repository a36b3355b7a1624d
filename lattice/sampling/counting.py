"""Counting one event, or one correlator, over all its placements in each configuration."""

from dataclasses import dataclass
from math import prod
from typing import Any

import numpy as np
from numba import njit, uint64

from lattice.sampling.box import Box
from lattice.sampling.wilson import Pile, draw
from lattice.sampling.windows import RIM, WINDOW, Layout

#: The columns of a row: the average over the window, the rim's less that, and whether the event occurred.
AVERAGE, RIM_EXCESS, OCCURRED = range(3)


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

    def scores(self) -> tuple[np.ndarray, np.ndarray]:
        """Return each site's weight, and the score of each total weight of the sites that match."""
        count = len(self.heights)
        if self.means is None:
            return np.ones(count, np.uint16), (np.arange(count + 1) == count).astype(float)
        table = [
            prod((matches >> i & 1) - mean for i, mean in enumerate(self.means))
            for matches in range(1 << count)
        ]
        return (1 << np.arange(count)).astype(np.uint16), np.array(table)

    def measure(self, pile: Pile, generator: np.random.Generator, samples: int) -> np.ndarray:
        patches = self.layout.patches
        shapes = np.array([(patch.zone, patch.rows, patch.step, patch.columns) for patch in patches])
        cells = np.array([patch.cells for patch in patches])
        heights = np.array(self.heights, np.uint8)
        rows = _sample_totals(pile, generator, samples, shapes, cells, heights, *self.scores())
        rows[:, AVERAGE] /= self.layout.placements(WINDOW)
        if rim := self.layout.placements(RIM):
            rows[:, RIM_EXCESS] = rows[:, RIM_EXCESS] / rim - rows[:, AVERAGE]
        return rows


@njit(cache=True, nogil=True)
def _sample_totals(
    pile: Pile,
    generator: np.random.Generator,
    samples: int,
    shapes: np.ndarray,
    cells: np.ndarray,
    heights: np.ndarray,
    weights: np.ndarray,
    table: np.ndarray,
) -> np.ndarray:
    """Return the total score of each zone, and whether the window holds the event.

    Scores are added column by column, which runs on vectors and rounds alike on every processor.
    """
    totals = np.zeros((samples, 3))
    matches, sums = np.empty(pile.row, np.uint16), np.empty(pile.row)
    for sample in range(samples):
        draw(pile, generator)
        for patch in range(len(shapes)):
            zone, rows, step, columns = shapes[patch, 0], shapes[patch, 1], shapes[patch, 2], shapes[patch, 3]
            best = np.uint16(0)
            for column in range(columns):
                sums[column] = 0
            for row in range(rows):
                for column in range(columns):
                    matches[column] = 0
                for site in range(len(heights)):
                    first, height, weight = (
                        uint64(cells[patch, site] + row * step),
                        heights[site],
                        weights[site],
                    )
                    for column in range(uint64(columns)):
                        matches[column] += weight if pile.heights[first + column] == height else np.uint16(0)
                for column in range(columns):
                    best = max(best, matches[column])
                for column in range(columns):
                    sums[column] += table[matches[column]]
            for column in range(columns):
                totals[sample, zone] += sums[column]
            if zone == WINDOW and best == len(table) - 1:
                totals[sample, OCCURRED] = 1
    return totals
