"""The rules of the one grammar, for formulas and for conditions."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from lark import Lark, Token, Tree, UnexpectedToken
from lark.exceptions import VisitError
from lark.lexer import Lexer

from verification.formulas.reading.builder import Builder
from verification.formulas.reading.limits import MAX_NESTING
from verification.formulas.reading.source import MisreadError
from verification.formulas.reading.vocabulary import Vocabulary

_GRAMMAR = """
conditions: chain ((COMMA | AND) chain)*
chain: sum (COMPARE sum)+

sum: SIGN? term (SIGN SIGN? term)*
term: factor (factor | operated)*
operated: (TIMES | DIVIDE) signed
signed: SIGN? factor
?factor: atom
    | atom POWER signed                    -> power
    | atom SUPERSCRIPT                     -> superscript
?atom: group
    | (NUMBER | DIGIT)                     -> number
    | VULGAR                               -> vulgar_fraction
    | NAME                                 -> name
    | FUNCTION                             -> function
    | DOTS                                 -> dots
    | CALL group                           -> call
    | CALL_ON_SITES OPEN site (COMMA site)* CLOSE -> call_on_sites
    | CONJUGATE atom                       -> conjugate
    | OPEN_BAR sum CLOSE_BAR               -> modulus
    | FRACTION atom atom                   -> fraction
    | ROOT atom                            -> square_root
    | ROOT OPEN_INDEX sum CLOSE atom       -> root
group: OPEN sum (COMMA sum)* CLOSE
    | OPEN sum OVER sum CLOSE              -> over
site: OPEN sum COMMA sum CLOSE
    | NUMBER                               -> origin

%declare NUMBER DIGIT VULGAR NAME FUNCTION CALL DOTS SIGN TIMES DIVIDE POWER SUPERSCRIPT COMPARE AND COMMA
%declare OPEN CLOSE OPEN_BAR CLOSE_BAR OPEN_INDEX FRACTION OVER ROOT CONJUGATE CALL_ON_SITES
"""
_MAX_TREE_DEPTH = 5 * MAX_NESTING


class _AlreadyCut(Lexer):
    def __init__(self, configuration: Any) -> None:
        pass

    def lex(self, tokens: list[Token]) -> Iterator[Token]:  # type: ignore[override]
        return iter(tokens)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer=_AlreadyCut, start=["sum", "conditions"])


def read(tokens: list[Token], start: str, text: str, vocabulary: Vocabulary) -> Any:
    """Return the syntax of a `sum`, or the (left, comparison, right) triples of `conditions`."""
    try:
        tree = _parser().parse(tokens, start=start)
    except UnexpectedToken as error:
        raise _unexpected(error.token, start, text) from None
    level = [tree]
    for _ in range(_MAX_TREE_DEPTH):
        level = [child for parent in level for child in parent.children if isinstance(child, Tree)]
    if level:
        raise MisreadError(f"the formula is nested deeper than the limit of {MAX_NESTING}", 0)
    try:
        return Builder(text, vocabulary).transform(tree)
    except VisitError as error:
        raise error.orig_exc from None


def _unexpected(token: Token, start: str, text: str) -> MisreadError:
    if token.type == "$END":
        wanted = "a comparison such as y2 > y1" if start == "conditions" else "a value"
        return MisreadError(f"the text ends where {wanted} should follow", len(text.rstrip()))
    hints = {
        "EQUALS": ": give only the right-hand side"
        if start == "sum"
        else ": a condition is an inequality; for equal coordinates, use one symbol in the sites",
        "COMMA": ": decimals take a point",
        "OVER": r": write {a \over b}",
    }
    written = text[token.start_pos : token.end_pos]
    return MisreadError(f"unexpected '{written}'{hints.get(token.type, '')}", token.start_pos or 0)
