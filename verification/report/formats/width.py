"""How wide LaTeX is once it is typeset: an estimate, by which formulas are broken to fit a narrow page."""

import re
from collections.abc import Iterator

#: In ems: what a card has room for on a page 400 pixels wide.
WIDEST = 23
#: What is wider is broken. That leaves a margin for a sign, a bracket and the error of the estimate.
ROOM = 18

_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S")
_SCRIPT = 0.72
_LETTER = 0.62
_WIDTHS = {
    **dict.fromkeys(("+", "-", "="), 1.3),
    **dict.fromkeys(("(", ")", "[", "]", "|", ","), 0.5),
    **dict.fromkeys((r"\left", r"\right", r"\Big", r"\mathrm", r"\mathbb", r"\mathbf", r"\text", r"\bar"), 0),
    **dict.fromkeys((r"\log", r"\exp", r"\cos", r"\sin", r"\tan", r"\cot", r"\arg", r"\ldots"), 1.7),
    r"\,": 0.17,
}


def width(latex: str) -> float:
    r"""Return it in ems.

    >>> width(r"\frac{a + b}{2}") == width("a + b") > width("a^{2}") > width("a")
    True
    """
    return _group(iter(_TOKEN.findall(latex)))


def _group(tokens: Iterator[str]) -> float:
    """Read up to the closing brace."""
    return sum(_atom(token, tokens) for token in iter(lambda: next(tokens, "}"), "}"))


def _atom(token: str, tokens: Iterator[str]) -> float:
    def argument() -> float:
        return _atom(next(tokens, ""), tokens)

    if token == "{":
        return _group(tokens)
    if token == r"\frac":
        return max(argument(), argument())
    return _SCRIPT * argument() if token in ("^", "_") else _WIDTHS.get(token, _LETTER)
