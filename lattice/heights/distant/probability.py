"""The joint probability of two distant heights on the plane, as a series that is right through r⁻⁴."""

from flint import fmpq

from lattice.geometry.events import Request
from lattice.geometry.graphs import PLANE, Site
from lattice.green.asymptotics import Scale
from lattice.green.far import FarPlane
from lattice.green.images import GreenByImages
from lattice.heights.distant.holes import without_sites
from lattice.heights.distant.monomials import Wick
from lattice.heights.distant.table import FREE, Functional, stored
from lattice.heights.distant.twists import mean_twists
from lattice.heights.moments import moment_of
from lattice.heights.one_height import joint_probability
from lattice.numbers.rings import Number


def pair_series(scale: Scale, plane: FarPlane, request: Request) -> tuple[Number, Number]:
    """Return what is asked of two distant heights above 1, as a numerator and a denominator."""
    green = GreenByImages(PLANE, plane)

    def joint(part: Request) -> Number:
        if len(event := part.heights) < 2:
            return joint_probability(green, event)
        low, high = sorted(event, key=event.__getitem__)
        return pair_probability(scale, (low, high), stored()[event[low], event[high]])

    return moment_of(request, joint, scale.ring.rational(1))


def pair_probability(
    scale: Scale, sites: tuple[Site, Site], functional: Functional, origin: int = 0
) -> Number:
    """Return the functional summed over all groves, with the means for the twists. G₀₀ is ``origin``."""
    plane, raised = (FarPlane(scale, scale.ring.rational(value)) for value in (origin, origin + 1))
    wick = Wick(without_sites(plane, raised, sites))
    total = scale.ring.rational(0)
    for name, terms in functional.items():
        mean = scale.ring.rational(0)
        for coefficient in reversed([1] if name == FREE else mean_twists()[name].coeffs()):
            mean = mean * scale.inverse_pi + scale.ring.rational(coefficient)
        parts = (
            wick.symmetrised(monomial) * fmpq(c.numerator, c.denominator) for monomial, c in terms.items()
        )
        total += mean * sum(parts)
    return total
