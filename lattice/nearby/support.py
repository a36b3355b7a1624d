"""Which requests with several heights above 1 can be answered."""

from itertools import combinations

from lattice import limits
from lattice.errors import InputError
from lattice.geometry import Geometry, Grid, Site
from lattice.nearby.face import common_face
from lattice.sites import Event, format_event

#: The face is sought in the box around the sites. So wide a box has few nodes only along a closed boundary.
MAX_SPAN = 100

SUPPORTED = (
    "what is supported is two heights above 1 with |dx| + |dy| <= 3 (or a cluster of them with at most "
    f"{limits.MAX_NODES} sites around it) with any heights 1, and any heights on a grid of at most "
    f"{limits.MAX_COUNTED_SITES} sites; for anything else use `sample`"
)


def tall_sites(event: Event) -> list[Site]:
    return sorted(site for site, height in event.items() if height > 1)


def is_counted(event: Event, geometry: Geometry) -> bool:
    """Tell whether the grid is small, and the event is more than the formula for one height does at once."""
    is_small = isinstance(geometry, Grid) and geometry.width * geometry.height <= limits.MAX_COUNTED_SITES
    return is_small and (len(tall_sites(event)) > 1 or len(event) > 4)


def check_nearby_request(event: Event, geometry: Geometry, *, exact: bool, subtracted: bool) -> None:
    """Refuse heights above 1 that are too many or too far apart. A correlator needs each subset too."""
    tall = tall_sites(event)
    if len(tall) < 2:
        return
    nodes = _node_count(geometry, tall)
    if subtracted and nodes <= limits.MAX_NODES and len(tall) <= limits.MAX_CORRELATOR_SITES:
        parts = (part for size in range(2, len(tall) + 1) for part in combinations(tall, size))
        nodes = max(_node_count(geometry, list(part)) for part in parts)
    if nodes > limits.MAX_NODES:
        named = format_event({site: event[site] for site in tall[:4]}) + " ..." * (len(tall) > 4)
        raise InputError(
            f"{named} are {len(tall)} heights above 1, too spread out for exact values: {SUPPORTED}"
        )
    if nodes > limits.FEW_NODES:
        scope = f"with {nodes} sites around the heights above 1"
        if subtracted:
            limits.at_most(
                len(event), limits.MAX_MANY_NODES_CORRELATOR_SITES, "sites", f"for a correlator {scope}"
            )
        if exact:
            limits.at_most(
                limits.reach(event, geometry),
                limits.MAX_MANY_NODES_EXACT_REACH,
                "steps between the sites and their mirror images",
                f"for an exact value {scope}; digits have a higher limit",
            )


def _node_count(geometry: Geometry, tall: list[Site]) -> int:
    around = {end for site in tall for end in geometry.neighbours(site) if geometry.contains(end)}
    is_wide = any(max(axis) - min(axis) > MAX_SPAN for axis in zip(*tall, strict=True))
    if is_wide or len(around.difference(tall)) > limits.MAX_NODES:
        return limits.MAX_NODES + 1
    return len(common_face(geometry, tall).nodes)
