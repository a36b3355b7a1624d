"""The verdict on one claim, with all that explains it."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from functools import lru_cache
from typing import Any

import sympy

from lattice.numbers.symbols import sympifiable
from verification.claims.claim import Statement
from verification.judge.extent import Scope
from verification.judge.finding import Evidence, Outcome, Verdict, Witness
from verification.quantities.quantity import bits_that_may_cancel


@dataclass(frozen=True)
class Route:
    """What one route said."""

    route: str
    verdict: Outcome
    evidence: Evidence
    detail: str


@dataclass(frozen=True)
class Mending:
    """The stated correction, as (printed, corrected) for each change, and how it fared."""

    changes: tuple[tuple[str, str], ...]
    verdict: Outcome
    routes: tuple[Route, ...]
    statement: Statement


@dataclass(frozen=True, repr=False)
class Judgement:
    """It is true in an `if` or an `assert` only for a `pass`."""

    id: str
    title: str
    equations: tuple[str, ...]
    tables: tuple[str, ...]
    statement: Statement
    verdict: Verdict
    evidence: Evidence
    reason: str
    #: The subject as derived: a value, or the series through the claim's order.
    derived: sympy.Expr | None = None
    display: str | None = None
    witness: Witness | None = None
    unknowns: Mapping[str, sympy.Expr] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    routes: tuple[Route, ...] = ()
    correction: Mending | None = None
    seconds: float = 0.0
    #: The command line that judges this claim again.
    command: str = ""
    #: The heading that it is reported under: a part of the paper, or the name of a user's file.
    section: str = ""
    #: How much the verdict shows: "general", "instances" or "restatement". For an erratum, its correction's.
    scope: Scope = "general"
    #: Which instances were judged, or what is restated; empty if the scope is general.
    scope_detail: str = ""
    #: The unproved statements that the verdict rests on: the meaning of each, by its name.
    assumptions: Mapping[str, str] = field(default_factory=dict)

    def to_dict(self) -> dict[str, Any]:
        """Return the claim as it stands in report.json."""
        mending = self.correction
        return {
            "id": self.id,
            "title": self.title,
            "section": self.section,
            "equations": list(self.equations),
            "tables": list(self.tables),
            "verdict": self.verdict,
            "evidence": self.evidence,
            "reason": self.reason,
            "scope": self.scope,
            "scope_detail": self.scope_detail,
            "assumptions": list(self.assumptions),
            "quantity": self.statement.quantity,
            "claimed": self.statement.formula,
            "order": self.statement.order,
            "definitions": dict(self.statement.definitions),
            "conditions": list(self.statement.conditions),
            "region": self.statement.region,
            "derived": None if self.derived is None else written(self.derived),
            "witness": self.witness and asdict(self.witness),
            "unknowns": {name: written(value) for name, value in self.unknowns.items()},
            "notes": list(self.notes),
            "routes": [asdict(route) for route in self.routes],
            "correction": mending
            and {
                "changes": [{"replace": old, "with": new} for old, new in mending.changes],
                "claimed": mending.statement.formula,
                "definitions": dict(mending.statement.definitions),
                "verdict": mending.verdict,
                "routes": [asdict(route) for route in mending.routes],
            },
            "seconds": round(self.seconds, 3),
            "command": self.command,
        }

    def __bool__(self) -> bool:
        return self.verdict == "pass"


@lru_cache(maxsize=1024)
def written(expression: sympy.Expr) -> str:
    """Return text that `sympy.sympify` reads; the digits alone if an integer is too long for Python."""
    try:
        return sympifiable(expression)
    except ValueError:
        return str(expression.evalf(50, maxn=bits_that_may_cancel(expression)))
