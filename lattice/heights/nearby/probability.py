"""The joint probability of any heights, in any ring, when those above 1 are near each other."""

from collections.abc import Sequence

from lattice.geometry.events import Event
from lattice.geometry.graphs import Geometry, Site
from lattice.green.images import Green
from lattice.heights.nearby.face import common_face
from lattice.heights.nearby.forests import Root, height_fraction
from lattice.heights.one_height import joint_probability, peeled
from lattice.heights.woodbury import Edge, ModifiedGraph
from lattice.model.forbidden import is_possible
from lattice.numbers.rings import Number


def nearby_probability(green: Green, event: Event) -> Number:
    """Return the probability of the event, as a sum over the groves of the graph without its sites."""
    geometry = green.geometry
    above_one = dict(sorted(peeled(event, geometry)[1].items()))
    if len(above_one) < 2:
        return joint_probability(green, event)
    if not is_possible(event, geometry):
        return green.ring.rational(0)
    face = common_face(geometry, above_one)
    nodes = [node for node in face.nodes if node not in event]
    cuts = [cut for cut in face.cuts if not any(end in event for end in cut)]
    roots = roots_among(nodes, geometry, above_one)
    fraction = height_fraction(len(nodes), roots, tuple(_among(nodes, cut) for cut in cuts))
    graph = ModifiedGraph(green, detaching(geometry, list(event)) + cuts, nodes, face.zipper)
    return graph.evaluate(fraction)


def roots_among(nodes: Sequence[Site], geometry: Geometry, above_one: Event) -> tuple[Root, ...]:
    return tuple(
        Root(
            height,
            _among(nodes, geometry.neighbours(site)),
            _among(list(above_one), geometry.neighbours(site)),
        )
        for site, height in above_one.items()
    )


def _among(sites: Sequence[Site], chosen: Sequence[Site]) -> int:
    return sum(1 << index for index, site in enumerate(sites) if site in chosen)


def detaching(geometry: Geometry, sites: Sequence[Site]) -> list[Edge]:
    """Return the edges to remove so that these sites only dangle from the rest of the graph.

    Every spanning tree then holds the edges that are left, so the trees are those of the graph without the
    sites.
    """
    edges = [
        (site, end)
        for index, site in enumerate(sites)
        for end in geometry.neighbours(site)
        if end not in sites[:index]
    ]
    loose = set(sites)
    while loose:
        kept = next(edge for edge in edges if len(loose.intersection(edge)) == 1)
        edges.remove(kept)
        loose.difference_update(kept)
    return edges
