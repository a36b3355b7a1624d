"""The verdicts of one run."""

from __future__ import annotations

import platform
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from functools import cache, cached_property
from typing import TYPE_CHECKING, Any

from verification.judge.extent import SCOPES, Scope
from verification.judge.finding import VERDICTS, Options, Verdict
from verification.judge.judgement import Judgement
from verification.papers.commentary import Commentary
from verification.papers.paper import NotChecked
from verification.report.findings import Findings
from verification.report.geometries import Geometries

if TYPE_CHECKING:  # A one-line check does not wait for these to load.
    import pandas

    from verification.report.theory import Derivation
    from verification.self_test.summary import SelfTest

#: The version of report.json. Keys may be added without raising it; none is removed or changes meaning.
SCHEMA = 1

_LIBRARIES = ("sandpile-lcft", "python-flint", "sympy", "mpmath", "hypothesis", "numpy", "numba")
COLUMNS: tuple[str, ...] = ("id", "equations", "verdict", "evidence", "quantity", "claimed", "derived")
COLUMNS += ("reason", "seconds", "order", "title", "section", "command")
COLUMNS += ("scope", "scope_detail", "assumptions", "region")


@dataclass(frozen=True, repr=False)
class Record:
    """The results of one run. In an `if` it is true unless a claim failed or is undecided."""

    title: str
    claims: tuple[Judgement, ...]
    not_checked: tuple[NotChecked, ...]
    options: Options
    #: The command line that makes this report again.
    command: str
    is_whole_paper: bool = False
    #: What became of the changes, if a self-test ran.
    self_test: SelfTest | None = None
    #: What may be said in words, if the claims are a paper's.
    commentary: Commentary | None = None
    #: The conformal correlators of its claims, by their labels. Only a report that is written has them.
    derivations: Mapping[str, Derivation] = field(default_factory=dict)
    geometries: Geometries = field(default_factory=lambda: Geometries({}))

    @property
    def totals(self) -> dict[Verdict, int]:
        counts = Counter(result.verdict for result in self.claims)
        return {verdict: counts[verdict] for verdict in VERDICTS}

    @property
    def totals_by_scope(self) -> dict[Scope, dict[Verdict, int]]:
        counts = Counter((result.scope, result.verdict) for result in self.claims)
        return {scope: {verdict: counts[scope, verdict] for verdict in VERDICTS} for scope in SCOPES}

    @cached_property
    def findings(self) -> Findings:
        return Findings.of(self.claims, self.commentary or Commentary(), self.is_whole_paper)

    @property
    def verdict(self) -> Verdict:
        """The worst of the verdicts: fail, then undecided, erratum and pass. A failed self-test is a fail."""
        if self.self_test is not None and not self.self_test:
            return "fail"
        worst_first: tuple[Verdict, ...] = ("fail", "undecided", "erratum")
        return next((verdict for verdict in worst_first if self.totals[verdict]), "pass")

    @property
    def exit_status(self) -> int:
        return {"fail": 1, "undecided": 3}.get(self.verdict, 0)

    def to_dict(self) -> dict[str, Any]:
        """Return what report.json holds."""
        return self.document([result.to_dict() for result in self.claims])

    def document(self, entries: list[dict[str, Any]]) -> dict[str, Any]:
        """Return `to_dict()`, given that of each claim."""
        return {
            "schema": SCHEMA,
            "command": self.command,
            "title": self.title,
            "seed": self.options.seed,
            "examples": self.options.examples,
            "versions": versions(),
            "totals": self.totals,
            "totals_by_scope": self.totals_by_scope,
            "findings": self.findings.to_list(),
            "assumptions": {name: text for one in self.claims for name, text in one.assumptions.items()},
            "self_test": None if self.self_test is None else self.self_test.to_dict(),
            **({"geometries": self.geometries.to_list()} if self.geometries.of_claims else {}),
            "claims": entries,
            "not_checked": [asdict(gap) for gap in self.not_checked],
        }

    def to_dataframe(self) -> pandas.DataFrame:
        """Return one row for each claim."""
        import pandas

        return pandas.DataFrame([row_of(result.to_dict()) for result in self.claims], columns=COLUMNS).astype(
            {"order": "Int64"}
        )

    def __iter__(self) -> Iterator[Judgement]:
        return iter(self.claims)

    def __len__(self) -> int:
        return len(self.claims)

    def __getitem__(self, key: int | str) -> Judgement:
        return self.claims[key] if isinstance(key, int) else {r.id: r for r in self.claims}[key]

    def __bool__(self) -> bool:
        return self.exit_status == 0


def row_of(entry: dict[str, Any]) -> dict[str, Any]:
    """Return a claim's row of the table, given its entry in report.json."""
    lists = {"equations": " ".join(entry["equations"]), "assumptions": "; ".join(entry["assumptions"])}
    return {column: entry[column] for column in COLUMNS} | lists


@cache
def versions() -> dict[str, str]:
    return {"python": platform.python_version()} | {name: _version(name) for name in _LIBRARIES}


def _version(library: str) -> str:
    from importlib import metadata

    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "unknown"
