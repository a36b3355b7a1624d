"""Results as plain text, for the terminal and for `repr`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from textwrap import shorten
from typing import TYPE_CHECKING

from verification.judge.extent import so_many
from verification.judge.finding import VERDICTS
from verification.judge.judgement import Judgement, written
from verification.report.record import Record

if TYPE_CHECKING:  # A one-line check does not wait for the self-test to load.
    from verification.self_test.summary import SelfTest

_INDENT = 14


def totals_line(report: Record) -> str:
    counts = ", ".join(f"{count} {verdict}" for verdict, count in report.totals.items())
    gaps = f"; {len(report.not_checked)} equations not checked" if report.not_checked else ""
    return f"{so_many(len(report), 'claim')}: {counts}{gaps}"


def scopes_line(report: Record) -> str:
    counts = ", ".join(f"{totals['pass']} {scope}" for scope, totals in report.totals_by_scope.items())
    errata, findings = report.totals["erratum"], report.findings.errata_count
    merged = f"; the {errata} errata are {so_many(findings, 'finding')}" if findings != errata else ""
    return f"passes by scope: {counts}{merged}"


def scope_of(result: Judgement) -> str:
    return f"{result.scope}: {result.scope_detail}" if result.scope_detail else result.scope


def facts(result: Judgement) -> Iterator[tuple[str, str]]:
    """Yield all that a reader needs about a result, as (label, text), with nothing that varies by run."""
    statement, witness = result.statement, result.witness
    yield "quantity", statement.quantity
    yield "formula", statement.formula
    if statement.definitions:
        yield "where", "\n".join(f"{name} = {text}" for name, text in statement.definitions.items())
    if statement.region:
        yield "for", statement.region
    if statement.order is not None:
        yield "order", f"through degree {-statement.order}"
    if result.unknowns:
        yield "solved", "\n".join(f"{name} = {written(value)}" for name, value in result.unknowns.items())
    if (result.display or result.derived is not None) and (witness is None or statement.order is not None):
        yield "derived", result.display or written(result.derived)
    if witness:
        places = [] if witness.degree is None else [f"degree {witness.degree}"]
        places += [f"{name} = {value}" for name, value in witness.position.items()]
        claimed, derived = (
            shorten(side, 300, placeholder=" ...") for side in (witness.claimed, witness.derived)
        )
        sides = f"claimed: {claimed}\nderived: {derived}\nderived - claimed: {witness.difference}"
        yield "differs", f"at {', '.join(places)}\n{sides}" if places else sides
        if witness.command:
            yield "reproduce", witness.command
    for route in result.routes if len(result.routes) > 1 else ():
        yield route.route, f"{route.verdict}: {route.detail}"
    if result.correction:
        for printed, corrected in result.correction.changes:
            yield "correction", f"for  {printed}\nread {corrected}"
        for route in result.correction.routes:
            yield "corrected", f"{route.verdict} by {route.route}: {route.detail}"
    yield "scope", scope_of(result)
    if result.assumptions:
        yield "assumes", "\n".join(f"{name}: {meaning}" for name, meaning in result.assumptions.items())
    for note in result.notes:
        yield "note", note


def laid_out(labelled: Iterable[tuple[str, str]]) -> str:
    return "\n".join(
        f"{label:<{_INDENT}}" + text.replace("\n", "\n" + " " * _INDENT) for label, text in labelled
    )


def explanation(result: Judgement) -> str:
    body = laid_out(facts(result)).replace("\n", "\n  ")
    return f"{result.id}: {result.verdict} ({result.evidence}): {result.reason}\n  {body}"


def explanations(report: Record) -> str:
    totals = [_totals(report)] if len(report) > 1 else []
    return "\n\n".join([*map(explanation, report), *totals, *_self_test(report)])


def summary(report: Record) -> str:
    """Return the counts by section, a line for each claim that did not simply pass, and the totals."""
    counts = Counter((result.section, result.verdict) for result in report)
    lines = [f"{'':<18}" + "".join(f"{verdict:>10}" for verdict in VERDICTS)]
    for section in dict.fromkeys(result.section for result in report):
        lines.append(f"{section:<18}" + "".join(f"{counts[section, verdict]:>10}" for verdict in VERDICTS))
    briefs = {result.id: slip.erratum.brief for slip in report.findings.slips for result in slip.results}
    exceptions = [
        f"{r.verdict:<10}{r.id}: {briefs.get(r.id) or _in_brief(r)}" for r in report if r.verdict != "pass"
    ]
    return "\n\n".join(
        filter(None, ("\n".join(lines), "\n".join(exceptions), _totals(report), *_self_test(report)))
    )


def unrefuted_changes(test: SelfTest) -> str:
    return "\n".join(f"{t.fate:<10}{t.claim}: {t.change}: {t.detail}" for t in test.unrefuted)


def _totals(report: Record) -> str:
    return f"{scopes_line(report)}\n{totals_line(report)}"


def _self_test(report: Record) -> list[str]:
    test = report.self_test
    return [] if test is None else [f"self-test, {test}\n{unrefuted_changes(test)}".rstrip()]


def _in_brief(result: Judgement) -> str:
    if result.verdict == "erratum" and result.correction:
        changes = "; ".join(f"for {old} read {new}" for old, new in result.correction.changes)
        return shorten(changes, 200, placeholder=" ...")
    return result.reason
