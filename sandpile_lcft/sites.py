"""The syntax of sites, such as ``2@0,0 1@r,-7``, and of a geometry's name. Each side gives them a meaning."""

import operator
import re
import unicodedata
from collections.abc import Iterable, Mapping

from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import (
    MAX_COORDINATE_DIGITS,
    Coordinate,
    Linear,
    largest_number,
    parse_coordinate,
    too_many_digits,
)

Site = tuple[Coordinate, Coordinate]

#: It stands in the place of a height, and makes the site a sink.
SINK = "omega"

#: The constants and functions in which results are written, so that no coordinate may have their name.
RESERVED = {"I", "pi", "gamma", "EulerGamma", "oo", "zoo", "nan"}
RESERVED |= {"log", "ln", "exp", "sqrt", "abs", "Abs", "sin", "cos", "tan", "atan", "atan2"}

HOW_TO_WRITE = "write HEIGHT@X,Y, such as 2@0,0 1@3,-7"

_TOO_LARGE = 10**MAX_COORDINATE_DIGITS
_START = re.compile(r"(?:^|(?<=[\s,;)\]]))([^\s,;()\[\]@]*)\s*@")


class LabelledSites(tuple[tuple[str, Site], ...]):
    """Sites that have been read, in the order given, each with what stood before its ``@``.

    >>> sites = read_sites("2@(0, 0), ω@r*2,−7")
    >>> sites[0], str(sites), str(sites.at({"r": 5}))
    (('2', (0, 0)), '2@0,0 omega@2*r,-7', '2@0,0 omega@10,-7')
    """

    @classmethod
    def of(cls, pairs: Iterable[tuple[str, Site]]) -> "LabelledSites":
        """Return sites that were computed, if they keep the limit that typed ones do."""
        sites = cls(pairs)
        for label, site in sites:
            if max(map(largest_number, site)) >= _TOO_LARGE:
                raise too_many_digits(format_labelled(label, site)[:60])
        return sites

    def at(self, values: Mapping[str, Coordinate]) -> "LabelledSites":
        """Return the sites with a value in the place of each symbol."""
        return self.of((label, (_at(x, values), _at(y, values))) for label, (x, y) in self)

    def __str__(self) -> str:
        return " ".join(format_labelled(label, site) for label, site in self)


#: Text, several texts, a mapping from (x, y) to what would stand before the ``@``, or sites already read.
Sites = str | Iterable[str] | Mapping[tuple[int, int], int | str] | LabelledSites


def read_sites(sites: Sites, advice: str = HOW_TO_WRITE) -> LabelledSites:
    """Return the sites in the order given. `advice` ends the message that refuses a malformed one."""
    if isinstance(sites, LabelledSites):
        return sites
    try:
        if isinstance(sites, Mapping):
            whole = operator.index
            labels = (label if _is_word(label) else whole(label) for label in sites.values())  # type: ignore[arg-type]
            sites = [f"{label}@{whole(x)},{whole(y)}" for label, (x, y) in zip(labels, sites, strict=True)]
        text = sites if isinstance(sites, str) else " ".join(sites)
    except (TypeError, ValueError):
        raise InputError(
            "sites are text such as '2@0,0 1@3,-7', or a mapping of integers such as {(0, 0): 2, (3, -7): 1}"
        ) from None
    before, *parts = _START.split(_plain(text))
    if before.strip():
        raise InputError(f"malformed site {before.strip()[:60]!r}: {advice}")
    labels = (SINK if label == "ω" else label for label in parts[::2])
    pairs = zip(labels, parts[1::2], strict=True)
    return LabelledSites((label, _site(label, body, advice)) for label, body in pairs)


def format_site(site: Site) -> str:
    return f"{site[0]},{site[1]}".replace(" ", "")


def format_labelled(label: str, site: Site) -> str:
    return f"{label}@{format_site(site)}"


def plain_name(geometry: str) -> str:
    """Return a geometry's name in lower case, with a hyphen for any dash, space or underscore."""
    return re.sub(r"[\s_-]+", "-", _plain(geometry).lower())


def typed_width(geometry: str) -> str | None:
    """Return the text of the width, if this is the name of a strip.

    >>> typed_width("Strip 20"), typed_width("strip-(2 n − 1)"), typed_width("plane")
    ('20', '2 n - 1', None)
    """
    strip = re.fullmatch(r"strip(?:\s*[\s_-]|(?=[0-9(]))\s*(\S.*)", _plain(geometry), re.IGNORECASE)
    if strip is None:
        return None
    return strip[1][1:-1] if strip[1][0] + strip[1][-1] == "()" else strip[1]


def _plain(text: str) -> str:
    """Any dash is a minus, and a subscript is part of a name. A superscript stays, and is refused later."""
    text = re.sub(r"[\u2010-\u2015\u2212]", "-", text)
    return re.sub(r"[₀-₉]", lambda digit: str(unicodedata.digit(digit[0])), text).strip()


def _is_word(label: object) -> bool:
    """Tell whether a mapping's value is one name, such as omega or ψ."""
    return isinstance(label, str) and re.fullmatch(r"[^\s\d,;()\[\]@]+", label) is not None


def _site(label: str, body: str, advice: str) -> Site:
    body = body.strip().removesuffix(",").removesuffix(";").strip()
    typed = f"{label}@{body}"[:60]
    if body[:1] + body[-1:] in ("()", "[]"):
        body = body[1:-1]
    coordinates = body.split(",")
    if not label or len(coordinates) != 2:
        raise InputError(f"malformed site {typed!r}: {advice}")
    return parse_coordinate(coordinates[0], typed), parse_coordinate(coordinates[1], typed)


def _at(axis: Coordinate, values: Mapping[str, Coordinate]) -> Coordinate:
    return axis.at(values) if isinstance(axis, Linear) else axis  # type: ignore[arg-type]
