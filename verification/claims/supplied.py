"""The lattices and graphs that a claim brings with it. Each file is read once, and later steps need none."""

import os
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from lattice.domains.table import parse_geometry
from sandpile_lcft.errors import InputError
from sandpile_lcft.naming import SuppliedName
from sandpile_lcft.sites import plain_name
from sandpile_lcft.unit_cell import SHIPPED
from verification.claims.calls import geometries_called


class Supplied(NamedTuple):
    #: As the claim has it, so that two geometries of one claim never share a name.
    name: SuppliedName
    #: Its file, seen from the working directory; or its name, if it has no file.
    source: str


@dataclass(frozen=True)
class Finder:
    """It finds files from the ``folder`` of a claim file."""

    folder: Path = Path()
    #: What stands in for the file at each path: what a report recorded, or what has been read already.
    recorded: dict[str, Any] = field(default_factory=dict)

    def find(self, geometry: Any) -> Supplied | None:
        """Return None for a name that is built in, or that is misspelt and will be refused."""
        if isinstance(geometry, SuppliedName) or not _is_a_word(geometry):
            name = parse_geometry(geometry).name
            return Supplied(name, str(Path(name))) if isinstance(name, SuppliedName) else None
        shown = os.fspath(geometry).strip()
        path = self.folder / os.path.expanduser(shown)
        if str(path) not in self.recorded and isinstance(geometry, str) and _is_no_file(shown, path):
            return None
        name = self.recorded[str(path)] = parse_geometry(self.recorded.get(str(path), path)).name
        if not isinstance(name, SuppliedName):
            raise InputError(f"what is recorded for {shown} is no lattice or graph of your own")
        if isinstance(geometry, os.PathLike) and not path.suffix:  # it must not pass for a built-in name
            shown = os.path.join(os.curdir, shown)
        return Supplied(SuppliedName(shown, name.definition), str(path))


def called_in(values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Yield each geometry that is named within a formula, after the key that holds it."""
    texts = [(key, values[key]) for key in ("quantity", "formula") if key in values]
    texts += [("define", text) for text in values.get("define", {}).values()]
    if isinstance(changes := values.get("correction", ()), str):
        texts.append(("correction", changes))
    else:
        texts += [("correction", text.replace(*change)) for change in changes for _, text in texts]
    return ((key, geometry) for key, text in texts for geometry in geometries_called(text))


def _is_a_word(geometry: Any) -> bool:
    """Tell a name or a path from a definition."""
    return isinstance(geometry, os.PathLike) or (isinstance(geometry, str) and geometry.lstrip()[:1] != "{")


def _is_no_file(text: str, path: Path) -> bool:
    if re.search(r"\.[A-Za-z]+$", text):
        return False
    try:
        name = parse_geometry(text).name
    except InputError:
        return not os.path.isfile(path)
    return not isinstance(name, SuppliedName) or str(name) == plain_name(text) in SHIPPED
