"""Uniform spanning trees by Wilson's algorithm, and their heights by the inverse of the burning map.

A box is a flat array of cells, row after row, with a frame of cells that are not sites. A cell's byte is
its arrow (0 to 3 for north, east, south, west) with the flags below.
"""

from typing import NamedTuple

import numpy as np
from numpy import int32, int64, uint8, uint64

from lattice.sampling.compiled import bit_count, compiled

IN_TREE = 4
SINK = 8
ABSENT = 16  # beyond a closed boundary
OUTSIDE = SINK | ABSENT

#: ``Generator.random`` has 53 uniform bits, of which 52 make 26 steps.
_BITS = 52
#: The cells whose sites are told by one positive 64-bit word.
_BLOCK = 48


class Pile(NamedTuple):
    """A tree and its recurrent configuration: ten bytes a site, overwritten by each draw."""

    row: int
    #: What each arrow adds to the index of a cell.
    steps: np.ndarray
    cells: np.ndarray
    depths: np.ndarray
    heights: np.ndarray
    path: np.ndarray


def empty_pile(cells: np.ndarray) -> Pile:
    """Return the room for a draw on these cells, given as rows."""
    row, size = cells.shape[1], cells.size
    room = np.zeros(10 * size, uint8)  # in one piece, so that the system can give it large pages
    path, depths = room[: 8 * size].view(int32).reshape(2, size)
    flat, heights = room[8 * size :].reshape(2, size)
    flat[:] = cells.ravel()
    depths[flat == ABSENT] = -1  # so that it is never a neighbour, burnt or not
    return Pile(row, np.array([row, 1, -row, -1], int64), flat, depths, heights, path)


@compiled
def draw(pile: Pile, generator: np.random.Generator) -> None:
    """Fill the pile with a new configuration, uniform among the recurrent ones."""
    # Until the heights are known, their room holds the walks' exits.
    grow_tree(pile.steps, pile.cells, pile.depths, pile.heights, pile.path, generator, False)
    _unburn(pile.row, pile.cells, pile.depths, pile.heights)


@compiled
def grow_tree(
    steps: np.ndarray,
    cells: np.ndarray,
    depths: np.ndarray,
    exits: np.ndarray,
    path: np.ndarray,
    generator: np.random.Generator,
    listing: bool,
) -> int:
    """Join each site in turn to the tree by a loop-erased walk (D. B. Wilson, STOC 1996).

    With ``listing`` there are no depths. Instead ``path`` is left with a list of the sites, each after its
    parent, and its length is returned.

    Most of the time goes to branches that the processor cannot predict. So the sites that wait to be joined
    are the bits of a word, which needs no test of each cell, and a walk of one step, as most are, skips
    the loops.
    """
    for cell in range(cells.size):
        cells[cell] &= OUTSIDE
    listed = 0
    bits = int64(1)  # the highest 1 marks the end of the unused bits
    for first in range(0, cells.size, _BLOCK):
        waiting = int64(0)
        for offset in range(min(_BLOCK, cells.size - first)):
            waiting |= int64(cells[uint64(first + offset)] < IN_TREE) << offset
        while waiting:
            start = first + bit_count(~waiting & (waiting - 1))  # the lowest bit
            if bits == 1:
                bits = _fresh_bits(generator)
            end = start + steps[uint64(bits & 3)]
            if cells[uint64(end)] & (IN_TREE | SINK):
                cells[uint64(start)] = bits & 3 | IN_TREE
                if listing:
                    path[uint64(listed)] = start
                    listed += 1
                else:
                    depths[uint64(start)] = depths[uint64(end)] + 1
                bits >>= 2
                waiting &= waiting - 1
                continue

            # Walk to the tree. The last exit from each site is all that loop erasure leaves.
            end = start
            while True:
                if bits == 1:
                    bits = _fresh_bits(generator)
                while True:
                    arrow = bits & 3
                    bits >>= 2
                    exits[uint64(end)] = arrow
                    end += steps[uint64(arrow)]
                    if cells[uint64(end)] >= IN_TREE or bits == 1:
                        break
                if cells[uint64(end)] == ABSENT:
                    end -= steps[uint64(arrow)]  # no such edge: draw again
                elif cells[uint64(end)] >= IN_TREE:
                    break

            # Follow the exits, adding their sites to the tree; then go back along them, counting the depth.
            # They are stacked at the far end of ``path``, and are read before the list can reach them.
            site, top = start, path.size
            while site != end:
                top -= 1
                path[uint64(top)] = site
                last_exit = exits[uint64(site)]
                cells[uint64(site)] = last_exit | IN_TREE
                waiting &= ~(int64((site >= first) & (site < first + _BLOCK)) << ((site - first) & 63))
                site += steps[last_exit]
            depth = 0 if listing else depths[uint64(end)]
            while site != start:
                site = path[uint64(top)]
                top += 1
                if listing:
                    path[uint64(listed)] = site
                    listed += 1
                else:
                    depth += 1
                    depths[uint64(site)] = depth
    return listed


@compiled
def _fresh_bits(generator: np.random.Generator) -> int64:
    return int64(generator.random() * (1 << _BITS)) | 1 << _BITS


@compiled
def _unburn(row: int, cells: np.ndarray, depths: np.ndarray, heights: np.ndarray) -> None:
    """Invert the burning algorithm of section 2.1, in which a site burns at the time of its depth.

    The height is the number of neighbours that burn no earlier, plus the rank of the parent, clockwise
    from north, among those that burn just before. Without branches, this runs on vectors, which hold
    the more sites the narrower the integers are.
    """
    north, east, south, west = depths[2 * row :], depths[row + 1 :], depths, depths[row - 1 :]
    here, arrows, result = depths[row:], cells[row:], heights[row:]
    for i in range(cells.size - 2 * row):
        arrow = arrows[i] & 3
        height = int32(north[i] >= int32(here[i] - 1))
        height += east[i] >= int32(here[i] - (arrow >= 1))
        height += south[i] >= int32(here[i] - (arrow >= 2))
        height += west[i] >= int32(here[i] - (arrow >= 3))
        result[i] = height * (arrows[i] < SINK)
