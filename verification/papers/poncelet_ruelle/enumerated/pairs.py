"""Two sites i and j that are no neighbours and have none in common, on the `marked` graphs (section 2.3)."""

from collections import Counter
from functools import cache
from itertools import product

from flint import fmpq

from lattice.domains.grid import GreenOnGrid, Grid
from lattice.heights.nearby.probability import nearby_probability
from lattice.model.graph import Graph
from lattice.model.recurrence import event_count
from lattice.model.trees import PairClass, pair_class, path_to_sink, spanning_trees
from lattice.numbers.rings import PiPolynomials
from sandpile_lcft.errors import InputError
from verification.papers.poncelet_ruelle.enumerated import marked

_INDICES = list(product(range(5), repeat=2))


def pair_probability(g: int, a: int, b: int) -> fmpq:
    """Return P_{a,b}(i, j) by counting recurrent configurations, with no tree."""
    graph, i, j = marked.marked_graph(g)
    return fmpq(event_count(graph, {i: a, j: b}), marked.marked_recurrent(g))


def pair_by_groves(a: int, b: int) -> fmpq:
    """Return P_{a,b}(i, j) on graph 2 from its Green function, with nothing counted."""
    if not {a, b} <= {1, 2, 3, 4}:
        raise InputError("heights are 1, 2, 3 and 4")
    _, i, j = marked.marked_graph(2)
    green = GreenOnGrid(Grid.of(3, 2), PiPolynomials())
    return nearby_probability(green, {i: a, j: b})[0]


def trees_apart(g: int, k: int, ell: int, m: int, n: int) -> fmpq:
    """Return X_{k,l}^{m,n}(i|j)."""
    return _fraction(g, PairClass("i|j", k, ell, m, n))


def trees_through_i(g: int, k: int, ell: int, n: int) -> fmpq:
    """Return X_{k,l}^{0,n}(i ← j)."""
    return _fraction(g, PairClass("i<-j", k, ell, 0, n))


def trees_through_j(g: int, k: int, ell: int, m: int) -> fmpq:
    """Return X_{k,l}^{m,0}(i → j)."""
    return _fraction(g, PairClass("i->j", k, ell, m, 0))


def pair_trees(g: int, k: int, ell: int) -> fmpq:
    """Return X_{k,l}(i, j), whatever the order of i and j."""
    return sum((_fraction(g, found) for found in _classes(g) if (found.k, found.ell) == (k, ell)), fmpq(0))


def pair_forests(g: int, k: int, ell: int, m: int, n: int) -> fmpq:
    """Return the forests of three trees that are described above (2.12), over the number of trees."""
    return fmpq(_forests(g)[k, ell, m, n], _classes(g).total())


def sum_apart(g: int, a: int, b: int) -> fmpq:
    """Return the first sum of (2.13), as printed."""
    terms = (
        trees_apart(g, k, ell, m, n) / ((4 - k - m) * (4 - ell - n))
        for (k, m), (ell, n) in product(_INDICES, repeat=2)
        if k + m <= min(a, 4) - 1 and ell + n <= min(b, 4) - 1 and (k or not n) and (ell or not m)
    )
    return sum(terms, fmpq(0))


def sum_through_i(g: int, a: int, b: int, largest_m: int) -> fmpq:
    """Return the second sum of (2.13), over m <= ``largest_m``; as printed, that is 4."""
    terms = (
        trees_through_i(g, k + m, ell, n) / ((4 - k - m) * n)
        for (k, m), (ell, n) in product(_u(a), _v(b))
        if m <= largest_m
    )
    return sum(terms, fmpq(0))


def sum_through_j(g: int, a: int, b: int, largest_n: int) -> fmpq:
    """Return the third sum of (2.13), over n <= ``largest_n``; as printed, that is 4."""
    terms = (
        trees_through_j(g, k, ell + n, m) / (m * (4 - ell - n))
        for (k, m), (ell, n) in product(_v(a), _u(b))
        if n <= largest_n
    )
    return sum(terms, fmpq(0))


def _u(h: int) -> list[tuple[int, int]]:
    return [(x, y) for x, y in _INDICES if 1 <= x + y <= min(h, 4) - 1]  # (2.14)


def _v(h: int) -> list[tuple[int, int]]:
    return [(x, y) for x, y in _INDICES if x + 1 <= h <= x + y <= 4]  # (2.14)


@cache
def _classes(g: int) -> Counter[PairClass]:
    graph, i, j = marked.marked_graph(g)
    return Counter(pair_class(graph, tree, i, j) for tree in spanning_trees(graph))


def _fraction(g: int, wanted: PairClass) -> fmpq:
    return fmpq(_classes(g)[wanted], _classes(g).total())


@cache
def _forests(g: int) -> Counter[tuple[int, int, int, int]]:
    """List the spanning trees of the graph in which i and j are part of the sink."""
    graph, i, j = marked.marked_graph(g)
    counts: Counter[tuple[int, int, int, int]] = Counter()
    for forest in spanning_trees(Graph({u: ends for u, ends in graph.ends.items() if u not in (i, j)})):
        roots_i, roots_j = (
            [forest[path_to_sink(forest, end)[-1]] for end in graph.ends[site] if end in forest]
            for site in (i, j)
        )
        counts[roots_i.count(i), roots_j.count(j), roots_i.count(j), roots_j.count(i)] += 1
    return counts


NUMBERING = {"g": "graph"} | dict.fromkeys("ab", "pair of heights")
NUMBERING |= dict.fromkeys(("k", "ell", "m", "n"), "choice of indices")
instances = marked.instances
