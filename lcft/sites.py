"""Heights and fields at sites, as text: ``2@0,0 1@r,0`` or ``psi@0,y T@x,0``."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from lcft.constants import meanings_on
from lcft.equations.insertion import LETTERS
from lcft.functions.rational import ZERO, Function, variable
from sandpile_lcft.errors import InputError

MOST_SITES = 10
#: Keeps the user's symbols apart from the derivation's own.
SYMBOL_PREFIX = "@"

#: The numbers and functions in which results are written, and those that a strip adds.
_RESERVED = {"I", "pi", "gamma", "EulerGamma", "oo", "zoo", "nan"}
_RESERVED |= {"log", "ln", "exp", "sqrt", "abs", "Abs", "sin", "cos", "tan", "atan", "atan2"}
_IN_A_STRIP = {"sinh", "cosh", "tanh"}
_FORM = "write HEIGHT@X,Y or FIELD@X,Y, such as 2@0,0 phi@r,0"
_TERM = r"(?:([0-9]{1,18})\*?)?([A-Za-z][A-Za-z0-9_]*)|([0-9]{1,18})"


@dataclass(frozen=True)
class Site:
    label: str
    x: Function
    y: Function
    text: str


def parse_sites(sites: str | Iterable[str], geometry: str, largest: int) -> list[Site]:
    """The sites in the order given. Coordinates are integer combinations of symbols and 1."""
    try:
        text = sites if isinstance(sites, str) else " ".join(sites)
    except TypeError:
        raise InputError(f"sites are text: {_FORM}") from None
    words = re.sub(r" ?([@,*+-]) ?", r"\1", " ".join(text.replace("−", "-").split())).split()
    if not words:
        raise InputError(f"no sites were given: {_FORM}")
    if len(words) > MOST_SITES:
        raise InputError(f"{len(words)} sites are past the limit of {MOST_SITES}")
    return [_site(word, geometry, largest) for word in words]


def _site(word: str, geometry: str, largest: int) -> Site:
    match = re.fullmatch(r"([^@]+)@([^,]+),([^,]+)", word)
    if not match:
        raise InputError(f"malformed site {word[:60]!r}: {_FORM}")
    label, x, y = match.groups()
    label = {letter: name for name, letter in LETTERS.items()}.get(label, label)
    heights = [str(height) for height in range(1, largest + 1)]
    listed = f"{', '.join(heights[:-1])} and {largest}"
    if label == "0":
        raise InputError(
            f"no site can have the height '0' (in {word[:60]}): heights are {listed}. "
            f"They run from 1 here, so add 1 to each height of a source that counts from 0 to {largest - 1}"
        )
    if label not in heights and label not in LETTERS:
        raise InputError(
            f"unknown height or field {label[:30]!r}: "
            f"heights are {listed}, and fields are {', '.join(LETTERS)}"
        )
    return Site(label, parse_coordinate(x, word, geometry), parse_coordinate(y, word, geometry), word)


def parse_coordinate(text: str, word: str, geometry: str, kind: str = "site") -> Function:
    """An integer combination of symbols and 1, which stands in `word`."""
    coordinate = ZERO
    reserved = {*_RESERVED, *meanings_on(geometry), *(_IN_A_STRIP if geometry.startswith("strip-") else ())}
    for signed in re.split(r"(?<=.)(?=[+-])", text):
        match = re.fullmatch(f"([+-]?)(?:{_TERM})", signed)
        if not match:
            raise InputError(
                f"malformed {kind} {word[:60]!r}: the coordinate {text[:30]!r} is neither an integer "
                "nor an integer combination of symbols such as 2*r+1"
            )
        sign, slope, symbol, number = match.groups()
        if symbol in reserved:
            raise InputError(
                f"the symbol {symbol!r} in {word[:60]!r} is taken by a constant or function: "
                "use one such as r or y2"
            )
        coordinate += (
            int(sign + (slope or "1")) * variable(SYMBOL_PREFIX + symbol) if symbol else int(sign + number)
        )
    return coordinate


def can_be_positive(linear: Function, bounded: bool = False) -> bool:
    """Symbols are positive, and large unless they are `bounded`."""
    if any(slope > 0 for slope in _slopes(linear)):
        return True
    return (bounded or not linear.generators) and sum(linear.numerator.coeffs()) > 0


def parity(linear: Function) -> int | None:
    """The remainder modulo 2; None if it depends on the symbols."""
    if any(slope % 2 for slope in _slopes(linear)):
        return None
    return sum(map(int, linear.numerator.coeffs())) % 2


def _slopes(linear: Function) -> list[int]:
    return [int(linear.partial(name).numerator.leading_coefficient()) for name in linear.generators]
