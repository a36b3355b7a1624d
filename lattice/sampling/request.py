"""From what a user asks for to the experiment that estimates it. docs/limits.md lists the limits."""

from collections.abc import Sequence

from lattice.errors import InputError
from lattice.geometry import PLANE, Geometry, Grid, Site
from lattice.limits import MAX_CORRELATOR_SITES, MAX_SITES, at_most
from lattice.sampling.box import MAX_SIDE, Box
from lattice.sampling.counting import EventCount
from lattice.sampling.means import subtracted_mean
from lattice.sampling.runs import whole_number
from lattice.sampling.windows import MIN_CLEARANCE, extent, lay_out
from lattice.sites import Event, format_event

#: Translations fill a box on the plane, but only a line in it on a half-plane.
DEFAULT_PLANE_BOX = 512
DEFAULT_HALF_PLANE_BOX = 128
LARGEST_DEFAULT_BOX = 4096

#: A few seconds' worth.
DEFAULT_SITES_DRAWN = 1 << 27


def event_count(event: Event, geometry: Geometry, side: int | None, *, correlator: bool) -> EventCount:
    at_most(len(event), MAX_SITES, "sites")
    if correlator:
        at_most(len(event), MAX_CORRELATOR_SITES, "sites", "for a correlator")
    event = dict(sorted(event.items()))  # the order of typing makes no other run
    box = choose_box(geometry, list(event), side)
    means = tuple(subtracted_mean(geometry, *item) for item in event.items()) if correlator else None
    return EventCount(box, lay_out(box, list(event)), format_event(event), tuple(event.values()), means)


def choose_box(geometry: Geometry, sites: Sequence[Site], side: int | None) -> Box:
    if isinstance(geometry, Grid):
        if side is not None:
            raise InputError(f"a box is for the infinite geometries: {geometry.name} is sampled as it is")
        at_most(max(geometry.width, geometry.height), MAX_SIDE, "sites on a side", "for sampling")
        return Box(geometry.name, geometry.width, geometry.height)
    spread = extent(geometry.name, sites)
    least = spread + 2 * MIN_CLEARANCE
    at_most(spread, MAX_SIDE - 2 * MIN_CLEARANCE, "steps spanned by the sites", "for sampling")
    if side is None:
        if 2 * spread > LARGEST_DEFAULT_BOX:
            raise InputError(f"the sites span {spread} steps: choose the box yourself, of at least {least}")
        usual = DEFAULT_PLANE_BOX if geometry is PLANE else DEFAULT_HALF_PLANE_BOX
        side = min(max(usual, 8 * spread), LARGEST_DEFAULT_BOX)
    side = whole_number(side, "the side of a box for these sites", least, MAX_SIDE)
    return Box(geometry.name, side, side)


def default_samples(box: Box) -> int:
    return min(max(DEFAULT_SITES_DRAWN // (box.width * box.height), 100), 10**6)
