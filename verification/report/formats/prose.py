"""Sentences with math in them, which stands between dollars as LaTeX."""

import re

#: As in Pandoc, no space may stand just inside the dollars, so that "$5 or $6" is no formula.
_MATH = re.compile(r"\$(?!\s)([^$`]+)(?<!\s)\$(?!\d)")


def spans(text: str) -> list[tuple[str, bool]]:
    """Return the parts of the text, and for each whether it is math.

    >>> spans("if $x^2$ costs $5 or $6")
    [('if ', False), ('x^2', True), (' costs $5 or $6', False)]
    """
    return [(part, index % 2 == 1) for index, part in enumerate(_MATH.split(text)) if part]
