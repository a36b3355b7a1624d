"""Any heights at any sites of a small grid, by counting its recurrent configurations."""

from flint import fmpq

from lattice.geometry import Grid
from lattice.green.images import Green
from lattice.heights import joint_probability
from lattice.model.graph import grid
from lattice.model.recurrence import indicator, weighted_count
from lattice.rings import Number
from lattice.sites import Event


def counted(green: Green, plane: Green, event: Event, subtracted: bool) -> Number:
    """Return the probability, or E[∏(δ − P)] with the means of ``subtracted_correlator``."""
    geometry = green.geometry
    assert isinstance(geometry, Grid)
    graph = grid(geometry.width, geometry.height)
    weights = {}
    for site, height in event.items():
        home = green if geometry.on_boundary(site) else plane
        mean = joint_probability(home, {site: height}) if subtracted else 0
        weights[site] = [delta - mean for delta in indicator(graph, site, height)]
    return green.ring.rational(fmpq(1, graph.toppling_matrix().det())) * weighted_count(graph, weights)
