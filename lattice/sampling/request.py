"""From what a user asks for to the experiment that estimates it. docs/limits.md lists the limits."""

from collections.abc import Sequence
from math import isqrt

from lattice.geometry.events import Moment, Request
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.limits import MAX_CORRELATOR_SITES, MAX_SITES, at_most
from lattice.heights.refusals import sites_that_need_groves, why_tree_is_sampled
from lattice.sampling.box import MAX_SIDE, Box
from lattice.sampling.counting import EventCount
from lattice.sampling.fitting import extent, fitted_box, is_fixed
from lattice.sampling.in_place import CountInPlace
from lattice.sampling.runs import whole_number
from lattice.sampling.scores import Scoring
from lattice.sampling.supplied import has_fractions, walk_on
from lattice.sampling.windows import MIN_CLEARANCE, Sensitivity, lay_out
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import format_labelled

#: A cumulant keeps the covariance of the means of all subsets of its factors.
MAX_CUMULANT_FACTORS = 6

#: Translations fill a box on the plane, but only a line in it along a boundary. Sites that cannot be moved
#: have a larger error, and so can bear a larger bias; their box is odd, to have an omega at its centre.
DEFAULT_PLANE_BOX = 512
DEFAULT_BOUNDARY_BOX = 128
DEFAULT_FIXED_BOX = 65
LARGEST_DEFAULT_BOX = 4096

#: A few seconds' worth; and how many times more, if only a part of each tree is grown.
DEFAULT_SITES_DRAWN = 1 << 27
PARTIAL_GAIN = 4


def event_count(request: Request, side: int | None) -> EventCount:
    _check(request)
    # The order of typing makes no other run.
    factors = sorted(request.factors, key=lambda factor: (factor[1], format_labelled(*factor)))
    geometry = request.geometry.with_sinks(*sorted(request.geometry.sinks))
    is_mean = request.moment is Moment.CUMULANT and len(factors) == 1
    scoring = Scoring.of(Request(tuple(factors), geometry, Moment.PROBABILITY if is_mean else request.moment))
    sites = scoring.sites
    sensitivity = _sensitivity(request, sites)
    box = choose_box(geometry, sites, side, drifts=sensitivity.lever > 0)
    count = EventCount(box, lay_out(box, sites, sensitivity), scoring)
    return CountInPlace.of(count, geometry, sensitivity) if box.watched else count


def _check(request: Request) -> None:
    count, noun = len(request.factors), "factors" if request.tree else "sites"
    at_most(count, MAX_SITES, noun)
    if request.moment is Moment.CUMULANT:
        at_most(count, MAX_CUMULANT_FACTORS, noun, "for a sampled cumulant")
    if request.moment is Moment.CORRELATOR:
        at_most(count, MAX_CORRELATOR_SITES, noun, "for a correlator")
    if (
        request.tree
        and len(sites_that_need_groves(request.heights, request.geometry, request.subtracted)) > 1
    ):
        raise InputError(f"{why_tree_is_sampled(request)}: sample the heights without the tree, or keep one")
    if has_fractions(request.geometry) and any(height > 1 for height in request.heights.values()):
        raise InputError(
            f"{request.geometry.name} has a fractional dissipation, with which only heights 1 and the tree "
            "are defined: for other heights, make it a whole number of edges"
        )


def _sensitivity(request: Request, sites: Sequence[Site]) -> Sensitivity:
    """A height above 1 feels where the sink is, as an arrow does, once an edge gives it a direction."""
    geometry, lever = request.geometry, 0
    if geometry.naming.names:
        return _without_symmetry(request, sites)
    if not request.tree:
        return Sensitivity(geometry.is_classical)
    if any(one.is_directed for one in request.tree) or any(h > 1 for h in request.heights.values()):
        lever = max(extent(geometry, sites), geometry.rows or 0) * (
            2 if geometry.walls else 1
        )  # to the image
    # On the square plane, the quarter turns cancel all of a probability's shift that depends on a direction.
    keeps_sign = geometry.is_classical and not geometry.walls and not request.subtracted
    return Sensitivity(keeps_sign, lever, len(request.factors) / len(sites))


def _without_symmetry(request: Request, sites: Sequence[Site]) -> Sensitivity:
    """Any site of a user's lattice may have a direction, and then a height above 1 drifts by itself."""
    geometry = request.geometry
    drifts = any(one.is_directed for one in request.tree) or any(h > 1 for h in request.heights.values())
    if geometry.is_finite or not drifts:
        return Sensitivity(False, 0, len(request.factors) / len(sites))
    # Over a window, what the drifts leave in a connected part does not grow with the distance.
    is_connected = request.subtracted and len(request.factors) == 2 and not geometry.sinks
    cells = (1 if is_connected else extent(geometry, sites)) + 1  # the cuts may be a cell off centre
    return Sensitivity(False, cells * max(walk_on(geometry.name).spacings), len(request.factors) / len(sites))


def choose_box(geometry: Geometry, sites: Sequence[Site], side: int | None, *, drifts: bool = False) -> Box:
    columns, rows = geometry.columns or 0, geometry.rows or 0
    if geometry.is_finite:
        if side is not None:
            raise InputError(f"a box is for the infinite geometries: {geometry.name} is sampled as it is")
        if geometry.naming.has_cells:
            at_most(max(columns, rows), MAX_SIDE, "sites on a side", "for sampling")
        return fitted_box(geometry, sites, columns)
    at_most(rows, MAX_SIDE, "rows", "for sampling")
    spread = extent(geometry, sites)
    # A box of cells holds no more sites than one of the square lattice may.
    in_cell = len(geometry.naming.names)
    unit, clearance = ("cells", walk_on(geometry.name).reach) if in_cell else ("steps", 1)
    least = spread + 2 * MIN_CLEARANCE * clearance
    largest, largest_default = (isqrt(one**2 // max(in_cell, 1)) for one in (MAX_SIDE, LARGEST_DEFAULT_BOX))
    spanned = f"{unit} spanned by the sites" + (" and their images about omega" if geometry.sinks else "")
    at_most(spread, largest - (least - spread), spanned, "for sampling")
    if side is None:
        if 2 * (size := max(spread, rows)) > largest_default:
            cause = (
                f"the {geometry.noun} has {rows} rows" if rows > spread else f"the sites span {spread} {unit}"
            )
            raise InputError(f"{cause}: choose the box yourself, of at least {least}")
        side = max(min(_usual_side(geometry, size, drifts), largest_default), least)
    side = whole_number(side, "the side of a box for these sites", least, largest)
    return fitted_box(geometry, sites, side)


def default_samples(count: EventCount) -> int:
    box = count.box
    drawn = DEFAULT_SITES_DRAWN * (PARTIAL_GAIN if box.watched and not box.geometry.naming.names else 1)
    effort = 1 + len(count.scoring.scores) // 4  # a cumulant counts every subset of its factors
    return max(min(drawn // box.work, 10**6) // effort, 100)


def _usual_side(geometry: Geometry, size: int, drifts: bool) -> int:
    if is_fixed(geometry):
        side = max(DEFAULT_FIXED_BOX, 4 * size + 1)
        return 2 * side - 1 if drifts else side
    plane = isqrt(DEFAULT_PLANE_BOX**2 // max(len(geometry.naming.names), 1))
    return max(DEFAULT_BOUNDARY_BOX if geometry.walls else plane, 8 * size)
