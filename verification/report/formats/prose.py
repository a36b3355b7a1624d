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


def paragraphs(text: str) -> list[tuple[str, bool]]:
    r"""Return the paragraphs, and for each whether it is one formula, which then loses its dollars.

    >>> paragraphs("So $x$\nis\n\n$y^2$")
    [('So $x$ is', False), ('y^2', True)]
    """
    lines = (" ".join(paragraph.split()) for paragraph in text.split("\n\n"))
    return [(line[1:-1], True) if _MATH.fullmatch(line) else (line, False) for line in lines]
