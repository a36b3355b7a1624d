"""σ_{a,b}(r) with the heights averaged out given the tree, which leaves far less noise than counting them."""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from lattice.sampling.predecessors import draw_branches, interlocks
from lattice.sampling.two_site import PairCount
from lattice.sampling.wilson import Pile

#: Row k holds the chance of each height at a site with k predecessors among its neighbours: (2.9).
HEIGHT_CHANCES = np.triu(np.ones((4, 4))) / np.arange(4, 0, -1)[:, None]


@dataclass(frozen=True)
class AveragedPairCount(PairCount):
    """The rows have the expectation of those of ``PairCount``, up to the effect of the walls."""

    measurement: ClassVar[str] = "averaged pairs"
    #: Between the gain for a fitted constant, about 10, and that for one correlator, 40 or more.
    worth: ClassVar[int] = 24

    def measure(self, pile: Pile, generator: np.random.Generator, samples: int) -> np.ndarray:
        rows, sizes = np.empty((samples, self.size)), np.empty_like(pile.depths)
        starts, columns = self._searched(), len(self.window)
        searched = np.bincount(starts[:, 0])[:, None, None] * columns
        chances = HEIGHT_CHANCES[:3, :3]  # a least height of 4 allows no other
        for row in rows:
            branches = draw_branches(pile, generator, sizes)
            joint, single = self._fractions(pile.heights)
            added = interlocks(branches, starts, columns)[:, :3, :3] / searched
            joint += (added + added.swapaxes(1, 2)) / 2
            row[:] = self._correlators(
                np.einsum("nkl,ka,lb->nab", joint, chances, chances), np.einsum("nk,ka->na", single, chances)
            )
        return rows

    def _searched(self) -> np.ndarray:
        """Return the rows of the window in which interlocked branches are sought, for each image.

        Their chance falls as r⁻⁴, and with it the noise that they add. So one row in about r² is enough.
        """
        x, y, _ = self.images.T
        length, first = len(self.window), self.window[0]
        lines = -(-length // np.maximum(x * x + y * y, 4))
        image = np.repeat(np.arange(len(lines)), lines)
        line = np.arange(len(image)) - (np.cumsum(lines) - lines)[image]
        cell = (first + (2 * line + 1) * length // (2 * lines[image])) * self.box.row + first
        starts = np.column_stack([image, cell, cell + (y * self.box.row + x)[image]])
        return starts[np.argsort(cell, kind="stable")]  # row after row, to stay in the processor's cache
