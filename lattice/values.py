"""Probabilities and correlators as numbers: the choice of ring, and of a precision that suffices."""

from collections.abc import Callable
from math import ceil, log2

from flint import arb, ctx

from lattice.boundary.arrangement import is_along_boundary
from lattice.boundary.probability import boundary_probability
from lattice.errors import UndecidedError
from lattice.geometry import INFINITE_GEOMETRIES, PLANE, Geometry, Grid, parse_geometry
from lattice.green.boundary import GreenToBoundary
from lattice.green.far import FarPlane
from lattice.green.far_balls import WORKING_PRECISION_FACTOR, BallScale
from lattice.green.grid import GreenOnGrid
from lattice.green.images import Green, GreenByImages
from lattice.green.plane import ExactPlane, Plane
from lattice.green.shared import ball_plane, shared_precision
from lattice.heights import peeled, subtracted_correlator
from lattice.limits import check_value_request, has_rigorous_bound, reach
from lattice.lock import LOCK
from lattice.nearby.probability import nearby_probability
from lattice.nearby.small_grids import counted
from lattice.progress import Progress, reporting_to
from lattice.rings import Balls, Number, PiPolynomials
from lattice.sites import Event, Sites, parse_sites
from lattice.support import check_nearby_request, is_counted
from lattice.value import Value, at_inverse_pi, rounded

#: Bits beyond the digits asked for, so that these are also rounded correctly.
GUARD_BITS = 40
MAX_ATTEMPTS = 6


def probability(
    sites: Sites,
    geometry: str = "plane",
    *,
    digits: int = 15,
    exact: bool = False,
    progress: Progress | None = None,
) -> Value:
    """Return the stationary probability that the sites have these heights.

    Heights 1 may be anywhere. Heights above 1 must be near each other (two of them within four steps),
    except for three on a boundary, and on a grid of at most 12 sites. The digits come with a rigorous bound
    while the sites and their mirror images are within 1000 steps of each other, and from the asymptotic
    series beyond. For nearby heights above 1, ``progress`` is told the number of steps done and their total.
    Raises InputError for a request that is malformed or past a limit.

    >>> probability("3@0,1", "uhp-closed", exact=True).exact
    '1/4 + 1/pi'
    >>> print(probability("2@0,4 1@3,1", "uhp-open", digits=10))
    0.01850004682
    """
    with LOCK, reporting_to(progress):
        return _value(sites, geometry, digits, exact, subtracted=False)


def correlator(
    sites: Sites,
    geometry: str = "plane",
    *,
    digits: int = 15,
    exact: bool = False,
    progress: Progress | None = None,
) -> Value:
    """Return σ = E[∏(δ − P)] of (5.1) and (5.2), for the same requests as ``probability``.

    P is the plane's probability of that height for a bulk site, and the site's own on a boundary.
    The digits are those of the difference, however small. It is a sum of 2ⁿ probabilities.

    >>> print(correlator("1@0,0 1@1000,0", digits=6))
    -2.71116e-15
    """
    with LOCK, reporting_to(progress):
        return _value(sites, geometry, digits, exact, subtracted=True)


def green_in(geometry: Geometry, plane: Plane) -> Green:
    """Return the supplier of G and G′ for the geometry, in the ring of the plane's."""
    if isinstance(geometry, Grid):
        return GreenOnGrid(geometry, plane.ring)
    if geometry not in plane.suppliers:
        is_quicker = geometry != PLANE and isinstance(plane, ExactPlane) and isinstance(plane.ring, Balls)
        plane.suppliers[geometry] = (GreenToBoundary if is_quicker else GreenByImages)(geometry, plane)
    return plane.suppliers[geometry]


def evaluate(plane: Plane, geometry: Geometry, event: Event, subtracted: bool) -> Number:
    """Return the probability or the correlator in the ring of the plane's supplier."""
    green = green_in(geometry, plane)
    if is_counted(event, geometry):
        return counted(green, green_in(PLANE, plane), event, subtracted)

    def joint(green: Green, part: Event) -> Number:
        if is_along_boundary(peeled(part, green.geometry)[1], green.geometry):
            return boundary_probability(green, green_in(INFINITE_GEOMETRIES["uhp-closed"], plane), part)
        return nearby_probability(green, part)

    if subtracted:
        return subtracted_correlator(green, green_in(PLANE, plane), event, joint)
    return joint(green, event)


def check_request(
    event: Event, geometry: Geometry, digits: int = 1, *, exact: bool = False, subtracted: bool
) -> None:
    """Raise InputError if the value is out of reach. This computes nothing."""
    by_counting = is_counted(event, geometry)
    if not by_counting:
        check_nearby_request(event, geometry, digits, exact=exact, subtracted=subtracted)
    check_value_request(event, geometry, digits, exact=exact, subtracted=subtracted and not by_counting)


def _value(sites: Sites, name: str, digits: int, exact: bool, subtracted: bool) -> Value:
    geometry = parse_geometry(name)
    event = parse_sites(sites, geometry)
    check_request(event, geometry, digits, exact=exact, subtracted=subtracted)
    wanted = ceil(digits * log2(10)) + GUARD_BITS

    def exactly() -> Value:
        polynomial = evaluate(ExactPlane(PiPolynomials()), geometry, event, subtracted)
        return rounded(
            at_inverse_pi(polynomial, wanted), digits, "exact", True, polynomial if exact else None
        )

    def by_enclosure(bits: int) -> arb:
        with ctx.workprec(shared_precision(bits)):
            return evaluate(ball_plane(), geometry, event, subtracted)

    def by_series(bits: int) -> arb:
        with ctx.workprec(bits * WORKING_PRECISION_FACTOR):
            return evaluate(FarPlane(BallScale(bits)), geometry, event, subtracted)

    if exact or is_counted(event, geometry):
        return exactly()
    if subtracted and len(event) == 1 and (geometry is PLANE or geometry.on_boundary(*event)):
        return rounded(arb(0), digits, "exact", True)  # a probability less itself, which no ball can tell
    rigorous = has_rigorous_bound(event, geometry)
    # A correlator falls as the square of the distance for each site, and elimination loses a few bits a step.
    loss = 16 + 12 * len(event) + subtracted * 2 * len(event) * reach(event, geometry).bit_length()
    ball = _refined(by_enclosure if rigorous else by_series, wanted, wanted + loss)
    if ball.is_zero():
        return rounded(ball, digits, "exact", True)
    return rounded(ball, digits, "enclosure" if rigorous else "asymptotic series", rigorous)


def _refined(compute: Callable[[int], arb], wanted: int, bits: int) -> arb:
    """Raise the precision until the ball has the relative accuracy wanted."""
    for _ in range(MAX_ATTEMPTS):
        try:
            ball = compute(bits)
        except UndecidedError:
            ball = arb.nan()
        accuracy = ball.rel_accuracy_bits()
        if accuracy >= wanted:
            return ball
        bits += wanted - accuracy + 16 if accuracy > 0 else bits
    raise UndecidedError(f"the value cannot be told from zero with {bits // 2} bits: ask for it exactly")
