"""A witness for the suppliers of G and G′: a finite box, whose Laplacian is written down and inverted."""

from functools import cache

import numpy as np

from lattice.geometry.graphs import Geometry, Wall
from lattice.geometry.lattices import SQUARE
from lattice.green.zipper import UP
from lattice.heights.one_height import joint_probability
from lattice.model.graph import Graph
from lattice.numbers.rings import Balls


def box(xs, ys, *, open_sides="", sinks=(), on=SQUARE):
    """The sites in two ranges. `open_sides` holds letters of "WESN", and the other sides are closed."""
    depths = {
        "W": lambda x, y: x - xs[0] + 1,
        "E": lambda x, y: xs[-1] + 1 - x,
        "S": lambda x, y: y - ys[0] + 1,
        "N": lambda x, y: ys[-1] + 1 - y,
    }
    walls = tuple(Wall("", side in open_sides, depth, None) for side, depth in depths.items())
    geometry = Geometry(f"{xs} {ys} {open_sides}", walls, on, sinks=tuple(sinks))
    sites = [(x, y) for x in xs for y in ys if geometry.contains((x, y))]
    return geometry, Graph({site: tuple(geometry.neighbours(site)) for site in sites})


class Dense:
    """It uses no images, no waves and no formula for added sinks. G′ is −G Δ′ G."""

    direction, ring = UP, Balls()

    def __init__(self, geometry, graph):
        self.geometry, self._index = geometry, {site: k for k, site in enumerate(graph.sites)}
        self._edges = [(u, v) for u in graph.sites for v in graph.ends[u] if v in self._index]
        laplacian = np.diag([float(graph.degree(site)) for site in graph.sites])
        for u, v in self._edges:
            laplacian[self._index[u], self._index[v]] = -1
        self._green = np.linalg.inv(laplacian)
        self._crossed = cache(
            lambda zipper: [(u, v, n) for u, v in self._edges if (n := zipper.crossing(v, u))]
        )

    def value(self, u, v):
        return self.ring.rational(self._entry(u, v))

    def derivative(self, u, v, zipper):
        terms = (self._entry(u, a) * n * self._entry(b, v) for a, b, n in self._crossed(zipper))
        return self.ring.rational(sum(terms))

    def probability(self, event):
        return float(joint_probability(self, event))

    def _entry(self, u, v):
        return float(self._green[self._index[u], self._index[v]]) if {u, v} <= self._index.keys() else 0.0


def limit(values):
    """The constant in c + a/n² + b/n³ + ..., through these {side n: value}."""
    powers = [0, *range(2, len(values) + 1)]
    return np.linalg.solve([[(10 / n) ** k for k in powers] for n in values], list(values.values()))[0]
