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
        shifts, classes = np.array(images)[:, :2].copy(), np.array(images)[:, 2]
        rows = np.empty((samples, self.size))
        for row in rows:
            draw(pile, generator)
            counts = _count_pairs(self._bits(pile.heights), len(self.window), self.reach, shifts)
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
        joint, first, second = fractions[:, :3, :3], fractions[:, :3, 3:], fractions[:, 3:, :3]
        sigma = joint - first * means - means[:, None] * second + np.outer(means, means)
        a, b = np.array(HEIGHT_PAIRS).T - 1
        totals = np.zeros((len(self.displacements), len(HEIGHT_PAIRS)))
        np.add.at(totals, classes, (sigma[:, a, b] + sigma[:, b, a]) / 2)
        return totals / np.bincount(classes)[:, None]


@compiled
def _count_pairs(bits: np.ndarray, length: int, reach: int, shifts: np.ndarray) -> np.ndarray:
    """Count the pairs of heights at each shift (x, y), sorted by x ≥ 0. Index 3 stands for any height."""
    words = length // _WORD
    counts = np.zeros((len(shifts), 4, 4), np.int64)
    here = _shifted(bits, 0, words)[:, reach * words :]
    alone = [_common_bits(here[a], here[a], length * words) for a in range(3)]
    for n, (x, y) in enumerate(shifts):
        if n == 0 or x != shifts[n - 1, 0]:
            moved = _shifted(bits, x, words)
        for b in range(3):
            there = moved[b, (reach + y) * words :]
            counts[n, b, 3] = alone[b]
            counts[n, 3, b] = _common_bits(there, there, length * words)
            for a in range(3):
                counts[n, a, b] = _common_bits(here[a], there, length * words)
    return counts


@compiled
def _shifted(bits: np.ndarray, x: int, words: int) -> np.ndarray:
    """Return the first words of each row, from its bit x on, with the rows joined."""
    moved = np.empty((3, bits.shape[1] * words), np.uint64)
    for a in range(3):
        for row in range(bits.shape[1]):
            for word in range(words):
                low, high = bits[a, row, word], bits[a, row, word + 1]
                # In two steps, because a shift by a whole word is undefined.
                moved[a, row * words + word] = low >> uint64(x) | high << uint64(1) << uint64(_WORD - 1 - x)
    return moved


@compiled
def _common_bits(first: np.ndarray, second: np.ndarray, words: int) -> int:
    first, second = np.ascontiguousarray(first), np.ascontiguousarray(second)
    total = 0
    for word in range(words):
        total += bit_count(first[word] & second[word])
    return total
