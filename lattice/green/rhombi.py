"""The square and the triangular lattice in the complex plane, where a site is a + b √−radicand.

Each edge is the diagonal of a rhombus, whose sides join its ends to the centres of its two faces. All sides
have one length, and the asymptotic forms of G and G′ depend on the lattice through these sides alone
(R. Kenyon, arXiv:math-ph/0202018).
"""

from functools import cache

from flint import fmpq

from lattice.geometry.lattices import Lattice, Site

#: The numbers a and b of a + b √−radicand.
Planar = tuple[fmpq, fmpq]

#: The step opposite to the zipper. Seen from the origin, the head is the face just clockwise of it.
NORTH = (0, 1)


def planar(lattice: Lattice, site: Site) -> Planar:
    return lattice.position(fmpq(site[0]), fmpq(site[1]), 1, 1)


def norm(lattice: Lattice, z: Planar) -> fmpq:
    return z[0] ** 2 + lattice.radicand * z[1] ** 2


def ratio(lattice: Lattice, z: Planar, w: Planar) -> Planar:
    (a, b), (c, d), size = z, w, norm(lattice, w)
    return (a * c + lattice.radicand * b * d) / size, (b * c - a * d) / size


@cache
def head_centre(lattice: Lattice) -> Planar:
    """Return the point that is equally far from (0, 0), (0, 1) and (1, 1). It is a side of a rhombus.

    >>> from lattice.geometry.lattices import SQUARE, TRIANGULAR
    >>> head_centre(SQUARE), head_centre(TRIANGULAR)
    ((1/2, 1/2), (0, 1/3))
    """
    left, height = planar(lattice, NORTH)
    across = left + fmpq(1, 2)
    return across, (1 - 2 * across * left) / (2 * lattice.radicand * height)


@cache
def side_squared(lattice: Lattice) -> fmpq:
    return norm(lattice, head_centre(lattice))


@cache
def power_sum(lattice: Lattice, power: int) -> fmpq:
    """Return the sum of that power of the two sides that add up to the step 1, by Newton's identities."""
    if power < 2:
        return fmpq(2 - power)
    return power_sum(lattice, power - 1) - side_squared(lattice) * power_sum(lattice, power - 2)


def turns_to_north(lattice: Lattice) -> fmpq:
    return fmpq(lattice.steps[0].index(NORTH), lattice.degree)


def diagonal(lattice: Lattice) -> tuple[Site, fmpq]:
    """Return the first site on the ray from the origin through the head's centre, and its angle in turns."""
    x, y = lattice.steps[0][lattice.steps[0].index(NORTH) - 1]
    return (x, y + 1), turns_to_north(lattice) - fmpq(1, 2 * lattice.degree)
