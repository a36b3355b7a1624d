"""A height above 1 with a distant one, or with a distant arrow, as a series that is right through r⁻⁴."""

from functools import cache

from flint import fmpq

from lattice.geometry.events import Request
from lattice.geometry.graphs import PLANE, Geometry
from lattice.geometry.observables import Observable, as_events
from lattice.green.asymptotics import Scale
from lattice.green.far import FarPlane
from lattice.heights.distant.holes import Hole, entries_without
from lattice.heights.distant.monomials import Wick
from lattice.heights.distant.table import FLOW, FREE, Functional, stored
from lattice.heights.distant.twists import mean_twists
from lattice.heights.evaluation import evaluate
from lattice.heights.moments import moment_of
from lattice.numbers.rings import Number
from sandpile_lcft.sites import EDGE, TreeLabel


def pair_series(scale: Scale, plane: FarPlane, request: Request) -> tuple[Number, Number]:
    """Return what is asked of a request that ``is_distant_pair``, as a numerator and a denominator."""

    def joint(part: Request) -> Number:
        if len(part.factors) < 2:
            return evaluate(plane, part)[0]
        if part.tree:
            return _with_arrows(scale, plane, part)
        event = part.heights
        low, high = sorted(event, key=event.__getitem__)
        holes = Hole.at_site(low), Hole.at_site(high)
        return grove_sum(scale, holes, stored()[event[low], event[high]], part.geometry)

    return moment_of(request, joint, scale.ring.rational(1))


def _with_arrows(scale: Scale, plane: FarPlane, request: Request) -> Number:
    """An arrow is half the sum of its edge, which has an exact series, and of the flow through that edge."""
    ((site, height),), (observable,) = request.heights.items(), request.tree
    total = scale.ring.rational(0)

    @cache
    def flow(edge: Hole) -> Number:
        return grove_sum(scale, (Hole.at_site(site), edge), stored()[height, FLOW], request.geometry)

    for weight, arrow in as_events(observable, request.geometry):
        assert isinstance(arrow, Observable)
        edge, hole = (TreeLabel(EDGE, arrow.label.step), arrow.site), Hole.at_edge(arrow.site, arrow.end)
        either_way = evaluate(plane, request.part([(height, site), edge]))[0]
        sign = 1 if arrow.end == hole.nodes[0] else -1
        total += (either_way + flow(hole) * sign) * (fmpq(*weight.as_integer_ratio()) / 2)
    return total


def grove_sum(
    scale: Scale,
    holes: tuple[Hole, Hole],
    functional: Functional,
    geometry: Geometry = PLANE,
    origin: int = 0,
) -> Number:
    """Return the functional summed over all groves, with the means for the twists. G₀₀ is ``origin``."""
    wick = Wick(entries_without(scale, holes, geometry, origin))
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
