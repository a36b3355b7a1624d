"""A periodic lattice as a user supplies it: a TOML file or a mapping. See docs/conventions.md."""

import json
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import combinations
from math import gcd
from numbers import Integral
from os import PathLike
from pathlib import Path
from typing import Any

from sandpile_lcft.errors import InputError
from sandpile_lcft.naming import Naming, SuppliedName
from sandpile_lcft.sites import plain_name
from sandpile_lcft.typed_numbers import TypedNumber

#: The lattices that have a file in the folder ``lattices``, and work by name.
SHIPPED = ("kagome", "dice", "square-octagon")

MAX_CELL_SITES = 24
MAX_CELL_EDGES = 300
#: The cells that one edge may span, in X and in Y.
MAX_EDGE_REACH = 8
MAX_DISSIPATION = 100
MIN_DISSIPATION = Fraction(1, 10**12)
MAX_FILE_BYTES = 10**6

_KEYS = {
    "periods": "periods = [[1, 0], [0, 1]]",
    "sites": "sites = { a = [0, 0] }",
    "edges": 'edges = [["a", "a", 1, 0], ["a", "a", 0, 1]]',
    "dissipation": "dissipation = { a = 1 }",
}
#: Periods are parallel if the sine of their angle is below this, and a site is at most its inverse away.
_FLAT = 1e-6

Point = tuple[TypedNumber, TypedNumber]
#: From the site a of the cell (0, 0) to the site b of the cell (X, Y), as (a, b, X, Y).
CellEdge = tuple[int, int, int, int]


@dataclass(frozen=True)
class UnitCell:
    """The sites are numbered in the order of their ``names``. A repeated edge is listed each time.

    >>> cell = shipped_cell("kagome")
    >>> cell.names, cell.edges[3], cell.positions[2][1].exact
    (('a', 'b', 'c'), (1, 0, 1, 0), sqrt(3)/2)
    """

    shown: str
    periods: tuple[Point, Point]
    names: tuple[str, ...]
    positions: tuple[Point, ...]
    edges: tuple[CellEdge, ...]
    #: Each site's edges to the sink, or the conductance of its one edge if that is no whole number.
    dissipation: tuple[Fraction, ...]

    @cached_property
    def name(self) -> SuppliedName:
        names = self.names
        mapping: dict[str, Any] = {
            "periods": [[x.typed, y.typed] for x, y in self.periods],
            "sites": {name: [x.typed, y.typed] for name, (x, y) in zip(names, self.positions, strict=True)},
            "edges": [[names[a], names[b], x, y] for a, b, x, y in self.edges],
        }
        if any(self.dissipation):
            mapping["dissipation"] = {n: str(c) for n, c in zip(names, self.dissipation, strict=True) if c}
        return SuppliedName(self.shown, json.dumps(mapping, separators=(",", ":")))

    @cached_property
    def naming(self) -> Naming:
        return Naming(self.names)

    def point(self, x: Any, y: Any, index: int, *, exact: bool = False) -> tuple[Any, Any]:
        """Return the Euclidean position of a site of the cell (x, y), in floats or in sympy's numbers."""
        (a, b), (c, d), (e, f) = (
            [number.exact if exact else number.rough for number in point]
            for point in (*self.periods, self.positions[index])
        )
        return a * x + c * y + e, b * x + d * y + f


def as_unit_cell(given: object) -> UnitCell | None:
    """Read a shipped name, a TOML path, a mapping or its JSON. Return None if it is none of these."""
    if isinstance(given, SuppliedName):
        return _from_json(given.definition, str(given))
    if isinstance(given, Mapping):
        return read_cell(given) if "periods" in given or "sites" in given else None
    if isinstance(given, str) and given.lstrip().startswith("{"):
        return _from_json(given, "lattice")
    if isinstance(given, str) and plain_name(given) in SHIPPED:
        return shipped_cell(plain_name(given))
    if isinstance(given, str | PathLike) and Path(given).suffix.lower() == ".toml":
        return read_cell_file(Path(given))
    return None


@lru_cache(maxsize=len(SHIPPED))
def shipped_cell(name: str) -> UnitCell:
    return read_cell_file(Path(__file__).with_name("lattices") / f"{name}.toml", name)


@lru_cache(maxsize=32)
def _from_json(text: str, shown: str) -> UnitCell | None:
    try:
        mapping = json.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"the geometry {text[:60]!r} is not valid JSON: {error}") from None
    return read_cell(mapping, shown) if "periods" in mapping or "sites" in mapping else None


def read_cell_file(path: Path, shown: str = "") -> UnitCell:
    with _within(str(path)):
        try:
            with path.expanduser().open("rb") as file:
                data = file.read(MAX_FILE_BYTES + 1)
            if len(data) > MAX_FILE_BYTES:
                raise InputError(f"the file is past the limit of {MAX_FILE_BYTES} bytes")
            text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig", "replace")
            mapping = tomllib.loads(re.sub(r"\r\n?", "\n", text))
        except OSError as error:
            hint = f". The lattice that ships is named {path.stem}" if path.stem in SHIPPED else ""
            raise InputError(f"the lattice file cannot be read: {error.strerror}{hint}") from None
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(
                f'this is not TOML: {error}. Names and formulas go in quotes, as "a" and "1/2"'
            ) from None
        return _checked(mapping, shown or path.name)


def read_cell(mapping: Mapping[str, Any], shown: str = "lattice") -> UnitCell:
    with _within(shown):
        return _checked(mapping, shown)


@contextmanager
def _within(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _checked(mapping: Mapping[str, Any], shown: str) -> UnitCell:
    for key in mapping:
        if key not in _KEYS:
            raise InputError(f"unknown key {key!r:.40}: a lattice has {', '.join(_KEYS)}")
    for key in ("periods", "sites", "edges"):
        if key not in mapping:
            raise InputError(f"{key} is missing: write, before any [table], for example {_KEYS[key]}")
    with _within("periods"):
        first, second = map(_point, _items(mapping["periods"], 2, _KEYS["periods"]))
        u, v = (complex(x.rough, y.rough) for x, y in (first, second))
        if abs((u.conjugate() * v).imag) <= _FLAT * abs(u) * abs(v):
            raise InputError("the two are parallel, or one is zero, so they do not span the plane")
    sites = _table(mapping, "sites")
    if not 1 <= len(sites) <= MAX_CELL_SITES:
        raise InputError(f"sites: there are {len(sites)}, and a cell takes from 1 to {MAX_CELL_SITES}")
    names, positions = tuple(sites), []
    for name, position in sites.items():
        with _within(f"site {name!r:.40}"):
            if not re.fullmatch(r"\w[\w'.]*", name):
                raise InputError("a name is made of letters, digits and underscores")
            positions.append(x_y := _point(position))
            if abs(complex(x_y[0].rough, x_y[1].rough)) * _FLAT > min(abs(u), abs(v)):
                raise InputError(f"it lies more than {1 / _FLAT:.0f} periods from the origin")
    with _within("edges"):
        listed = _items(mapping["edges"], None, _KEYS["edges"])
        if len(listed) > MAX_CELL_EDGES:
            raise InputError(f"{len(listed)} are past the limit of {MAX_CELL_EDGES} for a cell")
    edges = tuple(_edge(number, edge, names) for number, edge in enumerate(listed, 1))
    _require_connected(names, edges)
    dissipation = [Fraction(0)] * len(names)
    for name, amount in _table(mapping, "dissipation").items():
        with _within(f"dissipation of {name!r:.40}"):
            dissipation[_index(name, names)] = _conductance(amount)
    return UnitCell(shown, (first, second), names, tuple(positions), edges, tuple(dissipation))


def _items(given: Any, count: int | None, example: str) -> list[Any]:
    is_list = hasattr(given, "__len__") and not isinstance(given, str | bytes | Mapping | set)
    if not is_list or count not in (None, len(given)):
        raise InputError(f"expected a list such as {example}, not {given!r:.60}")
    return list(given)


def _table(mapping: Mapping[str, Any], key: str) -> dict[str, Any]:
    if not isinstance(table := mapping.get(key, {}), Mapping):
        raise InputError(f"{key}: expected a table such as {_KEYS[key]}, not {table!r:.60}")
    return {str(name): entry for name, entry in table.items()}


def _point(given: Any) -> Point:
    x, y = map(TypedNumber.of, _items(given, 2, '["1/2", "sqrt(3)/2"]'))
    return x, y


def _index(name: object, names: tuple[str, ...]) -> int:
    if str(name) not in names:
        raise InputError(f"unknown site {name!r:.40}: the sites are {', '.join(names)}")
    return names.index(str(name))


def _edge(number: int, given: Any, names: tuple[str, ...]) -> CellEdge:
    with _within(f"edge {number}, {given!r:.60}"):
        parts = _items(given, None, '["a", "b", 1, 0]')
        if len(names) == 1 and len(parts) == 2 and not isinstance(parts[0], str):
            parts = [*names, *names, *parts]
        if len(parts) != 4 or any(isinstance(n, bool) or not isinstance(n, Integral) for n in parts[2:]):
            raise InputError('write two sites and the cell of the second in integers, as ["a", "b", 1, 0]')
        a, b, x, y = _index(parts[0], names), _index(parts[1], names), int(parts[2]), int(parts[3])
        if (a, x, y) == (b, 0, 0):
            raise InputError("it is a loop, which joins a site to itself in the same cell")
        if max(abs(x), abs(y)) > MAX_EDGE_REACH:
            raise InputError(f"it is past the limit of {MAX_EDGE_REACH} cells for the reach of an edge")
        return a, b, x, y


def _conductance(given: Any) -> Fraction:
    amount = TypedNumber.of(given).fraction
    if amount is None or not (amount == 0 or MIN_DISSIPATION <= amount <= MAX_DISSIPATION):
        raise InputError(
            f"{given!r:.40} is not 0, or a whole number or fraction from {float(MIN_DISSIPATION)} "
            f"to {MAX_DISSIPATION}"
        )
    return amount


def _require_connected(names: tuple[str, ...], edges: tuple[CellEdge, ...]) -> None:
    """Every site must be reached from the first, and the closed walks must lead to every cell."""
    cells = {0: (0, 0)}
    both_ways = [*edges, *((b, a, -x, -y) for a, b, x, y in edges)]
    for _ in names:
        for a, b, x, y in both_ways:
            if a in cells:
                cells.setdefault(b, (cells[a][0] + x, cells[a][1] + y))
    cause = "edges: the lattice is not connected"
    if apart := [name for index, name in enumerate(names) if index not in cells]:
        raise InputError(f"{cause}: no path leads from {names[0]} to {', '.join(apart)}")
    walks = {(cells[a][0] + x - cells[b][0], cells[a][1] + y - cells[b][1]) for a, b, x, y in edges}
    copies = gcd(*(x * v - y * u for (x, y), (u, v) in combinations(walks, 2)))
    if copies == 0:
        pieces = "parallel chains" if walks - {(0, 0)} else "finite pieces"
        raise InputError(f"{cause}: it falls into {pieces}, so an edge to another cell is missing")
    if copies > 1:
        raise InputError(f"{cause}: paths from {names[0]} reach that site in only one cell of every {copies}")
