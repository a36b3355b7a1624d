"""The geometries that have a name, and the reading of that name."""

import difflib
import re

from lattice.geometry.graphs import PLANE, Geometry, Grid, HalfPlane, Strip, Wall
from lattice.geometry.lattices import HONEYCOMB, TRIANGULAR
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import can_be_positive, parse_coordinate
from sandpile_lcft.sites import plain_name, typed_width

_OPEN_FLOOR = Wall("y > 0", True, lambda x, y: y, lambda x, y: (x, -y))
_CLOSED_FLOOR = Wall("y > 0", False, lambda x, y: y, lambda x, y: (x, 1 - y))
_OPEN_SIDE = Wall("x > 0", True, lambda x, y: x, lambda x, y: (-x, y))
_CLOSED_SIDE = Wall("x > 0", False, lambda x, y: x, lambda x, y: (1 - x, y))

#: Those in which G is a finite sum over images. Each holds every site above one that it holds.
INFINITE_GEOMETRIES = {
    geometry.name: geometry
    for geometry in (
        PLANE,
        HalfPlane("uhp-open", (_OPEN_FLOOR,)),
        HalfPlane("uhp-closed", (_CLOSED_FLOOR,)),
        HalfPlane("duhp-open", (Wall("y > x", True, lambda x, y: y - x, lambda x, y: (y, x)),)),
        HalfPlane("duhp-closed", (Wall("y > x", False, lambda x, y: y - x, lambda x, y: (y - 1, x + 1)),)),
        Geometry("quadrant-open", (_OPEN_SIDE, _OPEN_FLOOR)),
        Geometry("quadrant-closed", (_CLOSED_SIDE, _CLOSED_FLOOR)),
        Geometry("quadrant-mixed", (_CLOSED_SIDE, _OPEN_FLOOR)),
        Geometry("triangular", lattice=TRIANGULAR),
        Geometry("honeycomb", lattice=HONEYCOMB),
    )
}


def parse_geometry(text: str) -> Geometry:
    """Return the geometry of that name, in any case and with any kind of dash.

    >>> [parse_geometry(text).name for text in ("UHP_Open", "grid 3×4", "Strip 20", "strip-(2 n - 1)")]
    ['uhp-open', 'grid-3x4', 'strip-20', 'strip-2*n-1']
    """
    if not isinstance(text, str):
        raise InputError(f"a geometry is a name such as 'uhp-open', not {text!r}")
    if text in INFINITE_GEOMETRIES:
        return INFINITE_GEOMETRIES[text]
    name = plain_name(text)
    if name in INFINITE_GEOMETRIES:
        return INFINITE_GEOMETRIES[name]
    if sides := re.fullmatch(r"grid-?([0-9]{1,9})-?[x×]-?([0-9]{1,9})", name):
        width, height = int(sides[1]), int(sides[2])
        if not width or not height:
            raise InputError(f"the geometry {text!r} has no sites: each side must be at least 1")
        return Grid.of(width, height)
    if (typed := typed_width(text)) is not None:
        return _strip(typed, text[:60])
    known = [*INFINITE_GEOMETRIES, "strip-W", "grid-MxN"]
    nearest = ["strip-W with its width, such as strip-20"] * ("strip" in name)
    nearest += ["grid-MxN, such as grid-4x3"] * bool(re.search(r"grid|[0-9]x[0-9]", name))
    nearest += ["honeycomb"] * name.startswith("hex")
    nearest += difflib.get_close_matches(name, known, n=1, cutoff=0.4)
    hint = f"did you mean {nearest[0]}? " if nearest else ""
    raise InputError(f"unknown geometry {text[:60]!r}: {hint}The geometries are {', '.join(known)}")


def _strip(typed: str, text: str) -> Strip:
    try:
        width = parse_coordinate(typed, text)
    except InputError:
        width = None
    if width is None or re.search(r"open|closed|mixed|[0-9]x[0-9]", typed, re.IGNORECASE):
        raise InputError(
            f"unknown geometry {text!r}: a strip is open on both sides, and is named by its width, "
            "such as strip-20"
        )
    if not can_be_positive(width):
        raise InputError(f"the geometry {text!r} has no sites: its width must be at least 1")
    return Strip.of(width)
