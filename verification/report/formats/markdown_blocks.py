"""Markdown's text, tables, code and math, as GitHub renders them."""

import re
from collections.abc import Iterable, Iterator, Sequence

from verification.report.formats.printable import printable
from verification.report.formats.prose import spans

#: GitHub refuses the rest of a page's math after about 2000 opening braces, and one formula of over 1000.
MAX_BRACES = 1800
_MAX_IN_FORMULA = 900

_MATH = "```math"
_INLINE = re.compile(r"\$`[^`]*`\$")


def text(typed: str) -> str:
    """Escape a user's text, so that it is neither Markdown, HTML, a link nor mathematics."""
    return _escaped(" ".join(typed.split()))


def prose(typed: str) -> str:
    """Escape text, but for its math. A bar would end a table's cell."""
    return "".join(
        "$`{}`$".format(_sparing(printable(part)).replace(r"\|", r"\Vert ").replace("|", r"\vert "))
        if is_math
        else _escaped(part)
        for part, is_math in spans(" ".join(typed.split()))
    )


def table(header: Sequence[str], rows: Iterable[Iterable[str]]) -> str:
    """Return a table of cells that are already Markdown."""
    return "\n".join(f"| {' | '.join(line)} |" for line in [header, ["---"] * len(header), *rows])


def code(content: str, language: str) -> str:
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", content))])
    return f"{fence}{language}\n{printable(content)}\n{fence}"


def math(latex: str) -> str:
    return code(_sparing(latex), "math")


def within_limits(blocks: Sequence[str]) -> Iterator[str]:
    """Show as source the displays that GitHub would not render. Inline math and early displays come first."""
    inline = (found for block in blocks if not block.startswith("```") for found in _INLINE.findall(block))
    room = MAX_BRACES - sum(map(_cost, inline))
    for block in blocks:
        if not block.startswith(_MATH):
            yield block
        elif _cost(block) <= min(room, _MAX_IN_FORMULA):
            room -= _cost(block)
            yield block
        else:
            yield "```latex" + block.removeprefix(_MATH)


def _cost(latex: str) -> int:
    return latex.count("{") + 1


def _sparing(latex: str) -> str:
    r"""Leave out the braces that LaTeX does not need.

    >>> print(_sparing(r"\frac{1}{2} \mathbb{P}_{1}^{10} \bar{z} \frac{xy}{4} G^{\mathrm{op}}"))
    \frac12 \mathbb P_1^{10} \bar z \frac{xy}4 G^\mathrm{op}
    """
    latex = re.sub(r"([_^])\{([A-Za-z\d])\}", r"\1\2", latex)
    latex = re.sub(r"(\\(?:frac|sqrt))\{(\d)\}", r"\1\2", latex)
    latex = re.sub(r"(\\frac(?:\d|\{[^{}]*\}))\{(\d)\}", r"\1\2", latex)
    latex = re.sub(r"(\\(?:bar|mathrm|mathbb|mathcal))\{([A-Za-z])\}", r"\1 \2", latex)
    return re.sub(r"([_^])\{(\\(?:mathrm|text)\{[^{}]*\})\}", r"\1\2", latex)


def _escaped(typed: str) -> str:
    visible = printable(typed).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*_\[\]|#$~]|:(?=//)|(?<=www)\.", r"\\\g<0>", visible)
