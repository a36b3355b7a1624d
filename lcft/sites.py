"""What the theory makes of sites: a height or a field at each, and coordinates as its own functions."""

from collections.abc import Collection
from typing import NamedTuple

from lcft.equations.insertion import LETTERS
from lcft.functions.rational import Function, total, variable
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Coordinate, constant_part, slopes_of
from sandpile_lcft.sites import Sites, format_labelled, read_sites

MOST_SITES = 10
#: Keeps the user's symbols apart from the derivation's own.
SYMBOL_PREFIX = "@"

_HOW_TO_WRITE = "write HEIGHT@X,Y or FIELD@X,Y, such as 2@0,0 phi@r,0"
_BY_LETTER = {letter: name for name, letter in LETTERS.items()}


class Site(NamedTuple):
    #: A height, or the name of a field.
    label: str
    x: Coordinate
    y: Coordinate
    #: How a message names it.
    text: str


def checked_sites(typed: Sites, largest: int, reserved: Collection[str]) -> list[Site]:
    """The sites in the order given, if each holds a field or a height up to `largest`."""
    labelled = read_sites(typed, _HOW_TO_WRITE)
    if not labelled:
        raise InputError(f"no sites were given: {_HOW_TO_WRITE}")
    if len(labelled) > MOST_SITES:
        raise InputError(f"{len(labelled)} sites are past the limit of {MOST_SITES}")
    sites = [
        Site(_BY_LETTER.get(str(label), str(label)), *at, format_labelled(label, at))
        for label, at in labelled
    ]
    for site in sites:
        _require_a_meaning(site, largest)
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
    if site.label not in heights and site.label not in LETTERS:
        raise InputError(
            f"unknown height or field {site.label[:30]!r}: "
            f"heights are {listed}, and fields are {', '.join(LETTERS)}"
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
