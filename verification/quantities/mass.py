"""How faintly distant sites may feel each other on a lattice with dissipation in every cell."""

from collections.abc import Sequence
from functools import lru_cache
from math import ceil, log2

from lattice.geometry.graphs import Geometry, Site, plus


def most_bits_of_decay(sites: Sequence[Site], space: Geometry) -> int:
    """An effect goes as G², and G is at least the chance that a random walk follows one shortest path."""
    columns, rows, _ = zip(*map(space.naming.cell_of, sites), strict=True)
    across, up = (_edges_to(space.with_sinks(), space.naming.in_cell(*cell, 0)) for cell in ((1, 0), (0, 1)))
    edges = (max(columns) - min(columns)) * across + (max(rows) - min(rows)) * up + space.lattice.kinds - 1
    cell = (space.naming.in_cell(0, 0, k) for k in range(space.lattice.kinds))
    heaviest = max(sum(space.conductance(site, end) for end in space.neighbours(site)) for site in cell)
    return ceil(2 * edges * log2(float(heaviest)))


@lru_cache(maxsize=64)
def _edges_to(space: Geometry, goal: Site) -> int:
    """Return the length of a shortest path from the origin."""
    count, seen, front = 0, {(0, 0)}, {(0, 0)}
    while goal not in front:
        front = {plus(site, step) for site in front for step in space.lattice.steps_at(site)} - seen
        count, seen = count + 1, seen | front
    return count
