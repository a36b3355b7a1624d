"""What one route found out about a claim."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

import sympy

from verification.claims.limits import DEFAULT_EXAMPLES, DEFAULT_SEED

Outcome = Literal["pass", "fail", "undecided"]
Evidence = Literal["exact", "enclosure", "numerical", "statistical", "none"]
Verdict = Literal["pass", "erratum", "fail", "undecided"]

#: The strongest first.
EVIDENCE: tuple[Evidence, ...] = get_args(Evidence)
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

ONLY_THE_FORM = "there are as many unknowns as coefficients: this fixes them, and tests only the form"


@dataclass(frozen=True)
class Options:
    """The choices of a run that can change what a route finds."""

    seed: int = DEFAULT_SEED
    #: The number of random directions in a sweep.
    examples: int = DEFAULT_EXAMPLES
    #: On a further piece of a region, both sides may vanish and the decimals need not show.
    is_on_piece: bool = False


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
    #: Those that are known only within a tolerance: the value and that tolerance.
    measured: Mapping[sympy.Symbol, tuple[sympy.Rational, sympy.Rational]] = field(default_factory=dict)
    #: What a reader must know before quoting the verdict.
    notes: tuple[str, ...] = ()
    #: If both sides were derived: what the formula lacks, through the degrees that were judged.
    missing: sympy.Expr | None = None
    #: For a series: the order through which it was compared, or that a quantity has none to that order.
    order: int | None = None
    lacks_series: bool = False
    #: For unknown exponents: all the values that were tried are refuted, though others might fit.
    is_refuted_as_tried: bool = False

    #: What the rule needs to know: the part of the claim that it is about, empty for the generic positions,
    #: what its route may do, and whether a pass was too coarse to stand against a refutation.
    part: str = ""
    may_pass: bool = False
    may_refute: bool = False
    is_coarse: bool = False
