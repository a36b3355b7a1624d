"""The graphs on which the sandpile lives: a lattice, the walls that cut it, and any sites that are sinks."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from lattice.geometry.lattices import SQUARE, Lattice
from lattice.geometry.lattices import STEPS as STEPS
from lattice.geometry.lattices import Site as Site
from sandpile_lcft.linear import Coordinate, can_be_positive
from sandpile_lcft.naming import BY_COORDINATES, Naming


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

    @property
    def normal(self) -> Site:
        """What a step along x adds to the depth, and what a step along y does."""
        at_origin = self.depth(0, 0)
        return self.depth(1, 0) - at_origin, self.depth(0, 1) - at_origin

    def keeps(self, site: Site) -> bool:
        return can_be_positive(self.depth(*site))


@dataclass(frozen=True)
class Geometry:
    """The sites of a lattice that all the walls keep.

    Other code never asks which geometry it has, but asks the geometry the questions below. The answers here
    are those of the method of images, for which the walls' mirrors must commute. The subclasses in
    ``lattice.domains`` override what differs.
    """

    name: str
    walls: tuple[Wall, ...] = field(default=(), compare=False)
    lattice: Lattice = field(default=SQUARE, compare=False)
    #: Sites that are part of the sink. Their edges stay.
    sinks: tuple[Site, ...] = ()
    #: What a formula writes above P or σ to name it.
    tag: str = field(default="", compare=False)
    #: How its sites are typed and shown.
    naming: Naming = field(default=BY_COORDINATES, compare=False)

    #: What a message calls it.
    noun: ClassVar[str] = "geometry"
    #: Whether G is a finite sum over images. If not, it has ``own_green`` and no series.
    has_images: ClassVar[bool] = True
    #: Whether its ``own_green`` and its zippers take all its sinks as one. If not, they are added to them.
    green_holds_sinks: ClassVar[bool] = False
    has_exact_values: ClassVar[bool] = True
    #: The method that gives its own G an error that is only estimated, if one does.
    estimated_by: ClassVar[str] = ""
    #: What to advise where it has no images, and so no series.
    instead_of_series: ClassVar[str] = "`check` compares a formula in the width with values, by extrapolation"
    #: Whether two walls meet at the origin, from which a claim's r and phi are then measured.
    has_corner: ClassVar[bool] = False
    #: How many times more a height above 1 costs than on the whole lattice: 1, 2 or 4.
    effort: ClassVar[int] = 1
    #: The digits that a height above 1 can have at a great distance, if they are fewer than elsewhere.
    most_far_digits: ClassVar[int | None] = None
    #: The limit on each of the ``sizes``, for values.
    largest_size: ClassVar[int] = 0

    # Its shape

    @property
    def is_open(self) -> bool:
        """Whether sand leaves through a wall."""
        return any(wall.is_open for wall in self.walls)

    @property
    def plane(self) -> "Geometry":
        """The whole lattice."""
        return whole(self.lattice)

    @property
    def columns(self) -> int | None:
        """The n for which all sites have x in 1..n, if there is one."""
        return None

    @property
    def rows(self) -> int | None:
        """The n for which all sites have y in 1..n, if there is one."""
        return None

    @property
    def is_finite(self) -> bool:
        return bool(self.columns and self.rows)

    def sites(self) -> list[Site]:
        """Return the sites of a finite geometry, row by row."""
        assert self.columns
        assert self.rows
        box = ((x, y) for y in range(1, self.rows + 1) for x in range(1, self.columns + 1))
        return list(filter(self.contains, box))

    def with_sinks(self, *sinks: Site) -> "Geometry":
        return self if sinks == self.sinks else replace(self, sinks=sinks)

    def contains(self, site: Site) -> bool:
        return all(wall.keeps(site) for wall in self.walls) and site not in self.sinks

    def describe(self) -> str:
        """Say which sites are inside."""
        return " and ".join(wall.condition for wall in self.walls if wall.condition) or "all x and y"

    def neighbours(self, site: Site) -> list[Site]:
        """Return the far ends of the site's edges, counterclockwise; one that is outside is the sink.

        A repeated edge is listed each time.
        """
        ends = [plus(site, step) for step in self.lattice.steps_at(site)]
        for wall in self.walls:
            ends = ends if wall.is_open else [end for end in ends if wall.keeps(end)]
        return ends

    def degree(self, site: Site) -> int:
        """Return the number of edges at the site, which is its largest height."""
        return len(self.neighbours(site))

    def conductance(self, site: Site, end: Site) -> Any:
        """Return the weight of one edge. Only an edge to the sink can have another than 1, a rational."""
        return 1

    def largest_pocket(self, walls: int) -> int:
        """Return a bound on the size of a connected region that so many sites enclose, with any boundary."""
        return walls**2

    def span(self, sites: list[Site]) -> int:
        """Return the largest difference in one coordinate."""
        return int(max(max(axis) - min(axis) for axis in zip(*sites, strict=True)))

    def on_boundary(self, site: Site) -> bool:
        """Tell whether the site is in the first row along a wall."""
        return any(wall.depth(*site) == 1 for wall in self.walls)

    # Its Green functions

    def images(self, site: Site) -> list[tuple[int, Site]]:
        """Return the signed sources on the plane that stand for a source at the site, or the site alone."""
        images = [(1, site)]
        for wall in self.walls if self.has_images else ():
            images += [(-sign if wall.is_open else sign, wall.mirror(*image)) for sign, image in images]
        return images

    def own_green(self, ring: Any) -> Any:
        """Return a ``Green`` in that ``Ring``, where images do not serve."""
        raise NotImplementedError

    def raised_green(self, ring: Any) -> Any:
        """Return the ``own_green`` with 1 added to G₀₀, where no wall is open."""
        raise NotImplementedError

    def zipper_at(self, site: Site) -> Any:
        """Return a zipper that starts beside the site, with ``in_order``; None for a ``Zipper``."""
        return None

    def rough_green(self, site: Site) -> tuple[Any, Site] | None:
        """Return a cheap ``Green`` in doubles for this one site on a wall, and the site's place in it.

        None means that the usual values are cheap enough at any size that can be sampled.
        """
        return None

    @property
    def decay_rate(self) -> float:
        """The k for which G falls about as exp(−k |x|) at a great distance; 0 if it does not."""
        return 0

    # What can be computed in it

    @property
    def is_classical(self) -> bool:
        """Whether it is the square lattice's plane or one of its half-planes, where the most is known."""
        return self.lattice.is_default and self.has_images and len(self.walls) < 2

    @property
    def takes_distant_pair(self) -> bool:
        """Whether two heights above 1 far apart have a leading term."""
        return self == PLANE

    @property
    def takes_heights_along_wall(self) -> bool:
        """Whether several heights above 1 in the first row have values and series at any distance."""
        return False

    def require_sink(self) -> None:
        """Raise InputError if sand has no way out."""

    def check_size(self) -> None:
        """Raise InputError if it is too large for any value."""

    def check_limits(self, event: dict[Site, int], digits: int, *, exact: bool, subtracted: bool) -> None:
        """Raise InputError if the request is past a limit of its own, beyond those that all share."""

    def why_height_is_sampled(self, site: Site) -> str | None:
        """Say why even one height above 1 has no value at this site, if that is so."""
        return None

    # How it grows, and how it is written

    @property
    def sizes(self) -> tuple[Coordinate, ...]:
        """The lengths in its name that may hold symbols, and so grow with the distances in a claim."""
        return ()

    def name_with(self, *sizes: object) -> str:
        """Return the name that it has with these ``sizes``."""
        return self.name

    def require_numbers(self) -> None:
        """Raise InputError if one of its ``sizes`` holds a symbol."""

    def nearest_mirrored(self, site: Site) -> list[Site]:
        """Return the nearest mirror images that are not among the ``images``, but set a scale of length."""
        return []

    def latex(self, formula: Callable[[str], str]) -> str:
        """Return its ``tag`` in LaTeX, given a way to typeset a formula."""
        return self.tag and rf"\mathrm{{{self.tag}}}"


def open_walls(axis: str, size: Coordinate) -> tuple[Wall, Wall]:
    """Return the two open walls that keep the coordinate "x" or "y" in 1..size."""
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


def whole(lattice: Lattice) -> Geometry:
    """Return the geometry with no walls."""
    return PLANE if lattice is SQUARE else Geometry(lattice.name, lattice=lattice)
