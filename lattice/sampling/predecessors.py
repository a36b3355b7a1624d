"""The predecessor classes of sections 2.2 and 2.3, read off a spanning tree.

The *branch* of a site is the site with its predecessors: all whose way to the sink leads through it. The
sites are numbered so that each branch is an interval, which starts at the site's own number.
"""

from typing import NamedTuple

import numpy as np
from numpy import int64, uint32, uint64

from lattice.sampling.compiled import bit_count, compiled
from lattice.sampling.wilson import ARROW, SINK, Pile, grow_tree

#: The sites that are searched at once, as the bits of a word.
_BLOCK = 32


class Branches(NamedTuple):
    """By cell. The sink has the number 0."""

    row: int
    numbers: np.ndarray
    sizes: np.ndarray


def draw_branches(pile: Pile, generator: np.random.Generator, sizes: np.ndarray) -> Branches:
    """Draw a tree in the pile, and find its branches. ``sizes`` is room like ``pile.depths``."""
    sites = grow_tree(
        pile.edges, pile.steps, None, pile.cells, pile.depths, pile.heights, pile.path, generator, True
    )
    return find_branches(pile, pile.path[:sites], sizes)


def find_branches(pile: Pile, order: np.ndarray, sizes: np.ndarray) -> Branches:
    """Number the sites, given each after its parent. The numbers take the room of the depths.

    Each site's height becomes its *least* one, 1 more than its predecessors among its neighbours.
    """
    number_branches(pile.steps, pile.cells, order, pile.depths, sizes)
    _least_heights(pile.row, pile.depths, sizes, pile.heights)
    return Branches(pile.row, pile.depths, sizes)


def interlocks(branches: Branches, starts: np.ndarray, columns: int) -> np.ndarray:
    """Return what the pairs of sites with interlocked branches add to the counts of pairs of least heights.

    Two branches *interlock* if they are disjoint and each holds a neighbour of the other's site: the class
    X_{k,l}^{m,n}(i|j) with m, n > 0. It adds −(e_k − e_{k+m}) ⊗ (e_l − e_{l+n}), as derived in
    docs/methods/sampling.md from (2.12) and (2.13). A row of ``starts`` is (tally, cell i, cell j): that
    pair and its translations to the east, ``columns`` in all, go to that tally.
    """
    tallies = np.zeros((starts[:, 0].max() + 1, 4, 4), int64)
    _add_interlocks(*branches, starts, columns, tallies)
    return tallies


@compiled
def number_branches(
    steps: np.ndarray, cells: np.ndarray, order: np.ndarray, numbers: np.ndarray, sizes: np.ndarray
) -> None:
    """It serves every lattice, and any part of a tree that holds the parent of each of its sites."""
    parity = len(steps) // (ARROW + 1) - 1
    sizes.fill(1)
    # From the leaves, each branch takes the next free place within its parent's; cell 0 stands for the sink.
    for index in range(len(order)):
        site = int64(order[uint64(len(order) - 1 - index)])
        parent = site + steps[uint64((site & parity) << 3 | cells[uint64(site)] & ARROW)]
        if cells[uint64(parent)] == SINK:
            parent = 0
        numbers[uint64(site)] = sizes[uint64(parent)]
        sizes[uint64(parent)] += sizes[uint64(site)]
    for index in range(len(order)):
        site = int64(order[uint64(index)])
        parent = site + steps[uint64((site & parity) << 3 | cells[uint64(site)] & ARROW)]
        numbers[uint64(site)] += numbers[uint64(parent)]


@compiled
def _least_heights(row: int, numbers: np.ndarray, sizes: np.ndarray, least: np.ndarray) -> None:
    for cell in range(row, least.size - row):
        least[uint64(cell)] = 1 + _neighbours_in(row, numbers, sizes, cell, cell)


@compiled
def _neighbours_in(row: int, numbers: np.ndarray, sizes: np.ndarray, site: int, root: int) -> int64:
    """Count the site's neighbours in the root's branch."""
    north, east, south, west = _places(row, numbers, site, root)
    size = uint32(sizes[uint64(root)])
    return int64(north < size) + int64(east < size) + int64(south < size) + int64(west < size)


@compiled
def _places(row: int, numbers: np.ndarray, site: int, root: int) -> tuple[uint32, uint32, uint32, uint32]:
    """Return the place of each neighbour in the root's branch. One outside it has a place beyond its size."""
    first = numbers[uint64(root)]
    return (
        uint32(numbers[uint64(site + row)] - first),
        uint32(numbers[uint64(site + 1)] - first),
        uint32(numbers[uint64(site - row)] - first),
        uint32(numbers[uint64(site - 1)] - first),
    )


@compiled
def _add_interlocks(
    row: int, numbers: np.ndarray, sizes: np.ndarray, starts: np.ndarray, columns: int, tallies: np.ndarray
) -> None:
    """The search runs on vectors, which hold the more sites the narrower the integers are."""
    for line in range(len(starts)):
        tally, first, apart = starts[line, 0], starts[line, 1], starts[line, 2] - starts[line, 1]
        for block in range(first, first + columns, _BLOCK):
            found = uint32(0)
            for offset in range(min(_BLOCK, first + columns - block)):
                i, j = block + offset, block + offset + apart
                size_i, size_j = uint32(sizes[uint64(i)]), uint32(sizes[uint64(j)])
                gap = numbers[uint64(j)] - numbers[uint64(i)]
                locked = (uint32(gap) >= size_i) & (uint32(-gap) >= size_j)
                locked &= min(_places(row, numbers, i, j)) < size_j
                locked &= min(_places(row, numbers, j, i)) < size_i
                found = uint32(found | uint32(locked) << uint32(offset))
            waiting = int64(found)
            while waiting:
                i = block + bit_count(~waiting & (waiting - 1))  # the lowest bit
                j = i + apart
                waiting &= waiting - 1
                k_i, m = _neighbours_in(row, numbers, sizes, i, i), _neighbours_in(row, numbers, sizes, i, j)
                k_j, n = _neighbours_in(row, numbers, sizes, j, j), _neighbours_in(row, numbers, sizes, j, i)
                tallies[tally, k_i, k_j] -= 1
                tallies[tally, k_i + m, k_j] += 1
                tallies[tally, k_i, k_j + n] += 1
                tallies[tally, k_i + m, k_j + n] -= 1
