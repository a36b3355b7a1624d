"""The joint probability of any heights, in any ring, when those above 1 are near each other."""

from collections.abc import Sequence

from lattice.forbidden import is_possible
from lattice.geometry import Geometry, Site
from lattice.green.images import Green
from lattice.heights import joint_probability
from lattice.nearby.face import common_face
from lattice.nearby.forests import Root, height_fraction
from lattice.nearby.support import tall_sites
from lattice.rings import Number
from lattice.sites import Event
from lattice.woodbury import Edge, ModifiedGraph


def nearby_probability(green: Green, event: Event) -> Number:
    """Return the probability of the event, as a sum over the groves of the graph without its sites."""
    geometry = green.geometry
    tall = tall_sites(event)
    if len(tall) < 2:
        return joint_probability(green, event)
    if not is_possible(event, geometry):
        return green.ring.rational(0)
    face = common_face(geometry, tall)
    nodes = [node for node in face.nodes if node not in event]
    cuts = [cut for cut in face.cuts if not any(end in event for end in cut)]
    roots = []
    for site in tall:
        ends = geometry.neighbours(site)
        # A leaf burns after all its neighbours, so each one beside the site uses up one of its grains.
        height = event[site] - sum(event.get(end) == 1 for end in ends)
        roots.append(Root(height, _among(nodes, ends), _among(tall, ends)))
    fraction = height_fraction(len(nodes), tuple(roots), tuple(_among(nodes, cut) for cut in cuts))
    return ModifiedGraph(green, _detaching(geometry, list(event)) + cuts, nodes, face.zipper).evaluate(
        fraction
    )


def _among(sites: Sequence[Site], chosen: Sequence[Site]) -> int:
    return sum(1 << index for index, site in enumerate(sites) if site in chosen)


def _detaching(geometry: Geometry, sites: Sequence[Site]) -> list[Edge]:
    """Return the sites' edges, less a forest by which they dangle from the rest and so change no count."""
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
