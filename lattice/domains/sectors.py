"""The half-planes and quadrants, in which G is a finite sum over mirror images.

Each holds every site above one that it holds, since the zipper of a height above 1 goes upwards.
"""

from dataclasses import dataclass
from typing import Any

from lattice.geometry.graphs import Geometry, Site, Wall

OPEN_FLOOR = Wall("y > 0", True, lambda x, y: y, lambda x, y: (x, -y))
CLOSED_FLOOR = Wall("y > 0", False, lambda x, y: y, lambda x, y: (x, 1 - y))
OPEN_SIDE = Wall("x > 0", True, lambda x, y: x, lambda x, y: (-x, y))
CLOSED_SIDE = Wall("x > 0", False, lambda x, y: x, lambda x, y: (1 - x, y))
OPEN_DIAGONAL = Wall("y > x", True, lambda x, y: y - x, lambda x, y: (y, x))
CLOSED_DIAGONAL = Wall("y > x", False, lambda x, y: y - x, lambda x, y: (y - 1, x + 1))
#: The triangular lattice's columns lean, so its mirror moves x too.
OPEN_SLANTED_FLOOR = Wall("y > 0", True, lambda x, y: y, lambda x, y: (x - y, -y))


@dataclass(frozen=True)
class HalfPlane(Geometry):
    def depth(self, x: Any, y: Any) -> Any:
        return self.walls[0].depth(x, y)

    def mirror(self, x: Any, y: Any) -> Site:
        return self.walls[0].mirror(x, y)

    @property
    def takes_heights_along_wall(self) -> bool:
        """The method orders the sites by x, and if the wall is open it must be horizontal."""
        return self.walls[0] in (OPEN_FLOOR, CLOSED_FLOOR, CLOSED_DIAGONAL)


@dataclass(frozen=True)
class Quadrant(Geometry):
    has_corner = True
    effort = 4
    most_far_digits = 50
