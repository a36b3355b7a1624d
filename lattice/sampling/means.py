"""The one-site probabilities that a correlator subtracts, on grids of any size too."""

from flint import ctx

from lattice.geometry.graphs import Geometry, Site
from lattice.heights.evaluation import probability
from lattice.heights.one_height import joint_probability
from sandpile_lcft.lock import LOCK


def subtracted_mean(geometry: Geometry, site: Site, height: int) -> float:
    """Return the whole lattice's probability for a bulk site, and on a boundary its own without any omega."""
    if not geometry.on_boundary(site):
        return float(probability({(0, 0): height}, geometry.plane.name))
    if (rough := geometry.rough_green(site)) is None:
        return float(probability({site: height}, geometry.name))
    green, place = rough
    with LOCK, ctx.workprec(128):
        return float(joint_probability(green, {place: height}))
