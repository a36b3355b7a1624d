"""The graphs on which the sandpile lives: a lattice, the walls that cut it, and any sites that are sinks."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from lattice.geometry.lattices import SQUARE, Lattice
from lattice.geometry.lattices import STEPS as STEPS
from lattice.geometry.lattices import Site as Site
from sandpile_lcft.linear import Coordinate, Linear, can_be_positive


def plus(u: Site, v: Site) -> Site:
    return u[0] + v[0], u[1] + v[1]


def minus(u: Site, v: Site) -> Site:
    return u[0] - v[0], u[1] - v[1]


def is_concrete(site: Site) -> bool:
    """Tell whether the coordinates hold no symbol."""
    return isinstance(site[0], int) and isinstance(site[1], int)


@dataclass(frozen=True)
class Wall:
    """A straight boundary, which keeps the sites of positive ``depth``.

    An edge through it leads to the sink if it ``is_open``, and is absent otherwise. A source's image in the
    ``mirror`` is negative if it is open, and positive otherwise.
    """

    condition: str
    is_open: bool
    depth: Callable[[Any, Any], Any]
    mirror: Callable[[Any, Any], Site]

    def keeps(self, site: Site) -> bool:
        return can_be_positive(self.depth(*site))


@dataclass(frozen=True)
class Geometry:
    """The sites of a lattice that all the walls keep. The mirrors of the walls must commute."""

    name: str
    walls: tuple[Wall, ...] = field(default=(), compare=False)
    lattice: Lattice = field(default=SQUARE, compare=False)
    #: Sites that are part of the sink. Their edges stay.
    sinks: tuple[Site, ...] = ()

    @property
    def is_open(self) -> bool:
        """Whether sand leaves through a wall."""
        return any(wall.is_open for wall in self.walls)

    @property
    def plane(self) -> "Geometry":
        """The whole lattice."""
        return PLANE if self.lattice is SQUARE else Geometry(self.lattice.name, lattice=self.lattice)

    def with_sinks(self, *sinks: Site) -> "Geometry":
        return self if sinks == self.sinks else replace(self, sinks=sinks)

    def contains(self, site: Site) -> bool:
        return all(wall.keeps(site) for wall in self.walls) and site not in self.sinks

    def describe(self) -> str:
        """Say which sites are inside."""
        return " and ".join(wall.condition for wall in self.walls if wall.condition) or "all x and y"

    def images(self, site: Site) -> list[tuple[int, Site]]:
        """Return the signed sources on the plane that stand for a source at the site."""
        images = [(1, site)]
        for wall in self.walls:
            images += [(-sign if wall.is_open else sign, wall.mirror(*image)) for sign, image in images]
        return images

    def neighbours(self, site: Site) -> list[Site]:
        """Return the far ends of the site's edges, counterclockwise; one that is outside is the sink."""
        ends = [plus(site, step) for step in self.lattice.steps_at(site)]
        for wall in self.walls:
            ends = ends if wall.is_open else [end for end in ends if wall.keeps(end)]
        return ends

    def degree(self, site: Site) -> int:
        """Return the number of edges at the site, which is its largest height."""
        return len(self.neighbours(site))

    def on_boundary(self, site: Site) -> bool:
        """Tell whether the site is in the first row along a wall."""
        return any(wall.depth(*site) == 1 for wall in self.walls)


@dataclass(frozen=True)
class HalfPlane(Geometry):
    def depth(self, x: Any, y: Any) -> Any:
        return self.walls[0].depth(x, y)

    def mirror(self, x: Any, y: Any) -> Site:
        return self.walls[0].mirror(x, y)


@dataclass(frozen=True)
class Channel(Geometry):
    """It lies between parallel open walls. The images are then endless, and G is found without them."""

    def images(self, site: Site) -> list[tuple[int, Site]]:
        return [(1, site)]


@dataclass(frozen=True, kw_only=True)
class Strip(Channel):
    """The sites with y in 1..width. In claims and in the theory, the width may hold symbols."""

    width: Coordinate

    @staticmethod
    def of(width: Coordinate) -> "Strip":
        return Strip(f"strip-{width}".replace(" ", ""), _between("y", width), width=width)

    def contains(self, site: Site) -> bool:
        """In a strip of a given width, a symbol for y stands for the values that fit."""
        if isinstance(site[1], Linear) and isinstance(self.width, int):
            return site not in self.sinks
        return super().contains(site)


@dataclass(frozen=True, kw_only=True)
class Grid(Channel):
    """The sites 1..width by 1..height."""

    width: int
    height: int

    @staticmethod
    def of(width: int, height: int) -> "Grid":
        walls = _between("x", width) + _between("y", height)
        return Grid(f"grid-{width}x{height}", walls, width=width, height=height)

    def contains(self, site: Site) -> bool:
        return 1 <= site[0] <= self.width and 1 <= site[1] <= self.height and site not in self.sinks


def _between(axis: str, size: Coordinate) -> tuple[Wall, Wall]:
    end, condition = size + 1, f"{axis} in 1..{size}"
    if axis == "x":
        return (
            Wall(condition, True, lambda x, y: x, lambda x, y: (-x, y)),
            Wall("", True, lambda x, y: end - x, lambda x, y: (2 * end - x, y)),
        )
    return (
        Wall(condition, True, lambda x, y: y, lambda x, y: (x, -y)),
        Wall("", True, lambda x, y: end - y, lambda x, y: (x, 2 * end - y)),
    )


PLANE = Geometry("plane")
