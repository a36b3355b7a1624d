"""Signs that a text is not quite the formula that was copied, though it might be read as some formula."""

import re
from itertools import pairwise

from verification.formulas.reading.brackets import ENDS_A_VALUE
from verification.formulas.reading.source import MisreadError, Token
from verification.formulas.reading.terminals import EQUALS, LAYOUT, sign_of

_PATTERNS = {
    r"[×·⋅]\s*10[-−–][0-9]": "an exponent seems to have come down in pasting: write 10^-5, or 10 - 5",
    r"(?<![\w.^_])(?:[01][·⋅][0-9]+|[0-9]+[·⋅]0[0-9]*)(?![0-9.^⁻⁰¹²³⁴-⁹*])": (
        "ambiguous: a raised dot may be a decimal point or a product: write . or *"
    ),
}
# A rule of dashes, or a line of exponents that no operator joins to the lines around it.
_TWO_DIMENSIONAL = r"(?m)--|^ *- *$|(?:\A|[\w)] *\n)[ 0-9]*[0-9] *(?:\n *[\w(]|\Z)"


def refuse_damage(text: str, tokens: list[Token]) -> None:
    if not text.isascii():
        for pattern, cause in _PATTERNS.items():
            if found := re.search(pattern, text):
                raise MisreadError(cause, found.start())
    if "\n" in text.strip() and "\\" not in text and (found := re.search(_TWO_DIMENSIONAL, text.strip())):
        raise MisreadError(
            "fractions and exponents seem to be laid out over several lines: paste the one-line form",
            found.start(),
        )
    for left, right in pairwise(tokens):
        is_doubled = left.kind == right.kind == "SIGN" and sign_of(left) == sign_of(right) == -1
        if is_doubled and re.search(r"\\\\|\n", text[left.end : right.start]):
            raise MisreadError("ambiguous: a minus stands on both sides of a line break", right.start)


def refuse_equation_number(tokens: list[Token]) -> None:
    match tokens[-4:]:
        case [value, Token(text="(") as opener, Token(kind="NUMBER") as number, Token(text=")")]:
            if value.kind in ENDS_A_VALUE and value.end < opener.start and "±" not in number.text:
                cause = f"({number.text}) may be an equation's number: remove it, or write *{number.text}"
                raise MisreadError(f"ambiguous: {cause}", opener.start)


def refuse_left_hand_side(text: str) -> None:
    for found in re.finditer(rf"(?<![<>!])(?:{EQUALS})", text):
        if re.sub(LAYOUT, "", text[: found.start()]):
            advice = "give only the right-hand side, since the sites or the quantity are the left"
            raise MisreadError(f"unexpected '{found[0]}': {advice}", found.start()) from None
