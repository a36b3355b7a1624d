"""report.html: one file that needs no network, and no script except for filtering."""

import re
from base64 import b64encode
from collections.abc import Mapping
from functools import cache, lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any
from urllib.parse import quote

from markupsafe import Markup

from verification.judge.judgement import Judgement, written
from verification.report.figures.sheet import Sheet
from verification.report.formats import outline
from verification.report.formats.latex import marked_pieces
from verification.report.formats.printable import printable
from verification.report.record import Record, versions

SIGNATURE = '<meta name="generator" content="sandpile-lcft">'

_PAGE = Path(__file__).parent / "page"


def html(report: Record, figures: Mapping[str, Sheet], cards: Mapping[str, Markup]) -> str:
    """Return the page, given the `card` of each claim by its id."""
    script, style = ((_PAGE / name).read_text(encoding="utf-8") for name in ("filter.js", "style.css"))
    page = _environment().get_template("report.html")
    return page.render(
        report=report,
        figures=figures,
        cards=cards,
        versions=versions(),
        style=Markup(style),
        script=Markup(script),
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def card(result: Judgement, is_open: bool) -> Markup:
    """Return the part of the page that shows one claim in full."""
    return _environment().get_template("claim.html").module.in_full(result, is_open)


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
    environment.globals |= {"outline": outline, "typeset": typeset, "written": written, "anchor": _anchor}
    environment.globals["derived_lines"] = _derived_lines
    environment.filters["pi_first"] = _pi_first
    environment.filters["base64"] = lambda text: b64encode(text.encode()).decode()
    return environment


def typeset(text: str, unlike: str | None = None) -> Markup:
    """Return MathML, or the text itself if it is no formula. What is not in `unlike` is marked."""
    parts = [
        Markup("<mark>{}</mark>" if is_marked else "{}").format(_mathml(piece, index > 0))
        for index, (piece, is_marked) in enumerate(marked_pieces(text, unlike))
    ]
    return Markup(" ").join(parts) or Markup('<code class="plain">{}</code>').format(printable(text))


def _derived_lines(result: Judgement) -> list[tuple[str, str]]:
    """Return what was derived as (label, formula): a series degree by degree, if it was laid out so."""
    if result.derived is None:
        return []
    if result.display is None:
        return [("", _pi_first(written(result.derived)))]
    blocks = (block.partition("\n") for block in re.split(r"\n(?! )", result.display))
    return [(label, " ".join(terms.split())) for label, _, terms in blocks]


def _pi_first(text: str) -> str:
    """sympy writes (-2 + pi) for (pi - 2)."""
    return re.sub(r"\(-(\d+) \+ ((?:\d+\*)?pi)\)", r"(\2 - \1)", text)


@lru_cache(maxsize=4096)
def _mathml(latex: str, continues: bool) -> Markup:
    """Browsers break no line inside MathML, so each piece is an element of its own."""
    from latex2mathml.converter import convert

    # Only letters, digits and our own commands reach the LaTeX, so the result holds no markup of a user's.
    inside = convert(latex).partition(">")[2]
    if continues:  # an empty operand, so that a leading sign is spaced as one between terms
        inside = inside.replace("<mrow>", "<mrow><mi></mi>", 1)
    return Markup(f'<math displaystyle="true">{inside}')


def _anchor(kind: str, name: str) -> str:
    return f"{kind}-{quote(printable(name), safe='')}"


def _visible(value: Any) -> Any:
    return printable(value) if type(value) is str else value
