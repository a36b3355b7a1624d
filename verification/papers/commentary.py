"""What a report may say about a paper in words. Each statement names the claims that must bear it out.

In all the prose, math stands between dollars, as LaTeX.
"""

import re
import tomllib
from collections.abc import Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from verification.papers.plates import Plate

Consequence = Literal["result", "step", "notation"]

_CHANGE = re.compile("«(.*?)‖(.*?)»")


@dataclass(frozen=True)
class Place:
    """Where an erratum stands in the paper, and the claim that must find it."""

    claim: str
    where: str
    #: Lines of LaTeX in the paper's notation. A change is written «printed‖corrected», outside any braces.
    formula: str
    #: A few words that tell it from another place with the same `where`.
    remark: str = ""

    @property
    def label(self) -> str:
        return f"{self.where}, {self.remark}" if self.remark else self.where

    def lines(self, is_corrected: bool) -> list[list[tuple[str, bool]]]:
        """Return each line of one form in parts, and for each part whether the other form differs there.

        >>> Place("id", "(1)", "a «+‖-» b").lines(is_corrected=True)
        [[('a', False), ('-', True), ('b', False)]]
        """
        left_out = 1 if is_corrected else 2
        split = (enumerate(_CHANGE.split(line)) for line in self.formula.strip().splitlines())
        lines = (
            [(part.strip(), k % 3 > 0) for k, part in parts if k % 3 != left_out and part.strip()]
            for parts in split
        )
        return [line for line in lines if line]


@dataclass(frozen=True)
class Remark:
    """A statement in words, which a report prints only if all the claims that it names pass."""

    claims: Sequence[str]
    summary: str
    title: str = ""
    text: str = ""
    affects: str = ""
    #: What removes an objection. Its `text` follows the objection's, and its other words take their place.
    resolution: "Remark | None" = None

    @classmethod
    def of(cls, table: dict[str, Any]) -> "Remark":
        resolution = table.pop("resolution", None)
        return cls(resolution=resolution and cls.of(resolution), **table)

    def resolved(self, passed: Set[str]) -> "Remark":
        """Return the remark joined with its resolution, if all the claims of that have passed."""
        if not (self.resolution and passed >= {*self.resolution.claims}):
            return self
        claims, text = [*self.claims, *self.resolution.claims], f"{self.text}\n\n{self.resolution.text}"
        return replace(self.resolution, claims=claims, text=text)


@dataclass(frozen=True)
class Erratum:
    """One mistake of the paper, which may appear in several places."""

    consequence: Consequence
    title: str
    #: The title for a terminal: ASCII, with no LaTeX.
    brief: str
    text: str
    affects: str
    places: Sequence[Place]
    #: Related equations. Those that pass in a run are said to pass as printed.
    nearby: Sequence[str] = ()
    #: Evidence from other claims.
    support: Sequence[Remark] = ()

    @classmethod
    def of(cls, table: dict[str, Any]) -> "Erratum":
        places = [Place(**one) for one in table.pop("places")]
        support = [Remark(**one) for one in table.pop("support", ())]
        return cls(places=places, support=support, **table)


@dataclass(frozen=True)
class Topic:
    """A part of the new predictions: the claims of the file `predictions_NAME.toml`."""

    name: str
    title: str
    #: What is tested, and how. It is shown whatever the verdicts, so what was found belongs in `remarks`.
    text: str = ""
    remarks: Sequence[Remark] = ()

    @classmethod
    def of(cls, table: dict[str, Any]) -> "Topic":
        remarks = [Remark(**one) for one in table.pop("remarks", ())]
        return cls(remarks=remarks, **table)


@dataclass(frozen=True)
class Commentary:
    errata: Sequence[Erratum] = ()
    #: Findings about the paper's reasoning, which refute no printed formula.
    objections: Sequence[Remark] = ()
    #: The new results that come first.
    highlights: Sequence[Remark] = ()
    predictions: Sequence[Topic] = ()
    #: The results of other articles that are derived again, with the credit for them.
    reproduced: Sequence[Remark] = ()
    #: LaTeX for the names in its claims. In that of a function, #1 is the first argument.
    notation: Mapping[str, str] = field(default_factory=dict)
    #: What the symbols mean that the paper does not have. A key is the names that call for it, with spaces.
    legend: Mapping[str, str] = field(default_factory=dict)
    #: The figure of each topic of the predictions. These come from the `Paper`, and not from the file.
    plates: Mapping[str, Plate] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path) -> "Commentary":
        data = tomllib.loads(path.read_text(encoding="utf-8"))
        return cls(
            [Erratum.of(table) for table in data.pop("errata", ())],
            [Remark.of(table) for table in data.pop("objections", ())],
            [Remark(**table) for table in data.pop("highlights", ())],
            [Topic.of(table) for table in data.pop("predictions", ())],
            [Remark(**table) for table in data.pop("reproduced", ())],
            **data,
        )
