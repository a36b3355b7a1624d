"""The three lattices, all drawn on the integer points (x, y): their edges, and where the sites truly lie."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from sandpile_lcft.linear import constant_part

#: Two coordinates: integers, or ``Linear`` in a series.
Site = tuple[Any, Any]

#: East, north, west, south: counterclockwise, as the paper numbers its nodes.
STEPS = ((1, 0), (0, 1), (-1, 0), (0, -1))


@dataclass(frozen=True, eq=False)
class Lattice:
    name: str
    #: The edges of a site, counterclockwise. If there are two lists, the second is for odd x + y.
    steps: tuple[tuple[Site, ...], ...]
    #: Exact values are polynomials in √radicand/π.
    radicand: int
    #: The point of the Euclidean plane, with edges of length 1, from x, y, (−1)^(x + y) and √radicand.
    position: Callable[[Any, Any, Any, Any], Site]

    @property
    def degree(self) -> int:
        return len(self.steps[0])

    @property
    def periods(self) -> "Lattice":
        """The lattice that its translations form, from whose G and G′ its own follow."""
        return self if len(self.steps) == 1 else TRIANGULAR

    def steps_at(self, site: Site) -> tuple[Site, ...]:
        return self.steps[len(self.steps) > 1 and is_odd(site)]


def is_odd(site: Site) -> bool:
    """Tell whether x + y is odd. A symbol counts as even."""
    return (constant_part(site[0]) + constant_part(site[1])) % 2 == 1


SQUARE = Lattice("square", (STEPS,), 1, lambda x, y, sign, root: (x, y))
TRIANGULAR = Lattice(
    "triangular",
    (((1, 0), (1, 1), (0, 1), (-1, 0), (-1, -1), (0, -1)),),
    3,
    lambda x, y, sign, root: (x - y / 2, root * y / 2),
)
HONEYCOMB = Lattice(
    "honeycomb",
    (((1, 0), (0, 1), (-1, 0)), ((1, 0), (-1, 0), (0, -1))),
    3,
    lambda x, y, sign, root: (root * x / 2, (6 * y + sign - 1) / 4),
)
