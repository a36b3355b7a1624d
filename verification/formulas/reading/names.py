r"""Reading one name from the text, with its font, accent, primes and indices: `\bar{z}_{12}`."""

import re
from dataclasses import dataclass

from verification.formulas.reading.source import MisreadError, match_at
from verification.formulas.reading.terminals import LAYOUT
from verification.formulas.reading.vocabulary import Vocabulary, spelling

_FONT = r"\\(?:math(?:rm|bb|cal|it|bf|sf)|text(?:rm|it)?|operatorname|rm|cal|it|bf)(?![A-Za-z])\s*"
_WORD = r"(?:\\[A-Za-z]+|[A-Za-z]+|[Ͱ-Ͽℓℙ])"
_LETTERS = r"(?:\\[A-Za-z]+|[A-Za-z](?:[A-Za-z0-9]|\\_)*|[Ͱ-Ͽℓℙ])"
_STEM = re.compile(
    rf"{_FONT}\{{\s*{_LETTERS}\s*\}}|\{{\s*{_FONT}{_LETTERS}\s*\}}|{_FONT}{_WORD}"
    r"|\\[A-Za-z]+|[A-Za-z][A-Za-z0-9]*|[^\W\d_]"
)
_ACCENTED_STEM = rf"\{{\s*{_LETTERS}\s*\}}|{_STEM.pattern}"
_ACCENT = re.compile(r"\\(?:bar|xbar|overline|(?:wide)?(?P<other>tilde|hat))(?![A-Za-z])\s*")
_COMBINING = {"\u0304": "bar", "\u0305": "bar", "\u0303": "tilde", "\u0302": "hat"}
_DECORATION = re.compile(
    r"['’′]|\^\\prime|\^\{\\prime\}|[₀-₉ₐ]+|\^\{\}"
    r"|\s*_\s*(?:\{(?:[^{}()]|\{[^{}]*\})*\}|\\[A-Za-z]+|\d+|[A-Za-z][A-Za-z0-9]*)"
    rf"|\^\{{(?:\\,|\s)*{_FONT}(?:\{{[A-Za-z]+\}}|[A-Za-z]+)\s*\}}"
)
_INDEXED_LETTER = re.compile(r"[A-Za-z]\d*")
_BRACKET = rf"(?:{LAYOUT})*(?:[(\[{{]|\\\{{|\\lbrace)"
#: Unless their arguments follow, these are products of the caller's letters if they can be: `max` is m a x.
_ARGUMENTS = dict.fromkeys(("asinh", "acosh"), _BRACKET)
_ARGUMENTS |= dict.fromkeys(("min", "max", "mod"), rf"(?s){_BRACKET}.*?(?<!\\),")
_SITES_AS_INDEX = re.compile(r"_(?=\{[^{}]*\()")


@dataclass(frozen=True)
class Word:
    name: str
    start: int
    end: int
    conjugated: bool = False


def read_names(text: str, start: int, vocabulary: Vocabulary) -> list[Word]:
    """Return the name at `start`; several for a product such as `xy`; none if no name begins here."""
    mark = _ACCENT.match(text, start)
    stem = match_at(_ACCENTED_STEM, text, mark.end()) if mark else _STEM.match(text, start)
    if stem is None:
        return []
    accent = (mark["other"] or "bar") if mark else ""
    end = stem.end()
    if not accent and text[end : end + 1] in _COMBINING:
        accent, end = _COMBINING[text[end]], end + 1
    while decoration := _DECORATION.match(text, end):
        end = decoration.end()
    written = text[stem.start() : end]

    name = vocabulary.find(written, accent)
    is_bare = (
        name in _ARGUMENTS and name not in vocabulary.names and not match_at(_ARGUMENTS[name], text, end)
    )
    if is_bare and (letters := _product_of_letters(text, start, stem.end(), end, vocabulary)):
        return letters
    if name:
        if vocabulary.is_function(name) and _SITES_AS_INDEX.match(text, end):
            end += 1  # G_{(0,0),(1,0)} is G(0, 0, 1, 0)
        if name != "E" or name in vocabulary.names or text[end:].lstrip().startswith(("^", "**")):
            return [Word(name, start, end)]
    elif accent == "bar" and (name := vocabulary.find(written)) and not vocabulary.is_function(name):
        return [Word(name, start, end, conjugated=True)]
    elif not accent and (letters := _product_of_letters(text, start, stem.end(), end, vocabulary)):
        return letters
    raise MisreadError(vocabulary.unknown(text[start:end]), start)


def _product_of_letters(text: str, start: int, stem_end: int, end: int, vocabulary: Vocabulary) -> list[Word]:
    """Read `xy_1` as x times y_1, if each is a known name. `xx` is taken for a typing error."""
    if not text[start:stem_end].isalnum():
        return []
    cuts = [letter.start() for letter in _INDEXED_LETTER.finditer(text, start, stem_end)]
    if cuts[:1] != [start] or spelling(text[start:stem_end]) in ("xi", "chi", "phi", "psi"):
        return []
    words = []
    for left, right in zip(cuts, [*cuts[1:], end], strict=True):
        name = vocabulary.find(text[left:right])
        if name is None or not (name in vocabulary.names or name == "I"):
            return []
        words.append(Word(name, left, right))
    return words if len({word.name for word in words}) == len(words) else []
