"""The burning bijection between recurrent configurations and spanning trees, both ways (section 2.1)."""

from collections.abc import Iterator

from lattice.geometry.graphs import Site
from lattice.model.dynamics import stable_configurations
from lattice.model.graph import Configuration, Graph
from lattice.model.trees import Tree, path_to_sink
from sandpile_lcft.errors import InputError


def burning_times(graph: Graph, heights: Configuration) -> dict[Site, int]:
    """Return the time t at which each site is in B_t of (2.4). The sink has time 0.

    The sites that never burn are left out: they form the largest forbidden subconfiguration.
    """
    times: dict[Site, int] = {}
    unburnt, time = set(graph.ends), 1
    while burning := [i for i in unburnt if heights[i] > len(unburnt.intersection(graph.ends[i]))]:
        times |= dict.fromkeys(burning, time)
        unburnt.difference_update(burning)
        time += 1
    return times


def is_recurrent(graph: Graph, heights: Configuration) -> bool:
    """Tell whether the configuration is stable and burns completely."""
    is_stable = all(heights[site] <= graph.degree(site) for site in graph.ends)
    return is_stable and len(burning_times(graph, heights)) == len(graph.ends)


def recurrent_configurations(graph: Graph) -> Iterator[Configuration]:
    return (heights for heights in stable_configurations(graph) if is_recurrent(graph, heights))


def tree_of(graph: Graph, heights: Configuration) -> Tree:
    """Return the tree in which each site hangs on the neighbour from which it caught fire.

    >>> from lattice.model.graph import from_rows, grid
    >>> tree_of(grid(2, 1), from_rows(["12"]))
    {(1, 1): (2, 1), (2, 1): (2, 2)}
    """
    if heights.keys() != graph.ends.keys() or not is_recurrent(graph, heights):
        raise InputError("only a recurrent configuration, with a height at each site, has a spanning tree")
    times = burning_times(graph, heights)
    tree = {}
    for site in graph.ends:
        unburnt, sources = _at_ignition(graph, times, site)
        tree[site] = sources[heights[site] - unburnt - 1]
    return tree


def configuration_of(graph: Graph, tree: Tree) -> Configuration:
    """Return the recurrent configuration of a spanning tree: a site burns at the time that is its depth."""
    if tree.keys() != graph.ends.keys() or any(tree[site] not in graph.ends[site] for site in tree):
        raise InputError("a spanning tree gives each site one of its neighbours as its parent")
    times = {site: len(path_to_sink(tree, site)) for site in tree}
    heights = {}
    for site in graph.ends:
        unburnt, sources = _at_ignition(graph, times, site)
        heights[site] = unburnt + sources.index(tree[site]) + 1
    return heights


def _at_ignition(graph: Graph, times: dict[Site, int], site: Site) -> tuple[int, list[Site]]:
    """Return how many neighbours are unburnt one step before the site burns, and which are burning (2.5)."""
    ends, time = graph.ends[site], times[site]
    return sum(times.get(end, 0) >= time for end in ends), [e for e in ends if times.get(e, 0) == time - 1]
