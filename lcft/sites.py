"""What the theory makes of sites: a height, a field or an observable of the tree at each."""

from collections.abc import Collection
from typing import NamedTuple

from lcft.equations.insertion import LETTERS
from lcft.functions.rational import Function, total, variable
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.linear import Coordinate, constant_part, slopes_of
from sandpile_lcft.naming import BY_COORDINATES, Naming
from sandpile_lcft.sites import HOW_TO_WRITE_TREE, Label, Sites, TreeLabel, format_labelled, read_sites

MOST_SITES = 10
#: Keeps the user's symbols apart from the derivation's own.
SYMBOL_PREFIX = "@"

_HOW_TO_WRITE = "write HEIGHT@X,Y or FIELD@X,Y, such as 2@0,0 phi@r,0"
_BY_LETTER = {letter: name for name, letter in LETTERS.items()}


class Site(NamedTuple):
    #: A height, the name of a field, or an observable of the tree.
    label: Label
    x: Coordinate
    y: Coordinate
    #: How a message names it.
    text: str

    @classmethod
    def of(cls, label: Label, at: tuple[Coordinate, Coordinate], naming: Naming = BY_COORDINATES) -> "Site":
        return cls(_BY_LETTER.get(str(label), label), *at, format_labelled(label, at, naming))

    @property
    def height(self) -> int:
        """0 if it holds none."""
        return int(self.label) if isinstance(self.label, str) and self.label.isdigit() else 0

    @property
    def members(self) -> list["Site"]:
        """The sites of a cluster, or this one alone."""
        if isinstance(self.label, str) or not self.label.members:
            return [self]
        return [Site.of(*member) for member in self.label.members_at((self.x, self.y))]

    @property
    def ends(self) -> list[tuple[Coordinate, Coordinate]]:
        """Its position, and for an arrow or an edge the neighbour too."""
        at = self.x, self.y
        return [at, self.label.end(at)] if isinstance(self.label, TreeLabel) and self.label.step else [at]


def checked_sites(
    typed: Sites, largest: int, reserved: Collection[str], naming: Naming = BY_COORDINATES
) -> list[Site]:
    """The sites in the order given, if none holds an unknown field or a height past `largest`."""
    labelled = read_sites(typed, _HOW_TO_WRITE, naming)
    if not labelled:
        raise InputError(f"no sites were given: {_HOW_TO_WRITE}")
    if len(labelled) > MOST_SITES:
        raise InputError(f"{len(labelled)} sites are past the limit of {MOST_SITES}")
    sites = [Site.of(*one, naming) for one in labelled]
    for site in sites:
        if naming.names and len(site.members) > 1:
            raise UndecidedError(
                f"{site.text} is a cluster, whose field is known on the built-in lattices only"
            )
        for member in site.members:
            _require_a_meaning(member, largest)
        for coordinate in (site.x, site.y):
            require_free_symbols(coordinate, site.text, reserved)
    return sites


def _require_a_meaning(site: Site, largest: int) -> None:
    heights = [str(height) for height in range(1, largest + 1)]
    listed = f"{', '.join(heights[:-1])} and {largest}"
    if site.label == "0":
        raise InputError(
            f"no site can have the height '0' (in {site.text[:60]}): heights are {listed}. "
            f"They run from 1 here, so add 1 to each height of a source that counts from 0 to {largest - 1}"
        )
    if isinstance(site.label, str) and site.label not in heights and site.label not in LETTERS:
        raise InputError(
            f"unknown height or field {site.label[:30]!r}: "
            f"heights are {listed}, and fields are {', '.join(LETTERS)}. "
            f"The events of the spanning tree are {HOW_TO_WRITE_TREE}"
        )


def require_free_symbols(coordinate: Coordinate, text: str, reserved: Collection[str]) -> None:
    """Refuse a symbol that a result could not tell from a constant or function. It stands in `text`."""
    for symbol in slopes_of(coordinate):
        if symbol in reserved:
            raise InputError(
                f"the symbol {symbol!r} in {text[:60]!r} is taken by a constant or function: "
                "use one such as r or y2"
            )


def as_function(coordinate: Coordinate) -> Function:
    terms = (slope * variable(SYMBOL_PREFIX + name) for name, slope in slopes_of(coordinate).items())
    return total(terms) + constant_part(coordinate)


def parity(coordinate: Coordinate) -> int | None:
    """The remainder modulo 2; None if it depends on the symbols."""
    if any(slope % 2 for slope in slopes_of(coordinate).values()):
        return None
    return constant_part(coordinate) % 2
