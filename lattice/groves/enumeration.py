"""The weighted sums (3.7) and (3.8) over cycle-rooted groves, by listing them on a small graph."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from math import comb, prod
from typing import Any

import sympy

from lattice.groves.bundle import LineBundle, Vertex
from lattice.limits import at_most

MAX_SUBGRAPHS = 1_000_000

#: An edge's index, and 1 or −1 for its direction.
Step = tuple[int, int]

#: For each vertex of a component, a path to it from the component's first vertex.
Paths = dict[Vertex, tuple[Step, ...]]


def grove_weight(
    bundle: LineBundle, blocks: Sequence[Collection[Vertex]], paths: Sequence[tuple[Vertex, Vertex]] = ()
) -> Any:
    """Return Z[σ] for the partition into these blocks, with the transport along each path (s, r) from s to r.

    Each cycle of monodromy ω weighs 2 − ω − 1/ω. Vertices in no block are interior.

    >>> z = sympy.Symbol("z")
    >>> triangle = LineBundle((1, 2, 3), ((1, 2, z), (2, 3, 1), (3, 1, 1)))
    >>> grove_weight(triangle, [(1, 2)]), grove_weight(triangle, [(1, 2)], [(1, 2)])
    (3, 2*z + 1)
    """

    def transport(steps: Sequence[Step]) -> Any:
        return prod((sympy.S.One * bundle.edges[edge][2]) ** direction for edge, direction in steps)

    ends = tuple((v, w) for v, w, _ in bundle.edges)
    nodes = {node for block in blocks for node in block}
    wanted = set(map(frozenset, blocks))
    total: Counter[Any] = Counter()
    for trees, cycles in _groves(bundle.vertices, ends, len(blocks)):
        if {frozenset(nodes.intersection(tree)) for tree in trees} == wanted:
            reach = {vertex: path for tree in trees for vertex, path in tree.items()}
            weight = prod(2 - monodromy - 1 / monodromy for monodromy in map(transport, cycles))
            total[weight * prod(transport((*_reversed(reach[s]), *reach[r])) for s, r in paths)] += 1
    return sympy.expand(sympy.Add(*(weight * count for weight, count in total.items())))


@lru_cache(maxsize=8)
def _groves(
    vertices: tuple[Vertex, ...], ends: tuple[tuple[Vertex, Vertex], ...], tree_count: int
) -> list[tuple[list[Paths], list[tuple[Step, ...]]]]:
    """Return the trees and cycles of each subgraph with so many trees, and one cycle in each other part."""
    size = len(vertices) - tree_count
    at_most(comb(len(ends), size), MAX_SUBGRAPHS, "subgraphs", "for listing groves")
    groves = []
    for edges in combinations(range(len(ends)), size):
        components = list(_components(vertices, {edge: ends[edge] for edge in edges}))
        if all(len(cycles) <= 1 for _, cycles in components):
            trees = [paths for paths, cycles in components if not cycles]
            groves.append((trees, [cycle for _, cycles in components for cycle in cycles]))
    return groves


def _components(
    vertices: Sequence[Vertex], unused: dict[int, tuple[Vertex, Vertex]]
) -> Iterator[tuple[Paths, list[tuple[Step, ...]]]]:
    seen: set[Vertex] = set()
    for first in vertices:
        if first in seen:
            continue
        paths: Paths = {first: ()}
        queue, cycles = [first], []
        for vertex in queue:
            for edge in [edge for edge, pair in unused.items() if vertex in pair]:
                v, w = unused.pop(edge)
                end, direction = (w, 1) if v == vertex else (v, -1)
                path = (*paths[vertex], (edge, direction))
                if end in paths:
                    cycles.append((*path, *_reversed(paths[end])))
                else:
                    paths[end] = path
                    queue.append(end)
        seen.update(paths)
        yield paths, cycles


def _reversed(path: Sequence[Step]) -> list[Step]:
    return [(edge, -direction) for edge, direction in reversed(path)]
