"""Uniform spanning trees by Wilson's algorithm, and their heights by the inverse of the burning map.

A box is a flat array of cells, row after row, with a frame of cells that are not sites. A cell's byte is
its arrow, which numbers the site's edges clockwise from north, with the flags below. A lattice may have two
*kinds* of site. Its rows are then of odd length, so that a cell's kind is the parity of its index.
"""

from math import atan2, tau
from typing import NamedTuple

import numpy as np
from numpy import int32, int64, uint8, uint64

from lattice.geometry.lattices import SQUARE, Lattice, Site
from lattice.sampling.compiled import bit_count, compiled

ARROW = 7
IN_TREE = 8
SINK = 16
ABSENT = 32  # beyond a closed boundary
OUTSIDE = SINK | ABSENT

#: ``Generator.random`` has 53 uniform bits, of which 52 make 26 steps of two bits, or 17 of three.
_BITS = 52
#: The cells whose sites are told by one positive 64-bit word.
_BLOCK = 48

Edges = tuple[tuple[int, ...], ...]


class Pile(NamedTuple):
    """A tree and its recurrent configuration: ten bytes a site, overwritten by each draw."""

    row: int
    #: What each arrow adds to the index of a cell, by kind. Numba compiles for the lengths of these tuples,
    #: so the code for one lattice pays nothing for the others.
    edges: Edges
    #: The same, as a table of eight arrows for each kind. On a spare arrow the walk stays where it is.
    steps: np.ndarray
    #: If cells are listed, only they are joined to the tree. A height is then right if its site and
    #: all that site's neighbours are listed.
    starts: np.ndarray | None
    cells: np.ndarray
    depths: np.ndarray
    heights: np.ndarray
    path: np.ndarray


def arrows_of(lattice: Lattice) -> list[list[Site]]:
    """Return the step of each arrow, for each kind of site."""
    return [sorted(steps, key=lambda step: atan2(*step) % tau) for steps in lattice.steps]


def empty_pile(cells: np.ndarray, lattice: Lattice = SQUARE) -> Pile:
    """Return the arrays into which a configuration is drawn, for these rows of cells."""
    row, size = cells.shape[1], cells.size
    room = np.zeros(10 * size, uint8)  # in one piece, so that the system can give it large pages
    path, depths = room[: 8 * size].view(int32).reshape(2, size)
    flat, heights = room[8 * size :].reshape(2, size)
    flat[:] = cells.ravel()
    depths[flat == ABSENT] = -1  # so that it is never a neighbour, burnt or not
    edges = tuple(tuple(y * row + x for x, y in arrows) for arrows in arrows_of(lattice))
    steps = np.zeros((len(edges), ARROW + 1), int64)
    steps[:, : lattice.degree] = edges
    return Pile(row, edges, steps.ravel(), None, flat, depths, heights, path)


@compiled
def draw(pile: Pile, generator: np.random.Generator) -> None:
    """Fill the pile with a new configuration, uniform among the recurrent ones."""
    # Until the heights are known, their room holds the walks' exits.
    grow_tree(
        pile.edges,
        pile.steps,
        pile.starts,
        pile.cells,
        pile.depths,
        pile.heights,
        pile.path,
        generator,
        False,
    )
    _unburn(pile.row, pile.edges, pile.cells, pile.depths, pile.heights)


@compiled
def grow_tree(
    edges: Edges,
    steps: np.ndarray,
    starts: np.ndarray | None,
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
    parity = len(edges) - 1
    width = 2 if len(edges[0]) <= 4 else 3  # the bits of an arrow
    mask = (1 << width) - 1
    for cell in range(cells.size):
        cells[cell] &= OUTSIDE
    listed = 0
    bits = int64(1)  # the highest 1 marks the end of the unused bits
    for block in range((cells.size + _BLOCK - 1) // _BLOCK if starts is None else len(starts)):
        first = block * _BLOCK if starts is None else starts[block]
        waiting = int64(0)
        for offset in range(min(_BLOCK, cells.size - first) if starts is None else 1):
            waiting |= int64(cells[uint64(first + offset)] < IN_TREE) << offset
        while waiting:
            start = first + bit_count(~waiting & (waiting - 1))  # the lowest bit
            if bits == 1:
                bits = _fresh_bits(generator, width)
            end = start + steps[uint64((start & parity) << 3 | bits & mask)]
            if cells[uint64(end)] & (IN_TREE | SINK):
                cells[uint64(start)] = bits & mask | IN_TREE
                if listing:
                    path[uint64(listed)] = start
                    listed += 1
                else:
                    depths[uint64(start)] = depths[uint64(end)] + 1
                bits >>= width
                waiting &= waiting - 1
                continue

            # Walk to the tree. The last exit from each site is all that loop erasure leaves.
            end = start
            while True:
                if bits == 1:
                    bits = _fresh_bits(generator, width)
                while True:
                    arrow = bits & mask
                    bits >>= width
                    exits[uint64(end)] = arrow
                    step = steps[uint64((end & parity) << 3 | arrow)]
                    end += step
                    if cells[uint64(end)] >= IN_TREE or bits == 1:
                        break
                if cells[uint64(end)] == ABSENT:
                    end -= step  # no such edge: draw again
                elif cells[uint64(end)] >= IN_TREE:
                    break

            # Follow the exits, adding their sites to the tree; then go back along them, counting the depth.
            # They are stacked at the far end of ``path``, and are read before the list can reach them.
            site, top = start, path.size
            while site != end:
                top -= 1
                path[uint64(top)] = site
                last_exit = int64(exits[uint64(site)])
                cells[uint64(site)] = last_exit | IN_TREE
                waiting &= ~(int64((site >= first) & (site < first + _BLOCK)) << ((site - first) & 63))
                site += steps[uint64((site & parity) << 3 | last_exit)]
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
def _fresh_bits(generator: np.random.Generator, width: int) -> int64:
    end = 1 << _BITS // width * width
    return int64(generator.random() * end) | end


@compiled
def _unburn(row: int, edges: Edges, cells: np.ndarray, depths: np.ndarray, heights: np.ndarray) -> None:
    """Invert the burning algorithm of section 2.1, in which a site burns at the time of its depth.

    The height is the number of neighbours that burn no earlier, plus the rank of the parent, clockwise
    from north, among those that burn just before. Without branches, this runs on vectors, which hold
    the more sites the narrower the integers are.
    """
    kinds = len(edges)
    for kind in range(kinds):
        first = row + 1 + kind
        ends = edges[first % kinds]
        for i in range((cells.size - row - 1 - first + kinds - 1) // kinds):
            cell = first + i * kinds
            byte, depth = cells[uint64(cell)], depths[uint64(cell)]
            height = int32(0)
            for arrow in range(len(ends)):
                least = int32(depth - (uint8(byte & ARROW) >= uint8(arrow)))
                height = int32(height + (depths[uint64(cell + ends[arrow])] >= least))
            heights[uint64(cell)] = height * (byte < SINK)
