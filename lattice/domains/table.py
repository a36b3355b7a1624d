"""The table of the geometries, and the reading of a name. Nothing else lists them."""

import difflib
import re
from os import PathLike
from pathlib import Path
from typing import Any

from lattice.domains.graph_files import as_graph_name
from lattice.domains.grid import GRIDS
from lattice.domains.sectors import (
    CLOSED_DIAGONAL,
    CLOSED_FLOOR,
    CLOSED_SIDE,
    OPEN_DIAGONAL,
    OPEN_FLOOR,
    OPEN_SIDE,
    OPEN_SLANTED_FLOOR,
    HalfPlane,
    Quadrant,
)
from lattice.domains.strip import STRIPS
from lattice.geometry.graphs import PLANE, Geometry
from lattice.geometry.lattices import HONEYCOMB, TRIANGULAR
from sandpile_lcft.errors import InputError
from sandpile_lcft.naming import SuppliedName
from sandpile_lcft.sites import plain_name
from sandpile_lcft.unit_cell import SHIPPED, as_unit_cell

NAMED_GEOMETRIES = {
    geometry.name: geometry
    for geometry in (
        PLANE,
        HalfPlane("uhp-open", (OPEN_FLOOR,), tag="op"),
        HalfPlane("uhp-closed", (CLOSED_FLOOR,), tag="cl"),
        HalfPlane("duhp-open", (OPEN_DIAGONAL,), tag="op,diag"),
        HalfPlane("duhp-closed", (CLOSED_DIAGONAL,), tag="cl,diag"),
        Quadrant("quadrant-open", (OPEN_SIDE, OPEN_FLOOR), tag="op,corner"),
        Quadrant("quadrant-closed", (CLOSED_SIDE, CLOSED_FLOOR), tag="cl,corner"),
        Quadrant("quadrant-mixed", (CLOSED_SIDE, OPEN_FLOOR), tag="mixed,corner"),
        Geometry("triangular", lattice=TRIANGULAR, tag="tri"),
        Geometry("honeycomb", lattice=HONEYCOMB, tag="hex"),
        HalfPlane("triangular-open", (OPEN_SLANTED_FLOOR,), TRIANGULAR, tag="tri,op"),
        HalfPlane("honeycomb-open", (OPEN_SIDE,), HONEYCOMB, tag="hex,op"),
    )
}
FAMILIES = [STRIPS, GRIDS]


def examples() -> list[Geometry]:
    """Return each named geometry, and one member of each family."""
    return [*NAMED_GEOMETRIES.values(), *(family.example for family in FAMILIES)]


def _read_copy(given: Any) -> Geometry | None:
    """Read a definition that a report kept beside itself."""
    is_a_path = isinstance(given, str | PathLike) and not isinstance(given, SuppliedName)
    if not is_a_path or (path := Path(given)).suffix.lower() != ".json":
        return None
    try:
        text = path.expanduser().read_text(encoding="utf-8-sig")
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read the file: {getattr(error, 'strerror', error)}") from None
    if not text.lstrip().startswith("{"):
        raise InputError(f"{path}: expected the definition of a lattice or a graph, as a report writes it")
    return parse_geometry(SuppliedName(path.name, text))


def _read_periodic(given: Any) -> Geometry | None:
    if (cell := as_unit_cell(given)) is None:
        return None
    from lattice.domains.periodic import Periodic

    return Periodic.of(cell)


def _read_graph(given: Any) -> Geometry | None:
    if (name := as_graph_name(given)) is None:
        return None
    from lattice.domains.finite import FiniteGraph

    return FiniteGraph.of(name)


#: Each returns the geometry that a user supplies in its way, or None.
READERS = [_read_copy, _read_periodic, _read_graph]


def parse_geometry(text: Any) -> Geometry:
    """Return the geometry of that name, in any case and with any kind of dash, or one that is supplied.

    >>> [parse_geometry(text).name for text in ("UHP_Open", "grid 3×4", "Strip 20", "strip-(2 n - 1)")]
    ['uhp-open', 'grid-3x4', 'strip-20', 'strip-2*n-1']
    """
    if type(text) is str and text in NAMED_GEOMETRIES:
        return NAMED_GEOMETRIES[text]
    for read in READERS:
        if geometry := read(text):
            return geometry
    if not isinstance(text, str):
        raise InputError(f"a geometry is a name such as 'uhp-open', not {text!r}")
    if geometry := NAMED_GEOMETRIES.get(plain_name(text)):
        return geometry
    for family in FAMILIES:
        if geometry := family.read(text):
            return geometry
    name, known = plain_name(text), [*NAMED_GEOMETRIES, *(family.spelling for family in FAMILIES), *SHIPPED]
    nearest = [family.suggestion for family in FAMILIES if re.search(family.misspelt, name)]
    if name.startswith("hex"):
        nearest.append("honeycomb")
    nearest += difflib.get_close_matches(name, known, n=1, cutoff=0.4)
    hint = f"did you mean {nearest[0]}? " if nearest else ""
    raise InputError(
        f"unknown geometry {text[:60]!r}: {hint}The geometries are {', '.join(known)}, "
        "or a file with a lattice (.toml) or a graph (.edges, .graphml)"
    )
