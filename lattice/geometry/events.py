"""What the lattice makes of sites: heights, observables of the tree and sinks, inside a geometry."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum
from functools import cached_property

from lattice.geometry.graphs import Geometry, Site, is_concrete
from lattice.geometry.observables import COMPLEX, Observable, checked
from sandpile_lcft.errors import InputError
from sandpile_lcft.naming import BY_COORDINATES, Naming
from sandpile_lcft.sites import (
    EDGE,
    HOW_TO_WRITE,
    HOW_TO_WRITE_TREE,
    SINK,
    LabelledSites,
    Sites,
    TreeLabel,
    format_labelled,
    read_sites,
)

#: The prescribed height of each site.
Event = dict[Site, int]
#: A height or an observable of the tree, with its site.
Factor = tuple[int | TreeLabel, Site]


class Moment(Enum):
    """What is asked of the factors together. For numbers, the "probability" is the mean of their product."""

    PROBABILITY = "probability"
    CORRELATOR = "correlator"
    CUMULANT = "cumulant"

    @classmethod
    def chosen(cls, *, correlator: bool = False, cumulant: bool = False) -> "Moment":
        if correlator and cumulant:
            raise InputError("choose either the correlator or the cumulant")
        return cls.CORRELATOR if correlator else cls.CUMULANT if cumulant else cls.PROBABILITY


@dataclass(frozen=True)
class Request:
    factors: tuple[Factor, ...]
    #: It holds the sinks.
    geometry: Geometry
    moment: Moment = Moment.PROBABILITY

    @classmethod
    def of(cls, event: Event, geometry: Geometry, moment: Moment = Moment.PROBABILITY) -> "Request":
        return cls(tuple((height, site) for site, height in event.items()), geometry, moment)

    @cached_property
    def heights(self) -> Event:
        return {site: label for label, site in self.factors if isinstance(label, int)}

    @cached_property
    def tree(self) -> tuple[Observable, ...]:
        return tuple(Observable(label, site) for label, site in self.factors if isinstance(label, TreeLabel))

    @cached_property
    def footprint(self) -> Event:
        """Every site that it names, for limits on size. An observable of the tree counts as a height 1."""
        return {site: self.heights.get(site, 1) for _, site in self.factors}

    @property
    def subtracted(self) -> bool:
        """Whether it needs the probability of every subset of the factors."""
        return self.moment is not Moment.PROBABILITY

    def part(self, factors: Iterable[Factor]) -> "Request":
        """Return the request for the joint probability of these."""
        return Request(tuple(factors), self.geometry)

    def with_sinks(self, *sinks: Site) -> "Request":
        return replace(self, geometry=self.geometry.with_sinks(*sinks))

    def is_on_boundary(self, factor: Factor) -> bool:
        """Tell whether its site is in the first row. An edge is, unless it leads into the bulk."""
        label, site = factor
        ends = [site, label.end(site)] if isinstance(label, TreeLabel) and label.kind == EDGE else [site]
        return all(map(self.geometry.on_boundary, filter(self.geometry.with_sinks().contains, ends)))

    def __str__(self) -> str:
        sinks = ((SINK, sink) for sink in self.geometry.sinks)
        return " ".join(format_labelled(*factor, self.geometry.naming) for factor in (*self.factors, *sinks))


def read_request(
    sites: Sites,
    geometry: Geometry,
    moment: Moment = Moment.PROBABILITY,
    *,
    symbolic: bool = False,
    sinks_suffice: bool = False,
) -> Request:
    """Return the factors in the order given, in the geometry with a sink at each ``omega``.

    >>> from lattice.geometry.graphs import PLANE
    >>> request = read_request("2@(0, 0), 1@3,−7 omega@5,5 edge@5,5:5,6", PLANE)
    >>> request.heights, str(request.tree[0]), request.geometry.sinks
    ({(0, 0): 2, (3, -7): 1}, 'edge@5,6:5,5', ((5, 5),))
    """
    sites = read_sites(sites, naming=geometry.naming)
    with_sinks = geometry.with_sinks(*(site for label, site in sites if label == SINK))
    factors: list[Factor] = []
    taken = set()
    for label, site in sites:
        name = format_labelled(label, site, geometry.naming)
        if isinstance(label, str) and label not in (SINK, *map(str, range(1, geometry.lattice.degree + 1))):
            raise InputError(
                f"no site can have the height {label!r} (in {name}): {_heights(geometry, label)}"
            )
        if not is_concrete(site) and (not symbolic or geometry.is_finite):
            raise InputError(
                f"the site {name} needs integer coordinates: symbols are for series on infinite geometries"
            )
        if label in COMPLEX:
            raise InputError(
                f"{name} is a complex number, which only claims and `cft` take: for one direction of the "
                "arrow, write arrow@X,Y:U,V"
            )
        if isinstance(label, TreeLabel) and label.members:
            raise InputError(
                f"only `cft` takes a cluster in braces, such as {name}: on the lattice, ask for the "
                "probability of its sites without them"
            )
        if isinstance(label, TreeLabel):
            factors.append(checked(Observable(label, site), with_sinks))
            continue
        if not geometry.contains(site):
            raise InputError(f"the site {name} is outside {geometry.name}, which has {geometry.describe()}")
        if site in taken:
            raise InputError(f"the site {geometry.naming.written(site)} is repeated: give each site once")
        taken.add(site)
        if label != SINK:
            factors.append((int(label), site))
    if not factors and not (with_sinks.sinks and sinks_suffice):
        missing = "heights were given, only sinks" if with_sinks.sinks else "sites were given"
        raise InputError(f"no {missing}: {HOW_TO_WRITE}")
    with_sinks.require_sink()
    if not symbolic:
        geometry.require_numbers()
    return Request(tuple(factors), with_sinks, moment)


def parse_sites(sites: Sites, geometry: Geometry, *, symbolic: bool = False) -> Event:
    """Return the height at each site, where neither the tree nor a sink may be named."""
    request = read_request(sites, geometry, symbolic=symbolic)
    if others := [*map(str, request.tree), *(format_labelled(SINK, sink) for sink in request.geometry.sinks)]:
        raise InputError(f"only heights may be given here, not {' '.join(others)}")
    return request.heights


def _heights(geometry: Geometry, typed: str) -> str:
    top, lattice = geometry.lattice.degree, geometry.lattice
    text = f"heights are {', '.join(map(str, range(1, top)))} and {top}"
    if top > 8:
        text = f"heights are 1 to {top}"
    if not lattice.is_default:
        text += f" on {geometry.name}" if geometry.is_finite else f" on the {lattice.name} lattice"
    if typed[0].isalpha():
        text += f", and {SINK} makes a site a sink. The events of the spanning tree are {HOW_TO_WRITE_TREE}"
    if typed == "0":
        text += f". They run from 1 here, so add 1 to each height of a source that counts from 0 to {top - 1}"
    return text


def labelled(event: Event, sinks: Iterable[Site] = (), naming: Naming = BY_COORDINATES) -> LabelledSites:
    labels = {**event, **dict.fromkeys(sinks, SINK)}
    return LabelledSites((str(label), site) for site, label in labels.items()).named(naming)


def format_event(event: Event, sinks: Iterable[Site] = (), naming: Naming = BY_COORDINATES) -> str:
    return str(labelled(event, sinks, naming))
