"""The conclusion of a report, in a few sentences that are made from its verdicts."""

from collections.abc import Iterator, Sequence

from verification.judge.extent import so_many
from verification.judge.finding import Verdict
from verification.judge.judgement import Judgement
from verification.papers.paper import BEYOND, PREDICTIONS
from verification.report.comparisons import comparisons
from verification.report.findings import listed
from verification.report.formats import outline, predictions
from verification.report.record import Record

_SCOPES = {
    "general": "in general",
    "instances": "on stated graphs or positions only",
    "restatement": "merely by restating what the derivation is built on",
}
_VERBS: dict[Verdict, tuple[str, str]] = {
    "erratum": ("holds only once corrected", "hold only once corrected"),
    "fail": ("fails", "fail"),
    "undecided": ("is undecided", "are undecided"),
}
_KINDS = {
    "result": ("a final result", "final results"),
    "step": ("an intermediate step", "intermediate steps"),
    "notation": ("notation only", "notation only"),
}


def conclusion(report: Record) -> list[tuple[str, str]]:
    """Return (section, sentences): each with the section of the report that gives the details.

    If a claim failed or is undecided, the verdicts come first.
    """
    parts = {
        "Theory": _agreement(report),
        "Errata": errata(report),
        "Objections": " ".join(remark.summary for remark in report.findings.objections),
        "Verdicts": "Each claim sets one formula against its derivation. " + verdicts(report),
        "New results": " ".join(_new_results(report)),
        "Reproduced": " ".join(remark.summary for remark in report.findings.reproduced),
        "Predictions": _predictions(report),
    }
    order = parts if report else ["Verdicts", *(section for section in parts if section != "Verdicts")]
    return [(section, parts[section]) for section in order if parts[section]]


def verdicts(report: Record) -> str:
    totals = report.totals
    text = f"Of {so_many(len(report), 'claim')}, {_doing(totals['pass'], 'passes', 'pass')}"
    passes = {scope: counts["pass"] for scope, counts in report.totals_by_scope.items() if counts["pass"]}
    if passes:
        text += ": " + listed((f"{count} {_SCOPES[scope]}" for scope, count in passes.items()), ", and ")
    rest = [_doing(totals[verdict], *verbs) for verdict, verbs in _VERBS.items() if totals[verdict]]
    text += f". Of the rest, {listed(rest)}." if rest else "."
    return text if totals["fail"] or totals["undecided"] else f"{text} None fails or is undecided."


def errata(report: Record) -> str:
    findings = report.findings
    if not findings.slips:
        return ""
    kinds = []
    for consequence, slips in findings.by_consequence.items():
        places = f", namely {listed(slip.where for slip in slips)}" if consequence == "result" else ""
        kinds.append(f"{len(slips)} in {_KINDS[consequence][len(slips) > 1]}{places}")
    if findings.other_errata:
        kinds.append(f"{len(findings.other_errata)} of unassessed consequence")
    return f"The paper needs {so_many(findings.errata_count, 'correction')}: {'; '.join(kinds)}."


def _doing(count: int, singular: str, plural: str) -> str:
    return f"{count or 'none'} {plural if count > 1 else singular}"


def _agreement(report: Record) -> str:
    compared = comparisons(result for result in report if not result.section.startswith(PREDICTIONS))
    if not (report.commentary and compared):
        return ""
    agreeing = sum(map(bool, compared))
    share = so_many(len(compared), "comparison")
    if agreeing < len(compared):
        share = f"{agreeing} of {share}"
    elif agreeing > 1:
        share = f"all {share}"
    text = f"Lattice and conformal theory agree at dominant order in {share}"
    constants = outline.lattice_inputs(compared)
    given = [so_many(len(constants), "input")] if constants else []
    if assumptions := outline.assumptions(compared):
        given.append(so_many(len(assumptions), "assumption"))
    return f"{text}, given {listed(given)}." if given else f"{text}."


def _new_results(report: Record) -> Iterator[str]:
    yield from (remark.summary for remark in report.findings.highlights)
    if count := sum(result.section == BEYOND for result in report if result):
        yield f"In all, {count} of the passing claims {'goes' if count == 1 else 'go'} beyond the paper."


def _predictions(report: Record) -> str:
    if not (parts := predictions.parts(report)):
        return ""
    topics = listed((part.topic.title[:1].lower() + part.topic.title[1:] for part in parts), ", and ")
    counts = tally([result for part in parts for result in part.report])
    return f"On {topics}: {counts[0].lower()}{counts[1:]}"


def tally(results: Sequence[Judgement]) -> str:
    """Say how the comparisons among these claims fared, and apart from them the other claims."""
    compared = comparisons(results)
    others = [result for result in results if result.id not in {one.id for one in compared}]
    sentences = []
    if compared:
        scopes = [result.scope for result in compared if result]
        general = f", {scopes.count('general') or 'none'} of them in general" if scopes else ""
        sentences.append(
            f"Of {so_many(len(compared), 'comparison')} of the theory with the lattice, "
            f"{_doing(len(scopes), 'passes', 'pass')}{general}."
        )
    if others:
        passing = _doing(sum(map(bool, others)), "passes", "pass")
        sentences.append(f"Of {so_many(len(others), 'supporting claim')}, counted apart, {passing}.")
    return " ".join(sentences)
