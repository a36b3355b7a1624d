"""The weighted sums (3.7) and (3.8) over cycle-rooted groves, by listing them on a small graph."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from functools import lru_cache
from itertools import combinations
from math import comb, prod
from typing import Any, NamedTuple

import sympy

from lattice.geometry.limits import at_most
from lattice.groves.bundle import LineBundle, Vertex

MAX_SUBGRAPHS = 1_000_000

#: An edge's index, and 1 or −1 for its direction.
Step = tuple[int, int]

#: For each vertex of a component, a path to it from the component's first vertex.
Paths = dict[Vertex, tuple[Step, ...]]

Ends = tuple[tuple[Vertex, Vertex], ...]


class Grove(NamedTuple):
    edges: tuple[int, ...]
    trees: list[Paths]
    cycles: list[tuple[Step, ...]]

    def path(self, start: Vertex, end: Vertex) -> tuple[Step, ...]:
        """Return a walk between two vertices of one tree. It may go along an edge and back."""
        tree = next(tree for tree in self.trees if start in tree)
        return (*_reversed(tree[start]), *tree[end])


def groves_of(vertices: tuple[Vertex, ...], ends: Ends, blocks: Sequence[Collection[Vertex]]) -> list[Grove]:
    """Return the cycle-rooted groves with one tree for each block of nodes."""
    groves = _by_partition(vertices, ends, len(blocks), frozenset().union(*blocks))
    return groves.get(frozenset(map(frozenset, blocks)), [])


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

    twisted = {edge: sympy.S.One * z for edge, (_, _, z) in enumerate(bundle.edges) if z != 1}

    def transport(steps: Sequence[Step]) -> Any:
        return prod((twisted[edge] ** sign for edge, sign in steps if edge in twisted), start=sympy.S.One)

    ends = tuple((v, w) for v, w, _ in bundle.edges)
    total: Counter[Any] = Counter()
    for grove in groves_of(bundle.vertices, ends, blocks):
        weight = prod(2 - monodromy - 1 / monodromy for monodromy in map(transport, grove.cycles))
        total[weight * prod(transport(grove.path(s, r)) for s, r in paths)] += 1
    return sympy.expand(sympy.Add(*(weight * count for weight, count in total.items())))


@lru_cache(maxsize=32)
def _by_partition(
    vertices: tuple[Vertex, ...], ends: Ends, tree_count: int, nodes: frozenset[Vertex]
) -> dict[frozenset[frozenset[Vertex]], list[Grove]]:
    groves = defaultdict(list)
    for grove in _groves(vertices, ends, tree_count):
        groves[frozenset(map(nodes.intersection, grove.trees))].append(grove)
    return groves


@lru_cache(maxsize=32)
def _groves(vertices: tuple[Vertex, ...], ends: Ends, tree_count: int) -> list[Grove]:
    """Return each subgraph with so many trees, and one cycle in each other part."""
    size = len(vertices) - tree_count
    at_most(comb(len(ends), size), MAX_SUBGRAPHS, "subgraphs", "for listing groves")
    steps: dict[Vertex, list[tuple[Step, Vertex]]] = defaultdict(list)
    for edge, (v, w) in enumerate(ends):
        steps[v].append(((edge, 1), w))
        steps[w].append(((edge, -1), v))
    groves = []
    for edges in combinations(range(len(ends)), size):
        components = list(_components(vertices, steps, set(edges)))
        if all(len(cycles) <= 1 for _, cycles in components):
            trees = [paths for paths, cycles in components if not cycles]
            groves.append(Grove(edges, trees, [cycle for _, cycles in components for cycle in cycles]))
    return groves


def _components(
    vertices: Sequence[Vertex], steps: dict[Vertex, list[tuple[Step, Vertex]]], unused: set[int]
) -> Iterator[tuple[Paths, list[tuple[Step, ...]]]]:
    seen: set[Vertex] = set()
    for first in vertices:
        if first in seen:
            continue
        paths: Paths = {first: ()}
        queue, cycles = [first], []
        for vertex in queue:
            for step, end in steps[vertex]:
                if step[0] not in unused:
                    continue
                unused.remove(step[0])
                path = (*paths[vertex], step)
                if end in paths:
                    cycles.append((*path, *_reversed(paths[end])))
                else:
                    paths[end] = path
                    queue.append(end)
        seen.update(paths)
        yield paths, cycles


def _reversed(path: Sequence[Step]) -> list[Step]:
    return [(edge, -direction) for edge, direction in reversed(path)]
