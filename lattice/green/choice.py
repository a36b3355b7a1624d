"""Which supplier of G and G′ serves a geometry."""

from functools import lru_cache

from flint import fmpq

from lattice.geometry.graphs import Geometry
from lattice.geometry.lattices import HONEYCOMB
from lattice.green.boundary import GreenToBoundary
from lattice.green.honeycomb import GreenOnHoneycomb
from lattice.green.images import Green, GreenByImages
from lattice.green.kept import kept_with_supplier
from lattice.green.plane import ExactPlane, Plane
from lattice.green.sinks import PinnedGreen, RootedGreen
from lattice.numbers.rings import Balls

#: The lattices whose G and G′ are not those of their ``periods``, but follow from them.
_FROM_PERIODS = {HONEYCOMB: GreenOnHoneycomb}


def green_in(geometry: Geometry, plane: Plane) -> Green:
    """Return the supplier for the geometry, in the plane's ring. The plane's lattice is its ``periods``."""
    assert plane.lattice is geometry.lattice.periods
    if geometry.sinks and not geometry.green_holds_sinks:
        return _with_sinks(geometry, plane)  # type: ignore[arg-type]
    if not geometry.has_images:
        return geometry.own_green(plane.ring)
    if geometry not in plane.suppliers:
        has_wall_below = any(wall.depth(0, -1) < wall.depth(0, 0) for wall in geometry.walls)
        has_balls = isinstance(plane, ExactPlane) and isinstance(plane.ring, Balls)
        is_quicker = has_wall_below and has_balls and geometry.lattice.is_cartesian
        plane.suppliers[geometry] = (GreenToBoundary if is_quicker else _from_plane)(geometry, plane)
    return plane.suppliers[geometry]


def _from_plane(geometry: Geometry, plane: Plane) -> GreenByImages:
    return _FROM_PERIODS.get(geometry.lattice, GreenByImages)(geometry, plane)


@lru_cache(maxsize=2)
def _with_sinks(geometry: Geometry, plane: Plane) -> Green:
    bare, sinks = geometry.with_sinks(), list(geometry.sinks)
    green: Green
    if geometry.is_open:
        green = green_in(bare, plane)
    elif not geometry.has_images:
        green = RootedGreen(bare.own_green(plane.ring), bare.raised_green(plane.ring), sinks.pop(0))
    else:
        free = _from_plane(bare, plane)
        raised = _from_plane(bare, _with_origin(plane, fmpq(1, free.resistance)))
        green = RootedGreen(free, raised, sinks.pop(0))
    for sink in sinks:
        green = PinnedGreen(green, sink)
    return green


@kept_with_supplier
def _with_origin(plane: Plane, origin: fmpq | int) -> Plane:
    return plane.with_origin(origin)
