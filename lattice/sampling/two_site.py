"""σ_{a,b}(r) on the plane for all heights and all displacements up to a reach, from the same samples."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import Any

import numpy as np
from numpy import uint64

from lattice.geometry import Site
from lattice.sampling.box import Box
from lattice.sampling.compiled import bit_count, compiled
from lattice.sampling.wilson import Pile, draw

#: Height 4 follows from the others, since the four indicators add up to 1.
HEIGHT_PAIRS = tuple(combinations_with_replacement((1, 2, 3), 2))

_WORD = 64


@dataclass(frozen=True)
class PairCount:
    """A row holds σ for each displacement and, within it, each of the ``HEIGHT_PAIRS``.

    The first site runs over the box less a margin of about a sixteenth; ``means`` are P₁, P₂ and P₃.
    """

    box: Box
    reach: int
    means: tuple[float, ...]

    @cached_property
    def displacements(self) -> list[Site]:
        """One of each class under the eight symmetries, by length."""
        octant = ((x, y) for x in range(1, self.reach + 1) for y in range(x + 1))
        within = (site for site in octant if site[0] ** 2 + site[1] ** 2 <= self.reach**2)
        return sorted(within, key=lambda site: (site[0] ** 2 + site[1] ** 2, site))

    @property
    def window(self) -> range:
        """The coordinates of the first site: a whole number of words, in the middle of the box."""
        side = self.box.width
        length = min(side - side // 8, side - 4 * self.reach) // _WORD * _WORD
        first = (side - length) // 2 + 1
        return range(first, first + length)

    @property
    def size(self) -> int:
        return len(self.displacements) * len(HEIGHT_PAIRS)

    @property
    def identity(self) -> dict[str, Any]:
        return {"measurement": "pairs", "reach": self.reach}

    def measure(self, pile: Pile, generator: np.random.Generator, samples: int) -> np.ndarray:
        # Up to sign: the opposite displacement swaps the two heights.
        images = sorted(
            {
                (*max((u, sign * v), (-u, -sign * v)), index)
                for index, (x, y) in enumerate(self.displacements)
                for u, v in ((x, y), (y, x))
                for sign in (1, -1)
            }
        )
        shifts = np.array([(0, 0)] + [(x, y) for x, y, _ in images])
        classes = np.array(images)[:, 2]
        length, rows = len(self.window), np.empty((samples, self.size))
        moved = np.empty((2, 3, (length + 2 * self.reach) * length // _WORD), uint64)
        counts = np.empty((len(shifts), 4, 3), np.int64)
        for row in rows:
            draw(pile, generator)
            _count_pairs(self._bits(pile.heights), self.reach, shifts, moved, counts)
            row[:] = self._correlators(counts, classes).ravel()
        return rows

    def _bits(self, heights: np.ndarray) -> np.ndarray:
        """Return, for each height, a bit for each site of the window and of its translations."""
        first, length = self.window[0], len(self.window)
        rows = slice(first - self.reach, first + length + self.reach)
        region = heights.reshape(-1, self.box.row)[rows, first : first + length + self.reach]
        bits = np.zeros((3, len(region), length // 8 + 8), np.uint8)
        for height in (1, 2, 3):
            packed = np.packbits(region == height, axis=1, bitorder="little")
            bits[height - 1, :, : packed.shape[1]] = packed
        return bits.view("<u8")

    def _correlators(self, counts: np.ndarray, classes: np.ndarray) -> np.ndarray:
        fractions, means = counts / len(self.window) ** 2, np.array(self.means)
        joint, second = fractions[1:, :3], fractions[1:, 3:]
        first = fractions[0, 3, :, None]  # at the shift (0, 0), the second site is the first
        sigma = joint - first * means - means[:, None] * second + np.outer(means, means)
        a, b = np.array(HEIGHT_PAIRS).T - 1
        totals = np.zeros((len(self.displacements), len(HEIGHT_PAIRS)))
        np.add.at(totals, classes, (sigma[:, a, b] + sigma[:, b, a]) / 2)
        return totals / np.bincount(classes)[:, None]


@compiled
def _count_pairs(
    bits: np.ndarray, reach: int, shifts: np.ndarray, moved: np.ndarray, counts: np.ndarray
) -> None:
    """Count the pairs of heights at each shift (x, y), with x ≥ 0. A first height of index 3 is any height.

    ``moved[0]`` gets the window's columns of ``bits`` with the rows joined, and ``moved[1]`` those x further.
    That is redone when x changes, so the shifts should come grouped by x.
    """
    rows, words = bits.shape[1], bits.shape[2] - 1
    size, first = words * _WORD * words, reach * words
    for n in range(len(shifts)):
        x, there = shifts[n, 0], first + shifts[n, 1] * words
        if n == 0 or x != shifts[n - 1, 0]:
            for a in range(3):
                for row in range(rows):
                    for word in range(words):
                        low, high = bits[a, row, word], bits[a, row, word + 1]
                        moved[0, a, row * words + word] = low
                        # In two steps, because a shift by a whole word is undefined.
                        high = high << uint64(1) << uint64(_WORD - 1 - x)
                        moved[1, a, row * words + word] = low >> uint64(x) | high
        for b in range(3):
            alone = ones = twos = threes = 0
            for word in range(size):
                here, second = uint64(first + word), moved[1, b, uint64(there + word)]
                alone += bit_count(second)
                ones += bit_count(moved[0, 0, here] & second)
                twos += bit_count(moved[0, 1, here] & second)
                threes += bit_count(moved[0, 2, here] & second)
            counts[n, 0, b], counts[n, 1, b], counts[n, 2, b], counts[n, 3, b] = ones, twos, threes, alone
