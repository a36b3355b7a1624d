"""How a geometry writes its sites, and the name of one that a user supplies.

Within the program every site is a pair of integers, whatever its geometry.
"""

import difflib
import re
import unicodedata
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Coordinate, Linear, constant_part, parse_coordinate, slopes_of

Site = tuple[Coordinate, Coordinate]


@dataclass(frozen=True)
class Naming:
    """Sites as ``X,Y``; with ``names``, as ``X,Y,NAME``; and in a graph that has no cells, as ``NAME``.

    The site k of the n in the cell (X, Y) is the pair (n X + k, Y), and the site k of a graph is (k + 1, 1).

    >>> kagome = Naming(("a", "b", "c"))
    >>> kagome.site("-1, 5, b"), kagome.written((-2, 5))
    ((-2, 5), '-1,5,b')
    """

    names: tuple[str, ...] = ()
    has_cells: bool = True

    @property
    def pattern(self) -> str:
        return "NAME" if not self.has_cells else "X,Y,NAME" if len(self.names) > 1 else "X,Y"

    def site(self, text: str, typed: str = "", advice: str = "") -> Site:
        """Read one site. A refusal names `typed`, in which it stands, and may end with the `advice`."""
        body = _unbracketed(text)
        if not self.has_cells:
            return self._index(body, typed) + 1, 1
        parts = body.split(",")
        if len(parts) not in ({3} if len(self.names) > 1 else {2, 3} if self.names else {2}):
            named = (
                f"write the cell and the site's name as {self.pattern}, such as 0,0,{self.names[0]}"
                if self.names
                else advice
            )
            raise InputError(f"malformed site {typed!r}: {named}")
        x, y = (parse_coordinate(part, typed) for part in parts[:2])
        return self.in_cell(x, y, self._index(parts[2], typed)) if parts[2:] else (x, y)

    def in_cell(self, x: Coordinate, y: Coordinate, index: int) -> Site:
        return x * max(len(self.names), 1) + index, y

    def cell_of(self, site: Site) -> tuple[Coordinate, Coordinate, int]:
        """Undo ``in_cell``."""
        (x, y), count = site, max(len(self.names), 1)
        cell, index = divmod(constant_part(x), count)
        slopes = tuple((name, slope // count) for name, slope in slopes_of(x).items())
        return Linear(slopes, cell) if slopes else cell, y, index

    def written(self, site: Site) -> str:
        if not self.has_cells:
            return name_as_typed(self.names[constant_part(site[0]) - 1])
        if len(self.names) < 2:
            return f"{site[0]},{site[1]}".replace(" ", "")
        x, y, index = self.cell_of(site)
        return f"{x},{y},{name_as_typed(self.names[index])}".replace(" ", "")

    @cached_property
    def _indices(self) -> dict[str, int]:
        return {name_as_typed(name): index for index, name in enumerate(self.names)}

    def _index(self, text: str, typed: str) -> int:
        if (name := name_as_typed(text)) in self._indices:
            return self._indices[name]
        nearest = difflib.get_close_matches(name, self._indices, n=1)
        listed = ", ".join(self.names[:24]) + (", ..." if self.names[24:] else "")
        hint = f"did you mean {nearest[0]}? " if nearest and self.names[24:] else ""
        raise InputError(f"no site is named {name[:40]!r} (in {typed}): {hint}the names are {listed}")


BY_COORDINATES = Naming()


class SuppliedName(str):
    """The name of a user's lattice or graph, which carries its whole ``definition`` as JSON.

    So its file is read once, a worker needs no file, and no cache confuses two geometries of one name.
    """

    definition: str

    def __new__(cls, shown: str, definition: str) -> "SuppliedName":
        name = super().__new__(cls, shown)
        name.definition = definition
        return name

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return str(self), self.definition

    def __eq__(self, other: Any) -> bool:
        return isinstance(other, SuppliedName) and self.__getnewargs__() == other.__getnewargs__()

    def __ne__(self, other: Any) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self.definition)


def name_as_typed(name: str) -> str:
    """Return a site's name without spaces and outer brackets. Two names that differ in no more are one."""
    return "".join(_unbracketed(plain(name)).split())


def plain(text: str) -> str:
    """Any dash is a minus, and a subscript is part of a name. A superscript stays, and is refused later."""
    text = re.sub(r"[\u2010-\u2015\u2212]", "-", text)
    return re.sub(r"[₀-₉]", lambda digit: str(unicodedata.digit(digit[0])), text).strip()


def _unbracketed(text: str) -> str:
    text = text.strip()
    return text[1:-1] if text[:1] + text[-1:] in ("()", "[]") else text
