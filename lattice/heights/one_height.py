"""Joint probabilities of one height with any number of heights 1, in any ring."""

from collections.abc import Sequence
from functools import cache
from itertools import combinations
from math import prod

from lattice.geometry.events import Event
from lattice.geometry.graphs import Geometry, Site
from lattice.green.images import Green
from lattice.green.kept import kept_with_supplier
from lattice.green.sinks import EndedZipper
from lattice.green.zipper import Crossings, Zipper
from lattice.groves.minors import Combination, combine
from lattice.groves.partitions import grove_fraction, set_partitions
from lattice.heights.woodbury import Edge, ModifiedGraph
from lattice.model.forbidden import is_possible
from lattice.numbers.rings import Number


def peeled(event: Event, geometry: Geometry) -> tuple[list[Site], Event]:
    """Return the sites that become leaves one after the other, and the heights that are left at the rest.

    A height 1 burns after all its neighbours, so it uses up one grain of each. On the graph without it, a
    neighbour that had the height 2 has the height 1.

    >>> from lattice.geometry.graphs import PLANE
    >>> peeled({(0, 0): 3, (1, 0): 2, (2, 0): 1}, PLANE)
    ([(2, 0), (1, 0)], {(0, 0): 2})
    """
    leaves, rest = [], dict(event)
    while lowest := [site for site, height in rest.items() if height <= 1]:
        for leaf in lowest:
            leaves.append(leaf)
            del rest[leaf]
            for end in filter(rest.__contains__, geometry.neighbours(leaf)):
                rest[end] -= 1
    return leaves, rest


def joint_probability(green: Green, event: Event, *, direction: int | None = None, kept: int = 0) -> Number:
    """Return the probability of the event, by (2.9) on the graph in which its heights 1 are leaves (2.19).

    At most one site is left when it is ``peeled``.
    The result depends neither on the zipper's ``direction`` nor on which edge of a leaf is ``kept``.
    """
    return _joint_probability(green, tuple(event.items()), direction, kept)


@kept_with_supplier
def _joint_probability(
    green: Green, heights: tuple[tuple[Site, int], ...], direction: int | None, kept: int
) -> Number:
    event, geometry = dict(heights), green.geometry
    if not is_possible(event, geometry):
        return green.ring.rational(0)
    leaves, above_one = peeled(event, geometry)
    if not above_one:
        return ModifiedGraph(green, leaf_edges(geometry, leaves, kept)).tree_ratio()
    ((site, height),) = above_one.items()
    graph, nodes = annular_graph(green, site, leaves, direction=direction, kept=kept)
    return graph.evaluate(one_height_fraction(len(nodes), height))


def annular_graph(
    green: Green, site: Site, leaves: Sequence[Site], *, direction: int | None = None, kept: int = 0
) -> tuple[ModifiedGraph, list[Site]]:
    """Return the graph in which the site is a leaf too, and its other neighbours, which now share a face."""
    return _annular_graph(
        green, site, tuple(leaves), green.direction if direction is None else direction, kept
    )


@kept_with_supplier
def _annular_graph(
    green: Green, site: Site, leaves: Sequence[Site], direction: int, kept: int
) -> tuple[ModifiedGraph, list[Site]]:
    """It serves every height at the site."""
    nodes, line = nodes_around(green.geometry, site, leaves, direction)
    removed = leaf_edges(green.geometry, leaves, kept) + all_edges_but_one(site, nodes, kept)
    return ModifiedGraph(green, removed, nodes, line), nodes


def nodes_around(
    geometry: Geometry, site: Site, leaves: Sequence[Site], direction: int
) -> tuple[list[Site], Crossings]:
    """Return the site's neighbours that are no leaves, in the order that its zipper gives, and the zipper."""
    zipper = geometry.zipper_at(site) or Zipper.beside(site, direction)
    nodes = zipper.in_order(site, [end for end in geometry.neighbours(site) if end not in leaves])
    is_ended = geometry.sinks and not geometry.green_holds_sinks
    return nodes, EndedZipper.of(zipper, site, geometry) if is_ended else zipper


def leaf_edges(geometry: Geometry, leaves: Sequence[Site], kept: int = 0) -> list[Edge]:
    """Return the edges to remove so that each of these sites is a leaf once those before it are gone."""
    edges = []
    for index, leaf in enumerate(leaves):
        ends = [end for end in geometry.neighbours(leaf) if end not in leaves[:index]]
        edges += all_edges_but_one(leaf, ends, kept)
    return edges


def predecessor_forests(degree: int, predecessors: Sequence[int]) -> Combination:
    """Return the fraction of two-tree forests in which just these neighbours lie in the tree of the site.

    Without the site that tree falls into blocks, each of which hung on any one of its nodes.
    """
    with_sink = [node for node in range(degree) if node not in predecessors]
    return combine(
        (prod(map(len, blocks)), grove_fraction(with_sink, blocks)) for blocks in set_partitions(predecessors)
    )


@cache
def one_height_fraction(degree: int, height: int) -> Combination:
    """Return (2.9): X_k / (degree − k) counts the forests with k neighbours in the tree of the site."""
    return combine(
        (1, predecessor_forests(degree, predecessors))
        for count in range(height)
        for predecessors in combinations(range(degree), count)
    )


def all_edges_but_one(site: Site, ends: Sequence[Site], kept: int) -> list[Edge]:
    return [(site, end) for index, end in enumerate(ends) if index != kept % len(ends)]
