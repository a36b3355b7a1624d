"""errata.tex: a note to the authors. It needs only what every LaTeX has, and holds no time or version."""

import re
from collections.abc import Iterator
from dataclasses import replace

from verification.judge.extent import so_many
from verification.judge.judgement import Judgement
from verification.papers.commentary import Remark
from verification.papers.paper import is_in_the_paper
from verification.report.findings import CONSEQUENCES, Slip
from verification.report.formats import conclusion, outline
from verification.report.formats.displays import Line, aligned, lines_of, texts_of
from verification.report.formats.prose import paragraphs, spans
from verification.report.record import Record

SIGNATURE = "% Written by sandpile-lcft"

_PREAMBLE = r"""\documentclass[10pt]{article}
\usepackage[a4paper,margin=2cm]{geometry}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5ex}
\setlength{\emergencystretch}{2em}
\begin{document}"""
_COUNTED = (
    "A claim here is a formula or statement of the paper's sections and appendices, "
    "or a check that the program adds to one."
)
_SPECIAL = {
    "\\": r"$\backslash$",
    "^": r"\^{}",
    "~": r"\~{}",
    "<": "$<$",
    ">": "$>$",
    "|": "$|$",
    "$": r"\char36{}",
}


def letter(report: Record) -> str:
    head = f"{SIGNATURE}, and replaced by its next report: edit a copy. Compile with pdflatex.\n{_PREAMBLE}"
    return "\n\n".join([head, *_opening(report), *_findings(report), r"\end{document}"]) + "\n"


def _opening(report: Record) -> Iterator[str]:
    yield rf"\begin{{center}}{{\Large Errata to}}\\[1ex]{{\large {_text(report.title)}}}\end{{center}}"
    extent = "The formulas of the paper" if report.is_whole_paper else "Some formulas of the paper"
    own = replace(report, claims=tuple(result for result in report if is_in_the_paper(result.section)))
    sentences = [
        f"{extent} were checked by the program sandpile-lcft, which computes both on the lattice and in the "
        "conformal theory."
    ]
    if own.claims:
        sentences += [_COUNTED, _prose(conclusion.verdicts(own))]
    if others := len(report) - len(own):
        sentences.append(f"The program's report has {so_many(others, 'further claim')} of its own.")
    yield " ".join(sentences)
    if report.findings.errata_count:
        yield f"{_prose(conclusion.errata(report))} In each formula below, what differs is boxed."
    yield from (_prose(remark.summary) for remark in report.findings.objections)
    if unsettled := outline.with_verdict(report, "fail", "undecided"):
        names = _text(", ".join(result.id for result in unsettled))
        yield f"This note leaves out the claims that fail or are undecided: {names}."


def _findings(report: Record) -> Iterator[str]:
    findings = report.findings
    for consequence, slips in findings.by_consequence.items():
        yield rf"\section*{{{CONSEQUENCES[consequence]}}}"
        for slip in slips:
            yield from _slip(findings.slips.index(slip) + 1, slip)
    if findings.other_errata:
        yield r"\section*{Of unassessed consequence}"
        yield from (part for result in findings.other_errata for part in _as_judged(result))
    yield from (part for remark in findings.objections for part in _objection(remark))
    command = _text(report.command).replace("--", "-{}-")
    yield rf"\bigskip The command \texttt{{{command}}} repeats these checks, and writes the full report."


def _slip(number: int, slip: Slip) -> Iterator[str]:
    yield rf"\subsubsection*{{\boldmath {number}. {_prose(slip.heading)}}}"
    yield _prose(slip.erratum.text)
    for place, _ in slip.places:
        where = f"In {place.label}, for" if slip.places[1:] else "For"
        yield _change(_text(where), place.lines(is_corrected=False), place.lines(is_corrected=True))
    yield rf"\emph{{Affects.}} {_prose(slip.affects)}"
    yield rf"\emph{{Evidence.}} {_prose(slip.evidence)}"


def _as_judged(result: Judgement) -> Iterator[str]:
    assert result.correction is not None
    old, new = result.statement, result.correction.statement
    yield rf"\subsubsection*{{{_text(outline.references(result) or result.id)}}}"
    printed, corrected = (
        lines_of(texts_of(one, other), texts_of(other)) for one, other in ((old, new), (new, old))
    )
    if printed and corrected:
        yield _change(f"In the claim {_text(result.id)}, for", printed, corrected)
    else:
        yield f"See the claim {_text(result.id)} in the full report."


def _objection(remark: Remark) -> Iterator[str]:
    """It starts a page, so that its derivation can be read on one."""
    yield rf"\clearpage\section*{{\boldmath {_prose(remark.title)}}}"
    lines = (
        rf"\[ {part} \]" if is_math else f"\n{_prose(part)}" for part, is_math in paragraphs(remark.text)
    )
    yield "\n".join(lines).lstrip()
    yield rf"\emph{{Affects.}} {_prose(remark.affects)}"


def _change(lead: str, printed: list[Line], corrected: list[Line]) -> str:
    old, new = (aligned(lines, r"\qquad ") for lines in (printed, corrected))
    return "\n".join([lead, r"\[", old, r"\]", "read", r"\[", new, r"\]"])


def _prose(text: str) -> str:
    written = "".join(f"${part}$" if is_math else _text(part) for part, is_math in spans(text))
    return re.sub('"(.*?)"', r"``\1''", written)


def _text(text: str) -> str:
    in_ascii = text.encode("ascii", "backslashreplace").decode()
    return re.sub(r"[\\^~<>|$#%&_{}]", lambda match: _SPECIAL.get(match[0], rf"\{match[0]}"), in_ascii)
