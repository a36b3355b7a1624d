"""From what a user asks for to the experiment that estimates it. docs/limits.md lists the limits."""

from collections.abc import Sequence

from lattice.geometry.events import Event, format_event
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.limits import MAX_CORRELATOR_SITES, MAX_SITES, at_most
from lattice.sampling.box import MAX_SIDE, Box
from lattice.sampling.counting import EventCount
from lattice.sampling.fitting import extent, fitted_box, is_fixed
from lattice.sampling.in_place import CountInPlace
from lattice.sampling.means import subtracted_mean
from lattice.sampling.runs import whole_number
from lattice.sampling.windows import MIN_CLEARANCE, lay_out
from sandpile_lcft.errors import InputError

#: Translations fill a box on the plane, but only a line in it along a boundary. Sites that cannot be moved
#: have a larger error, and so can bear a larger bias; their box is odd, to have an omega at its centre.
DEFAULT_PLANE_BOX = 512
DEFAULT_BOUNDARY_BOX = 128
DEFAULT_FIXED_BOX = 65
LARGEST_DEFAULT_BOX = 4096

#: A few seconds' worth; and how many times more, if only a part of each tree is grown.
DEFAULT_SITES_DRAWN = 1 << 27
PARTIAL_GAIN = 4


def event_count(event: Event, geometry: Geometry, side: int | None, *, correlator: bool) -> EventCount:
    at_most(len(event), MAX_SITES, "sites")
    if correlator:
        at_most(len(event), MAX_CORRELATOR_SITES, "sites", "for a correlator")
    event = dict(sorted(event.items()))  # the order of typing makes no other run
    sites, name = list(event), format_event(event, sorted(geometry.sinks))
    box = choose_box(geometry, sites, side)
    means = tuple(subtracted_mean(geometry, *item) for item in event.items()) if correlator else None
    count = EventCount(box, lay_out(box, sites), name, tuple(event.values()), means)
    return CountInPlace.of(count, geometry, sites) if box.watched else count


def choose_box(geometry: Geometry, sites: Sequence[Site], side: int | None) -> Box:
    columns, rows = geometry.columns or 0, geometry.rows or 0
    if geometry.is_finite:
        if side is not None:
            raise InputError(f"a box is for the infinite geometries: {geometry.name} is sampled as it is")
        at_most(max(columns, rows), MAX_SIDE, "sites on a side", "for sampling")
        return fitted_box(geometry, sites, columns)
    at_most(rows, MAX_SIDE, "rows", "for sampling")
    spread = extent(geometry, sites)
    least = spread + 2 * MIN_CLEARANCE
    spanned = "steps spanned by the sites" + (" and their images about omega" if geometry.sinks else "")
    at_most(spread, MAX_SIDE - 2 * MIN_CLEARANCE, spanned, "for sampling")
    if side is None:
        if 2 * (size := max(spread, rows)) > LARGEST_DEFAULT_BOX:
            cause = (
                f"the {geometry.noun} has {rows} rows" if rows > spread else f"the sites span {spread} steps"
            )
            raise InputError(f"{cause}: choose the box yourself, of at least {least}")
        side = min(_usual_side(geometry, size), LARGEST_DEFAULT_BOX)
    side = whole_number(side, "the side of a box for these sites", least, MAX_SIDE)
    return fitted_box(geometry, sites, side)


def default_samples(count: EventCount) -> int:
    box = count.box
    drawn = DEFAULT_SITES_DRAWN * (PARTIAL_GAIN if box.watched else 1)
    return min(max(drawn // (box.width * box.height), 100), 10**6)


def _usual_side(geometry: Geometry, size: int) -> int:
    if is_fixed(geometry):
        return max(DEFAULT_FIXED_BOX, 4 * size + 1)
    return max(DEFAULT_BOUNDARY_BOX if geometry.walls else DEFAULT_PLANE_BOX, 8 * size)
