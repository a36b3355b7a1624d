"""Which requests with several heights above 1 can be answered, and what to try in place of the others."""

from collections.abc import Collection
from itertools import combinations
from math import inf

from lattice.domains.table import NAMED_GEOMETRIES
from lattice.geometry import limits
from lattice.geometry.events import Event, Request, format_event
from lattice.geometry.graphs import Geometry, Site, minus
from lattice.heights.boundary.arrangement import is_along_boundary
from lattice.heights.nearby.face import common_face, fewest_further_nodes
from lattice.heights.one_height import peeled
from lattice.heights.tree import determinants_needed, edges_named
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import SINK, format_labelled

#: The face is sought in the box around the sites. So wide a box has few nodes only along a closed boundary.
MAX_SPAN = 100

#: The sampler chooses a box by itself for sites that are this near each other and their mirror images.
SAMPLED_REACH = 2000

_WITH_BOUNDARY_HEIGHTS = [name for name, one in NAMED_GEOMETRIES.items() if one.takes_heights_along_wall]
ON_A_BOUNDARY = f"up to {limits.MAX_BOUNDARY_SITES} on the boundary of {', '.join(_WITH_BOUNDARY_HEIGHTS)}"
SUPPORTED = (
    f"those take two heights above 1 with |dx| + |dy| <= {limits.MAX_PAIR_STEPS}, a cluster of them with at "
    f"most {limits.MAX_NODES} sites around it, or {ON_A_BOUNDARY}, with any heights 1; "
    f"and any heights on a grid of at most {limits.MAX_COUNTED_SITES} sites"
)


def sites_above_one(event: Event) -> list[Site]:
    return sorted(site for site, height in event.items() if height > 1)


def sites_that_need_groves(event: Event, geometry: Geometry, subtracted: bool) -> list[Site]:
    """Return the sites that do not become leaves. A correlator needs them without the heights 1 too."""
    if subtracted:
        return [site for site, height in event.items() if height > 1]
    return list(peeled(event, geometry)[1])


def is_counted(event: Event, geometry: Geometry) -> bool:
    """Tell whether the grid is small, and the event is more than the formula for one height does at once."""
    is_small = (geometry.columns or inf) * (geometry.rows or inf) <= limits.MAX_COUNTED_SITES
    return is_small and (len(sites_above_one(event)) > (0 if geometry.sinks else 1) or len(event) > 4)


def is_slow(event: Event, geometry: Geometry, *, subtracted: bool) -> bool:
    """Tell whether the event has a value, but one that takes many seconds."""
    return (
        not is_counted(event, geometry) and (_most_nodes(event, geometry, subtracted) or 0) > limits.MAX_NODES
    )


def check_faces(event: Event, geometry: Geometry, subtracted: bool) -> None:
    """Refuse a height above 1 at which the geometry has no zipper."""
    for site in sites_that_need_groves(event, geometry, subtracted):
        if event[site] <= geometry.degree(site) and (cause := geometry.why_height_is_sampled(site)):
            height = format_event({site: event[site]}, naming=geometry.naming)
            raise InputError(f"{height} is a height above 1, and {cause}: use `sample` for an estimate")


def check_sinks(event: Event, geometry: Geometry, subtracted: bool) -> None:
    """Refuse a height above 1 unless the sink is one site, at which the zipper can end."""
    above_one = sites_that_need_groves(event, geometry, subtracted) if geometry.sinks else []
    if geometry.green_holds_sinks:
        return
    if not above_one or (len(above_one) == len(geometry.sinks) == 1 and not geometry.is_open):
        return
    if len(above_one) > 1:
        cause = f"there are {len(above_one)} heights above 1"
    else:
        cause = f"{geometry.name} is open" if geometry.is_open else f"there are {len(geometry.sinks)} of them"
    raise InputError(
        f"{SINK} goes with one height above 1 only where it is the one sink, and here {cause}. "
        "With heights 1 alone, several work in any geometry; on the plane, `expand` gives the leading "
        f"term of two heights above 1 far from each other and from one {SINK}; `sample` estimates the rest"
    )


def check_tree(request: Request, *, exact: bool) -> None:
    """Refuse observables of the tree that are too many, or that no determinant joins with these heights."""
    if not request.tree:
        return
    if cause := why_tree_is_sampled(request):
        raise InputError(cause)
    if request.subtracted:
        scope = f"for a {request.moment.value}, which sums over all their subsets"
        limits.at_most(len(request.factors), limits.MAX_CORRELATOR_SITES, "factors", scope)
    limits.at_most(len(request.factors), limits.MAX_SITES, "factors")
    most = limits.MAX_EXACT_DETERMINANTS if exact else limits.MAX_DETERMINANTS
    scope = "for an exact value or a series" if exact else "for a value"
    if sites_that_need_groves(request.heights, request.geometry, request.subtracted):
        most, scope = most // limits.HEIGHT_COST, f"{scope} with a height above 1"
    what = "determinants, one for each choice of edges at the degrees, divergences and curls,"
    limits.at_most(determinants_needed(request), most, what, f"{scope}; `sample` estimates more")


def why_tree_is_sampled(request: Request) -> str | None:
    """Say why no determinant joins the observables of the tree with the heights above 1, if that is so."""
    above_one = sites_that_need_groves(request.heights, request.geometry, request.subtracted)
    if not (above_one and request.tree):
        return None
    if len(above_one) > 1:
        listed = _listed(request.heights, above_one, request.geometry)
        return f"{listed}, and (2.9) joins the spanning tree with only one"
    naming = request.geometry.naming
    height = format_event({site: request.heights[site] for site in above_one}, naming=naming)
    advice = "use `sample` for an estimate, at integer sites"
    if directed := [one for one in request.tree if one.is_directed]:
        advice += ", or on the plane `expand` for the leading terms of just these two, far apart"
        arrow = format_labelled(*directed[0], naming)
        return f"{arrow} has exact values with heights 1 only, not with {height}: {advice}"
    if any(above_one[0] in edge for edge in edges_named(request)):
        return f"the edges at the site of {height} have exact values with a height 1 only: {advice}"
    return None


def check_lattice(event: Event, geometry: Geometry, subtracted: bool) -> None:
    """Refuse several heights above 1 on a lattice that takes only one."""
    if geometry.lattice.takes_several_heights:
        return
    if len(above_one := sites_that_need_groves(event, geometry, subtracted)) < 2:
        return
    advice = "`sample` estimates the rest, at integer sites"
    if len(sites_that_need_groves(event, geometry, False)) < 2:
        advice = "Ask for the probability, since only the correlator needs these sites without the others"
    whole = f"the {geometry.lattice.name} lattice"
    if geometry.is_finite:
        whole = f"with more than {limits.MAX_COUNTED_SITES} sites, {geometry.name}"
    raise InputError(
        f"{_listed(event, above_one, geometry)}: {whole} takes one, with any heights 1. {advice}"
    )


def _listed(event: Event, sites: list[Site], geometry: Geometry) -> str:
    first = format_event({site: event[site] for site in sites[:4]}, naming=geometry.naming)
    return f"{first}{' ...' if len(sites) > 4 else ''} are {len(sites)} heights above 1"


def check_nearby_request(
    event: Event, geometry: Geometry, digits: int, *, exact: bool, subtracted: bool
) -> None:
    """Refuse heights above 1 that are too many or too far apart."""
    check_lattice(event, geometry, subtracted)
    nodes = _most_nodes(event, geometry, subtracted)
    if nodes is None:
        above_one = sites_above_one(event)
        raise InputError(
            f"{_listed(event, above_one, geometry)}, too spread out for exact values: "
            f"{SUPPORTED}. {_advice(event, geometry, subtracted)}"
        )
    for fewest, (sites, steps, most_digits) in limits.LIMITS_BY_NODES.items():
        if nodes >= fewest:
            scope = f"with {nodes} sites around the heights above 1"
            if subtracted:
                limits.at_most(len(event), sites, "sites", f"for a correlator {scope}")
            if exact:
                limits.at_most(
                    limits.reach(event, geometry),
                    steps,
                    "steps between the sites and their mirror images",
                    f"for an exact value {scope}; digits have a higher limit",
                )
            if isinstance(digits, int):
                limits.at_most(digits, most_digits, "digits", scope)


def _advice(event: Event, geometry: Geometry, subtracted: bool) -> str:
    ways = []
    if subtracted and _most_nodes(event, geometry, False) is not None:
        ways.append("ask for the probability, since only the correlator needs these sites without the others")
    if geometry.is_finite or limits.reach(event, geometry) <= SAMPLED_REACH:
        ways.append("use `sample` for an estimate")
    if geometry.takes_distant_pair and len(event) == 2:
        first, second = event.values()
        ways.append(f"use `expand {first}@0,0 {second}@x,y --order 4` for the leading term at large distance")
    if not ways:
        return f"Sites within {SAMPLED_REACH} steps of each other can be estimated with `sample`"
    return f"For this request, {', or '.join(ways)}"


def _most_nodes(event: Event, geometry: Geometry, subtracted: bool) -> int | None:
    """Return the size of the largest face that is needed, or None if one is out of reach."""
    above_one = sorted(sites_that_need_groves(event, geometry, subtracted))
    nodes = _node_count(geometry, above_one, above_one if subtracted else event)
    if subtracted and nodes and len(above_one) <= limits.MAX_CORRELATOR_SITES:  # it needs each subset too
        for part in (part for size in range(2, len(above_one)) for part in combinations(above_one, size)):
            if (count := _node_count(geometry, list(part), part)) is None:
                return None
            nodes = max(nodes, count)
    return nodes


def _node_count(geometry: Geometry, above_one: list[Site], removed: Collection[Site]) -> int | None:
    if len(above_one) < 2:
        return 0
    if not geometry.lattice.takes_several_heights:
        return None
    around = {end for site in above_one for end in geometry.neighbours(site) if geometry.contains(end)}
    nodes = len(around.difference(removed))
    if is_along_boundary(above_one, geometry):
        return nodes
    if nodes > limits.MAX_NODES or any(
        max(axis) - min(axis) > MAX_SPAN for axis in zip(*above_one, strict=True)
    ):
        return None
    is_pair = len(above_one) == 2 and sum(map(abs, minus(*above_one))) <= limits.MAX_PAIR_STEPS
    if (
        not is_pair
        and nodes + fewest_further_nodes(geometry, above_one, [*around, *removed]) > limits.MAX_NODES
    ):
        return None
    nodes = len(set(common_face(geometry, above_one).nodes).difference(removed))
    return nodes if is_pair or nodes <= limits.MAX_NODES else None
