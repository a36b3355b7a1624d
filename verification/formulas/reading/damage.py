"""Detecting damage from copying and pasting, such as `10−5` for 10⁻⁵ or a fraction over several lines."""

import re
from collections.abc import Container, Iterator
from itertools import pairwise

from verification.formulas.reading.brackets import ENDS_A_VALUE
from verification.formulas.reading.factors import caution
from verification.formulas.reading.source import MisreadError, Token
from verification.formulas.reading.terminals import EQUALS, LAYOUT, sign_of

_DIGITS_AROUND_A_DOT = r"(?<![\w.^_])(?:{})(?![0-9.^⁻⁰¹²³⁴-⁹*])"
#: No formula has these. Any other damage leaves a text that has a literal reading.
_REFUSED = {
    _DIGITS_AROUND_A_DOT.format("0[·⋅][0-9]{2,}|[0-9]+[·⋅]0[0-9]+"): (
        "ambiguous: a raised dot may be a decimal point or a product: write . or *"
    ),
    r"\n *-- *\n|\n.*---|---.*\n": "a fraction is laid out over several lines: paste the one-line form",
}
#: Each pattern, with how it is read and what else it may mean.
_DOUBTED = {
    r"[×·⋅]\s*10[-−–]([0-9]+)": (r"10 minus \1", r"10^-\1"),
    _DIGITS_AROUND_A_DOT.format("(?=[01][·⋅]|[0-9]+[·⋅]0)([0-9]+)[·⋅]([0-9]+)"): (r"\1*\2", r"\1.\2"),
    r"\+-(?=\s)|(?<=[0-9])\s*\+-(?=\.?[0-9])": ("a minus", "±"),
}
# A rule of dashes, or a line of exponents that no operator joins to the lines around it.
_TWO_DIMENSIONAL = r"(?m)--|^ *- *$|(?:\A|[\w)] *\n)[ 0-9]*[0-9] *(?:\n *[\w(]|\Z)"


def refuse_damage(text: str) -> None:
    for pattern, cause in _REFUSED.items():
        if found := re.search(pattern, text):
            raise MisreadError(cause, found.start())


def cautions_on_damage(text: str, tokens: list[Token], names: Container[str]) -> Iterator[str]:
    measurements = [token for token in tokens if token.kind == "MEASUREMENT"]
    for pattern, readings in _DOUBTED.items():
        for found in re.finditer(pattern, text):
            if not any(one.start < found.start() < one.end for one in measurements):
                yield caution(*map(found.expand, readings))
    if "\n" in text.strip() and "\\" not in text and re.search(_TWO_DIMENSIONAL, text.strip()):
        yield caution("one line", "fractions or exponents laid out over several lines")
    for left, right in pairwise(tokens):
        is_doubled = left.kind == right.kind == "SIGN" and sign_of(left) == sign_of(right) == -1
        if is_doubled and re.search(r"\\\\|\n", text[left.end : right.start]):
            yield caution("two minus signs, which make a plus", "one minus, repeated across a line break,")
    for typed in (text[token.start : token.end] for token in tokens if token.kind == "NUMBER"):
        if (parts := re.fullmatch("([0-9]+)([eE])(.+)", typed)) and parts[2] in names:
            yield caution(parts.expand(r"\1*10^(\3)"), parts.expand(r"\1*\2 \3"))
    match tokens[-4:]:
        case [value, Token(text="(") as opener, Token(kind="NUMBER") as number, Token(text=")")]:
            if value.kind in ENDS_A_VALUE and value.end < opener.start and "±" not in number.text:
                yield caution(f"a last factor {number.text}", f"an equation's number ({number.text})")


def refuse_left_hand_side(text: str) -> None:
    for found in re.finditer(rf"(?<![<>!])(?:{EQUALS})", text):
        if re.sub(LAYOUT, "", text[: found.start()]):
            advice = "give only the right-hand side, since the sites or the quantity are the left"
            raise MisreadError(f"unexpected '{found[0]}': {advice}", found.start()) from None
