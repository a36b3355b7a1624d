"""Arrows, edges and degrees of the spanning tree, jointly with heights, in any ring.

Every event but an arrow says how many of some edges are in the tree. The edges are asked one by one, and the
answers that fit are summed. See docs/methods/tree.md.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import comb, prod
from typing import NamedTuple

from flint import fmpq

from lattice.geometry.events import Event, Request
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.observables import Observable, as_events, edges_of
from lattice.green.images import Green
from lattice.heights.one_height import all_edges_but_one, nodes_around, one_height_fraction, peeled
from lattice.heights.woodbury import ConditionedGraph, Edge
from lattice.model.completion import has_spanning_tree
from lattice.model.forbidden import is_possible
from lattice.numbers.rings import Number
from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.sites import ARROW

#: An edge, whichever end is named first.
Link = frozenset[Site]
Answers = dict[Link, bool]


class Count(NamedTuple):
    """Just so many of these edges are in the tree."""

    links: frozenset[Link]
    present: int

    def allows(self, answers: Answers) -> bool:
        known = [answers[link] for link in self.links if link in answers]
        return sum(known) <= self.present <= sum(known) + len(self.links) - len(known)


def tree_expectation(green: Green, request: Request) -> Number:
    """Return the mean of the product of the factors. At most one height is left when they are ``peeled``."""
    total = green.ring.rational(0)
    if not is_possible(request.heights, green.geometry):
        return total
    weights: dict[tuple[Observable, ...], Fraction] = defaultdict(Fraction)
    for terms in product(*(as_events(one, green.geometry) for one in request.tree)):
        events = tuple(dict.fromkeys(event for _, event in terms if event))
        weights[events] += prod(weight for weight, _ in terms)
    for events, weight in weights.items():
        if weight:
            total += _probability(green, request.heights, events) * fmpq(*weight.as_integer_ratio())
    return total


def determinants_needed(request: Request) -> int:
    """Return a bound on the number of sets of answers, with which the time grows."""
    geometry = request.geometry

    def cases(one: Observable) -> int:
        if one.label.count is None:
            return len(as_events(one, geometry))
        return comb(geometry.degree(one.site), one.label.count)

    links = {Link(edge) for edge in edges_named(request)}
    leaves = _as_leaves(geometry, peeled(request.heights, geometry)[0], links)
    touched = (len(edges) for edges, present in leaves if present)
    return prod(map(cases, request.tree)) * prod(touched)


def edges_named(request: Request) -> list[Edge]:
    """Return the edges on which the observables of the tree depend."""
    events = (event for one in request.tree for _, event in as_events(one, request.geometry) if event)
    return [edge for event in events for edge in edges_of(event, request.geometry)]


def _probability(green: Green, heights: Event, events: Sequence[Observable]) -> Number:
    geometry, zero = green.geometry, green.ring.rational(0)
    arrows = [(one.site, one.end) for one in events if one.label.kind == ARROW]
    given = dict.fromkeys(map(Link, arrows), True)
    groups = [(edges_of(one, geometry), one.label.count or 1) for one in events if one.label.kind != ARROW]
    leaves, above_one = peeled(heights, geometry)
    named = {*given, *(Link(edge) for edges, _ in groups for edge in edges)}
    groups += _as_leaves(geometry, leaves, named)
    # By (2.9) a leaf has the height 1 once in so many times. Fixing the edge that it keeps does the same.
    chosen = (edges for edges, present in groups[len(groups) - len(leaves) :] if present)
    share = prod(sum(geometry.conductance(*edge) for edge in edges) for edges in chosen)
    counts = [Count(frozenset(map(Link, edges)), present) for edges, present in groups]
    if len(given) < len(arrows) or not all(count.allows(given) for count in counts):
        return zero
    asked = [*{Link(e): e for edges, _ in groups for e in edges if Link(e) not in given}.values()]

    def impossible(answers: Answers, arrows: Collection[Edge] = ()) -> Number:
        present, absent = ([e for e in asked if answers.get(Link(e)) is answer] for answer in (True, False))
        if has_spanning_tree(geometry, arrows, present, absent):
            raise UndecidedError("the precision is too low to tell the pivots from zero")
        return zero

    def with_arrows(graph: ConditionedGraph, answers: Answers) -> Number:
        return impossible(answers, arrows) if (value := graph.with_arrows()) is None else value

    finish: Callable[[ConditionedGraph, Answers], Number] = with_arrows
    if above_one:
        ((site, height),) = above_one.items()
        nodes, zipper = nodes_around(geometry, site, leaves, green.direction)
        graph = ConditionedGraph(green, asked, sites=[site, *nodes], zipper=zipper)
        removed, fraction = all_edges_but_one(site, nodes, 0), one_height_fraction(len(nodes), height)
        finish = lambda graph, _: graph.less(removed, nodes).evaluate(fraction)  # noqa: E731
    else:
        graph = ConditionedGraph(green, asked, arrows)
    cases = _cases(graph, [*map(Link, asked)], counts, given)
    terms = (impossible(answers) if one is None else finish(one, answers) for one, answers in cases)
    return sum(terms, zero) * (1 / fmpq(share))


def _as_leaves(
    geometry: Geometry, leaves: Sequence[Site], named: set[Link]
) -> Iterator[tuple[list[Edge], int]]:
    """Each keeps one of its edges. It matters which only if one is named, or the first is repeated."""
    for index, leaf in enumerate(leaves):
        edges = [(leaf, end) for end in geometry.neighbours(leaf) if end not in leaves[:index]]
        is_free = named.isdisjoint(map(Link, edges)) and not any(edge in edges[:1] for edge in edges[1:])
        yield (edges[1:], 0) if is_free else (edges, 1)


def _cases(
    graph: ConditionedGraph | None, asked: Sequence[Link], counts: Sequence[Count], answers: Answers
) -> Iterator[tuple[ConditionedGraph | None, Answers]]:
    """Yield the graph for each set of answers that fits the counts."""
    if graph is None or not asked:
        yield graph, answers
        return
    for is_present in (True, False):
        further = answers | {asked[0]: is_present}
        if all(count.allows(further) for count in counts if asked[0] in count.links):
            yield from _cases(graph.given(is_present), asked[1:], counts, further)
