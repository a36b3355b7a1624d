"""The graphs on which the sandpile lives: the plane, four half-planes and finite grids."""

import difflib
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from lattice.errors import InputError
from lattice.linear import can_be_positive

#: Two coordinates: integers, or ``Linear`` in a series.
Site = tuple[Any, Any]

#: East, north, west, south: counterclockwise, as the paper numbers its nodes.
STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))


def plus(u: Site, v: Site) -> Site:
    return u[0] + v[0], u[1] + v[1]


def minus(u: Site, v: Site) -> Site:
    return u[0] - v[0], u[1] - v[1]


def is_concrete(site: Site) -> bool:
    """Tell whether the coordinates hold no symbol."""
    return isinstance(site[0], int) and isinstance(site[1], int)


@dataclass(frozen=True)
class Geometry:
    """The whole square lattice; subclasses keep a part of it.

    An edge that leaves the geometry leads to the sink if it ``is_open``, and is absent otherwise.
    """

    name: str
    is_open: bool

    def contains(self, site: Site) -> bool:
        return True

    def describe(self) -> str:
        """Say which sites are inside."""
        return "all x and y"

    def images(self, site: Site) -> list[tuple[int, Site]]:
        """Return the signed sources on the plane that stand for a source at the site."""
        return [(1, site)]

    def neighbours(self, site: Site) -> list[Site]:
        """Return the far ends of the site's edges, counterclockwise; one that is outside is the sink."""
        around = [plus(site, step) for step in STEPS]
        return around if self.is_open else [end for end in around if self.contains(end)]

    def degree(self, site: Site) -> int:
        """Return the number of edges at the site, which is its largest height."""
        return len(self.neighbours(site))

    def on_boundary(self, site: Site) -> bool:
        return not all(self.contains(plus(site, step)) for step in STEPS)


@dataclass(frozen=True)
class HalfPlane(Geometry):
    """The sites of positive ``depth``. The mirror image is negative if open, positive if closed."""

    condition: str
    depth: Callable[[Any, Any], Any]
    mirror: Callable[[Any, Any], Site]

    def contains(self, site: Site) -> bool:
        return can_be_positive(self.depth(*site))

    def describe(self) -> str:
        return self.condition

    def images(self, site: Site) -> list[tuple[int, Site]]:
        return [(1, site), (-1 if self.is_open else 1, self.mirror(*site))]


@dataclass(frozen=True)
class Grid(Geometry):
    """The sites 1..width by 1..height, open on all sides."""

    width: int
    height: int

    def contains(self, site: Site) -> bool:
        return bool(1 <= site[0] <= self.width and 1 <= site[1] <= self.height)

    def describe(self) -> str:
        return f"x in 1..{self.width} and y in 1..{self.height}"


PLANE = Geometry("plane", is_open=False)

INFINITE_GEOMETRIES = {
    geometry.name: geometry
    for geometry in (
        PLANE,
        HalfPlane("uhp-open", True, "y > 0", lambda x, y: y, lambda x, y: (x, -y)),
        HalfPlane("uhp-closed", False, "y > 0", lambda x, y: y, lambda x, y: (x, 1 - y)),
        HalfPlane("duhp-open", True, "y > x", lambda x, y: y - x, lambda x, y: (y, x)),
        HalfPlane("duhp-closed", False, "y > x", lambda x, y: y - x, lambda x, y: (y - 1, x + 1)),
    )
}


def parse_geometry(text: str) -> Geometry:
    """Return the geometry of that name, in any case and with any kind of dash.

    >>> parse_geometry("UHP_Open").name, parse_geometry("grid 3×4").name
    ('uhp-open', 'grid-3x4')
    """
    if not isinstance(text, str):
        raise InputError(f"a geometry is a name such as 'uhp-open', not {text!r}")
    if text in INFINITE_GEOMETRIES:
        return INFINITE_GEOMETRIES[text]
    name = re.sub(r"[\s_\-\u2010-\u2015\u2212]+", "-", text.strip().lower())
    if name in INFINITE_GEOMETRIES:
        return INFINITE_GEOMETRIES[name]
    if sides := re.fullmatch(r"grid-?([0-9]{1,9})-?[x×]-?([0-9]{1,9})", name):
        width, height = int(sides[1]), int(sides[2])
        if not width or not height:
            raise InputError(f"the geometry {text!r} has no sites: each side must be at least 1")
        return Grid(f"grid-{width}x{height}", True, width, height)
    known = [*INFINITE_GEOMETRIES, "grid-MxN"]
    nearest = ["grid-MxN, such as grid-4x3"] * bool(re.search(r"grid|[0-9]x[0-9]", name))
    nearest += difflib.get_close_matches(name, known, n=1, cutoff=0.4)
    hint = f"did you mean {nearest[0]}? " if nearest else ""
    raise InputError(f"unknown geometry {text[:60]!r}: {hint}The geometries are {', '.join(known)}")
