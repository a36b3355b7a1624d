"""Recurrent configurations: the criterion by forbidden subconfigurations, and their weighted number."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import combinations
from operator import mul

from lattice.geometry.graphs import Site
from lattice.geometry.limits import MAX_COUNTED_SITES, at_most
from lattice.model.graph import Configuration, Graph
from lattice.numbers.rings import Number


def is_forbidden(graph: Graph, heights: Configuration, part: Collection[Site]) -> bool:
    """Tell whether no site of the part has more grains than neighbours in it (2.3)."""
    inside = set(part)
    return all(heights[site] <= len(inside.intersection(graph.ends[site])) for site in part)


def forbidden_subconfigurations(graph: Graph, heights: Configuration) -> Iterator[tuple[Site, ...]]:
    """Yield every forbidden set of sites, the smallest first, by trying all sets.

    >>> from lattice.model.graph import from_rows, grid
    >>> list(forbidden_subconfigurations(grid(4, 1), from_rows(["1213"])))
    [((1, 1), (2, 1), (3, 1))]
    """
    for size in range(1, len(graph.sites) + 1):
        yield from (part for part in combinations(graph.sites, size) if is_forbidden(graph, heights, part))


def weighted_count(graph: Graph, weights: Mapping[Site, Sequence[Number]]) -> Number:
    """Return the sum over recurrent configurations of the product of ``weights[site][height − 1]``.

    A site without weights counts 1. Heights on a set U have nothing forbidden just when some site has more
    grains than neighbours in U, and the others have nothing forbidden. Inclusion and exclusion over the
    set of such sites takes 3ⁿ steps for n sites.

    >>> from lattice.model.graph import grid
    >>> weighted_count(grid(2, 1), {}), weighted_count(grid(2, 1), {(1, 1): [1, 0, 0, 0]})
    (15, 3)
    """
    sites = graph.sites
    at_most(len(sites), MAX_COUNTED_SITES, "sites", "for counting recurrent configurations")
    # A site's edges are bits: one copy of all the sites for each repetition of an edge.
    copies = [[graph.ends[site].count(other) for other in sites] for site in sites]
    around = [sum(1 << k + n * len(sites) for k, c in enumerate(row) for n in range(c)) for row in copies]
    repeated = sum(1 << n * len(sites) for n in range(max(map(max, copies), default=0)))
    rows = [weights.get(site, [1] * graph.degree(site)) for site in sites]
    above = [[sum(row[count:]) for count in range(len(row) + 1)] for row in rows]
    totals: list[Number] = [1]
    for part in range(1, 1 << len(sites)):
        rests, factors = [part], [-1]
        for k in range(len(sites)):
            if part >> k & 1 and (weight := -above[k][(around[k] & part * repeated).bit_count()]) != 0:
                rests += [*map((1 << k).__xor__, rests)]
                factors += [factor * weight for factor in factors]
        totals.append(sum(map(mul, factors[1:], map(totals.__getitem__, rests[1:]))))
    return totals[-1]


def event_count(graph: Graph, event: Mapping[Site, int]) -> int:
    """Return the number of recurrent configurations with these heights."""
    return weighted_count(graph, {site: indicator(graph, site, height) for site, height in event.items()})


def indicator(graph: Graph, site: Site, height: int) -> list[int]:
    """Return the weights that select this height at the site."""
    return [int(other == height) for other in range(1, graph.degree(site) + 1)]
