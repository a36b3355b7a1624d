"""Spanning trees directed towards the sink, and predecessors (sections 2.2 and 2.3)."""

from collections.abc import Iterator
from typing import NamedTuple

from lattice.geometry.graphs import Site
from lattice.geometry.limits import at_most
from lattice.model.dynamics import MAX_LISTED
from lattice.model.graph import Graph
from sandpile_lcft.errors import InputError

#: The far end of each site's first edge on its way to the sink.
Tree = dict[Site, Site]


class PairClass(NamedTuple):
    """The class X_{k,l}^{m,n} of a tree; ``order`` is "i->j" if i precedes j, "i<-j" or "i|j"."""

    order: str
    k: int
    ell: int
    m: int
    n: int


def spanning_trees(graph: Graph) -> Iterator[Tree]:
    """Yield every spanning tree, by giving each site in turn a parent that closes no cycle."""
    at_most(int(graph.toppling_matrix().det()), MAX_LISTED, "spanning trees", "for listing them")
    sites = graph.sites

    def completions(tree: Tree) -> Iterator[Tree]:
        if len(tree) == len(sites):
            yield tree
            return
        site = sites[len(tree)]
        for parent in graph.ends[site]:
            end = parent
            while end in tree:
                end = tree[end]
            if end != site:
                yield from completions(tree | {site: parent})

    return completions({})


def path_to_sink(tree: Tree, site: Site) -> list[Site]:
    """Return the sites on the way, this one first. The path from the sink itself is empty."""
    path = []
    while site in tree:
        path.append(site)
        site = tree[site]
        if len(path) > len(tree):
            raise InputError(f"this is no tree: the parents of {path[0]} go round a cycle")
    return path


def is_predecessor(tree: Tree, j: Site, i: Site) -> bool:
    """Tell whether the path from j to the sink goes through another site i."""
    return i != j and i in path_to_sink(tree, j)


def predecessor_count(graph: Graph, tree: Tree, site: Site) -> int:
    """Return the k of X_k: how many of the site's neighbours are its predecessors.

    >>> from lattice.model.graph import grid
    >>> predecessor_count(grid(2, 1), {(1, 1): (2, 1), (2, 1): (3, 1)}, (2, 1))
    1
    """
    return sum(is_predecessor(tree, end, site) for end in graph.ends[site])


def pair_class(graph: Graph, tree: Tree, i: Site, j: Site) -> PairClass:
    """Return the class of section 2.3, for sites that are no neighbours and have none in common.

    k and l count the predecessors of i and of j among their own neighbours. m counts the neighbours of i
    that precede j but not i, and n those of j that precede i but not j.
    """
    around_i, around_j = ([path_to_sink(tree, end) for end in graph.ends[site]] for site in (i, j))
    k, ell = sum(i in path for path in around_i), sum(j in path for path in around_j)
    m = sum(j in path and i not in path for path in around_i)
    n = sum(i in path and j not in path for path in around_j)
    order = "i->j" if is_predecessor(tree, i, j) else "i<-j" if is_predecessor(tree, j, i) else "i|j"
    return PairClass(order, k, ell, m, n)
