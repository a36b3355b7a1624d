"""Uniform spanning trees by Wilson's algorithm, and their heights by the inverse of the burning map.

A box is a flat array of cells, row after row, with a frame of cells that are not sites. A cell's byte is
its arrow (0 to 3 for north, east, south, west) with the flags below.
"""

from typing import NamedTuple

import numpy as np
from numba import njit, uint64

IN_TREE = 4
SINK = 8
ABSENT = 16  # beyond a closed boundary
OUTSIDE = SINK | ABSENT

#: ``Generator.random`` has 53 uniform bits, of which 52 make 26 steps.
_BITS = 52


class Pile(NamedTuple):
    """A tree and its recurrent configuration: ten bytes a site, overwritten by each draw."""

    row: int
    cells: np.ndarray
    depths: np.ndarray
    heights: np.ndarray
    path: np.ndarray


def empty_pile(cells: np.ndarray) -> Pile:
    """Return the room for a draw on these cells, given as rows."""
    flat = cells.ravel()
    depths = np.zeros(flat.size, np.int32)
    depths[flat == ABSENT] = -1  # so that it is never a neighbour, burnt or not
    return Pile(cells.shape[1], flat, depths, np.zeros(flat.size, np.uint8), np.empty(flat.size, np.uint32))


@njit(cache=True, nogil=True)
def draw(pile: Pile, generator: np.random.Generator) -> None:
    """Fill the pile with a new configuration, uniform among the recurrent ones."""
    _grow_tree(pile.row, pile.cells, pile.depths, pile.path, generator)
    _unburn(pile.row, pile.cells, pile.depths, pile.heights)


@njit(cache=True, nogil=True)
def _grow_tree(
    row: int, cells: np.ndarray, depths: np.ndarray, path: np.ndarray, generator: np.random.Generator
) -> None:
    """Join each site to the tree by a loop-erased walk (D. B. Wilson, STOC 1996).

    Indices are unsigned, which spares Numba's test for negative ones; steps back wrap around.
    """
    for cell in range(cells.size):
        cells[cell] &= OUTSIDE
    steps = np.array([row, 1, -row, -1]).astype(np.uint64)
    one = uint64(1)
    bits = one  # the highest 1 marks the end of the unused bits
    for start in range(uint64(cells.size)):
        if cells[start] >= IN_TREE:
            continue
        end = uint64(start)
        while True:  # The last exit from each site is all that loop erasure leaves.
            if bits == one:
                bits = uint64(generator.random() * (1 << _BITS)) | uint64(1 << _BITS)
            arrow = bits & uint64(3)
            bits >>= uint64(2)
            cells[end] = arrow
            end += steps[arrow]
            if cells[end] >= IN_TREE:
                if cells[end] != ABSENT:
                    break
                end -= steps[arrow]  # no such edge: draw again
        site, length = uint64(start), uint64(0)
        while site != end:
            path[length] = site
            length += one
            arrow = cells[site]
            cells[site] = arrow | IN_TREE
            site += steps[arrow]
        depth = depths[end]
        while length:
            length -= one
            depth += 1
            depths[path[length]] = depth


@njit(cache=True, nogil=True)
def _unburn(row: int, cells: np.ndarray, depths: np.ndarray, heights: np.ndarray) -> None:
    """Invert the burning algorithm of section 2.1, in which a site burns at the time of its depth.

    The height is the number of neighbours that burn no earlier, plus the rank of the parent, clockwise
    from north, among those that burn just before. Without branches, this runs on vectors.
    """
    north, east, south, west = depths[2 * row :], depths[row + 1 :], depths, depths[row - 1 :]
    here, arrows, result = depths[row:], cells[row:], heights[row:]
    for i in range(cells.size - 2 * row):
        arrow = arrows[i] & 3
        height = north[i] >= here[i] - 1
        height += east[i] >= here[i] - (arrow >= 1)
        height += south[i] >= here[i] - (arrow >= 2)
        height += west[i] >= here[i] - (arrow >= 3)
        result[i] = height * (arrows[i] < SINK)
