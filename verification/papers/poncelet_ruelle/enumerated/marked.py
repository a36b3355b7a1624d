"""Small graphs with two marked sites i and j of four edges each, and the probabilities at i (section 2.2).

The two sites are no neighbours and have none in common. Graph 1 has ten sites: i and j, each with four
neighbours in a row. Two edges join the rows, and each row has one edge to the sink. Graph 2 is the open
3 by 2 grid, with i and j in opposite corners. A larger number is the seed of a random graph of eight sites.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import combinations, product
from random import Random

from flint import fmpq

from lattice.geometry.graphs import Site
from lattice.heights.woodbury import Edge
from lattice.model.graph import Graph, grid
from lattice.model.recurrence import event_count
from lattice.model.trees import is_predecessor, spanning_trees
from sandpile_lcft.errors import InputError

_I, _J = (1, 0), (2, 0)
_NAMES = {
    1: "a graph of ten sites, in which i and j each have their four neighbours in a row",
    2: "the open 3×2 grid, with i and j in opposite corners",
}


@lru_cache(maxsize=64)
def marked_graph(g: int) -> tuple[Graph, Site, Site]:
    """Return the graph, i and j."""
    if g < 1:
        raise InputError(f"the graphs are numbered from 1, not {g}")
    if g == 2:
        return grid(3, 2), (1, 1), (3, 2)
    sites, edges = _two_rows() if g == 1 else _at_random(Random(g))
    edges += [(site, (site[0], place)) for site in (_I, _J) for place in (1, 2, 3, 4)]
    ends = {u: tuple(w if v == u else v for v, w in edges if u in (v, w)) for u in (_I, _J, *sites)}
    return Graph(ends), _I, _J


@cache
def marked_recurrent(g: int) -> int:
    """Return |R|, by counting the configurations with nothing forbidden."""
    return event_count(marked_graph(g)[0], {})


def marked_determinant(g: int) -> int:
    return int(marked_graph(g)[0].toppling_matrix().det())


def marked_probability(g: int, a: int) -> fmpq:
    """Return P_a(i) by counting recurrent configurations, with no tree."""
    graph, i, _ = marked_graph(g)
    return fmpq(event_count(graph, {i: a}), marked_recurrent(g))


def marked_trees(g: int, k: int) -> fmpq:
    """Return X_k(i), by listing the trees."""
    counts = _predecessors(g)
    return fmpq(sum(count for found, count in counts.items() if len(found) == k), counts.total())


def sole_predecessor(g: int, neighbour: int) -> fmpq:
    """Return the fraction of trees in which just this neighbour of i, from 1 to 4, is its predecessor."""
    return fmpq(_predecessors(g)[neighbour,], _predecessors(g).total())


def instances(calls: Sequence[Mapping[str, int]]) -> list[str]:
    numbers = sorted({call.get("g", 2) for call in calls})
    drawn = "graphs of eight sites, with four edges at each site that is looked at"
    return [_NAMES.get(g, drawn) for g in numbers]


def _two_rows() -> tuple[list[Site], list[Edge]]:
    sites = list(product((1, 2), (1, 2, 3, 4)))  # so place 5 is the sink
    along = [((row, place), (row, place + 1)) for row, place in sites]
    return sites, [*along, ((1, 1), (2, 1)), ((1, 3), (2, 2))]


def _at_random(random: Random) -> tuple[list[Site], list[Edge]]:
    """Six of the eight neighbours are sites, and the other two the sink. The graph need not be planar."""
    first = random.choice((2, 3, 4))
    rows = [[(row, place) for place in range(1, size + 1)] for row, size in ((1, first), (2, 6 - first))]
    sites = [site for row in rows for site in row]
    drains = [(random.choice(row), (0, k)) for k, row in enumerate(rows)]
    return sites, [*random.sample(list(combinations(sites, 2)), 5), *drains]


@lru_cache(maxsize=64)
def _predecessors(g: int) -> Counter[tuple[int, ...]]:
    graph, i, _ = marked_graph(g)
    return Counter(
        tuple(k for k, end in enumerate(graph.ends[i], 1) if is_predecessor(tree, end, i))
        for tree in spanning_trees(graph)
    )


SHARED = (marked_graph,)
NUMBERING = {"g": "graph", "a": "height", "k": "number of predecessors"}
