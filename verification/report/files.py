"""The files of a report, and how they share a folder with a user's own."""

import logging
import os
import re
from collections.abc import Mapping
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

from markupsafe import Markup

from sandpile_lcft.errors import InputError
from verification.judge.judgement import Judgement
from verification.judge.run import Run, shared_out
from verification.papers.commentary import Commentary
from verification.report.figures import sheet
from verification.report.formats import html, json_text, junit, markdown, spreadsheet, tex
from verification.report.record import Record
from verification.report.replacing import DEFAULT_FOLDER, replace_together, require_writable
from verification.report.theory import Derivation

#: Each file, with what shows near its start that a report wrote it.
SIGNATURES = {
    "report.html": html.SIGNATURE,
    "report.md": markdown.SIGNATURE,
    "report.csv": spreadsheet.SIGNATURE,
    "report.xml": junit.SIGNATURE,
    "report.json": json_text.SIGNATURE,
    "errata.tex": tex.SIGNATURE,
    sheet.COMPARISON: sheet.SIGNATURE,
    sheet.RESIDUALS: sheet.SIGNATURE,
}
_HEAD = 2000
#: A page of at most so many claims shows them unfolded.
_OPEN_CARDS = 3


def require_room(folder: Path, is_whole_paper: bool) -> None:
    """Refuse before the run a folder that cannot take the report, or whose report would be lost."""
    require_writable(folder)
    for name in SIGNATURES:
        if (folder / name).is_dir():
            raise InputError(f"cannot write {folder / name}: it is a folder")
    is_default = folder.resolve() == DEFAULT_FOLDER.resolve()
    if is_default and not is_whole_paper and _is_signed(folder / "report.md", markdown.WHOLE_PAPER):
        raise InputError(
            f"{folder} holds the report on the whole paper, which this one would replace: "
            "give another folder with --out"
        )


def write_report(
    report: Record, drawings: Mapping[str, sheet.Drawing], folder: Path, run: Run | None = None
) -> None:
    """Replace the folder's report. Its figures go with it; a file of any other origin is kept."""
    # One worker draws all the figures, since loading matplotlib is half of that work.
    drawing = [partial(_drawn, drawings)] if drawings else []
    shown = shared_out(
        partial(_shown, len(report) <= _OPEN_CARDS, report.commentary, report.derivations),
        report.claims,
        run,
        drawing,
    )
    figures = shown.pop(0) if drawings else {}
    entries, cards = [entry for entry, _ in shown], {entry["id"]: card for entry, card in shown}
    texts = {
        "report.html": html.html(report, figures, cards),
        "report.md": markdown.markdown(report, figures),
        "report.csv": spreadsheet.spreadsheet(entries),
        "report.xml": junit.junit(report),
        "report.json": json_text.json_text(report.document(entries)) + "\n",
        **{name: figure.svg for name, figure in figures.items()},
        **report.geometries.copies,
    }
    if report.commentary and (report.findings.errata_count or report.findings.objections):
        texts["errata.tex"] = tex.letter(report)
    contents: dict[str, bytes | None] = {}
    copies = {}
    signatures = SIGNATURES | dict.fromkeys([*figures, *_old_figures(folder)], sheet.SIGNATURE)
    for name, signature in signatures.items():
        if _is_signed(folder / name, signature):
            contents[name] = None
        elif name in texts and (folder / name).is_file():
            copies[name] = next(c for n in count(1) if not os.path.lexists(folder / (c := f"{name}.{n}.bak")))
            contents[copies[name]] = _read(folder / name)
    replace_together(folder, contents | {name: text.encode() for name, text in texts.items()})
    for name, copy in copies.items():
        logging.getLogger(__name__).warning(
            "%s was not a report's file: it is kept as %s", folder / name, copy
        )


def _old_figures(folder: Path) -> list[str]:
    """Return the figures that the folder's report shows, since each paper names its own."""
    page = folder / "report.md"
    text = _read(page).decode(errors="replace") if _is_signed(page, markdown.SIGNATURE) else ""
    return re.findall(r"^!\[.*\]\((report-[\w-]+\.svg)\)$", text, re.MULTILINE)


def _drawn(drawings: Mapping[str, sheet.Drawing]) -> dict[str, sheet.Sheet]:
    return {name: draw() for name, draw in drawings.items()}


def _shown(
    is_open: bool, commentary: Commentary | None, derivations: Mapping[str, Derivation], result: Judgement
) -> tuple[dict[str, Any], Markup]:
    """Write out and typeset one claim, which is most of the work of a report."""
    return result.to_dict(), html.card(result, is_open, commentary, derivations)


def _is_signed(path: Path, signature: str) -> bool:
    return path.is_file() and signature.encode() in _read(path, _HEAD)


def _read(path: Path, size: int = -1) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(size)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
