r"""Other programs' spellings of one symbol, such as `\[Pi]` and `%pi`, turned into the grammar's own."""

import re
import unicodedata
from contextlib import suppress

from verification.formulas.reading.source import MisreadError

# A joiner of no width, which the grammar skips. It keeps each character at its place.
_FILLER = "\u2060"
_MATHEMATICA = {
    **{"ExponentialE": "ⅇ", "ImaginaryI": "ⅈ", "ImaginaryJ": "ⅈ", "DoubledGamma": "ℽ", "DoubledPi": "π"},
    **{"Times": "×", "CenterDot": "·", "Divide": "/", "Minus": "-", "PlusMinus": "±", "Sqrt": "√"},
    **{"Ellipsis": "…", "CenterEllipsis": "…", "TildeTilde": "≈", "TildeEqual": "≃", "Equal": "="},
    **{"LessEqual": "≤", "GreaterEqual": "≥", "NotEqual": "≠", "And": "∧", "Infinity": "∞"},
    **{"LeftBracketingBar": r"\lvert ", "RightBracketingBar": r"\rvert ", "Lambda": "λ", "ScriptL": "l"},
    **dict.fromkeys(("InvisibleTimes", "InvisibleSpace", "ThinSpace", "NoBreak", "IndentingNewLine"), " "),
}
_MAXIMA = {"pi": "π", "e": "ⅇ", "i": "ⅈ", "gamma": "ℽ", "catalan": "Catalan"}
_FOREIGN = re.compile(
    r"\\\[(?P<mathematica>[A-Z][A-Za-z]+)\]"
    r"|Subscript\[(?P<stem>[A-Za-z]+),\s*(?P<index>[A-Za-z0-9]+)\]"
    r"|(?:\\(?=%))?%(?P<maxima>pi|e|i|gamma|catalan)\b"
    r"|\bSymbol\((?P<quote>['\"])(?P<symbol>\w+)(?P=quote)\)"
    r"|\b(?:math|numpy|np|sympy|sp|mpmath|mp)\.(?=[A-Za-z])"
    r"|(?P<styled>[\U0001d400-\U0001d7ff\uff01-\uff5eℎ])"
)


def respelled(text: str) -> str:
    r"""Return a text of the same length, so that a position in it is one in the text that was typed.

    >>> respelled(r"%pi \[CurlyPhi] Symbol('N')").replace("\u2060", "")
    'π φ N'
    """
    return _FOREIGN.sub(lambda found: _native(found).rjust(len(found[0]), _FILLER), text)


def _native(found: re.Match[str]) -> str:
    if name := found["mathematica"]:
        with suppress(KeyError):
            letter = name.removeprefix("Curly").removeprefix("Capital")
            size = "CAPITAL" if "Capital" in name else "SMALL"
            return _MATHEMATICA.get(name) or unicodedata.lookup(f"GREEK {size} LETTER {letter}")
        raise MisreadError(f"unknown symbol {found[0]}", found.start())
    if found["stem"]:
        return f"{found['stem']}_{{{found['index']}}}"
    if found["styled"]:
        return unicodedata.normalize("NFKC", found["styled"])
    return _MAXIMA.get(found["maxima"], found["symbol"] or "")
