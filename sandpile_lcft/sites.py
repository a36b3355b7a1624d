"""The syntax of sites, such as ``2@0,0 1@r,-7``, and of a geometry's name. Each side gives them a meaning."""

import operator
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import (
    MAX_COORDINATE_DIGITS,
    Coordinate,
    Linear,
    largest_number,
    too_many_digits,
)
from sandpile_lcft.naming import BY_COORDINATES, Naming, plain
from sandpile_lcft.naming import Site as Site

#: It stands in the place of a height, and makes the site a sink.
SINK = "omega"

#: The constants and functions in which results are written, so that no coordinate may have their name.
RESERVED = {"I", "pi", "gamma", "EulerGamma", "oo", "zoo", "nan"}
RESERVED |= {"log", "ln", "exp", "sqrt", "abs", "Abs", "sin", "cos", "tan", "atan", "atan2"}

HOW_TO_WRITE = "write HEIGHT@X,Y, such as 2@0,0 1@3,-7"

#: What can be asked of the spanning tree at a site.
ARROW, EDGE, DEGREE, CONJUGATE, DIVERGENCE, CURL = "arrow", "edge", "degree", "arrowbar", "div", "curl"

#: Events at fixed offsets, written in braces, which `cft` takes as one.
CLUSTER = "cluster"

HOW_TO_WRITE_TREE = f"{ARROW}@X,Y:U,V, {EDGE}@X,Y:U,V or {DEGREE}2@X,Y"

_AT_ONE_SITE = re.compile(rf"({ARROW}|{CONJUGATE}|{DIVERGENCE}|{CURL}|{DEGREE})|{DEGREE}[_=]?([0-9]{{1,9}})")
_BRACES = re.compile(r"\{([^{}]*@[^{}]*)\}\s*[,;]?")
_TOO_LARGE = 10**MAX_COORDINATE_DIGITS
_START = re.compile(r"(?:^|(?<=[\s,;)\]]))([^\s,;()\[\]@]*)\s*@")


@dataclass(frozen=True)
class TreeLabel:
    """An observable of the spanning tree. It is the same label wherever its site is moved.

    With a ``step`` or a ``count`` it is an event: the arrow or the edge that leads so far from the site, or
    that degree. With neither it is a number, such as the degree itself. A cluster is the event that all its
    ``members`` occur, each at its offset from the site.
    """

    kind: str
    step: tuple[int, int] | None = None
    count: int | None = None
    members: "tuple[tuple[Label, tuple[int, int]], ...]" = ()
    #: For one real component of the complex arrow: 0 across, or 1 up. It cannot be typed.
    axis: int | None = None

    @property
    def is_event(self) -> bool:
        return self.step is not None or self.count is not None or bool(self.members)

    def end(self, site: Site) -> Site:
        assert self.step is not None
        return site[0] + self.step[0], site[1] + self.step[1]

    def members_at(self, site: Site) -> "LabelledSites":
        """Return what a cluster consists of. Any other observable is its own only member."""
        members = self.members or ((self, (0, 0)),)
        return LabelledSites((label, (site[0] + x, site[1] + y)) for label, (x, y) in members)

    def __str__(self) -> str:
        if self.members:
            return f"{{{self.members_at((0, 0))}}}"
        return self.kind if self.count is None else f"{self.kind}{self.count}"


#: A height, a field or a sink, as it was typed; or an observable of the tree.
Label = str | TreeLabel


class LabelledSites(tuple[tuple[Label, Site], ...]):
    """Sites that have been read, in the order given, each with what stood before its ``@``.

    >>> sites = read_sites("2@(0, 0), ω@r*2,−7")
    >>> sites[0], str(sites), str(sites.at({"r": 5}))
    (('2', (0, 0)), '2@0,0 omega@2*r,-7', '2@0,0 omega@10,-7')
    >>> tree = read_sites("arrow@r,0:r+1,0 degree2@0,0")
    >>> tree[0][0].step, str(tree.at({"r": 5}))
    ((1, 0), 'arrow@5,0:6,0 degree2@0,0')
    """

    #: How they are written. It is no part of their value.
    naming = BY_COORDINATES

    @classmethod
    def of(cls, pairs: Iterable[tuple[Label, Site]], naming: Naming = BY_COORDINATES) -> "LabelledSites":
        """Return sites that were computed, if they keep the limit that typed ones do."""
        sites = cls(pairs).named(naming)
        for label, site in sites:
            if max(map(largest_number, site)) >= _TOO_LARGE:
                raise too_many_digits(format_labelled(label, site, naming)[:60])
        return sites

    def named(self, naming: Naming) -> "LabelledSites":
        if naming is self.naming:
            return self
        sites = LabelledSites(self)
        sites.naming = naming
        return sites

    def at(self, values: Mapping[str, Coordinate]) -> "LabelledSites":
        """Return the sites with a value in the place of each symbol."""
        return self.of(((label, (_at(x, values), _at(y, values))) for label, (x, y) in self), self.naming)

    def __str__(self) -> str:
        return " ".join(format_labelled(label, site, self.naming) for label, site in self)


#: Text, several texts, sites already read, or a mapping to what would stand before the ``@`` from (x, y), or
#: for an arrow or an edge from ((x, y), (u, v)).
Sites = str | Iterable[str] | Mapping[Any, int | str] | LabelledSites


def read_sites(sites: Sites, advice: str = HOW_TO_WRITE, naming: Naming = BY_COORDINATES) -> LabelledSites:
    """Return the sites in the order given. `advice` ends the message that refuses a malformed one."""
    if isinstance(sites, LabelledSites):
        return sites.named(naming) if naming.names else sites
    try:
        if isinstance(sites, Mapping):
            whole = operator.index
            labels = (label if _is_word(label) else whole(label) for label in sites.values())  # type: ignore[arg-type]
            places = (format_place(key, whole) if naming.has_cells else key for key in sites)
            sites = [f"{label}@{place}" for label, place in zip(labels, places, strict=True)]
        text = sites if isinstance(sites, str) else " ".join(sites)
    except (TypeError, ValueError):
        raise InputError(
            "sites are text such as '2@0,0 1@3,-7', or a mapping of integers such as {(0, 0): 2, (3, -7): 1}"
        ) from None
    pieces = enumerate(_BRACES.split(plain(text)))
    read = (one for k, piece in pieces for one in (_separate, _cluster)[k % 2](piece, advice, naming))
    return LabelledSites(read).named(naming)


def _cluster(text: str, advice: str, naming: Naming) -> LabelledSites:
    sites = _separate(text, advice, naming)
    if len(sites) == 1:
        return sites
    first, members = sites[0][1], []
    for label, (x, y) in sites:
        across, up = x - first[0], y - first[1]
        if not (isinstance(across, int) and isinstance(up, int)):
            raise InputError(
                f"the sites of the cluster {{{str(sites.named(naming))[:60]}}} must differ by integers"
            )
        if not (label.is_event if isinstance(label, TreeLabel) else label.isdigit()):
            raise InputError(f"a cluster holds heights and events of the tree, not {str(label)[:30]!r}")
        members.append((label, (across, up)))
    return LabelledSites([(TreeLabel(CLUSTER, members=tuple(members)), first)])


def _separate(text: str, advice: str, naming: Naming) -> LabelledSites:
    if {"{", "}"} & {*text}:
        raise InputError(f"malformed site {text.strip()[:60]!r}: braces go once around a cluster's sites")
    before, *parts = _START.split(text)
    if before.strip():
        raise InputError(f"malformed site {before.strip()[:60]!r}: {advice}")
    labels = (SINK if label == "ω" else label for label in parts[::2])
    pairs = zip(labels, parts[1::2], strict=True)
    return LabelledSites(_labelled(label, body, advice, naming) for label, body in pairs)


def format_site(site: Site) -> str:
    return BY_COORDINATES.written(site)


def format_place(key: Any, coordinate: Callable[[Any], object] = str) -> str:
    """Return what follows the ``@`` for a key of a mapping: a site, or the two ends of an edge."""
    ends = key if all(isinstance(end, tuple) for end in key) else [key]
    return ":".join(",".join(map(str, (coordinate(x), coordinate(y), *name))) for x, y, *name in ends)


def format_labelled(label: Label | int, site: Site, naming: Naming = BY_COORDINATES) -> str:
    if isinstance(label, TreeLabel) and label.members:
        return f"{{{label.members_at(site).named(naming)}}}"
    end = f":{naming.written(label.end(site))}" if isinstance(label, TreeLabel) and label.step else ""
    return f"{label}@{naming.written(site)}{end}"


def plain_name(geometry: str) -> str:
    """Return a geometry's name in lower case, with a hyphen for any dash, space or underscore."""
    return re.sub(r"[\s_-]+", "-", plain(geometry).lower())


def typed_width(geometry: str) -> str | None:
    """Return the text of the width, if this is the name of a strip.

    >>> typed_width("Strip 20"), typed_width("strip-(2 n − 1)"), typed_width("plane")
    ('20', '2 n - 1', None)
    """
    strip = re.fullmatch(r"strip(?:\s*[\s_-]|(?=[0-9(]))\s*(\S.*)", plain(geometry), re.IGNORECASE)
    if strip is None:
        return None
    return strip[1][1:-1] if strip[1][0] + strip[1][-1] == "()" else strip[1]


def _is_word(label: object) -> bool:
    """Tell whether a mapping's value is one name, such as omega, ψ or degree2."""
    return isinstance(label, str) and re.fullmatch(r"[^\s\d,;()\[\]@]+\d*", label) is not None


def _labelled(label: str, body: str, advice: str, naming: Naming) -> tuple[Label, Site]:
    body = body.strip().removesuffix(",").removesuffix(";").strip()
    typed = f"{label}@{body}"[:60]
    start, *ends = re.split(r":|->|→", body)
    if label == EDGE or (label == ARROW and ends):
        ends_as = (
            "NAME:NAME" if not naming.has_cells else "X,Y,NAME:U,V,NAME" if naming.names[1:] else "X,Y:U,V"
        )
        advice = f"write {label}@{ends_as}, where the second site is a neighbour of the first"
        if len(ends) != 1:
            raise InputError(f"malformed site {typed!r}: {advice}")
        (x, y), (u, v) = naming.site(start, typed, advice), naming.site(ends[0], typed, advice)
        across, up = u - x, v - y
        if not (isinstance(across, int) and isinstance(up, int) and (across or up)):
            raise InputError(f"the two sites of {typed} are not neighbours")
        return TreeLabel(label, (across, up)), (x, y)
    if ends:
        raise InputError(f"malformed site {typed!r}: only {ARROW} and {EDGE} take a second site")
    if not label:
        raise InputError(f"malformed site {typed!r}: {advice}")
    site = naming.site(body, typed, advice)
    if (of_tree := _AT_ONE_SITE.fullmatch(label)) is None:
        return label, site
    return TreeLabel(of_tree[1]) if of_tree[1] else TreeLabel(DEGREE, count=int(of_tree[2])), site


def _at(axis: Coordinate, values: Mapping[str, Coordinate]) -> Coordinate:
    return axis.at(values) if isinstance(axis, Linear) else axis  # type: ignore[arg-type]
