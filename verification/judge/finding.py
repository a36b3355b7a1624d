"""What one route found out about a claim."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import sympy

from verification.claims.limits import DEFAULT_EXAMPLES, DEFAULT_SEED

Outcome = Literal["pass", "fail", "undecided"]
Evidence = Literal["exact", "enclosure", "numerical", "statistical", "none"]


@dataclass(frozen=True)
class Options:
    """The choices of a run that can change what a route finds."""

    seed: int = DEFAULT_SEED
    #: The number of random directions in a sweep.
    examples: int = DEFAULT_EXAMPLES
    #: Only the deciding route's outcome is wanted: no witness is worked out, and no second route runs.
    brief: bool = False
    #: Two sides that both vanish agree. Otherwise that is undecided, as nothing was compared.
    may_be_empty: bool = False


@dataclass(frozen=True)
class Witness:
    """Where a claim breaks: at a `degree` of the series, at a `position`, or both (along a direction)."""

    claimed: str
    derived: str
    difference: str
    degree: int | float | None = None
    position: Mapping[str, str] = field(default_factory=dict)
    command: str | None = None


@dataclass(frozen=True)
class Finding:
    route: str
    outcome: Outcome
    evidence: Evidence
    detail: str
    #: The subject as it was derived, and its layout for a reader if that differs.
    derived: sympy.Expr | None = None
    display: str | None = None
    witness: Witness | None = None
    #: What the unknowns and the decimals were found to be.
    constants: Mapping[sympy.Symbol, sympy.Expr] = field(default_factory=dict)
    #: What a reader must know before quoting the verdict.
    notes: tuple[str, ...] = ()
    #: If both sides were derived: what the formula lacks, through the degrees that were judged.
    missing: sympy.Expr | None = None
