"""The part of report.md that a reader comes for: the errata, the objections and the new results."""

from collections.abc import Iterable, Iterator, Mapping

from verification.claims.claim import Statement
from verification.judge.judgement import Judgement
from verification.papers.paper import REPRODUCED
from verification.report.findings import CONSEQUENCES, Slip
from verification.report.formats import outline, wording
from verification.report.formats.displays import aligned, lines_of, texts_of
from verification.report.formats.latex import pieces
from verification.report.formats.markdown_blocks import code, math, prose, table, text
from verification.report.formats.notation import Notation
from verification.report.formats.prose import paragraphs
from verification.report.record import Record


def errata(report: Record) -> Iterator[str]:
    findings = report.findings
    if not findings.errata_count:
        return
    yield "## Errata"
    note = " [errata.tex](errata.tex) says the same as a note to the authors." if report.commentary else ""
    yield f"In each, the printed form is refuted and the correction passes. What differs is boxed.{note}"
    for consequence, slips in findings.by_consequence.items():
        yield f"### {CONSEQUENCES[consequence]}"
        for slip in slips:
            yield from _slip(findings.slips.index(slip) + 1, slip, report)
    for result in findings.other_errata:
        yield from _as_judged(result, report)


def objections(report: Record) -> Iterator[str]:
    if report.findings.objections:
        yield "## Objections"
    for remark in report.findings.objections:
        yield f"### {prose(remark.title)}"
        yield from (math(part) if is_math else prose(part) for part, is_math in paragraphs(remark.text))
        yield f"**Affects.** {prose(remark.affects)}"
        yield f"**Evidence.** {sources(outline.named(report, remark.claims))}"


def new_results(report: Record) -> Iterator[str]:
    highlights, new = report.findings.highlights, outline.new_results(report)
    if not (highlights or new):
        return
    yield "## New results"
    yield outline.NEW
    for remark in highlights:
        yield prose(remark.summary)
        yield from results(outline.named(report, remark.claims), report)
    if highlights and new:
        yield "### Further results"
    yield from results(new, report)


def reproduced(report: Record) -> Iterator[str]:
    if report.findings.reproduced:
        yield f"## {REPRODUCED}"
    for remark in report.findings.reproduced:
        yield prose(f"{remark.summary} {remark.text}")
        yield from results(outline.named(report, remark.claims), report)


def heading(result: Judgement) -> str:
    about = " ".join(filter(None, (outline.references(result), result.title)))
    return f"### {text(result.id)}: {text(about)}" if about else f"### {text(result.id)}"


def _slip(number: int, slip: Slip, report: Record) -> Iterator[str]:
    yield from (f"#### {number}. {prose(slip.heading)}", prose(slip.erratum.text))
    for place, _ in slip.places:
        yield f"{text(place.label)}, as printed:" if slip.places[1:] else "As printed:"
        yield math(aligned(place.lines(is_corrected=False), r"\qquad "))
        yield from ("Corrected:", math(aligned(place.lines(is_corrected=True), r"\qquad ")))
    yield f"**Affects.** {prose(slip.affects)}"
    yield f"**Evidence.** {prose(slip.evidence)} {sources(outline.named(report, slip.claims))}"


def sources(results: Iterable[Judgement]) -> str:
    return "See " + ", ".join(f"{text(one.id)} ({one.evidence}, {one.scope})" for one in results) + "."


def _as_judged(result: Judgement, report: Record) -> Iterator[str]:
    assert result.correction is not None
    printed, corrected = result.statement, result.correction.statement
    yield heading(result)
    yield f"The quantity is {_subject(printed, report)}."
    for label, own, other in (("As printed", printed, corrected), ("Corrected", corrected, printed)):
        yield from (f"{label}:", *_displayed(report, texts_of(own, other), texts_of(other)))
    if shared := {k: v for k, v in texts_of(printed).items() if k not in texts_of(printed, corrected)}:
        yield from ("In both:", *_displayed(report, shared))
    routes = [("printed", route) for route in result.routes]
    routes += [("corrected", route) for route in result.correction.routes]
    rows = ((form, r.route, outline.ROUTE_OUTCOMES[r.verdict], text(r.detail)) for form, r in routes)
    yield table(("form", "route", "outcome", "why"), rows)
    written = prose if report.commentary else text
    yield from (f"Note: {written(note)}" for note in outline.Notes.of(result).others)


def results(passing: list[Judgement], report: Record) -> Iterator[str]:
    for result in filter(outline.states_a_formula, passing):
        title = f"**{text(result.title or result.id)}** ({result.evidence}, {result.scope})"
        yield f"{title}. {_subject(result.statement, report)}:"
        yield from _displayed(report, texts_of(result.statement))
    if others := [result for result in passing if not outline.states_a_formula(result)]:
        yield "\n".join(f"- {text(r.title or r.id)} ({r.evidence}, {r.scope})." for r in others)


def _subject(statement: Statement, report: Record) -> str:
    worded = report.commentary and wording.quantity(statement.quantity, Notation.of(report.commentary))
    quantity = prose(worded) if worded else f"`{statement.quantity}`"
    return f"{quantity} {text(outline.reach(statement))}".rstrip()


def _displayed(
    report: Record, texts: Mapping[str, str], others: Mapping[str, str] | None = None
) -> Iterator[str]:
    if lines := lines_of(texts, others):
        yield math(Notation.of(report.commentary).applied(aligned(lines)))
    if plain := [f"{name} = {one}" if name else one for name, one in texts.items() if not pieces(one)]:
        yield code("\n".join(plain), "text")
