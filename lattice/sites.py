"""Sites with their heights, as people type them: ``2@0,0 1@3,-7``."""

import operator
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping

from lattice.errors import InputError
from lattice.geometry import Geometry, Grid, Site, is_concrete
from lattice.linear import Coordinate, Linear

#: Text, several texts, or a mapping from (x, y) to the height.
Sites = str | Iterable[str] | Mapping[tuple[int, int], int]

#: The prescribed height of each site.
Event = dict[Site, int]

HEIGHTS = range(1, 5)
MAX_COORDINATE_DIGITS = 18

_FORM = "write HEIGHT@X,Y, such as 2@0,0 1@3,-7"
_FROM_ONE = ". They run from 1 here, so add 1 to each height of a source that counts from 0 to 3"
_START = re.compile(r"(?:^|(?<=[\s,;)\]]))([^\s,;()\[\]@]*)\s*@")
_TERM = re.compile(r"\s*([+-]?)\s*([0-9]+)?(?:\s*(\*?)\s*([A-Za-z][A-Za-z0-9_]*)(?:\s*\*\s*([0-9]+))?)?\s*")


def parse_sites(sites: Sites, geometry: Geometry, *, symbolic: bool = False) -> Event:
    """Return the height at each site, in the order given.

    >>> from lattice.geometry import PLANE
    >>> parse_sites("2@(0, 0), 1@3,−7", PLANE)
    {(0, 0): 2, (3, -7): 1}
    """
    event: Event = {}
    for label, site in _labelled(sites):
        name = f"{label}@{format_site(site)}"
        if label not in map(str, HEIGHTS):
            heights = "heights are 1, 2, 3 and 4" + _FROM_ONE * (label == "0")
            raise InputError(f"no site can have the height {label!r} (in {name}): {heights}")
        if not is_concrete(site) and (not symbolic or isinstance(geometry, Grid)):
            raise InputError(
                f"the site {name} needs integer coordinates: symbols are for series on infinite geometries"
            )
        if not geometry.contains(site):
            raise InputError(f"the site {name} is outside {geometry.name}, which has {geometry.describe()}")
        if site in event:
            raise InputError(f"the site {format_site(site)} is repeated: give each site once")
        event[site] = int(label)
    if not event:
        raise InputError(f"no sites were given: {_FORM}")
    return event


def split_sites(text: str) -> list[tuple[str, Site]]:
    """Return what stands before each ``@``, with its site."""
    text = re.sub(r"[\u2010-\u2015\u2212]", "-", text)
    # Subscripts are part of a name; superscripts are left as they are, and refused below.
    text = re.sub(r"[₀-₉]", lambda digit: str(unicodedata.digit(digit[0])), text).strip()
    before, *parts = _START.split(text)
    if before.strip():
        raise InputError(f"malformed site {before.strip()[:60]!r}: {_FORM}")
    return [(label, _site(label, body)) for label, body in zip(parts[::2], parts[1::2], strict=True)]


def format_site(site: Site) -> str:
    return f"{site[0]},{site[1]}".replace(" ", "")


def format_event(event: Event) -> str:
    return " ".join(f"{height}@{format_site(site)}" for site, height in event.items())


def _labelled(sites: Sites) -> Iterator[tuple[str, Site]]:
    try:
        if isinstance(sites, Mapping):
            whole = operator.index
            sites = [f"{whole(height)}@{whole(x)},{whole(y)}" for (x, y), height in sites.items()]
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


def parse_coordinate(text: str, typed: str) -> Coordinate:
    total: Coordinate = 0
    position = 0
    while position < len(text) or not position:
        term = _TERM.match(text, position)
        assert term is not None  # every part of the pattern is optional
        sign, number, star, symbol, factor = term.groups()
        if not (number or symbol) or (position and not sign) or (star and not number):
            raise InputError(
                f"malformed site {typed!r}: the coordinate {text.strip()[:30]!r} is neither an integer "
                "nor an integer combination of symbols such as 2*r+1"
            )
        if max(len(number or ""), len(factor or "")) > MAX_COORDINATE_DIGITS:
            raise InputError(f"a coordinate of {typed!r} is past the limit of {MAX_COORDINATE_DIGITS} digits")
        size = int(sign + (number or "1")) * int(factor or 1)
        total += Linear.symbol(symbol) * size if symbol else size
        position = term.end()
    return total
