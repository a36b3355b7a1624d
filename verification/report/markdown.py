"""report.md. It holds no time, date or version, so the same verdicts give the same bytes."""

import re
from collections.abc import Iterable, Sequence

from verification.report.report import Report
from verification.report.text import facts, laid_out, section_of, totals_line
from verification.result import Result

_LEGEND = """\
`pass`: agrees with what was derived. `erratum`: the printed form is refuted and the stated correction passes.
`fail`: refuted. `undecided`: neither shown nor refuted."""


def markdown(report: Report) -> str:
    parts = [f"# {_text(report.title)}", f"**{totals_line(report)}.**", _LEGEND, _code(report.command, "sh")]
    for heading, verdict in (("Failures", "fail"), ("Undecided", "undecided"), ("Errata", "erratum")):
        if chosen := [result for result in report if result.verdict == verdict]:
            parts += [f"## {heading}", *map(claim_section, chosen)]
    for section in dict.fromkeys(map(section_of, report)):
        results = [result for result in report if section_of(result) == section]
        parts += [f"## {section}", _verdict_table(results)]
        parts += [claim_section(result) for result in results if result.verdict == "pass"]
    if report.not_checked:
        rows = ((f"({gap.equation})", gap.reason) for gap in report.not_checked)
        parts += ["## Not checked", _table(("equation", "reason"), rows)]
    return "\n\n".join(parts) + "\n"


def overview(report: Report) -> str:
    return f"**{totals_line(report)}.**\n\n{_verdict_table(report.claims)}"


def claim_section(result: Result) -> str:
    about = ", ".join(filter(None, (_references(result), result.title)))
    verdict = f"**{result.verdict}** ({result.evidence}): {_text(result.reason)}."
    body = laid_out(iter([*facts(result), ("re-run", result.command)]))
    return (
        f"### {_text(result.id)}\n\n{_text(about) + ': ' if about else ''}{verdict}\n\n{_code(body, 'text')}"
    )


def _references(result: Result) -> str:
    return ", ".join([*(f"({equation})" for equation in result.equations), *result.tables])


def _verdict_table(results: Sequence[Result]) -> str:
    rows = ((r.id, _references(r), r.title or r.statement.quantity, r.verdict, r.evidence) for r in results)
    return _table(("claim", "printed in", "about", "verdict", "evidence"), rows)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *([*map(_text, row)] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _text(text: str) -> str:
    """Escape a user's text, so that it is neither Markdown, HTML nor mathematics."""
    one_line = " ".join(text.split()).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*_\[\]|#$~]", r"\\\g<0>", one_line)


def _code(text: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"
