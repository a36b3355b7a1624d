"""What one placement scores in one sample, as plain data for workers. See docs/methods/sampling.md.

A *probe* asks the sample one question, a *reading* looks up a weighted count of the answers in a table, and
a score is a sum of products of readings.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import lcm, prod
from typing import Any, NamedTuple

from lattice.geometry.events import Event, Factor, Moment, Request
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.limits import at_most
from lattice.geometry.observables import Observable, as_events
from lattice.heights.one_height import peeled
from lattice.model.forbidden import is_possible
from lattice.sampling.means import subtracted_mean
from lattice.sampling.supplied import conductance_of, has_fractions
from sandpile_lcft.sites import DEGREE, EDGE, TreeLabel

#: The questions: has the site this height, does its arrow lead to that site, is it in the branch of that one?
HAS_HEIGHT, POINTS_TO, IS_IN_BRANCH = range(3)

#: The answers about a site's edges, two for each, are counted in 16 bits.
MAX_EDGES = 16_000


class Probe(NamedTuple):
    question: int
    site: Site
    #: The height, or the other site.
    other: Any
    weight: int = 1


class Reading(NamedTuple):
    """The entry of the table at ``start`` plus the weights of the probes that are answered with yes."""

    probes: tuple[Probe, ...]
    table: tuple[float, ...]
    start: int = 0


class Sum(NamedTuple):
    """Each term is a coefficient, and the parts that it multiplies."""

    terms: tuple[tuple[float, tuple["Reading | Sum", ...]], ...]


@dataclass(frozen=True)
class Scoring:
    #: The request in words, and the sites that it names.
    moment: Moment
    name: str
    named: tuple[Site, ...]
    #: Whether it reads the tree, and not the heights that burning gives.
    is_of_tree: bool
    #: One score; for a cumulant, one for each of the ``subsets`` of the factors.
    scores: tuple[Reading | Sum, ...]
    #: The product of these is the whole event, with nothing subtracted.
    event: tuple[Reading, ...]
    #: What a correlator subtracts from each factor.
    means: tuple[float, ...]

    @classmethod
    def of(cls, request: Request) -> "Scoring":
        factors, moment = request.factors, request.moment
        event = _joint(request, factors)
        means = tuple(subtracted_mean(factor, request) for factor in factors if moment is Moment.CORRELATOR)
        scores: tuple[Reading | Sum, ...]
        if moment is Moment.CUMULANT:
            parts = (_joint(request, [factors[k] for k in subset]) for subset in subsets(len(factors)))
            scores = tuple(map(_product, parts))
        elif _reads_tree(request):
            scores = (_centred(request, means) if means else _product(event),)
        else:
            scores = (_all_heights(request.heights, means),)
        return cls(moment, str(request), tuple(request.footprint), _reads_tree(request), scores, event, means)

    @property
    def sites(self) -> list[Site]:
        """Every site that is named or probed. Some may be part of the sink."""
        probes = [probe for part in self.parts() if isinstance(part, Reading) for probe in part.probes]
        others = [probe.other for probe in probes if probe.question != HAS_HEIGHT]
        return [*dict.fromkeys([*self.named, *(probe.site for probe in probes), *others])]

    def parts(self) -> list[Reading | Sum]:
        """Return the readings, and then the sums, each after those that it needs."""
        parts = dict.fromkeys(part for score in self.results() for part in _with_parts(score))
        return sorted(parts, key=lambda part: isinstance(part, Sum))

    def results(self) -> list[Reading | Sum]:
        """Return the scores and then the event. A score that is one reading has that as its last entry."""
        return [*self.scores, *([_product(self.event)] if isinstance(self.scores[0], Sum) else [])]


def subsets(count: int) -> list[tuple[int, ...]]:
    """Return the subsets of so many places, from the whole to the last that is not empty.

    >>> subsets(2)
    [(0, 1), (1,), (0,)]
    """
    return [tuple(k for k in range(count) if bits >> k & 1) for bits in range((1 << count) - 1, 0, -1)]


def _reads_tree(request: Request) -> bool:
    """A fraction of an edge cannot be burnt, but a height 1 is still a leaf."""
    return bool(request.tree) or has_fractions(request.geometry)


def _product(parts: Iterable[Reading | Sum]) -> Sum:
    return Sum(((1.0, tuple(parts)),))


def _with_parts(part: Reading | Sum) -> Iterator[Reading | Sum]:
    for _, operands in part.terms if isinstance(part, Sum) else ():
        for operand in operands:
            yield from _with_parts(operand)
    yield part


def _all_heights(heights: Event, means: Sequence[float]) -> Reading:
    """Return ∏δ, or with means ∏(δ − mean), as one reading."""
    count = len(heights)
    probes = (Probe(HAS_HEIGHT, *item, 1 << k if means else 1) for k, item in enumerate(heights.items()))
    if not means:
        return Reading(tuple(probes), (0.0,) * count + (1.0,))
    table = (prod((bits >> k & 1) - mean for k, mean in enumerate(means)) for bits in range(1 << count))
    return Reading(tuple(probes), tuple(table))


def _centred(request: Request, means: Sequence[float]) -> Sum:
    """Return ∏(factor − mean). The chances of neighbouring heights do not multiply, so those are expanded."""
    groups: dict[int, list[tuple[Factor, float]]] = defaultdict(list)
    for place, ((label, site), mean) in enumerate(zip(request.factors, means, strict=True)):
        is_tied = isinstance(label, int) and request.heights.keys() & request.geometry.neighbours(site)
        groups[-1 if is_tied else place].append(((label, site), mean))

    def expanded(group: Sequence[tuple[Factor, float]]) -> Sum:
        def term(chosen: Sequence[int]) -> tuple[float, tuple[Reading, ...]]:
            coefficient = prod(-mean for k, (_, mean) in enumerate(group) if k not in chosen)
            return coefficient, _joint(request, [group[k][0] for k in chosen])

        return Sum(tuple(map(term, [*subsets(len(group)), ()])))

    return _product(map(expanded, groups.values()))


def _joint(request: Request, factors: Sequence[Factor]) -> tuple[Reading, ...]:
    """Return the readings whose product has the joint probability of these factors as its mean."""
    part = request.part(factors)
    if not _reads_tree(request):
        return tuple(Reading((Probe(HAS_HEIGHT, *item),), (0.0, 1.0)) for item in part.heights.items())
    return *_chances(part.heights, part.geometry), *(_observable(one, part.geometry) for one in part.tree)


def _chances(heights: Event, geometry: Geometry) -> Iterator[Reading]:
    """Yield the chance of each height given the tree, by (2.9) on the graph without the leaves before it."""
    if not is_possible(heights, geometry):
        yield Reading((), (0.0,))
        return
    leaves, above_one = peeled(heights, geometry)
    for index, (site, height) in enumerate([*((leaf, 1) for leaf in leaves), *above_one.items()]):
        ends = [end for end in geometry.neighbours(site) if end not in leaves[:index]]
        question = POINTS_TO if height == 1 else IS_IN_BRANCH  # a site with no child has no predecessor
        probes = tuple(Probe(question, end, site) for end in ends if geometry.contains(end))
        at_most(len(ends), MAX_EDGES, "edges at a site", "for sampling the tree")
        degree = conductance_of(geometry, site, ends)
        yield Reading(probes, tuple(1 / (degree - k) if k < height else 0.0 for k in range(len(ends) + 1)))


def _observable(one: Observable, geometry: Geometry) -> Reading:
    """Every observable is a weighted count of arrows, or says that such a count has some value."""
    at_most(geometry.degree(one.site), MAX_EDGES, "edges at a site", "for sampling the tree")
    count, constant = one.label.count, Fraction(0)
    arrows: dict[tuple[Site, Site], Fraction] = defaultdict(Fraction)
    for weight, event in as_events(Observable(TreeLabel(DEGREE), one.site) if count else one, geometry):
        if event is None:
            constant += weight
            continue
        arrows[event.site, event.end] += weight
        if event.label.kind == EDGE and geometry.contains(event.end):
            arrows[event.end, event.site] += weight
    scale = lcm(*(weight.denominator for weight in arrows.values()))
    probes = tuple(Probe(POINTS_TO, *arrow, int(weight * scale)) for arrow, weight in arrows.items())
    low, high = (sum(bound(probe.weight, 0) for probe in probes) for bound in (min, max))
    values = (constant + Fraction(total, scale) for total in range(low, high + 1))
    return Reading(probes, tuple(float(value == count if count else value) for value in values), -low)
