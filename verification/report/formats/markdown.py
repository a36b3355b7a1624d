"""report.md. It holds no time, date or version, so the same verdicts give the same bytes."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from verification.claims.claim import Statement
from verification.judge.judgement import VERDICTS, Judgement
from verification.report.formats import outline
from verification.report.formats.latex import marked_pieces, pieces
from verification.report.formats.printable import printable
from verification.report.formats.text import facts, laid_out, totals_line
from verification.report.record import Record

if TYPE_CHECKING:
    from verification.report.figures.sheet import Sheet

SIGNATURE = "<!-- Written by sandpile-lcft"
WHOLE_PAPER = f"{SIGNATURE}: the whole paper. -->"

#: A longer report gives the claims that pass in tables only, so that a forge still renders it.
_IN_FULL = 40
#: The characters of LaTeX on one line of a displayed formula.
_LINE = 230

_CONTENTS = ("Errata", "New results", "Lattice against conformal theory", "Residuals", "Not checked")
_SET_APART = """\
`enlarged`: a statistical claim notices only changes larger than its error; the smallest change stood, and
the one shown is refuted. `equivalent`: provably the same formula. Any other outcome fails the run."""


def markdown(report: Record, figures: Mapping[str, "Sheet"]) -> str:
    opening = [WHOLE_PAPER if report.is_whole_paper else f"{SIGNATURE}. -->", f"# {_text(report.title)}"]
    parts = (*opening, *_totals(report), *_findings(report), *_figures(figures), *_record(report))
    return "\n\n".join(parts) + "\n"


def overview(report: Record) -> str:
    return f"**{totals_line(report)}.**\n\n{_verdict_table(report.claims)}"


def claim_section(result: Judgement) -> str:
    body = laid_out(iter([*facts(result), ("re-run", result.command)]))
    verdict = f"**{result.verdict}** ({result.evidence}): {_text(result.reason)}."
    return f"{_heading(result)}\n\n{verdict}\n\n{_code(body, 'text')}"


def _totals(report: Record) -> Iterator[str]:
    yield f"**{totals_line(report)}.**"
    if report.self_test is not None:
        yield f"Self-test, {report.self_test}."
    if report.is_whole_paper:
        yield " · ".join(f"[{part}](#{part.lower().replace(' ', '-')})" for part in _CONTENTS)
    rows = (
        (name, *(str(sum(result.verdict == verdict for result in results)) for verdict in VERDICTS))
        for name, results in outline.sections(report).items()
    )
    yield _table(("claims in", *VERDICTS), rows)
    meanings = outline.VERDICT_MEANINGS | outline.EVIDENCE_MEANINGS
    yield " ".join(f"`{word}`: {meaning}." for word, meaning in meanings.items())
    yield "This command writes the report again, and beside it `report.html`, with every claim in full:"
    yield _code(report.command, "sh")


def _findings(report: Record) -> Iterator[str]:
    for heading, verdict in (("Failures", "fail"), ("Undecided", "undecided")):
        if chosen := outline.with_verdict(report, verdict):
            yield from (f"## {heading}", *map(claim_section, chosen))
    if errata := outline.with_verdict(report, "erratum"):
        yield "## Errata"
        yield "In each, the printed form is refuted and the correction passes. Terms that differ are boxed."
        yield from (part for result in errata for part in _erratum(result))
    if new := outline.new_results(report):
        yield "## New results"
        yield "These go beyond what the paper prints. Each is derived here, and judged like any other claim."
        for result in filter(outline.states_a_formula, new):
            yield f"**{_text(result.title or result.id)}.** {_subject(result.statement)}:"
            yield from _displayed(_texts(result.statement))
        if others := [result for result in new if not outline.states_a_formula(result)]:
            yield "\n".join(f"- {_text(r.title or r.id)} ({r.evidence})." for r in others)


def _erratum(result: Judgement) -> Iterator[str]:
    assert result.correction is not None
    printed, corrected = result.statement, result.correction.statement
    yield _heading(result)
    yield f"The quantity is {_subject(printed)}."
    old, new = _texts(printed), _texts(corrected)
    for label, texts, others in (("As printed", old, new), ("Corrected", new, old)):
        yield f"{label}:"
        yield from _displayed(
            {name: text for name, text in texts.items() if others.get(name) != text}, others
        )
    if shared := {name: text for name, text in old.items() if new.get(name) == text}:
        yield from ("In both:", *_displayed(shared))
    routes = [("printed", route) for route in result.routes]
    routes += [("corrected", route) for route in result.correction.routes]
    yield _table(("form", "route", "verdict", "why"), ((f, r.route, r.verdict, r.detail) for f, r in routes))
    yield from (f"Note: {_text(note)}" for note in outline.Notes.of(result).others)


def _figures(figures: Mapping[str, "Sheet"]) -> Iterator[str]:
    for name, sheet in figures.items():
        yield from (f"## {sheet.title}", f"![{sheet.title}]({name})", sheet.caption)


def _record(report: Record) -> Iterator[str]:
    if inputs := outline.lattice_inputs(report):
        yield "## What the theory takes from the lattice"
        yield _table(("constant", "read off"), inputs)
    for section, results in outline.sections(report).items():
        yield from (f"## {_text(section)}", _verdict_table(results))
        if len(report) <= _IN_FULL:
            yield from (claim_section(result) for result in results if result.verdict == "pass")
    if (test := report.self_test) is not None and (trials := [*test.unrefuted, *test.set_apart]):
        yield "## Changes of the self-test that were not simply refuted"
        yield _SET_APART
        yield _table(("claim", "change", "outcome"), ((t.claim, t.change, t.fate) for t in trials))
    if report.not_checked:
        yield from ("## Not checked", _table(("equations", "reason"), outline.gaps(report)))


def _heading(result: Judgement) -> str:
    about = " ".join(filter(None, (outline.references(result), result.title)))
    return f"### {_text(result.id)}" + f": {_text(about)}" * bool(about)


def _subject(statement: Statement) -> str:
    return f"`{statement.quantity}` {_text(outline.reach(statement))}".rstrip()


def _texts(statement: Statement) -> dict[str, str]:
    return {"": statement.formula, **statement.definitions}


def _displayed(texts: Mapping[str, str], others: Mapping[str, str] | None = None) -> Iterator[str]:
    """Yield formulas by name, as one display. What the other formula of the same name lacks is boxed."""
    lines = []
    for name, text in texts.items():
        if not pieces(text):
            continue
        lines.append("".join(pieces(name)) + " =" if name else "")
        for piece, is_marked in marked_pieces(text, others.get(name) if others else None):
            if lines[-1] and len(lines[-1] + piece) > _LINE:
                lines.append(r"\quad")
            lines[-1] += rf" \boxed{{{piece}}}" if is_marked else f" {piece}"
    if len(lines) > 1:
        lines = ["\\begin{aligned}\n& " + " \\\\\n& ".join(map(str.strip, lines)) + "\n\\end{aligned}"]
    yield from (_code(line.strip(), "math") for line in lines)
    if plain := [f"{name} = {text}" if name else text for name, text in texts.items() if not pieces(text)]:
        yield _code("\n".join(plain), "text")


def _verdict_table(results: Sequence[Judgement]) -> str:
    rows = (
        (r.id, outline.references(r), r.title or r.statement.quantity, r.verdict, r.evidence) for r in results
    )
    return _table(("claim", "printed in", "about", "verdict", "evidence"), rows)


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *([*map(_text, row)] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _text(text: str) -> str:
    """Escape a user's text, so that it is neither Markdown, HTML, a link nor mathematics."""
    one_line = printable(" ".join(text.split()))
    one_line = one_line.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*_\[\]|#$~]|:(?=//)|(?<=www)\.", r"\\\g<0>", one_line)


def _code(text: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{printable(text)}\n{fence}"
