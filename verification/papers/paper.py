"""What the checker needs to know of a paper."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from verification.claims.file import read_tables
from verification.papers.commentary import Commentary
from verification.papers.plates import Plate
from verification.quantities.vocabulary import Vocabulary

BEYOND = "Beyond the paper"
#: The heading of the results of other articles, which are derived again.
REPRODUCED = "Reproduced results"
#: The heading of the claims in `predictions_NAME.toml` is this, and then the name.
PREDICTIONS = "Predictions: "

_NOT_CHECKED = "not_checked.toml"


@dataclass(frozen=True)
class NotChecked:
    equation: str
    reason: str


@dataclass(frozen=True)
class Paper:
    title: str
    #: A folder of claim files, transcribed as printed. `not_checked.toml` there lists the other equations.
    catalogue: Path
    #: The words that its claims use.
    vocabulary: Vocabulary
    #: Its figure of the lattice against the theory, and those of its new predictions by their topics.
    comparison: Plate | None = None
    plates: Mapping[str, Plate] = field(default_factory=dict)
    #: The ids of the claims whose residuals are drawn after those of the errata.
    featured: tuple[str, ...] = ()
    #: The file of what the report says about it in words.
    commentary_file: Path | None = None

    def commentary(self) -> Commentary:
        words = Commentary.read(self.commentary_file) if self.commentary_file else Commentary()
        return replace(words, plates=self.plates)

    def claim_files(self) -> list[Path]:
        """Return the files in the order of the paper: the sections, then the appendices and the rest."""
        files = (path for path in self.catalogue.glob("*.toml") if path.name != _NOT_CHECKED)
        return sorted(files, key=lambda path: (not path.name.startswith("section"), path.name))

    def not_checked(self) -> list[NotChecked]:
        tables = [table.values for table in read_tables(self.catalogue / _NOT_CHECKED, "not_checked")]
        gaps = [NotChecked(equation, table["reason"]) for table in tables for equation in table["equations"]]
        return sorted(
            gaps, key=lambda gap: [part.zfill(3) for part in gap.equation.rstrip("abcd").split(".")]
        )


def section_of(path: Path) -> str:
    """Return the heading under which a file's claims are reported."""
    if part := re.match(r"(section|appendix)_?(\w)", path.stem):
        return f"{part[1]} {part[2]}".title()
    if part := re.fullmatch(r"predictions_(.+)", path.stem):
        return PREDICTIONS + part[1]
    headings = {"beyond": BEYOND, "reproduced": REPRODUCED}
    return headings.get(path.stem.partition("_")[0], path.stem.replace("_", " ").capitalize())


def is_in_the_paper(section: str) -> bool:
    """Tell whether the heading is one of the paper's own sections or appendices."""
    return section.startswith(("Section ", "Appendix "))
