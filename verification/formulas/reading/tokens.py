r"""Splitting a formula's text into tokens: names, numbers, operators and brackets.

They depend on context: `\frac12` holds two numbers, `|` opens or closes, `xy` may be two names. Only what
affects layout alone is skipped.
"""

import re
import unicodedata
from dataclasses import dataclass, replace

from verification.formulas.reading.brackets import ENDS_A_VALUE, STARTS_A_VALUE
from verification.formulas.reading.names import read_names
from verification.formulas.reading.numbers import read_number, read_scale
from verification.formulas.reading.source import MisreadError, Token, match_at
from verification.formulas.reading.terminals import PARITY, TERMINAL
from verification.formulas.reading.vocabulary import Vocabulary

_ONE_CHARACTER = re.compile("[0-9A-Za-z]")
_CAUSES = {
    "%": "'%' starts a LaTeX comment: remove the comment",
    "_": "unexpected character '_': only a name has an index, and a measurement has one symmetric error",
    "!": "factorials are not supported",
    **dict.fromkeys("“”„‘’\"'`", "a quotation mark is not part of a formula: remove it"),
}
# Between two values of a condition, these part one inequality from the next.
_BREAK = re.compile(r"&|\\q?quad|\\\\|\n")
# sympy's O(r**-5, (r, oo)), and its LaTeX.
_LIMIT = (
    r"[,;]\s*(?:\((?P<name>[^(),]+),(?P<point>[^(),]+)\)"
    r"|(?P<variable>[^(),;]+?)(?:\\rightarrow|\\to|->|→)(?P<target>[^(),;]+?)(?=\\right|[),;]))"
)
_INFINITY = r"\s*\+?(?:oo|∞|\\infty|[iI]nfinity|inf)\s*"


@dataclass
class _Bracket:
    is_remainder: bool = False
    #: How many arguments a \frac or \sqrt still waits for. As in TeX, a bare one is a single character.
    awaited: int = 0


def scan(text: str, vocabulary: Vocabulary, is_condition: bool = False) -> list[Token]:
    """Return the tokens, each with its place in the text."""
    tokens: list[Token] = []
    brackets, position = [_Bracket()], 0
    while position < len(text):
        if brackets[-1].is_remainder and (limit := match_at(_LIMIT, text, position)):
            _require_infinity(limit, vocabulary)
            position = limit.end()
            continue
        if (
            is_condition
            and (parity := match_at(PARITY, text, position))
            and not vocabulary.find(parity["word"])
        ):
            tokens.append(Token(position, position := parity.end(), "PARITY", parity["word"]))
            continue
        found = _next_tokens(text, position, vocabulary, tokens, single=brackets[-1].awaited > 0)
        position = found[-1].end
        for item in found:
            if item.kind == "LAYOUT":
                continue
            last = tokens[-1] if tokens else Token(0, 0, "START", "")
            follows_a_value = is_condition and last.kind in ENDS_A_VALUE and item.kind in STARTS_A_VALUE
            if follows_a_value and _BREAK.search(text, last.end, item.start):
                tokens.append(Token(last.end, item.start, "AND", "and"))
            if item.text == "[" and last.kind == "ROOT":
                item = replace(item, kind="OPEN_INDEX")
            elif item.kind != "CONJUGATE":
                left = max(0, brackets[-1].awaited - 1)
                brackets[-1].awaited = {"FRACTION": 2, "ROOT": 1}.get(item.kind, left)
            if item.kind in ("OPEN", "OPEN_INDEX"):
                brackets.append(_Bracket(is_remainder=(last.kind, last.text) == ("FUNCTION", "O")))
            elif item.kind == "CLOSE" and len(brackets) > 1:
                brackets.pop()
            tokens.append(item)
    return tokens


def _require_infinity(limit: re.Match[str], vocabulary: Vocabulary) -> None:
    name, point = (limit["name"] or limit["variable"]).strip(), limit["point"] or limit["target"]
    if vocabulary.find(name) not in vocabulary.names:
        raise MisreadError(vocabulary.unknown(name), limit.start())
    if not re.fullmatch(_INFINITY, point):
        raise MisreadError(f"a series here is for {name} → ∞, not {name} → {point.strip()}", limit.start())


def _next_tokens(
    text: str, start: int, vocabulary: Vocabulary, before: list[Token], single: bool
) -> list[Token]:
    character = text[start]
    if single and _ONE_CHARACTER.match(character):
        if match_at(r"[0-9]\.[0-9]", text, start):
            raise MisreadError(f"ambiguous: a bare argument is only the {character}; use braces", start)
        if character.isdigit():
            return [Token(start, start + 1, "DIGIT", character)]
        if text[start + 1 : start + 2].isalnum():
            text = text[: start + 1]
    kinds = [token.kind for token in before[-2:]]
    if kinds == ["MEASUREMENT", "CLOSE"] and (scale := read_scale(text, start)):
        return [scale]
    if match := TERMINAL.match(text, start):
        kind = str(match.lastgroup)
        if kind == "NUMBER":
            is_exponent = kinds[-1:] == ["POWER"] or kinds == ["POWER", "SIGN"]
            return [read_number(text, start, vocabulary.names, is_exponent)]
        if kind == "RADICAL":
            return [Token(start, match.end(), "FUNCTION", "sqrt")]
        return [Token(start, match.end(), kind.removeprefix("SIZED_"), match[0])]
    return _names(text, start, vocabulary)


def _names(text: str, start: int, vocabulary: Vocabulary) -> list[Token]:
    found = []
    for word in read_names(text, start, vocabulary):
        if word.conjugated:
            found.append(Token(word.start, word.start, "CONJUGATE", ""))
        applied = word.name not in vocabulary.names or text[word.end : word.end + 1] in ("(", "[", "{")
        kind = "FUNCTION" if vocabulary.is_function(word.name) and applied else "NAME"
        if text[word.end - 1] == "_":
            kind = "CALL_ON_SITES"
        found.append(Token(word.start, word.end, kind, word.name))
    if not found:
        character = text[start]
        name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
        shown = f"'{character}' " if character.isprintable() else ""
        raise MisreadError(_CAUSES.get(character, f"unexpected character {shown}({name})"), start)
    return found
