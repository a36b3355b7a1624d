"""Seeding, toppling, and the stationary measure of the Markov chain that they define."""

from collections.abc import Callable, Iterator
from itertools import product
from math import prod

from flint import fmpq, fmpz_mat

from lattice.geometry.graphs import Site
from lattice.geometry.limits import at_most
from lattice.model.graph import Configuration, Graph

MAX_LISTED = 20_000_000
MAX_CHAIN_STATES = 1024


def stable_configurations(graph: Graph) -> Iterator[Configuration]:
    """Yield every configuration with heights from 1 to the degree."""
    at_most(prod(map(graph.degree, graph.sites)), MAX_LISTED, "stable configurations", "for listing them")
    for heights in product(*(range(1, graph.degree(site) + 1) for site in graph.sites)):
        yield dict(zip(graph.ends, heights, strict=True))


def seed(heights: Configuration, site: Site) -> Configuration:
    """Return the configuration with one more grain at the site, before any toppling."""
    return heights | {site: heights[site] + 1}


def unstable_sites(graph: Graph, heights: Configuration) -> list[Site]:
    return [site for site, height in heights.items() if height > graph.degree(site)]


def topple(graph: Graph, heights: Configuration, site: Site) -> Configuration:
    """Return the configuration after the site has sent one grain along each of its edges."""
    fed = {end: heights[end] + 1 for end in graph.ends[site] if end in heights}
    return heights | fed | {site: heights[site] - graph.degree(site)}


def relax(graph: Graph, heights: Configuration, choose: Callable[[list[Site]], Site] = min) -> Configuration:
    """Topple until all is stable. ``choose`` picks the next unstable site, to no effect on the result.

    >>> from lattice.model.graph import from_rows, grid
    >>> relax(grid(2, 1), seed(from_rows(["44"]), (1, 1)))
    {(1, 1): 2, (2, 1): 1}
    """
    while unstable := unstable_sites(graph, heights):
        heights = topple(graph, heights, choose(unstable))
    return heights


def invariant_measures(graph: Graph) -> list[list[fmpq]]:
    """Return a basis of the invariant measures under uniform seeding, each of total mass 1.

    The entries follow ``stable_configurations``. They come from the transition matrix alone.
    """
    at_most(prod(map(graph.degree, graph.sites)), MAX_CHAIN_STATES, "states", "for the transition matrix")
    states = list(stable_configurations(graph))
    index = {tuple(state.values()): position for position, state in enumerate(states)}
    generator = fmpz_mat(len(states), len(states))
    for column, state in enumerate(states):
        for site in graph.sites:
            generator[index[tuple(relax(graph, seed(state, site)).values())], column] += 1
            generator[column, column] -= 1
    kernel, dimension = generator.nullspace()
    basis = kernel.transpose().tolist()[:dimension]
    return [[fmpq(entry, sum(vector)) for entry in vector] for vector in basis]
