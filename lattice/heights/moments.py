"""Correlators and cumulants, from the joint probabilities of all subsets of the factors."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations
from math import prod

from lattice.geometry.events import Factor, Moment, Request
from lattice.geometry.graphs import Geometry, Site, is_concrete
from lattice.numbers.rings import Number

#: Gives the joint probability, times the denominator of the request's Green function.
Joint = Callable[[Request], Number]
Places = tuple[int, ...]


def moment_of(request: Request, joint: Joint, denominator: Number) -> tuple[Number, Number]:
    """Return what the request asks for, as a numerator and a denominator."""
    if request.moment is Moment.PROBABILITY:
        return joint(request), denominator
    factors, geometry = request.factors, request.geometry
    every = tuple(range(len(factors)))

    @cache
    def probability(chosen: Places) -> Number:
        part = [factors[k] for k in chosen]
        return joint(request.part([_slid(part[0], geometry)] if len(part) == 1 else part))

    if request.moment is Moment.CORRELATOR:
        means = [joint(subtracted_from(factor, request)) for factor in factors]
        terms = (
            prod((-means[k] for k in rest), start=probability(chosen)) for chosen, rest in _splits(every)
        )
        return sum(terms), denominator

    def raised(number: Number, power: int) -> Number:
        return prod([denominator] * power, start=number) if geometry.sinks else number

    @cache
    def cumulant(chosen: Places) -> Number:
        """It holds the denominator once for each factor. The first factor lies in one connected part."""
        total = raised(probability(chosen), len(chosen) - 1)
        for others, rest in _splits(chosen[1:]):
            if rest:
                total = total - raised(cumulant((chosen[0], *others)) * probability(rest), len(rest) - 1)
        return total

    return cumulant(every), raised(denominator, len(every) - 1)


def subtracted_from(factor: Factor, request: Request) -> Request:
    """Return what a correlator subtracts: the plane's mean, or on a boundary the own one without sinks."""
    if request.is_on_boundary(factor):
        return Request((factor,), request.geometry.with_sinks())
    plane = request.geometry.plane
    return Request((_slid(factor, plane),), plane)


def _slid(factor: Factor, geometry: Geometry) -> Factor:
    """Move a lone factor to x = 0, if that changes nothing, so that its row shares a value."""
    label, site = factor
    if geometry == geometry.plane and not geometry.is_finite:
        is_shared = isinstance(label, int) and geometry.lattice.has_alike_sites
        return label, (0 if is_shared else geometry.lattice.kind(site), 0)
    if is_concrete(site) and not geometry.sinks:
        for moved in ((0, site[1]), (0, site[1] - site[0])):
            if _is_alike(moved, site, geometry):
                return label, moved
    return factor


def _is_alike(one: Site, other: Site, geometry: Geometry) -> bool:
    has_same_edges = geometry.lattice.steps_at(one) == geometry.lattice.steps_at(other)
    return has_same_edges and all(wall.depth(*one) == wall.depth(*other) for wall in geometry.walls)


def _splits(places: Places) -> Iterator[tuple[Places, Places]]:
    for size in range(len(places) + 1):
        for chosen in combinations(places, size):
            yield chosen, tuple(k for k in places if k not in chosen)
