"""report.html: one file that needs no network, and no script except for filtering."""

from base64 import b64encode
from collections.abc import Mapping
from difflib import SequenceMatcher
from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any
from urllib.parse import quote

from markupsafe import Markup

from verification.report import outline
from verification.report.latex import pieces
from verification.report.printable import printable
from verification.report.report import Report, versions
from verification.report.sheet import Sheet
from verification.result import written

SIGNATURE = '<meta name="generator" content="sandpile-lcft">'

_PAGE = Path(__file__).parent / "page"


def html(report: Report, figures: Mapping[str, Sheet]) -> str:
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
    environment.filters["base64"] = lambda text: b64encode(text.encode()).decode()
    script, style = ((_PAGE / name).read_text(encoding="utf-8") for name in ("filter.js", "style.css"))
    return environment.get_template("report.html").render(
        report=report,
        figures=figures,
        versions=versions(),
        style=Markup(style),
        script=Markup(script),
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def typeset(text: str, unlike: str | None = None) -> Markup:
    """Return MathML, or the text itself if it is no formula. What is not in `unlike` is marked."""
    own = pieces(text)
    if not own:
        return Markup('<code class="plain">{}</code>').format(printable(text))
    blocks = SequenceMatcher(None, own, pieces(unlike or text), autojunk=False).get_matching_blocks()
    shared = {index for start, _, size in blocks for index in range(start, start + size)}
    return Markup(" ").join(
        _mathml(piece, index > 0)
        if index in shared
        else Markup("<mark>{}</mark>").format(_mathml(piece, index > 0))
        for index, piece in enumerate(own)
    )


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
