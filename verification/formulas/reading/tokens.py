r"""The terminals of the grammar, from plain text, Unicode, LaTeX and Mathematica alike.

They depend on context (`\frac12` holds two numbers, `|` opens or closes, `xy` may be two names), so they
are cut here and not by the grammar's own lexer. Only what affects layout alone is skipped.
"""

import re
import unicodedata
from collections.abc import Iterator

from lark import Token

from verification.formulas.reading.names import read_names
from verification.formulas.reading.source import MisreadError
from verification.formulas.reading.vocabulary import Vocabulary

_END = r"(?![A-Za-z])"
_LENGTH = r"\s*-?[\d.]+\s*(?:cm|mm|pt|em|ex|in|mu)\s*"
_LAYOUT = (
    rf"[\s\u200b\u2060-\u2062\ufeff&~$]|\\\\(?:\[{_LENGTH}\])?|\\[,;:!\s()\[\]]|\{{\}}|\\(?:left|right)\."
    rf"|\\[hv]space\*?\{{{_LENGTH}\}}|\\(?:label|tag)\{{[^{{}}]*\}}|\\noalign\{{\s*\\[a-z]+skip\s*\}}"
    r"|\\(?:begin|end)\{(?:split|aligned|align|equation|eqnarray|multline|gather)\*?\}"
    rf"|\\(?:q?quad|nonumber|notag|(?:display|text|script)style|small|[bB]igg?[lrm]?|left|right){_END}"
    rf"|\\(?:displaybreak(?:\[\d\])?|allowbreak|mathstrut){_END}"
    r"|\\(?:text|mbox|hbox)(?=\{[{$\\])"
)
_TERMINALS = {
    "OPEN_BAR": rf"\\(?:left|[bB]igg?l)\s*(?:\||\\l?vert{_END})|\\lvert{_END}",
    "CLOSE_BAR": rf"\\(?:right|[bB]igg?r)\s*(?:\||\\r?vert{_END})|\\rvert{_END}",
    "SIZED_OPEN": r"\\(?:left|[bB]igg?l?)\s*(?:[(\[]|\\\{)",
    "SIZED_CLOSE": r"\\(?:right|[bB]igg?r?)\s*(?:[)\]]|\\\})",
    "LAYOUT": _LAYOUT,
    "BAR": rf"[|∣]|\\vert{_END}",
    "DOTS": rf"\.\.\.|[…⋯]|\\[lc]?dots[bc]?{_END}",
    "NUMBER": r"(?:[0-9]+\.[0-9]+|\.[0-9]+|[0-9]+)(?:[eE][-+−]?[0-9]+)?",
    "SUPERSCRIPT": "[⁻⁺]?[⁰¹²³⁴-⁹]+",
    "VULGAR": "[¼-¾⅐-⅞]",
    "SIGN": rf"[-+−–‐‑]|\{{[-+−]\}}|\\plus{_END}",
    "POWER": r"\^|\*\*",
    "TIMES": rf"[*×·⋅∗]|\\(?:times|cdot){_END}",
    "DIVIDE": rf"[/÷⁄∕]|\\div{_END}",
    "COMPARE": rf"[<>!]=|[<>≤≥≠⩽⩾]|\\(?:[lg]eq?(?:slant)?|neq?|[lg]t){_END}",
    "EQUALS": rf"==?|[≈≃]|\\(?:egal|simeq|approx|equiv){_END}",
    "AND": r"and\b|∧",
    "COMMA": "[,;]",
    "STOP": r"\.",
    "FRACTION": rf"\\[tdc]?frac{_END}",
    "OVER": rf"\\over{_END}",
    "ROOT": rf"\\sqrt{_END}",
    "RADICAL": "√",
    "CONJUGATE": r"\\(?:overline|bar)(?=\s*\{(?!\s*\\?[A-Za-z]+\s*\}))",
    "OPEN": rf"[(\[]|\\\{{|\{{(?!\s*\\(?:rm|cal|math[a-z]+)\s+[A-Za-z]+\s*\}})|\\lbrace{_END}",
    "CLOSE": rf"[)\]}}]|\\\}}|\\rbrace{_END}",
}
_TERMINAL = re.compile("|".join(f"(?P<{kind}>{pattern})" for kind, pattern in _TERMINALS.items()))
_ONE_CHARACTER = re.compile("[0-9A-Za-z]")
_CAUSES = {
    "%": "'%' starts a LaTeX comment: remove the comment",
    "!": "factorials are not supported",
    "±": "'±' stands for two formulas: check each sign on its own",
    **dict.fromkeys("“”„‘’\"'`", "a quotation mark is not part of a formula: remove it"),
}


def token(kind: str, value: str, start: int, end: int) -> Token:
    return Token(kind, value, start_pos=start, end_pos=end)


def scan(text: str, vocabulary: Vocabulary) -> Iterator[Token]:
    """Yield the terminals, each with its place in the text."""
    position = 0
    # For each open bracket, how many arguments a \frac or \sqrt still waits for. As in TeX, a bare
    # argument is a single character.
    awaited = [0]
    while position < len(text):
        found = _next_tokens(text, position, vocabulary, single=awaited[-1] > 0)
        position = found[-1].end_pos or len(text)
        for item in found:
            if item.type == "LAYOUT":
                continue
            if item.type == "OPEN" and item == "[" and text[: item.start_pos].rstrip().endswith(r"\sqrt"):
                item = item.update("OPEN_INDEX")
            elif item.type != "CONJUGATE":
                awaited[-1] = {"FRACTION": 2, "ROOT": 1}.get(item.type, max(0, awaited[-1] - 1))
            if item.type in ("OPEN", "OPEN_INDEX"):
                awaited.append(0)
            elif item.type == "CLOSE" and len(awaited) > 1:
                awaited.pop()
            yield item


def _next_tokens(text: str, start: int, vocabulary: Vocabulary, single: bool) -> list[Token]:
    character = text[start]
    if single and _ONE_CHARACTER.match(character):
        if character.isdigit():
            return [token("DIGIT", character, start, start + 1)]
        if text[start + 1 : start + 2].isalnum():
            text = text[: start + 1]
    if match := _TERMINAL.match(text, start):
        kind = str(match.lastgroup)
        if kind == "RADICAL":
            return [token("FUNCTION", "sqrt", start, match.end())]
        return [token(kind.removeprefix("SIZED_"), match[0], start, match.end())]
    found = []
    for word in read_names(text, start, vocabulary):
        if word.conjugated:
            found.append(token("CONJUGATE", "", word.start, word.start))
        applied = word.name not in vocabulary.names or text[word.end : word.end + 1] in ("(", "[", "{")
        kind = "FUNCTION" if vocabulary.is_function(word.name) and applied else "NAME"
        if text[word.end - 1] == "_":
            kind = "CALL_ON_SITES"
        found.append(token(kind, word.name, word.start, word.end))
    if not found:
        name = unicodedata.name(character, f"U+{ord(character):04X}").lower()
        shown = f"'{character}' " if character.isprintable() else ""
        raise MisreadError(_CAUSES.get(character, f"unexpected character {shown}({name})"), start)
    return found
