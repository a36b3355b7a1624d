"""The arrangement that the reports share: sections, new results, and what the theory takes as given."""

import math
import re
from collections import defaultdict
from dataclasses import dataclass

from verification.claims.claim import Statement
from verification.judge.judgement import Judgement
from verification.papers.paper import BEYOND
from verification.report.record import Record

VERDICT_MEANINGS = {
    "pass": "agrees with what was derived",
    "erratum": "the printed form is refuted and the stated correction passes, both in this run",
    "fail": "refuted",
    "undecided": "neither shown nor refuted",
}
EVIDENCE_MEANINGS = {
    "exact": "normal forms or exact values are compared",
    "enclosure": "ball arithmetic, to the digits printed",
    "numerical": "exact values at growing distances, extrapolated",
    "statistical": "sampled configurations, at the confidence stated",
}

_TAKEN = re.compile(r"the theory takes (\S+) from (.+)")
_DECLARED = re.compile(r"Inputs: (.*?)\. Predicted: (.*)")


@dataclass(frozen=True)
class Notes:
    """A result's notes, sorted: the constants read off the lattice, what follows from them, and the rest."""

    inputs: tuple[str, ...]
    predicted: tuple[str, ...]
    others: tuple[str, ...]

    @classmethod
    def of(cls, result: Judgement) -> "Notes":
        taken = [match for note in result.notes if (match := _TAKEN.fullmatch(note))]
        declared = [match for note in result.notes if (match := _DECLARED.fullmatch(note))]
        sorted_out = {match[0] for match in (*taken, *declared)}
        return cls(
            tuple(f"{match[1]}, from {match[2]}" for match in taken) or tuple(match[1] for match in declared),
            tuple(match[2] for match in declared),
            tuple(note for note in result.notes if note not in sorted_out),
        )


def sections(report: Record) -> dict[str, list[Judgement]]:
    found = defaultdict(list)
    for result in report:
        found[result.section].append(result)
    return {
        name: sorted(group, key=_place) if report.is_whole_paper else group for name, group in found.items()
    }


def _place(result: Judgement) -> float:
    """The paper's ids start with the number of an equation; the others follow those."""
    number = re.match(r"\w\.(\d+)", result.id)
    return int(number[1]) if number else math.inf


def with_verdict(report: Record, *verdicts: str) -> list[Judgement]:
    return [result for group in sections(report).values() for result in group if result.verdict in verdicts]


def new_results(report: Record) -> list[Judgement]:
    """Return what the paper does not print, and this run confirms."""
    return [result for result in with_verdict(report, "pass") if result.section == BEYOND]


def states_a_formula(result: Judgement) -> bool:
    """Tell a formula for some sites from a relation between derived quantities."""
    statement = result.statement
    derived_parts = any("@" in text for text in statement.definitions.values())
    return "@" in statement.quantity and not derived_parts


def lattice_inputs(report: Record) -> list[tuple[str, str]]:
    """Return each constant that the theory took from the lattice in this run, with its source."""
    matches = (_TAKEN.fullmatch(note) for result in report for note in result.notes)
    return sorted({(match[1], match[2]) for match in matches if match})


def reach(statement: Statement) -> str:
    """Return the order and the conditions of a claim in words, or nothing if it has neither."""
    order = "" if statement.order is None else f"through degree {-statement.order}"
    conditions = f"for {', '.join(statement.conditions)}" * bool(statement.conditions)
    return ", ".join(filter(None, (order, conditions))).replace("<=", "≤").replace(">=", "≥")


def shared_definitions(first: Statement, second: Statement) -> dict[str, str]:
    return {name: text for name, text in first.definitions.items() if second.definitions.get(name) == text}


def references(result: Judgement) -> str:
    return ", ".join([*(f"({equation})" for equation in result.equations), *result.tables])


def gaps(report: Record) -> list[tuple[str, str]]:
    """Return the equations that are not checked, gathered by reason."""
    equations = defaultdict(list)
    for gap in report.not_checked:
        equations[gap.reason].append(f"({gap.equation})")
    return [(", ".join(group), reason) for reason, group in equations.items()]
