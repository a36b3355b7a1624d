"""The constants that the continuum leaves open in the asymptotic forms, each read off exact values."""

from functools import cache

from flint import fmpq

from lattice.green.plane import ExactPlane
from lattice.rings import PiPolynomials

#: The sum in `kernel_row` makes 2π a(n, n) = ψ(n + 1/2) − ψ(1/2), with the digamma function ψ.
#: At the distance r = |1 + i| n that tends to log r − ψ(1/2) − log |1 + i|, which fixes the constant
#: beside every logarithm.
DIGAMMA_AT = fmpq(1, 2)
DIAGONAL_STEP_SQUARED = 2

_CORNER = (0, 0)


@cache
def ratio_on_diagonal() -> fmpq:
    """Return G′(0, v)/G(v) on the diagonal through the head, from the nearest v.

    It is the same for every v. The mirror in the diagonal fixes both sites and changes the sign of G′,
    and turning the zipper back adds a multiple of G (A.7).
    """
    plane, site = ExactPlane(PiPolynomials()), (1, 1)
    return (plane.derivative(_CORNER, site) / plane.value(site))[0]


@cache
def flux_from_corner() -> fmpq:
    """Return η(0), where G′(u, v) holds G₀₀ (η(u) − η(v)). Across the zipper, η changes its sign."""
    with_origin, without = (ExactPlane(PiPolynomials(), origin) for origin in (1, 0))
    return (with_origin.derivative(_CORNER, (1, 0)) - without.derivative(_CORNER, (1, 0)))[0] / 2
