"""The constants that the continuum leaves open in the asymptotic forms, each read off exact values."""

from functools import cache

from flint import fmpq

from lattice.geometry.lattices import SQUARE, Lattice
from lattice.green.plane import ExactPlane
from lattice.green.rhombi import diagonal, side_squared, turns_to_north
from lattice.numbers.rings import PiPolynomials

#: The sum in `kernel_row` makes 2π a(n, n) = ψ(n + 1/2) − ψ(1/2), with the digamma function ψ.
#: At the distance r = |1 + i| n that tends to log r − ψ(1/2) − log |1 + i|, which fixes the constant
#: beside every logarithm.
DIGAMMA_AT = fmpq(1, 2)

_CORNER = (0, 0)


def diagonal_step_squared(lattice: Lattice) -> fmpq:
    """Return |1 + i|², or what takes its place: in Kenyon's integral that step is two sides of a rhombus."""
    return 4 * side_squared(lattice)


@cache
def ratio_on_diagonal(lattice: Lattice = SQUARE) -> fmpq:
    """Return G′(0, v)/G(v) on the diagonal through the head, from the nearest v.

    It is the same for every v. The mirror in the diagonal fixes both sites and changes the sign of G′,
    and turning the zipper back adds a multiple of G (A.7).
    """
    plane, (site, _) = ExactPlane(PiPolynomials(), 0, lattice), diagonal(lattice)
    return (plane.derivative(_CORNER, site) / plane.value(site))[0]


@cache
def flux_from_corner(lattice: Lattice = SQUARE) -> fmpq:
    """Return η(0), where G′(u, v) holds G₀₀ (η(u) − η(v)). On the diagonal, η is the continuum's angle."""
    with_origin, without = (ExactPlane(PiPolynomials(), origin, lattice) for origin in (1, 0))
    site, turns = diagonal(lattice)
    gain = with_origin.derivative(_CORNER, site) - without.derivative(_CORNER, site)
    return gain[0] + turns_to_north(lattice) - turns
