"""The arrangement that the reports share: sections, new results, and what the theory takes as given."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from lattice.domains.table import examples
from lattice.geometry.graphs import PLANE
from verification.claims.claim import Statement
from verification.judge.extent import SCOPES
from verification.judge.judgement import Judgement, written
from verification.papers.paper import BEYOND
from verification.report.comparisons import RULE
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
    "numerical": "values at growing distances, extrapolated; or digits, with an estimated error or no proof",
    "statistical": "sampled configurations, at the confidence stated",
}
TERMS = {
    "comparison": RULE,
    "degree": "the total power of the distances in a term, logarithms aside: log(r)/r⁴ has degree -4",
    "generic proportions": "all the distances grow together, in any fixed ratios at which no two sites meet",
    "normal form": "an expression expanded and reduced exactly, so that two with the same one are equal",
    "cross-check": "the same statement, tested again by a method that the derivation does not use",
    "op, cl, diag": "the open and the closed half-plane, and their diagonal versions",
    "corner, tri, hex": "a quadrant, the triangular lattice, and the honeycomb lattice",
}
SCOPE_MEANINGS = SCOPES
GLOSSARY: dict[str, Mapping[Any, str]] = {
    "Verdicts": VERDICT_MEANINGS,
    "Scope": SCOPE_MEANINGS,
    "Evidence": EVIDENCE_MEANINGS,
    "Terms": TERMS,
}
#: What a route's outcome is called. The words of the verdicts are kept for whole claims.
ROUTE_OUTCOMES = {"pass": "agrees", "fail": "refutes", "undecided": "gives no answer"}
ASSUMED = (
    "These statements are used and not proved here. A verdict that names one says what follows if it is true."
)
TAKEN = (
    "These constants are inputs: the term that one is read off agrees with the theory by construction. "
    "Given the assumptions, all else in a conformal correlator is predicted."
)
NEW = (
    "These go beyond what the paper prints, which is not to say that they are known nowhere else. "
    "Each is judged like any other claim. The arguments of a correlator are the coordinates of its sites."
)
SELF_TEST = (
    "A claim should fail once it is altered, or once junk replaces the Green function G "
    "or the constants of the conformal module."
)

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
            tuple(match[1] for match in declared) or tuple(f"{match[1]}, from {match[2]}" for match in taken),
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
    """Return the number of the equation that a claim's id starts with. An id with none sorts last."""
    number = re.match(r"\w\.(\d+)", result.id)
    return int(number[1]) if number else math.inf


def with_verdict(report: Record, *verdicts: str) -> list[Judgement]:
    return [result for group in sections(report).values() for result in group if result.verdict in verdicts]


def new_results(report: Record) -> list[Judgement]:
    """Return what the paper does not print, and this run confirms, less what is shown elsewhere."""
    remarks = (*report.findings.highlights, *report.findings.objections)
    leading = {name for remark in remarks for name in remark.claims}
    return [r for r in with_verdict(report, "pass") if r.section == BEYOND and r.id not in leading]


def named(report: Record, ids: Iterable[str]) -> list[Judgement]:
    return [report[name] for name in ids]


def states_a_formula(result: Judgement) -> bool:
    """Tell a formula for some sites from a relation between derived quantities."""
    statement = result.statement
    derived_parts = any("@" in text for text in statement.definitions.values())
    return "@" in statement.quantity and not derived_parts


def lattice_inputs(results: Iterable[Judgement]) -> list[tuple[str, str]]:
    """Return each constant that the theory took from the lattice in this run, with its source."""
    matches = (_TAKEN.fullmatch(note) for result in results for note in result.notes)
    return sorted({(match[1], match[2]) for match in matches if match})


def input_values(report: Record) -> dict[tuple[str, str], tuple[str, str]]:
    """Return the exact value, if any, and the decimal one of each input, by its name and source."""
    given = {one for derivation in report.derivations.values() for one in derivation.inputs}
    return {
        (one.name, one.source): (written(one.value), f"{one.value.evalf(30) or 0:.10g}")
        if one.error is None
        else ("", f"{one.value} ± {one.error:.0e}")
        for one in given
    }


def by_lattice(inputs: Iterable[tuple[str, str]]) -> dict[str, list[tuple[str, str]]]:
    """Gather the inputs under a heading for each lattice. The square lattice alone needs none."""
    groups: dict[str, list[tuple[str, str]]] = {one.lattice.name: [] for one in examples()}
    default = PLANE.lattice.name
    for name, source in inputs:
        groups[next((lattice for lattice in groups if lattice in source), default)].append((name, source))
    found = {lattice: group for lattice, group in groups.items() if group}
    if [*found] == [default]:
        return {"": found[default]}
    return {f"On the {lattice} lattice": group for lattice, group in found.items()}


def assumptions(results: Iterable[Judgement]) -> list[tuple[str, str, int]]:
    """Return the name and meaning of each assumption, and how many claims rest on it: the most used first."""
    counts = Counter(item for result in results for item in result.assumptions.items())
    return [(name, meaning, count) for (name, meaning), count in counts.most_common()]


def reach(statement: Statement) -> str:
    """Return the order and the region of a claim in words, or nothing if it has neither."""
    order = "" if statement.order is None else f"through degree {-statement.order}"
    region = f"for {statement.region}" if statement.region else ""
    return ", ".join(filter(None, (order, region))).replace("<=", "≤").replace(">=", "≥")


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
