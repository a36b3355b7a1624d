"""Where the theory is drawn for a site.

A wall of the lattice acts at its mirror line, the line that its reflection leaves fixed: y = 0 for an open
floor, but y = 1/2 for a closed one. `cft` puts every wall at the depth 0. That does not change a dominant
term, but at a finite distance r it makes a relative error of order 1/r.
"""

from fractions import Fraction

from lattice.geometry.graphs import Geometry, Site, Wall
from lcft.geometries import named_geometry

Shift = tuple[Fraction, Fraction]


def shift_of(site: Site, geometry: Geometry, is_height: bool = True) -> Shift:
    """Return what to add to a site, so that `cft` has it where it lies among the mirror lines.

    A height in a first row stays in it. Its field then stands at the nearest point of the mirror line.

    >>> from lattice.domains.table import parse_geometry
    >>> print(*shift_of((10, 10), parse_geometry("quadrant-mixed")))
    -1/2 0
    """
    x, y = Fraction(0), Fraction(0)
    for wall in geometry.walls:
        if is_height and wall.depth(*site) == 1:
            # cft takes it to the wall by a step of the lattice, which at a diagonal wall is not the normal.
            step_x, step_y = next(
                w.inward for w in named_geometry(geometry.name).walls if w.depth(*site) == 1
            )
            x, y, depth = x + step_x, y + step_y, Fraction(1)
        else:
            depth = Fraction(wall.depth(0, 0) + wall.depth(*wall.mirror(0, 0)), 2)
        normal_x, normal_y = _unit_of_depth(wall)
        x, y = x - depth * normal_x, y - depth * normal_y
    return x, y


def _unit_of_depth(wall: Wall) -> Shift:
    """Return the step at right angles to the wall that adds 1 to the depth."""
    a, b = wall.normal
    return Fraction(a, a * a + b * b), Fraction(b, a * a + b * b)
