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

from verification.claims.claim import Statement
from verification.judge.judgement import Judgement, written
from verification.papers.commentary import Commentary, Place
from verification.papers.paper import REPRODUCED
from verification.report.figures.sheet import COMPARISON, RESIDUALS, Sheet
from verification.report.findings import CONSEQUENCES
from verification.report.formats import mathml, outline, predictions, wording
from verification.report.formats.conclusion import conclusion, tally
from verification.report.formats.latex import MAX_TYPESET, marked_pieces, pieces
from verification.report.formats.notation import Notation
from verification.report.formats.printable import printable
from verification.report.formats.prose import paragraphs, spans
from verification.report.formats.width import WIDEST, width
from verification.report.record import Record, versions
from verification.report.theory import Derivation

SIGNATURE = '<meta name="generator" content="sandpile-lcft">'

_PAGE = Path(__file__).parent / "page"

#: A derived formula is folded away if it has more characters than this, and twice those of the claim.
_LONG = 400
_ENDS_IN_A_FORMULA = re.compile(r"(.*beyond the order:|.* digits: it stands for) (.*)")
_SYMPY_SYMBOL = re.compile(r"Symbol\('(\w+)'\)")


def html(report: Record, figures: Mapping[str, Sheet], cards: Mapping[str, Markup]) -> str:
    """Return the page, given the `card` of each claim by its id."""
    script, style = ((_PAGE / name).read_text(encoding="utf-8") for name in ("filter.js", "style.css"))
    page = _environment().get_template("report.html")
    return page.render(
        report=report,
        conclusion=conclusion(report),
        comparison=figures.get(COMPARISON),
        residuals=figures.get(RESIDUALS),
        figures=figures,
        cards=cards,
        voice=_Voice(report.commentary),
        versions=versions(),
        style=Markup(style),
        script=Markup(script),
        script_hash=b64encode(sha256(script.encode()).digest()).decode(),
    )


def card(
    result: Judgement,
    is_open: bool,
    commentary: Commentary | None,
    derivations: Mapping[str, Derivation] | None = None,
) -> Markup:
    """Return the part of the page that shows one claim in full."""
    statement = result.statement
    claimed = " ".join([statement.formula, *statement.definitions.values()])
    theory = {label: _pi_first(one.formula) for label, one in (derivations or {}).items() if label in claimed}
    voice = _Voice(commentary, statement, theory)
    return _environment().get_template("claim.html").module.in_full(result, is_open, voice)


def typeset(text: str, unlike: str | None = None, notation: Notation | None = None) -> Markup:
    """Return MathML, with what is not in `unlike` marked.

    What is no formula, or has a piece too wide for a line, such as a huge number, stays text: that can wrap.
    """
    # Only letters, digits and our own commands reach the LaTeX, so the result holds no markup of a user's.
    parts = [
        (notation.applied(part) if notation else part, mark) for part, mark in marked_pieces(text, unlike)
    ]
    if parts and all(width(part) <= WIDEST for part, _ in parts):
        return _row(parts)
    return Markup('<code class="plain">{}</code>').format(printable(text))


class _Voice:
    """How a claim is worded: a paper's in its notation, with typeset notes; a user's notes as plain text."""

    def __init__(
        self,
        commentary: Commentary | None,
        statement: Statement | None = None,
        theory: Mapping[str, str] | None = None,
    ) -> None:
        self._commentary, self._notation = commentary, Notation.of(commentary, statement)
        #: The formula of each conformal correlator that is claimed, by its label.
        self.theory = theory or {}

    def formula(self, text: str, unlike: str | None = None) -> Markup:
        if self._commentary and (worded := wording.quantity(text, self._notation)):
            return _prose(worded)
        return typeset(_SYMPY_SYMBOL.sub(r"\1", text), unlike, self._notation)

    def rewords(self, quantity: str) -> bool:
        return self._commentary is not None and wording.quantity(quantity, self._notation) is not None

    def value(self, text: str) -> Markup | str:
        """Return one side of a witness: a formula, with its decimal value if it has one, or a sentence."""
        if self._commentary and ", here at " in text:
            return _prose(wording.reworded(text, self._notation))
        return Markup(" ≈ ").join(map(self.formula, _pi_first(text).split(" ≈ ")))

    def reach(self, statement: Statement) -> Markup | str:
        return (
            _prose(wording.reach(statement, self._notation)) if self._commentary else outline.reach(statement)
        )

    def legend(self, statement: Statement) -> list[Markup]:
        """Return what the symbols of a claim mean, for those that the paper does not have."""
        texts = (
            statement.quantity,
            statement.formula,
            *statement.definitions.values(),
            *self.theory.values(),
        )
        names = set(re.findall(r"\w+", " ".join(texts)))
        legend = self._commentary.legend if self._commentary else {}
        return [_prose(meaning) for key, meaning in legend.items() if names.intersection(key.split())]

    def note(self, text: str) -> Markup | str:
        if self._commentary is None:
            return text
        if parts := _ENDS_IN_A_FORMULA.fullmatch(text):
            return Markup("{} {}").format(parts[1], self.value(parts[2]))
        return _prose(wording.reworded(text, self._notation))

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
    environment.globals |= {"CONSEQUENCES": CONSEQUENCES, "predictions": predictions, "tally": tally}
    environment.globals |= {"REPRODUCED": REPRODUCED, "pieces": pieces}
    environment.filters |= {"pi_first": _pi_first, "prose": _prose, "paragraphs": paragraphs}
    environment.filters["base64"] = lambda text: b64encode(text.encode()).decode()
    return environment


def _row(parts: list[tuple[str, bool]]) -> Markup:
    """Typeset the parts of a formula. A line may break between them, but not after a lone sign."""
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
    lines = []
    for label, _, terms in blocks:
        if label.startswith("where ") and not terms:
            definitions = (one.partition(" = ") for one in re.split(r", (?=\w+ = )", label[6:]))
            lines += [(f"where {name.removeprefix('var')} =", text) for name, _, text in definitions]
        else:
            lines.append((label, " ".join(terms.split())))
    return lines


def _is_unwieldy(text: str, result: Judgement) -> bool:
    statement = result.statement
    claimed = len("".join([statement.formula, *statement.definitions.values()]))
    return len(text) > min(max(_LONG, 2 * claimed), MAX_TYPESET)


def _pi_first(text: str) -> str:
    """Turn sympy's (-2 + pi) into (pi - 2)."""
    return re.sub(r"\(-(\d+) \+ ((?:\d+\*)?pi)\)", r"(\2 - \1)", text)


def _anchor(kind: str, name: str) -> str:
    return f"{kind}-{quote(printable(name), safe='')}"


def _visible(value: Any) -> Any:
    return printable(value) if type(value) is str else value
