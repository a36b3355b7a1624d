"""report.md. It holds no time, date or version, so the same verdicts give the same bytes."""

from collections.abc import Iterator, Mapping, Sequence

from verification.judge.finding import VERDICTS
from verification.judge.judgement import Judgement
from verification.report.figures.sheet import COMPARISON, RESIDUALS, Sheet
from verification.report.formats import markdown_findings, outline, predictions, wording
from verification.report.formats.conclusion import conclusion, tally
from verification.report.formats.latex import name_in_latex
from verification.report.formats.markdown_blocks import code, prose, table, text, within_limits
from verification.report.formats.notation import Notation
from verification.report.formats.text import facts, laid_out, scope_of, scopes_line, totals_line
from verification.report.record import Record

SIGNATURE = "<!-- Written by sandpile-lcft"
WHOLE_PAPER = f"{SIGNATURE}: the whole paper. -->"

#: A longer report gives the claims that pass in tables only, so that a forge still renders it.
_IN_FULL = 40
#: A longer exact value is in report.html only.
_LONGEST_VALUE = 160

_SET_APART = """\
`enlarged`: a statistical claim notices only changes larger than its error; the smallest change stood, and
the one shown is refuted. `equivalent`: provably the same formula. Any other outcome fails the run."""


def markdown(report: Record, figures: Mapping[str, Sheet]) -> str:
    opening = [WHOLE_PAPER if report.is_whole_paper else f"{SIGNATURE}. -->", f"# {text(report.title)}"]
    opening += [f"**{section}.** {prose(sentences)}" for section, sentences in conclusion(report)]
    if sheet := figures.get(COMPARISON):
        opening += _figure(COMPARISON, sheet)
    body = [*_findings(report), *_predictions(report, figures), *_premises(report), *_totals(report)]
    if sheet := figures.get(RESIDUALS):
        body += [f"## {sheet.title}", *_figure(RESIDUALS, sheet)]
    if report.is_whole_paper:
        titles = [block[3:] for block in body if block.startswith("## ")] + ["All claims", "Not checked"]
        opening.append(" · ".join(f"[{title}](#{title.lower().replace(' ', '-')})" for title in titles))
    return "\n\n".join(within_limits([*opening, *body, *_record(report)])) + "\n"


def overview(report: Record) -> str:
    return f"{_counts(report)}\n\n{_verdict_table(report.claims)}"


def claim_section(result: Judgement) -> str:
    body = laid_out([*facts(result), ("re-run", result.command)])
    verdict = f"**{result.verdict}** ({result.evidence}): {text(result.reason)}."
    return f"{markdown_findings.heading(result)}\n\n{verdict}\n\n{code(body, 'text')}"


def _figure(name: str, sheet: Sheet) -> list[str]:
    return [f"![{sheet.title}]({name})", sheet.caption]


def _findings(report: Record) -> Iterator[str]:
    for heading, verdict in (("Failures", "fail"), ("Undecided", "undecided")):
        if chosen := outline.with_verdict(report, verdict):
            yield from (f"## {heading}", *map(claim_section, chosen))
    yield from markdown_findings.errata(report)
    yield from markdown_findings.objections(report)
    yield from markdown_findings.new_results(report)
    yield from markdown_findings.reproduced(report)


def _predictions(report: Record, figures: Mapping[str, Sheet]) -> Iterator[str]:
    parts = predictions.parts(report)
    if parts:
        yield from (f"## {predictions.TITLE}", predictions.INTRODUCTION)
    for part in parts:
        yield from (f"### {text(part.topic.title)}", *map(prose, part.paragraphs))
        others = (f" {text(result.id)}: {result.verdict}." for result in part.others)
        yield f"**{tally(part.report.claims)}**{''.join(others)}"
        for remark in part.remarks:
            yield f"{prose(remark.summary)} {markdown_findings.sources(outline.named(report, remark.claims))}"
        if sheet := figures.get(part.figure):
            yield from _figure(part.figure, sheet)
        for heading, group in part.passing.items():
            yield from (f"#### {heading}", *markdown_findings.results(group, report))


def _premises(report: Record) -> Iterator[str]:
    if assumptions := outline.assumptions(report):
        yield from ("## Assumptions", outline.ASSUMED)
        rows = ((text(name), prose(meaning), str(count)) for name, meaning, count in assumptions)
        yield table(("name", "what is assumed", "claims"), rows)
    if inputs := outline.lattice_inputs(report):
        yield from ("## What the theory takes from the lattice", outline.TAKEN)
        notation, values = Notation.of(report.commentary), outline.input_values(report)
        for lattice, constants in outline.by_lattice(inputs).items():
            cells = (
                (
                    prose(f"${notation.applied(name_in_latex(name))}$"),
                    _value(*values[name, source]) if (name, source) in values else "",
                    prose(wording.reworded(source, notation)),
                )
                for name, source in constants
            )
            if lattice:
                yield f"### {lattice}"
            yield table(("constant", "value", "read off"), cells)


def _value(exact: str, decimal: str) -> str:
    """Write a constant as plain text, since GitHub renders only so much math on a page."""
    return f"`{exact}` ≈ {decimal}" if 0 < len(exact) <= _LONGEST_VALUE else f"≈ {decimal}"


def _counts(report: Record) -> str:
    return f"**{totals_line(report)}**; {scopes_line(report)}."


def _totals(report: Record) -> Iterator[str]:
    yield from ("## Totals", _counts(report))
    if report.self_test is not None:
        yield f"Self-test, {report.self_test}. {outline.SELF_TEST}"
    rows = []
    for name, results in outline.sections(report).items():
        counts = [
            sum(r.verdict == "pass" and r.scope == scope for r in results) for scope in outline.SCOPE_MEANINGS
        ]
        counts += [sum(result.verdict == verdict for result in results) for verdict in VERDICTS[1:]]
        rows.append((text(name), *map(str, counts)))
    yield table(("claims in", *(f"pass, {scope}" for scope in outline.SCOPE_MEANINGS), *VERDICTS[1:]), rows)
    for kind, meanings in outline.GLOSSARY.items():
        yield f"{kind}. " + " ".join(f"`{word}`: {meaning}." for word, meaning in meanings.items())
    yield "This command writes the report again, and beside it `report.html`, with every claim in full:"
    yield code(report.command, "sh")


def _record(report: Record) -> Iterator[str]:
    yield "## All claims"
    for section, results in outline.sections(report).items():
        yield from (f"### {text(section)}", _verdict_table(results))
        if len(report) <= _IN_FULL:
            yield from (f"#{claim_section(result)}" for result in results if result.verdict == "pass")
    if (test := report.self_test) is not None and (trials := [*test.unrefuted, *test.set_apart]):
        yield "## Changes of the self-test that were not simply refuted"
        yield _SET_APART
        yield table(("claim", "change", "outcome"), (map(text, (t.claim, t.change, t.fate)) for t in trials))
    if report.not_checked:
        rows = ((text(equations), prose(reason)) for equations, reason in outline.gaps(report))
        yield from ("## Not checked", table(("equations", "reason"), rows))


def _verdict_table(results: Sequence[Judgement]) -> str:
    def row(one: Judgement) -> Iterator[str]:
        yield from (one.id, outline.references(one), one.title or one.statement.quantity)
        yield from (one.verdict, one.evidence, scope_of(one), ", ".join(one.assumptions))

    header = ("claim", "printed in", "about", "verdict", "evidence", "scope", "assumes")
    return table(header, (map(text, row(result)) for result in results))
