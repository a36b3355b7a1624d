"""The paper's results as claim files, transcribed as printed, and the equations that no claim covers.

Every `*.toml` file here is read: `not_checked.toml` holds `[[not_checked]]` tables, the others `[[claim]]`.
"""

import re
from dataclasses import dataclass
from pathlib import Path

from verification.claim_file import read_tables

_FOLDER = Path(__file__).parent
_NOT_CHECKED = _FOLDER / "not_checked.toml"

BEYOND = "Beyond the paper"


@dataclass(frozen=True)
class NotChecked:
    equation: str
    reason: str


def catalogue_files() -> list[Path]:
    """Return the claim files in the order of the paper: the sections, then the appendices and the rest."""
    files = (path for path in _FOLDER.glob("*.toml") if path != _NOT_CHECKED)
    return sorted(files, key=lambda path: (not path.name.startswith("section"), path.name))


def section_of(path: Path) -> str:
    """Return the heading under which a file's claims are reported."""
    if part := re.match(r"(section|appendix)_?(\w)", path.stem):
        return f"{part[1]} {part[2]}".title()
    return BEYOND if path.stem.startswith("beyond") else path.stem.replace("_", " ").capitalize()


def not_checked() -> list[NotChecked]:
    tables = [table.values for table in read_tables(_NOT_CHECKED, "not_checked")]
    gaps = [NotChecked(equation, table["reason"]) for table in tables for equation in table["equations"]]
    return sorted(gaps, key=lambda gap: [part.zfill(3) for part in gap.equation.rstrip("abcd").split(".")])
