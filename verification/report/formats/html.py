"""report.html: one file that needs no network, and no script except for filtering."""

import re
from base64 import b64encode
from collections.abc import Mapping
from functools import cache
from hashlib import sha256
from pathlib import Path
from typing import Any
from urllib.parse import quote

from markupsafe import Markup

from verification.judge.judgement import Judgement, written
from verification.papers.commentary import Commentary, Place
from verification.report.figures.sheet import COMPARISON, Sheet
from verification.report.findings import CONSEQUENCES
from verification.report.formats import mathml, outline
from verification.report.formats.conclusion import conclusion
from verification.report.formats.latex import marked_pieces, pieces
from verification.report.formats.notation import Notation
from verification.report.formats.printable import printable
from verification.report.formats.prose import spans
from verification.report.record import Record, versions

SIGNATURE = '<meta name="generator" content="sandpile-lcft">'

_PAGE = Path(__file__).parent / "page"

#: A derived formula is folded away if it has more characters than this, and twice those of the claim;
_LONG = 400
#: or if a piece that no line can break has more characters of LaTeX than this.
_WIDE = 260
_BEYOND_THE_ORDER = re.compile(r"(.*beyond the order:) (.*)")


def html(report: Record, figures: Mapping[str, Sheet], cards: Mapping[str, Markup]) -> str:
    """Return the page, given the `card` of each claim by its id."""
    script, style = ((_PAGE / name).read_text(encoding="utf-8") for name in ("filter.js", "style.css"))
    page = _environment().get_template("report.html")
    return page.render(
        report=report,
        conclusion=conclusion(report),
        comparison=figures.get(COMPARISON),
        figures=[sheet for name, sheet in figures.items() if name != COMPARISON],
        cards=cards,
        voice=_Voice(report.commentary),
        versions=versions(),
        style=Markup(style),
        script=Markup(script),
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def card(result: Judgement, is_open: bool, commentary: Commentary | None) -> Markup:
    """Return the part of the page that shows one claim in full."""
    return _environment().get_template("claim.html").module.in_full(result, is_open, _Voice(commentary))


def typeset(text: str, unlike: str | None = None, notation: Notation | None = None) -> Markup:
    """Return MathML, or the text itself if it is no formula. What is not in `unlike` is marked."""
    # Only letters, digits and our own commands reach the LaTeX, so the result holds no markup of a user's.
    parts = [
        (notation.applied(part) if notation else part, mark) for part, mark in marked_pieces(text, unlike)
    ]
    return _row(parts) or Markup('<code class="plain">{}</code>').format(printable(text))


class _Voice:
    """A paper's claims are shown in its notation, with the math of their notes. A user's notes stay text."""

    def __init__(self, commentary: Commentary | None) -> None:
        self._commentary, self._notation = commentary, Notation.of(commentary)

    def formula(self, text: str, unlike: str | None = None) -> Markup:
        return typeset(text, unlike, self._notation)

    def note(self, text: str) -> Markup | str:
        if self._commentary is None:
            return text
        if beyond := _BEYOND_THE_ORDER.fullmatch(text):
            return Markup("{} {}").format(beyond[1], self.formula(beyond[2]))
        return _prose(text)

    def place(self, result: Judgement) -> Place | None:
        errata = self._commentary.errata if self._commentary and result.verdict == "erratum" else ()
        return next((place for one in errata for place in one.places if place.claim == result.id), None)


@cache
def _environment() -> Any:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(_PAGE),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_visible,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.globals |= {"outline": outline, "written": written, "anchor": _anchor, "form": _form}
    environment.globals |= {"derived_lines": _derived_lines, "is_unwieldy": _is_unwieldy}
    environment.globals["CONSEQUENCES"] = CONSEQUENCES
    environment.filters |= {"pi_first": _pi_first, "prose": _prose}
    environment.filters["base64"] = lambda text: b64encode(text.encode()).decode()
    return environment


def _row(parts: list[tuple[str, bool]]) -> Markup:
    """A line may break between the parts, but not after a sign that stands alone."""
    elements: list[Markup] = []
    for index, (part, is_marked) in enumerate(parts):
        element = Markup("<mark>{}</mark>" if is_marked else "{}").format(mathml.element(part, index > 0))
        if index and parts[index - 1][0] in ("+", "-"):
            element = Markup('<span class="unbroken">{} {}</span>').format(elements.pop(), element)
        elements.append(element)
    return Markup(" ").join(elements)


def _form(place: Place, is_corrected: bool) -> Markup:
    parts = (part for line in place.lines(is_corrected) for part in line)
    return _row([(piece, is_marked) for latex, is_marked in parts for piece in mathml.broken(latex)])


def _prose(text: str) -> Markup:
    return Markup().join(mathml.inline(part) if is_math else printable(part) for part, is_math in spans(text))


def _derived_lines(result: Judgement) -> list[tuple[str, str]]:
    """Return what was derived as (label, formula): a series degree by degree, if it was laid out so."""
    if result.derived is None:
        return []
    if result.display is None:
        return [("", _pi_first(written(result.derived)))]
    blocks = (block.partition("\n") for block in re.split(r"\n(?! )", result.display))
    return [(label, " ".join(terms.split())) for label, _, terms in blocks]


def _is_unwieldy(text: str, result: Judgement) -> bool:
    statement = result.statement
    if len(text) > max(_LONG, 2 * len("".join([statement.formula, *statement.definitions.values()]))):
        return True
    return max(map(len, pieces(text)), default=len(text)) > _WIDE


def _pi_first(text: str) -> str:
    """sympy writes (-2 + pi) for (pi - 2)."""
    return re.sub(r"\(-(\d+) \+ ((?:\d+\*)?pi)\)", r"(\2 - \1)", text)


def _anchor(kind: str, name: str) -> str:
    return f"{kind}-{quote(printable(name), safe='')}"


def _visible(value: Any) -> Any:
    return printable(value) if type(value) is str else value
