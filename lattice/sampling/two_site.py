"""σ_{a,b}(r) on the plane for all heights and all displacements up to a reach, from the same samples."""

from dataclasses import dataclass
from functools import cached_property
from itertools import combinations_with_replacement
from typing import Any, ClassVar

import numpy as np
from numpy import uint64

from lattice.geometry.graphs import Site
from lattice.sampling.box import Box
from lattice.sampling.compiled import bit_count, compiled
from lattice.sampling.wilson import Pile, draw

#: Height 4 follows from the others, since the four indicators add up to 1.
HEIGHT_PAIRS = tuple(combinations_with_replacement((1, 2, 3), 2))
_A, _B = np.array(HEIGHT_PAIRS).T - 1

_WORD = 64


@dataclass(frozen=True)
class PairCount:
    """A row holds σ for each displacement and, within it, each of the ``HEIGHT_PAIRS``.

    The first site runs over the box less a margin of about a sixteenth; ``means`` are P₁, P₂ and P₃.
    """

    box: Box
    reach: int
    means: tuple[float, ...]

    #: Its name in a stored run.
    measurement: ClassVar[str] = "pairs"
    #: About how many counted configurations one of its samples is worth.
    worth: ClassVar[int] = 1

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
        return {"measurement": self.measurement, "reach": self.reach}

    @cached_property
    def images(self) -> np.ndarray:
        """A row (x, y, index of its class) for each displacement up to sign, which only swaps the heights."""
        images = {
            (*max((u, sign * v), (-u, -sign * v)), index)
            for index, (x, y) in enumerate(self.displacements)
            for u, v in ((x, y), (y, x))
            for sign in (1, -1)
        }
        return np.array(sorted(images))

    def measure(self, pile: Pile, generator: np.random.Generator, samples: int) -> np.ndarray:
        rows = np.empty((samples, self.size))
        for row in rows:
            draw(pile, generator)
            row[:] = self._correlators(*self._fractions(pile.heights))
        return rows

    def _fractions(self, heights: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return, by image, how often each pair of heights occurs and how often each height.

        Both are averaged over the two orders of the sites.
        """
        shifts, length = np.vstack([(0, 0), self.images[:, :2]]), len(self.window)
        rows = length + 2 * self.reach
        moved, below = np.empty((2, 3, rows * length // _WORD), uint64), np.zeros((3, rows + 1), np.int64)
        counts = np.empty((len(shifts), len(HEIGHT_PAIRS) + 3), np.int64)
        _count_pairs(self._bits(heights), self.reach, shifts, moved, below, counts)
        pairs, second = np.hsplit(counts / length**2, [len(HEIGHT_PAIRS)])
        joint = np.empty((len(self.images), 3, 3))
        joint[:, _A, _B] = joint[:, _B, _A] = pairs[1:] / np.where(_A == _B, 1, 2)
        return joint, (second[0] + second[1:]) / 2  # at the shift (0, 0), the second site is the first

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

    def _correlators(self, joint: np.ndarray, single: np.ndarray) -> np.ndarray:
        classes, means = self.images[:, 2], np.array(self.means)
        sigma = (
            joint[:, _A, _B] - single[:, _A] * means[_B] - means[_A] * single[:, _B] + means[_A] * means[_B]
        )
        totals = np.zeros((len(self.displacements), len(HEIGHT_PAIRS)))
        np.add.at(totals, classes, sigma)
        return (totals / np.bincount(classes)[:, None]).ravel()


@compiled
def _count_pairs(
    bits: np.ndarray, reach: int, shifts: np.ndarray, moved: np.ndarray, below: np.ndarray, counts: np.ndarray
) -> None:
    """Count the pairs of heights, in either order, at each shift (x, y) with x ≥ 0; then each second height.

    ``moved[0]`` gets the window's columns of ``bits`` with the rows joined, ``moved[1]`` those x further, and
    ``below`` the number of the latter's bits before each row. That is redone when x changes, so the shifts
    should come grouped by x.
    """
    rows, words = bits.shape[1], bits.shape[2] - 1
    length = words * _WORD
    for n in range(len(shifts)):
        x, y = shifts[n, 0], shifts[n, 1]
        if n == 0 or x != shifts[n - 1, 0]:
            for a in range(3):
                total = 0
                for row in range(rows):
                    for word in range(words):
                        low, high = bits[a, row, word], bits[a, row, word + 1]
                        moved[0, a, uint64(row * words + word)] = low
                        # In two steps, because a shift by a whole word is undefined.
                        low = low >> uint64(x) | high << uint64(1) << uint64(_WORD - 1 - x)
                        moved[1, a, uint64(row * words + word)] = low
                        total += bit_count(low)
                    below[a, row + 1] = total
        n11 = n12 = n13 = n22 = n23 = n33 = 0
        for word in range(length * words):
            here, there = uint64(reach * words + word), uint64((reach + y) * words + word)
            a1, a2, a3 = moved[0, 0, here], moved[0, 1, here], moved[0, 2, here]
            b1, b2, b3 = moved[1, 0, there], moved[1, 1, there], moved[1, 2, there]
            n11 += bit_count(a1 & b1)
            n12 += bit_count(a1 & b2 | a2 & b1)
            n13 += bit_count(a1 & b3 | a3 & b1)
            n22 += bit_count(a2 & b2)
            n23 += bit_count(a2 & b3 | a3 & b2)
            n33 += bit_count(a3 & b3)
        counts[n, 0], counts[n, 1], counts[n, 2] = n11, n12, n13
        counts[n, 3], counts[n, 4], counts[n, 5] = n22, n23, n33
        for b in range(3):
            counts[n, 6 + b] = below[b, reach + y + length] - below[b, reach + y]
