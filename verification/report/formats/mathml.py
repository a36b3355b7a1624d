"""From LaTeX to MathML. Browsers break no line inside an element, so a formula is a row of several."""

import re
from functools import lru_cache
from xml.etree import ElementTree

from markupsafe import Markup

from verification.report.formats.printable import printable

_TOKEN = re.compile(r"\\begin|\\end|\\left(?![a-z])|\\right(?![a-z])|\\.|[{}]| (?=[-+=] |\\Big\[|\\Big\\\{)")
_DEPTH = {"{": 1, r"\begin": 1, r"\left": 1, "}": -1, r"\end": -1, r"\right": -1}
_TAGS = re.compile(
    "m(ath|row|i|n|o|text|space|sub|sup|subsup|frac|sqrt|root|over|under|underover|table|tr|td|style|padded)"
)
_NO_LAYOUT = re.compile("href|style|class|id|on.*")
_BEFORE_ARGUMENT = re.compile(r"\\(log|sin|cos)(?= \w|\\frac)")
#: What latex2mathml sets badly: a big brace, infinity, and a prime, which is high enough by itself.
_MENDED = [
    (re.compile(r">\\([{}])</mo>"), r">\1</mo>"),
    (re.compile("<mo>&#x0221E;</mo>"), "<mi>&#x0221E;</mi>"),
    (re.compile("<msup>(<mi>[^<]*</mi><mi>&#x02032;</mi>)</msup>"), r"<mrow>\1</mrow>"),
]


@lru_cache(maxsize=4096)
def element(latex: str, continues: bool = False, is_inline: bool = False) -> Markup:
    """Return LaTeX that the project itself wrote as one element."""
    from latex2mathml.converter import convert

    inside = convert(_BEFORE_ARGUMENT.sub(r"\g<0>\\,", latex)).partition(">")[2]
    for pattern, mended in _MENDED:
        inside = pattern.sub(mended, inside)
    if continues:  # an empty operand, so that a leading sign is spaced as one between terms
        inside = inside.replace("<mrow>", "<mrow><mi></mi>", 1)
    return Markup(f'<math class="inline">{inside}' if is_inline else f'<math displaystyle="true">{inside}')


@lru_cache(maxsize=1024)
def inline(latex: str) -> Markup:
    """Return anybody's LaTeX as math in a sentence; as text, if it is malformed or is more than math."""
    try:
        parts = [element(part, index > 0, is_inline=True) for index, part in enumerate(broken(latex))]
        is_math = all(map(_is_only_math, parts))
    except Exception:  # latex2mathml's errors have no common class
        is_math = False
    return Markup("<wbr>").join(parts) if is_math else Markup("${}$").format(printable(latex))


def broken(latex: str) -> list[str]:
    r"""Cut LaTeX where a line may break: before a sign or a big square or curly bracket that is in no group.

    >>> broken(r"a = \frac{b + c}{2} - d")
    ['a', '= \\frac{b + c}{2}', '- d']
    """
    depth, cuts = 0, [0]
    for token in _TOKEN.finditer(latex):
        depth += _DEPTH.get(token[0], 0)
        if token[0] == " " and depth == 0:
            cuts.append(token.end())
    return [latex[start:end].strip() for start, end in zip(cuts, [*cuts[1:], None], strict=True)]


def _is_only_math(markup: str) -> bool:
    root = ElementTree.fromstring(markup)
    del root.attrib["class"]
    return (
        "<!" not in markup
        and "<?" not in markup
        and all(
            _TAGS.fullmatch(node.tag) and not any(map(_NO_LAYOUT.fullmatch, node.attrib))
            for node in root.iter()
        )
    )
