"""The three lattices, all drawn on the integer points (x, y): their edges, and where the sites truly lie."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar

from sandpile_lcft.linear import Coordinate, constant_part

#: Two coordinates: integers, or ``Linear`` in a series.
Site = tuple[Any, Any]

#: East, north, west, south: counterclockwise, as the paper numbers its nodes.
STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))


@dataclass(frozen=True, eq=False)
class Lattice:
    name: str
    #: The edges of a site, counterclockwise. There is a list for each ``kind``.
    steps: tuple[tuple[Site, ...], ...]
    #: Exact values are polynomials in √radicand/π.
    radicand: int
    #: The point of the Euclidean plane, with edges of length 1, from x, y, (−1)^(x + y) and √radicand.
    position: Callable[[Any, Any, Any, Any], Site]
    #: How many times more a height above 1 costs than on the square lattice: 1, 2 or 4.
    effort: int = 1
    #: Whether a value may hold more than one height above 1.
    takes_several_heights: bool = False
    #: Whether x and y are themselves the Euclidean coordinates.
    is_cartesian: bool = False
    #: An even site's coordinates on the lattice of the ``periods``.
    in_periods: Callable[[Site], Site] = lambda site: site

    #: Whether its symmetries carry any site to any other, and so give all the same heights.
    has_alike_sites: ClassVar[bool] = True
    #: Whether all edges have the length 1, with components that are rational in √radicand.
    has_rational_steps: ClassVar[bool] = True

    @property
    def is_default(self) -> bool:
        """Whether it is the one meant where no lattice is named, as by `plane`, `P1` or a half-plane."""
        return self is SQUARE

    @property
    def kinds(self) -> int:
        """The number of sites that no translation carries to each other."""
        return len(self.steps)

    @cached_property
    def has_diagonals(self) -> bool:
        """Whether an edge joins (x, y) to (x + 1, y + 1), which leaves G the symmetries of a hexagon."""
        return (1, 1) in self.steps[0]

    @property
    def degree(self) -> int:
        return len(self.steps[0])

    @property
    def periods(self) -> "Lattice":
        """The lattice that its translations form, from whose G and G′ its own follow."""
        return self if self.kinds == 1 else TRIANGULAR

    @property
    def crossing(self) -> str | None:
        """Two edges that meet elsewhere than at a site that they share, in words."""
        return None

    def kind(self, site: Site) -> int:
        """Return the k for which a translation carries the site to (k, 0)."""
        return int(len(self.steps) > 1 and is_odd(site))

    def steps_at(self, site: Site) -> tuple[Site, ...]:
        return self.steps[self.kind(site)]


def is_odd(site: Site) -> bool:
    """Tell whether x + y is odd. A symbol counts as even."""
    return (constant_part(site[0]) + constant_part(site[1])) % 2 == 1


def on_triangular(site: Site) -> Site:
    """Return an even honeycomb site's place on the triangular lattice. A symbol then stands for its half."""

    def half(even: Coordinate) -> Coordinate:
        return even - constant_part(even) // 2

    return half(site[0] + site[1]), half(2 * site[1])


SQUARE = Lattice(
    "square", (STEPS,), 1, lambda x, y, sign, root: (x, y), takes_several_heights=True, is_cartesian=True
)
TRIANGULAR = Lattice(
    "triangular",
    (((1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)),),
    3,
    lambda x, y, sign, root: (x - y / 2, root * y / 2),
    effort=4,
)
HONEYCOMB = Lattice(
    "honeycomb",
    (((1, 0), (0, 1), (-1, 0)), ((1, 0), (-1, 0), (0, -1))),
    3,
    lambda x, y, sign, root: (root * x / 2, (6 * y + sign - 1) / 4),
    effort=2,
    in_periods=on_triangular,
)
