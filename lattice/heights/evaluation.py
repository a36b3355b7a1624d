"""Probabilities and correlators as numbers: the choice of ring, and of a precision that suffices."""

from collections.abc import Callable
from functools import cache, partial
from math import ceil, log2
from operator import truediv

from flint import arb, ctx

from lattice.domains.table import NAMED_GEOMETRIES, parse_geometry
from lattice.geometry.events import Moment, Request, read_request
from lattice.geometry.limits import (
    bits_lost_in_correlator,
    check_value_request,
    has_rigorous_bound,
    most_bits_lost,
    reach,
)
from lattice.green.choice import green_in
from lattice.green.far import FarPlane
from lattice.green.far_balls import WORKING_PRECISION_FACTOR, BallScale
from lattice.green.plane import ExactPlane, Plane
from lattice.green.shared import ball_plane, shared_precision
from lattice.green.sinks import denominator_of
from lattice.heights.boundary.arrangement import is_along_boundary
from lattice.heights.boundary.probability import boundary_probability
from lattice.heights.moments import moment_of, subtracted_from
from lattice.heights.nearby.probability import nearby_probability
from lattice.heights.nearby.small_grids import counted
from lattice.heights.one_height import peeled
from lattice.heights.refusals import check_faces, check_nearby_request, check_sinks, check_tree, is_counted
from lattice.heights.tree import tree_expectation
from lattice.numbers.exact import Exact
from lattice.numbers.result import Value, rounded
from lattice.numbers.rings import Number, PiPolynomials
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.lock import LOCK
from sandpile_lcft.progress import Progress, reporting_to
from sandpile_lcft.sites import Sites

#: Bits beyond the digits asked for, so that these are also rounded correctly.
GUARD_BITS = 40
MAX_ATTEMPTS = 6
#: A ball that still holds 0 after the precision was doubled so often is probably around 0 itself.
DOUBLINGS_BEFORE_EXACT = 2

#: It gives a numerator and a denominator, in the plane's ring.
Formula = Callable[[Plane, Request], tuple[Number, Number]]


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
    except for three on a boundary, and on a grid of at most 12 sites; ``triangular`` and ``honeycomb`` take
    one. ``omega`` in the place of a height makes that site a sink. Events of the spanning tree, such as
    ``arrow@0,0:1,0``, ``edge@0,0:1,0`` and ``degree2@0,0``, may stand with heights 1.
    The digits come with a rigorous bound while the sites and their mirror images are within 1000 steps of
    each other, and from the asymptotic series beyond. For nearby heights above 1, ``progress`` is told the
    number of steps done and their total.
    Raises InputError for a request that is malformed or past a limit.

    >>> probability("3@0,1", "uhp-closed", exact=True).exact
    '1/4 + 1/pi'
    >>> print(probability("2@0,4 1@3,1", "uhp-open", digits=10))
    0.01850004682
    """
    with LOCK, reporting_to(progress):
        return _value(sites, geometry, digits, exact, Moment.PROBABILITY)


def correlator(
    sites: Sites,
    geometry: str = "plane",
    *,
    digits: int = 15,
    exact: bool = False,
    progress: Progress | None = None,
) -> Value:
    """Return σ = E[∏(δ − P)] of (5.1) and (5.2), for the same requests as ``probability``.

    P is the plane's probability of that height for a bulk site, and on a boundary the site's own
    without any ``omega``.
    The digits are those of the difference, however small. It is a sum of 2ⁿ probabilities.

    >>> print(correlator("1@0,0 1@1000,0", digits=6))
    -2.71116e-15
    """
    with LOCK, reporting_to(progress):
        return _value(sites, geometry, digits, exact, Moment.CORRELATOR)


def cumulant(
    sites: Sites,
    geometry: str = "plane",
    *,
    digits: int = 15,
    exact: bool = False,
    progress: Progress | None = None,
) -> Value:
    """Return the joint cumulant, or connected correlator, for the same requests as ``correlator``.

    It is the mean for one site and the covariance for two, both in the geometry itself.

    >>> cumulant("edge@0,0:1,0 edge@0,1:1,1", exact=True).exact
    '-1/4 + 2/pi - 4/pi**2'
    """
    with LOCK, reporting_to(progress):
        return _value(sites, geometry, digits, exact, Moment.CUMULANT)


def evaluate(plane: Plane, request: Request) -> tuple[Number, Number]:
    """Return what the request asks for as a numerator and a denominator, in the plane's ring."""
    greens = cache(partial(green_in, plane=plane))
    green = greens(request.geometry)

    def joint(part: Request) -> Number:
        green, event = greens(part.geometry), part.heights
        if part.tree:
            return tree_expectation(green, part)
        if _is_counted(request) and is_counted(event, part.geometry):
            return counted(green, {}, event)
        if is_along_boundary(peeled(event, part.geometry)[1], part.geometry):
            return boundary_probability(green, greens(NAMED_GEOMETRIES["uhp-closed"]), event)
        return nearby_probability(green, event)

    if _is_counted(request) and request.moment is Moment.CORRELATOR:  # one count serves all the subsets
        means = {factor[1]: joint(subtracted_from(factor, request)) for factor in request.factors}
        return counted(green, means, request.heights), denominator_of(green)
    return moment_of(request, joint, denominator_of(green))


def check_request(request: Request, digits: int = 1, *, exact: bool = False) -> None:
    """Raise InputError if the value is out of reach. This computes nothing."""
    event, geometry, subtracted = request.heights, request.geometry, request.subtracted
    check_tree(request, exact=exact)
    if not _is_counted(request):
        check_faces(event, geometry, subtracted)
        check_sinks(event, geometry, subtracted)
        check_nearby_request(event, geometry, digits, exact=exact, subtracted=subtracted)
    is_summed = subtracted and not (_is_counted(request) and request.moment is Moment.CORRELATOR)
    check_value_request(request.footprint, geometry, digits, exact=exact, subtracted=is_summed)


def _is_counted(request: Request) -> bool:
    return not request.tree and is_counted(request.heights, request.geometry)


def _value(sites: Sites, name: str, digits: int, exact: bool, moment: Moment) -> Value:
    request = read_request(sites, parse_geometry(name), moment)
    check_request(request, digits, exact=exact)
    return value_of(request, digits, exact)


def value_of(request: Request, digits: int, exact: bool, formula: Formula = evaluate) -> Value:
    """Run the formula in the ring that suits the request, which must be within the limits."""
    event, geometry, subtracted = request.footprint, request.geometry, request.subtracted
    wanted, periods = ceil(digits * log2(10)) + GUARD_BITS, geometry.lattice.periods

    def exactly() -> Value:
        fraction = formula(ExactPlane(PiPolynomials(), 0, periods), request)
        number = Exact.of(*fraction, geometry.lattice.radicand)
        return rounded(number.ball(wanted), digits, "exact", True, number if exact else None)

    def by_enclosure(bits: int) -> arb:
        with ctx.workprec(shared_precision(bits)):
            return truediv(*formula(ball_plane(periods), request))

    def by_series(bits: int) -> arb:
        with ctx.workprec(bits * WORKING_PRECISION_FACTOR):
            return truediv(*formula(FarPlane(BallScale(bits, periods)), request))

    if exact or _is_counted(request):
        return exactly()
    if request.moment is Moment.CORRELATOR and _equals_its_mean(request):
        return rounded(arb(0), digits, "exact", True)  # a probability less itself, which no ball can tell
    rigorous = has_rigorous_bound(event, geometry)
    # A correlator falls as the square of the distance for each site, and elimination loses a few bits a step.
    loss = 16 + 12 * len(event)
    if subtracted:
        loss += 2 * len(event) * reach(event, geometry).bit_length() + bits_lost_in_correlator(
            event, geometry
        )
    reserve = most_bits_lost(event, geometry) if subtracted else 0
    has_exact = partial(_has_exact_value, request)
    compute = by_enclosure if rigorous else by_series
    may_vanish = bool(request.tree or geometry.estimated_by)
    ball = _refined(compute, wanted, wanted + loss, reserve, has_exact, may_vanish)
    if ball is None:
        return exactly()
    if ball.is_zero():
        return rounded(ball, digits, "exact", True)
    if geometry.estimated_by:
        return rounded(ball, digits, geometry.estimated_by, False)
    return rounded(ball, digits, "enclosure" if rigorous else "asymptotic series", rigorous)


def _equals_its_mean(request: Request) -> bool:
    """Tell whether it is one factor, with just the probability that a correlator subtracts."""
    geometry, (factor, *others) = request.geometry, request.factors
    if others or not (geometry.with_sinks() == geometry.plane or request.is_on_boundary(factor)):
        return False
    # A tree has the same leaves and edges wherever the only sink is, and a height 1 is a leaf.
    has_one_sink = len(geometry.sinks) == 1 and not geometry.is_open
    is_undirected = not request.tree[0].is_directed if request.tree else factor[0] == 1
    return not geometry.sinks or (has_one_sink and is_undirected)


def _has_exact_value(request: Request) -> bool:
    try:
        check_request(request, exact=True)
    except InputError:
        return False
    return True


def _refined(
    compute: Callable[[int], arb],
    wanted: int,
    bits: int,
    reserve: int,
    has_exact: Callable[[], bool],
    may_vanish: bool,
) -> arb | None:
    """Raise the precision until the ball has the relative accuracy wanted. None asks for the exact value.

    While the ball holds 0, the precision doubles, or grows by the ``reserve`` if that is more. What
    ``may_vanish`` by a symmetry, as a mean arrow often does, ends as 0 with the ball's bound.
    """
    for attempt in range(MAX_ATTEMPTS):
        try:
            ball = compute(bits)
        except UndecidedError:
            ball = arb.nan()
        accuracy = ball.rel_accuracy_bits()
        if accuracy >= wanted:
            return ball
        if accuracy <= 0 and attempt >= DOUBLINGS_BEFORE_EXACT:
            if has_exact():
                return None
            if may_vanish and ball.is_finite():
                return arb(0, ball.abs_upper())
        bits += wanted - accuracy + 16 if accuracy > 0 else max(bits, reserve)
    raise UndecidedError(
        f"the value cannot be told from zero with {bits // 2} bits, and has no exact form in reach"
    )
