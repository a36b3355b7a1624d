"""Sites with their heights, as people type them: ``2@0,0 1@3,-7``."""

import operator
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping

from lattice.geometry.graphs import Geometry, Grid, Site, Strip, is_concrete
from lattice.geometry.lattices import SQUARE
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Linear, parse_coordinate

#: Text, several texts, or a mapping from (x, y) to the height or to "omega".
Sites = str | Iterable[str] | Mapping[tuple[int, int], int | str]

#: The prescribed height of each site.
Event = dict[Site, int]

#: It stands in the place of a height, and makes the site a sink.
SINK = "omega"

_FORM = "write HEIGHT@X,Y, such as 2@0,0 1@3,-7"
_START = re.compile(r"(?:^|(?<=[\s,;)\]]))([^\s,;()\[\]@]*)\s*@")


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
    for label, site in _labelled(sites):
        name = f"{label}@{format_site(site)}"
        if label != SINK and label not in map(str, range(1, geometry.lattice.degree + 1)):
            heights = _heights(geometry, label)
            raise InputError(f"no site can have the height {label!r} (in {name}): {heights}")
        if not is_concrete(site) and (not symbolic or isinstance(geometry, Grid)):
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
        raise InputError(f"no {'heights were given, only sinks' if sinks else 'sites were given'}: {_FORM}")
    if isinstance(geometry, Strip) and isinstance(geometry.width, Linear) and not symbolic:
        raise InputError(f"{geometry.name} needs a number for its width, such as strip-20")
    return event, geometry.with_sinks(*sinks)


def parse_sites(sites: Sites, geometry: Geometry, *, symbolic: bool = False) -> Event:
    """Return the height at each site, where no sink may be added."""
    event, geometry = parse_request(sites, geometry, symbolic=symbolic)
    if geometry.sinks:
        raise InputError(f"only heights may be given here, not {format_event({}, geometry.sinks)}")
    return event


def typed_order(sites: Sites) -> list[Site]:
    """Return the sites of a request, its sinks among them, in the order given."""
    return [site for _, site in _labelled(sites)]


def _heights(geometry: Geometry, typed: str) -> str:
    top, lattice = geometry.lattice.degree, geometry.lattice
    text = f"heights are {', '.join(map(str, range(1, top)))} and {top}"
    text += f" on the {lattice.name} lattice" * (lattice is not SQUARE)
    advice = f". They run from 1 here, so add 1 to each height of a source that counts from 0 to {top - 1}"
    text += f", and {SINK} makes a site a sink" * typed.isalpha()
    return text + advice * (typed == "0")


def split_sites(text: str) -> list[tuple[str, Site]]:
    """Return what stands before each ``@``, with its site."""
    text = re.sub(r"[\u2010-\u2015\u2212]", "-", text)
    # Subscripts are part of a name; superscripts are left as they are, and refused below.
    text = re.sub(r"[₀-₉]", lambda digit: str(unicodedata.digit(digit[0])), text).strip()
    before, *parts = _START.split(text)
    if before.strip():
        raise InputError(f"malformed site {before.strip()[:60]!r}: {_FORM}")
    labels = [SINK if label == "ω" else label for label in parts[::2]]
    return [(label, _site(label, body)) for label, body in zip(labels, parts[1::2], strict=True)]


def format_site(site: Site) -> str:
    return f"{site[0]},{site[1]}".replace(" ", "")


def format_event(event: Event, sinks: Iterable[Site] = ()) -> str:
    labels = {**event, **dict.fromkeys(sinks, SINK)}
    return " ".join(f"{label}@{format_site(site)}" for site, label in labels.items())


def _labelled(sites: Sites) -> Iterator[tuple[str, Site]]:
    try:
        if isinstance(sites, Mapping):
            whole = operator.index
            labels = (label if label == SINK else whole(label) for label in sites.values())  # type: ignore[arg-type]
            sites = [f"{label}@{whole(x)},{whole(y)}" for label, (x, y) in zip(labels, sites, strict=True)]
        text = sites if isinstance(sites, str) else " ".join(sites)
    except (TypeError, ValueError):
        raise InputError(
            "sites are text such as '2@0,0 1@3,-7', or a mapping of integers such as {(0, 0): 2, (3, -7): 1}"
        ) from None
    return iter(split_sites(text))


def _site(label: str, body: str) -> Site:
    body = body.strip().removesuffix(",").removesuffix(";").strip()
    typed = f"{label}@{body}"[:60]
    if body[:1] + body[-1:] in ("()", "[]"):
        body = body[1:-1]
    coordinates = body.split(",")
    if not label or len(coordinates) != 2:
        raise InputError(f"malformed site {typed!r}: {_FORM}")
    return parse_coordinate(coordinates[0], typed), parse_coordinate(coordinates[1], typed)
