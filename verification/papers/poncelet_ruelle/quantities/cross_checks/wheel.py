"""The quantities of sections 4 and 5 on the wheel graph, by listing configurations, trees and groves.

The wheel is the origin and its four neighbours, which form a ring and have one edge each to the sink. It has
the plane's symmetries and the face of section 4. For a height 1 or a leaf elsewhere, it has one more site,
joined to the east and north neighbours and twice to the sink.
"""

from collections import Counter
from functools import cache

import sympy

from lattice.geometry.graphs import STEPS, Site
from lattice.groves.bundle import LineBundle
from lattice.groves.enumeration import grove_weight
from lattice.model.graph import Graph
from lattice.model.recurrence import event_count
from lattice.model.trees import is_predecessor, spanning_trees
from sandpile_lcft.errors import UndecidedError
from verification.papers.poncelet_ruelle.quantities.modified_graph import (
    NODES,
    REMOVED,
    SINK,
    GroveFraction,
    ModifiedGreen,
    TreeRatio,
)
from verification.papers.poncelet_ruelle.quantities.predecessors import PREDECESSORS, PredecessorFraction
from verification.quantities.heights import Heights
from verification.quantities.quantity import Point, Quantity

_ORIGIN, _FAR = (0, 0), (1, 1)
_EAST, _NORTH, _, _SOUTH = STEPS
#: On its way down the zipper crosses these edges, from its left to its right.
_ZIPPER = ((_ORIGIN, _EAST), (_SOUTH, _EAST))


def value(quantity: Quantity, point: Point) -> sympy.Expr:
    if isinstance(quantity, Heights) and quantity.geometry == "plane" and not quantity.request.subtracted:
        (site, height), *others = quantity.event.items()
        if site == _ORIGIN and [other for _, other in others] in ([], [1]):
            graph, event = _wheel(bool(others)), {_ORIGIN: height} | ({_FAR: 1} if others else {})
            return sympy.Rational(event_count(graph, event), event_count(graph, {}))
    if isinstance(quantity, PredecessorFraction):
        counts = _by_predecessors(has_leaf := bool(quantity.arguments))
        count = sum(counts[frozenset(sides)] for sides in PREDECESSORS[quantity.name])
        return sympy.Rational(count, _trees(_wheel(has_leaf)))
    if isinstance(quantity, TreeRatio):
        return sympy.Rational(_trees(_modified()), _trees(_wheel(False)))
    if isinstance(quantity, GroveFraction):
        blocks = [tuple(map(int, block)) for block in quantity.blocks]
        return grove_weight(_bundle(), blocks) / _trees(_modified())
    if isinstance(quantity, ModifiedGreen) and {(u := quantity.arguments[:2]), quantity.arguments[2:]} <= {
        *NODES
    }:
        return _green(quantity.derivative)[NODES.index(u), NODES.index(quantity.arguments[2:])]
    raise UndecidedError(f"{quantity.label} has no meaning on the wheel graph")


@cache
def _wheel(has_far_site: bool) -> Graph:
    ends: dict[Site, tuple[Site, ...]] = {
        (x, y): (_ORIGIN, (-y, x), (y, -x), (2 * x, 2 * y)) for x, y in STEPS
    } | {_ORIGIN: STEPS}
    if has_far_site:
        ends |= {site: (*ends[site], _FAR) for site in (_EAST, _NORTH)}
        ends[_FAR] = (_EAST, _NORTH, (2, 1), (1, 2))
    return Graph(ends)


def _modified() -> Graph:
    return _wheel(False).without(REMOVED)


def _trees(graph: Graph) -> int:
    return int(graph.toppling_matrix().det())


@cache
def _by_predecessors(has_leaf: bool) -> Counter[frozenset[str]]:
    graph = _wheel(has_leaf)
    if has_leaf:
        graph = graph.without((_FAR, end) for end in graph.ends[_FAR][1:])
    sides = list(zip("ENWS", STEPS, strict=True))
    return Counter(
        frozenset(letter for letter, site in sides if is_predecessor(tree, site, _ORIGIN))
        for tree in spanning_trees(graph)
    )


def _bundle() -> LineBundle:
    number = {site: k for k, site in enumerate(NODES, start=1)}
    edges = ((number[u], number.get(v, SINK), 1) for u, ends in _modified().ends.items() for v in ends)
    return LineBundle((*number.values(), SINK), tuple(edge for edge in edges if edge[0] < edge[1]))


@cache
def _green(derivative: bool) -> sympy.Matrix:
    """Invert the Laplacian, or differentiate its inverse with respect to the zipper's transport."""
    green, slope = sympy.Matrix(_modified().toppling_matrix().tolist()).inv(), sympy.zeros(len(NODES))
    for start, end in (map(NODES.index, edge) for edge in _ZIPPER):
        slope[end, start], slope[start, end] = -1, 1
    return -green * slope * green if derivative else green
