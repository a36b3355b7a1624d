"""Wilson's algorithm and the inverse of the burning map on a table of edges, for any lattice or graph.

It draws what ``wilson`` draws, whose walk is faster since it knows that all sites have a few edges each.
Cell 0 is always part of the sink.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy import int32, int64, uint64

from lattice.sampling.compiled import compiled
from lattice.sampling.wilson import ABSENT, IN_TREE, SINK

#: A step of this much, or less, leads from any cell to cell 0.
TO_SINK = -(1 << 30)


class Table(NamedTuple):
    """The edges of each *kind* of site: of each site in a lattice's cell, or in a graph."""

    #: Where each kind's edges begin among the ``steps``; and where the last ones end.
    firsts: np.ndarray
    #: By kind: the sum over its edges, of which only the last may have a conductance other than 1.
    conductances: np.ndarray
    #: What each edge adds to the index of a cell.
    steps: np.ndarray


class Network(NamedTuple):
    """A tree and its recurrent configuration, overwritten by each draw."""

    row: int
    #: The number of kinds, which follow each other in turn along a row.
    stride: int
    table: Table
    #: These cells are joined to the tree, and the first so many get a height. That needs their neighbours.
    starts: np.ndarray
    read: int
    kinds: np.ndarray
    cells: np.ndarray
    #: The edge by which each site is left, and its step, which parallel edges share.
    exits: np.ndarray
    arrows: np.ndarray
    depths: np.ndarray
    heights: np.ndarray
    #: The sites of the tree, each after its parent. Before them stands their number.
    order: np.ndarray


def empty_network(cells: np.ndarray, kinds: np.ndarray, table: Table) -> Network:
    """Return the arrays for these rows of cells, in which each site is to be drawn and read.

    A site with no way to the sink is left out. A graph, which is one row, or a closed box may have such.
    """
    flat = cells.ravel()
    exits, arrows, depths, heights, order = np.zeros((5, flat.size), int32)
    kinds = np.tile(kinds.astype(int32), len(cells))
    if len(cells) == 1 or (flat == ABSENT).any():
        _leave_out_islands(table, kinds, flat, np.zeros_like(order))
    depths[flat == ABSENT] = -1  # so that it is never a neighbour, burnt or not
    starts = np.flatnonzero(flat == 0).astype(int32)
    rooms = kinds, flat, exits, arrows, depths, heights, order
    return Network(cells.shape[1], len(table.conductances), table, starts, len(starts), *rooms)


@compiled
def grow_network(network: Network, generator: np.random.Generator) -> int:
    """Join each of the starts to the tree by a loop-erased walk. Return the number of steps walked."""
    (firsts, conductances, steps), kinds, cells = network.table, network.kinds, network.cells
    exits, arrows, depths, order = network.exits, network.arrows, network.depths, network.order
    for place in range(1, order[0] + 1):
        cells[uint64(order[place])] = 0
    listed = walked = 0
    for start in network.starts:
        end: Any = int64(start)
        while not cells[uint64(end)]:
            kind = uint64(kinds[uint64(end)])
            edge = min(
                firsts[kind] + int64(generator.random() * conductances[kind]), firsts[kind + uint64(1)] - 1
            )
            exits[uint64(end)] = edge  # the last exit from each site is all that loop erasure leaves
            ahead = max(end + steps[uint64(edge)], 0)
            if cells[uint64(ahead)] != ABSENT:
                end = ahead
            walked += 1
        site: Any = int64(start)
        length = 0
        while site != end:
            step = steps[uint64(exits[uint64(site)])]
            cells[uint64(site)], arrows[uint64(site)] = IN_TREE, step
            site, length = max(site + step, 0), length + 1
        site = int64(start)
        for above in range(length, 0, -1):
            order[uint64(listed + above)] = site
            depths[uint64(site)] = depths[uint64(end)] + above
            site += arrows[uint64(site)]
        listed += length
    order[0] = listed
    return walked


@compiled
def unburn_network(network: Network) -> None:
    """A height is the number of edges to sites no less deep, plus the arrow's rank among those one less."""
    firsts, _, steps = network.table
    depths = network.depths
    for site in network.starts[: network.read]:
        kind, depth, arrow, height = network.kinds[site], depths[site], network.exits[site], int64(0)
        for edge in range(firsts[kind], firsts[kind + 1]):
            height += int64(depths[uint64(max(site + steps[uint64(edge)], 0))] >= depth - (edge <= arrow))
        network.heights[site] = height


@compiled
def number_network(network: Network, sizes: np.ndarray) -> None:
    """Number the sites as ``predecessors`` does, so that each branch is an interval, in the heights' room."""
    numbers, sites = network.heights, network.order[1 : network.order[0] + 1]
    sizes[0] = 1
    for site in sites:
        sizes[site] = 1
    for site in sites[::-1]:
        parent = _parent(network.cells, network.arrows, site)
        numbers[site] = sizes[parent]
        sizes[parent] += sizes[site]
    for site in sites:
        numbers[site] += numbers[_parent(network.cells, network.arrows, site)]


@compiled
def _parent(cells: np.ndarray, arrows: np.ndarray, site: int) -> int:
    parent = max(int64(site) + arrows[site], 0)
    return 0 if cells[parent] == SINK else parent


@compiled
def _leave_out_islands(table: Table, kinds: np.ndarray, cells: np.ndarray, queue: np.ndarray) -> None:
    firsts, _, steps = table
    length = 0
    for site in range(cells.size):
        for edge in range(firsts[kinds[site]], firsts[kinds[site] + 1]):
            if not cells[site] and cells[max(site + steps[edge], 0)] == SINK:
                cells[site], queue[length] = IN_TREE, site
                length += 1
    for place in range(cells.size):
        site = queue[place]
        for edge in range(firsts[kinds[site]], firsts[kinds[site] + 1] if place < length else 0):
            end = max(site + steps[edge], 0)
            if not cells[end]:
                cells[end], queue[length] = IN_TREE, end
                length += 1
    for site in range(cells.size):
        if cells[site] <= IN_TREE:
            cells[site] = 0 if cells[site] else ABSENT
