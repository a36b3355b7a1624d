"""What the monomials, the heights and the twists give on many sums of classes at once, in whole numbers."""

from collections.abc import Sequence
from functools import cache, cached_property
from itertools import product
from math import prod

import numpy as np

from lattice.heights.distant.classes import NODES, SINK, TURN
from lattice.heights.distant.monomials import MODES, Entries, Matrix, Monomial, Wick
from lattice.heights.distant.sectors import Sum
from lattice.heights.distant.table import FLOW
from lattice.heights.distant.twists import ARMS
from lattice.heights.nearby.forests import Root, hangings

Heights = tuple[int, int]

#: Twists at A, at B and at infinity, in parts of a turn.
Twist = tuple[int, int, int]

#: Every equation is of degree 2 in the twists, so it holds for all of them if it holds for these.
TWISTS: list[Twist] = [(x, y, z) for x, y, z in product(range(3), repeat=3) if x + y + z <= 2]

#: Every value is multiplied by this.
UNIT = TURN**2


class Equations:
    """One equation for each sum of classes, with its twist. Each method returns a column."""

    def __init__(self, rows: Sequence[tuple[Sum, Twist]]) -> None:
        terms = [(sign, twist, [*at_a, *at_b]) for terms, twist in rows for sign, (at_a, at_b) in terms]
        self._starts = np.cumsum([0, *(len(terms) for terms, _ in rows[:-1])])
        self._signs = np.array([sign for sign, _, _ in terms])
        self._blocks = np.array([[node.block for node in nodes] for _, _, nodes in terms])
        #: Around each hole, for each class and node.
        self._angles = np.array([[node.angles for node in nodes] for _, _, nodes in terms]).transpose(2, 0, 1)
        x, y, z = np.array([twist for _, twist, _ in terms]).T[:, :, None]
        self._angles += z
        self._angles[0, :, :NODES] += x
        self._angles[1, :, NODES:] += y
        #: For each class and two nodes, whether they are in one block.
        self._joined = self._blocks[:, :, None] == self._blocks[:, None, :]
        self._wick = Wick(self._entries())

    def monomial(self, monomial: Monomial) -> np.ndarray:
        return self._summed(self._wick.symmetrised(monomial) * TURN ** (2 - len(monomial.factors)))

    def weight(self, heights: Heights) -> np.ndarray:
        """Return the number of recurrent configurations with these heights that a grove stands for."""
        return self._summed(UNIT * np.array([_weight(tuple(row), heights) for row in self._blocks.tolist()]))

    def three_arms(self, lone: tuple[bool, bool], twists: str = "") -> np.ndarray:
        """Return a product of twists where three arms join A, B and the sink, and 0 on other classes.

        The fourth node of a hole is ``lone``, or shares an arm.
        """
        is_core, has_lone, values = self._core
        first, second = (values[letter] for letter in twists or "11")
        return self._summed((is_core & (has_lone == lone).all(axis=1)) * first * second)

    def _entries(self) -> Entries:
        """On one class, G says which nodes are joined without the sink, and K and H are plain angles."""
        modes = np.kron(np.eye(2, dtype=int), MODES)
        joined = self._joined & (self._blocks != SINK)[:, None, :]

        def in_modes(matrices: np.ndarray) -> Matrix:
            return [
                list(row) for row in np.ascontiguousarray((modes @ matrices @ modes.T).transpose(1, 2, 0))
            ]

        paths = [in_modes(joined * (angles[:, None, :] - angles[:, :, None])) for angles in self._angles]
        return Entries(in_modes(joined), paths, [modes @ angles.T for angles in self._angles])

    @cached_property
    def _core(self) -> tuple[np.ndarray, np.ndarray, dict[str, np.ndarray]]:
        blocks = self._blocks.reshape(-1, 2, NODES)
        member = blocks[..., None] == np.arange(2 * NODES + 1)
        counts = member.sum(axis=2)
        is_arm = counts.all(axis=1)
        # The mean angle around each hole of each block's nodes at each hole.
        totals = (self._angles.reshape(2, -1, 2, NODES, 1) * member).sum(axis=3)
        around_a, around_b = totals // np.maximum(counts, 1)
        from_a, from_b = around_b[:, 0, SINK], around_a[:, 1, SINK]
        values = {
            "1": np.full(len(blocks), TURN),
            "e": 2 * (from_a - from_b),
            "X": ((around_a[:, 0] - around_a[:, 1]) * is_arm).sum(axis=1) // ARMS,
            "Y": ((around_b[:, 1] - around_b[:, 0]) * is_arm).sum(axis=1) // ARMS,
            "Z": (from_a + from_b) // 2,
        }
        return is_arm[:, SINK] & (is_arm.sum(axis=1) == ARMS), (counts > 0).sum(axis=2) > ARMS, values

    def _summed(self, values: np.ndarray | int) -> np.ndarray:
        return np.add.reduceat(self._signs * values, self._starts)


@cache
def _weight(blocks: tuple[int, ...], heights: Heights) -> int:
    if heights[1] == FLOW:
        nodes, first, last = blocks[:NODES], blocks[NODES], blocks[-1]
        return _with_arrow(nodes, heights[0], last, first) - _with_arrow(nodes, heights[0], first, last)
    at_a = (1 << NODES) - 1
    roots = Root(heights[0], at_a, 0), Root(heights[1], at_a << NODES, 0)
    sets = (sum(1 << k for k, b in enumerate(blocks) if b == block) for block in set(blocks) - {SINK})
    return hangings(roots)(tuple(sets))


def _with_arrow(nodes: tuple[int, ...], height: int, tail: int, head: int) -> int:
    """Return (2.9) for a grove whose block ``tail`` hangs on the block ``head``, by the missing edge.

    Each other block without the sink hangs on A, by any of its ``nodes`` there. These precede A.
    """
    if tail in (head, SINK):
        return 0
    predecessors = sum((head if block == tail else block) != SINK for block in nodes)
    return (predecessors < height) * prod(map(nodes.count, {*nodes, head} - {tail, SINK}))
