"""What the lattice makes of sites: a height at each, or a sink, inside a geometry."""

from collections.abc import Iterable

from lattice.geometry.graphs import Geometry, Site, is_concrete
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import (
    HOW_TO_WRITE,
    SINK,
    LabelledSites,
    Sites,
    format_labelled,
    format_site,
    read_sites,
)

#: The prescribed height of each site.
Event = dict[Site, int]


def parse_request(
    sites: Sites, geometry: Geometry, *, symbolic: bool = False, sinks_suffice: bool = False
) -> tuple[Event, Geometry]:
    """Return the height at each site, in the order given, and the geometry with a sink at each ``omega``.

    >>> from lattice.geometry.graphs import PLANE
    >>> event, geometry = parse_request("2@(0, 0), 1@3,−7 omega@5,5", PLANE)
    >>> event, geometry.sinks
    ({(0, 0): 2, (3, -7): 1}, ((5, 5),))
    """
    event: Event = {}
    sinks: list[Site] = []
    for label, site in read_sites(sites):
        name = format_labelled(label, site)
        if label != SINK and label not in map(str, range(1, geometry.lattice.degree + 1)):
            heights = _heights(geometry, label)
            raise InputError(f"no site can have the height {label!r} (in {name}): {heights}")
        if not is_concrete(site) and (not symbolic or geometry.is_finite):
            raise InputError(
                f"the site {name} needs integer coordinates: symbols are for series on infinite geometries"
            )
        if not geometry.contains(site):
            raise InputError(f"the site {name} is outside {geometry.name}, which has {geometry.describe()}")
        if site in event or site in sinks:
            raise InputError(f"the site {format_site(site)} is repeated: give each site once")
        if label == SINK:
            sinks.append(site)
        else:
            event[site] = int(label)
    if not event and not (sinks and sinks_suffice):
        raise InputError(
            f"no {'heights were given, only sinks' if sinks else 'sites were given'}: {HOW_TO_WRITE}"
        )
    if not symbolic:
        geometry.require_numbers()
    return event, geometry.with_sinks(*sinks)


def parse_sites(sites: Sites, geometry: Geometry, *, symbolic: bool = False) -> Event:
    """Return the height at each site, where no sink may be added."""
    event, geometry = parse_request(sites, geometry, symbolic=symbolic)
    if geometry.sinks:
        raise InputError(f"only heights may be given here, not {format_event({}, geometry.sinks)}")
    return event


def _heights(geometry: Geometry, typed: str) -> str:
    top, lattice = geometry.lattice.degree, geometry.lattice
    text = f"heights are {', '.join(map(str, range(1, top)))} and {top}"
    if not lattice.is_default:
        text += f" on the {lattice.name} lattice"
    if typed.isalpha():
        text += f", and {SINK} makes a site a sink"
    if typed == "0":
        text += f". They run from 1 here, so add 1 to each height of a source that counts from 0 to {top - 1}"
    return text


def labelled(event: Event, sinks: Iterable[Site] = ()) -> LabelledSites:
    labels = {**event, **dict.fromkeys(sinks, SINK)}
    return LabelledSites((str(label), site) for site, label in labels.items())


def format_event(event: Event, sinks: Iterable[Site] = ()) -> str:
    return str(labelled(event, sinks))
