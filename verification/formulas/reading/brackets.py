"""Matching brackets, and telling the bars of |z| that open from those that close."""

import re
from dataclasses import dataclass, replace

from verification.formulas.reading.limits import MAX_NESTING
from verification.formulas.reading.source import MisreadError, Token

_PAIRS = {("(", ")"), ("[", "]"), ("{", "}"), (r"\{", r"\}"), (r"\lbrace", r"\rbrace")}
_SIZE = re.compile(r"\\(?:left|right|[bB]igg?[lr]?)\s*")
_VALUES = {"NUMBER", "DIGIT", "RATIO", "MEASUREMENT", "VULGAR", "NAME"}
ENDS_A_VALUE = _VALUES | {"CLOSE", "CLOSE_BAR", "SUPERSCRIPT", "SCALE"}
STARTS_A_VALUE = _VALUES | {"OPEN", "FRACTION", "ROOT", "CONJUGATE", "FUNCTION"}


@dataclass
class _Level:
    opener: Token | None
    # The last bar closed here could also have opened an inner |...|, as the second one of |a|b|c|.
    doubtful_bar: bool = False


def matched(tokens: list[Token]) -> list[Token]:
    """Check that brackets pair up. Mark each | as opening or closing, and `f(` as the start of a call."""
    levels = [_Level(None)]
    result: list[Token] = []
    for index, item in enumerate(tokens):
        following = tokens[index + 1] if index + 1 < len(tokens) else Token(item.end, item.end, "END", "")
        position = item.start
        if item.kind == "BAR":
            item = replace(
                item, kind=_role(levels[-1], bool(result) and result[-1].kind in ENDS_A_VALUE, position)
            )
        if item.kind in ("OPEN", "OPEN_INDEX", "OPEN_BAR"):
            levels.append(_Level(item))
            if len(levels) > MAX_NESTING + 1:
                raise MisreadError(f"brackets are nested deeper than the limit of {MAX_NESTING}", position)
        elif item.kind in ("CLOSE", "CLOSE_BAR"):
            _require_pair(levels.pop().opener, item)
            if item.kind == "CLOSE_BAR":
                levels[-1].doubtful_bar = item.text == "|" and following.kind in STARTS_A_VALUE
        elif item.kind == "FUNCTION" and following.kind == "OPEN" and following.text != "{":
            item = replace(item, kind="CALL")
        result.append(item)
    if (opener := levels[-1].opener) is not None:
        raise MisreadError(f"'{opener.text}' is never closed", opener.start)
    return result


def _role(level: _Level, after_value: bool, position: int) -> str:
    if after_value and level.opener is not None and level.opener.kind == "OPEN_BAR":
        return "CLOSE_BAR"
    if after_value and level.doubtful_bar:
        raise MisreadError("ambiguous bars: |a|b|c| may be abs(a)*b*abs(c) or abs(a*abs(b)*c)", position)
    return "OPEN_BAR"


def _require_pair(opener: Token | None, closer: Token) -> None:
    position = closer.start
    if opener is None:
        raise MisreadError(f"'{closer.text}' closes nothing", position)
    if opener.kind == "OPEN_BAR" or closer.kind == "CLOSE_BAR":
        paired = (opener.kind, closer.kind) == ("OPEN_BAR", "CLOSE_BAR")
    else:
        # Two brackets that are both sized were put there as a pair, whatever their shapes.
        sized = all(_SIZE.match(bracket.text) for bracket in (opener, closer))
        paired = sized or (_SIZE.sub("", opener.text), _SIZE.sub("", closer.text)) in _PAIRS
    if not paired:
        raise MisreadError(f"'{opener.text}' is closed by '{closer.text}'", position)
