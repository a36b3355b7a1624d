"""Any heights at any sites of a small grid, by counting its recurrent configurations."""

from collections.abc import Mapping

from flint import fmpq

from lattice.geometry.events import Event
from lattice.geometry.graphs import Site
from lattice.green.images import Green
from lattice.green.sinks import denominator_of
from lattice.model.graph import Graph
from lattice.model.recurrence import indicator, weighted_count
from lattice.numbers.rings import Number


def counted(green: Green, means: Mapping[Site, Number], event: Event) -> Number:
    """Return E[∏(δ − P)] times the supplier's denominator. P is 0 at a site that has no mean."""
    geometry = green.geometry
    graph = Graph({site: tuple(geometry.neighbours(site)) for site in geometry.sites()})
    weights = {
        site: [delta - means.get(site, 0) for delta in indicator(graph, site, height)]
        for site, height in event.items()
    }
    return denominator_of(green) * fmpq(1, graph.toppling_matrix().det()) * weighted_count(graph, weights)
