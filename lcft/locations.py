"""Whether a geometry has room for what stands at a site, and on which of its walls the field then lies."""

from dataclasses import replace
from itertools import combinations

from lcft.algebra.staggered import STRESS_TENSORS
from lcft.geometries import Geometry, Wall
from lcft.sites import Site, parity
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.sites import EDGE, TreeLabel, format_site


def walls_at(site: Site, geometry: Geometry) -> list[Wall]:
    """An observable in the first row stands on the wall, and so does T in that row or on the wall itself."""
    is_observable = site.height or isinstance(site.label, TreeLabel)
    rows = (1,) if is_observable else (0, 1) if site.label in STRESS_TENSORS else ()
    return [wall for wall in geometry.walls if any(wall.depth(m.x, m.y) in rows for m in site.members)]


def checked_in(site: Site, geometry: Geometry, name: str) -> Site:
    """Refuse a site outside, or what it cannot have. An edge from beyond a wall is turned round."""
    if isinstance(site.label, TreeLabel) and site.label.members:
        _require_once([one for one in site.members if one.height])
        members = (checked_in(member, geometry, name) for member in site.members)
        offsets = tuple((one.label, (one.x - site.x, one.y - site.y)) for one in members)
        return site._replace(label=replace(site.label, members=offsets))  # type: ignore[arg-type]
    label = site.label
    if isinstance(label, TreeLabel) and label.kind == EDGE and label.step and _is_outside(site, geometry):
        site = Site(TreeLabel(EDGE, (-label.step[0], -label.step[1])), *site.ends[1], site.text)
    if _is_outside(site, geometry):
        raise InputError(f"the site {site.text} is outside {name}, which has {geometry.inside}")
    walls, in_bulk = walls_at(site, geometry), len(geometry.lattice.heights)
    edges = in_bulk - sum(in_bulk - len(wall.heights) for wall in walls)
    if site.height > edges and not geometry.is_similar:
        raise InputError(f"{site.text} is impossible on {name}: that site has heights 1 to {edges}")
    if isinstance(label, TreeLabel) and label.count is not None and not 1 <= label.count <= edges:
        raise InputError(
            f"{site.text} is impossible: in a spanning tree of {name}, that site has from 1 to {edges} edges"
        )
    if len(site.ends) > 1:
        _require_neighbours(site, geometry, walls, name)
    return site


def require_apart(sites: list[Site]) -> None:
    """Two fields cannot stand at one point, though the lattice may have two observables there."""
    members = [(slot, member) for slot, site in enumerate(sites) for member in site.members]
    _require_once([one for _, one in members if isinstance(one.label, str)])
    for (slot, first), (other, second) in combinations(members, 2):
        if slot != other and (first.x, first.y) == (second.x, second.y):
            raise UndecidedError(
                f"{first.text} and {second.text} share a site, where two fields have no correlator. Events "
                "in braces, as in {1@0,0 edge@0,0:1,0}, are one event with one field"
            )


def _require_once(sites: list[Site]) -> None:
    for first, second in combinations(sites, 2):
        if (first.x, first.y) == (second.x, second.y):
            raise InputError(f"the site of {second.text} is repeated: give each site once")


def _is_outside(site: Site, geometry: Geometry) -> bool:
    own = walls_at(site, geometry)
    return not all(
        wall in own or geometry.may_be_inside(wall.depth(site.x, site.y)) for wall in geometry.walls
    )


def _require_neighbours(site: Site, geometry: Geometry, walls: list[Wall], name: str) -> None:
    (x, y), end = site.ends
    odd = parity(x + y)
    choices = [
        [
            (x + across, y + up)
            for across, up in geometry.lattice.unit_steps(bool(is_odd))
            if all(wall.is_open or wall.depth(x + across, y + up) for wall in walls)
        ]
        for is_odd in ((0, 1) if odd is None else (odd,))
    ]
    if not any(end in ends for ends in choices):
        raise InputError(
            f"the two sites of {site.text} are not neighbours in {name}: the edges of {format_site((x, y))} "
            f"lead to {' and '.join(map(format_site, choices[0]))}"
        )
    if not all(end in ends for ends in choices):
        raise InputError(
            f"the two sites of {site.text} are neighbours on the {name} lattice for one parity of x + y "
            "only: fix the parity, with coordinates such as 2*x"
        )
