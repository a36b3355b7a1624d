"""Which supplier of G and G′ serves a geometry."""

from functools import lru_cache

from flint import ctx, fmpq

from lattice.geometry.graphs import Geometry, Grid, Strip
from lattice.geometry.lattices import HONEYCOMB
from lattice.green.boundary import GreenToBoundary
from lattice.green.grid import GreenOnGrid
from lattice.green.honeycomb import RESISTANCE, GreenOnHoneycomb
from lattice.green.images import Green, GreenByImages
from lattice.green.kept import kept_with_supplier
from lattice.green.plane import ExactPlane, Plane
from lattice.green.sinks import PinnedGreen, RootedGreen
from lattice.green.strip import GreenOnStrip
from lattice.numbers.rings import Balls


def green_in(geometry: Geometry, plane: Plane) -> Green:
    """Return the supplier for the geometry, in the plane's ring. The plane's lattice is its ``periods``."""
    assert plane.lattice is geometry.lattice.periods
    if geometry.sinks:
        return _with_sinks(geometry, plane)  # type: ignore[arg-type]
    if isinstance(geometry, Grid):
        return GreenOnGrid(geometry, plane.ring)
    if isinstance(geometry, Strip):
        return _on_strip(geometry, ctx.prec)
    if geometry not in plane.suppliers:
        is_quicker = geometry.walls and isinstance(plane, ExactPlane) and isinstance(plane.ring, Balls)
        plane.suppliers[geometry] = (GreenToBoundary if is_quicker else _from_plane)(geometry, plane)
    return plane.suppliers[geometry]


def _from_plane(geometry: Geometry, plane: Plane) -> Green:
    return (GreenOnHoneycomb if geometry.lattice is HONEYCOMB else GreenByImages)(geometry, plane)


@lru_cache(maxsize=2)
def _with_sinks(geometry: Geometry, plane: Plane) -> Green:
    bare, sinks = geometry.with_sinks(), list(geometry.sinks)
    green: Green
    if geometry.is_open:
        green = green_in(bare, plane)
    else:
        raised = _with_origin(plane, fmpq(1, RESISTANCE) if geometry.lattice is HONEYCOMB else 1)
        green = RootedGreen(_from_plane(bare, plane), _from_plane(bare, raised), sinks.pop(0))
    for sink in sinks:
        green = PinnedGreen(green, sink)
    return green


@kept_with_supplier
def _with_origin(plane: Plane, origin: fmpq | int) -> Plane:
    return plane.with_origin(origin)


@lru_cache(maxsize=2)
def _on_strip(strip: Strip, bits: int) -> Green:
    return GreenOnStrip(strip)
