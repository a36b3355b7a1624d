"""Reading a formula, or a condition on positions, as people write them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

import sympy
from lark import Token

from verification.errors import InputError
from verification.formulas.reading.brackets import matched
from verification.formulas.reading.limits import MAX_LENGTH
from verification.formulas.reading.literals import (
    Alterable,
    DecimalLiteral,
    numbers_in,
    outside_arguments,
    signs_in,
)
from verification.formulas.reading.meaning import Meaning, degree
from verification.formulas.reading.rules import read
from verification.formulas.reading.source import MisreadError, faults_located_in
from verification.formulas.reading.syntax import Call, Node, Number, Sum, show
from verification.formulas.reading.tokens import scan
from verification.formulas.reading.vocabulary import Vocabulary

_COMPARISONS = {
    **dict.fromkeys((">", r"\gt"), sympy.Gt),
    **dict.fromkeys(("<", r"\lt"), sympy.Lt),
    **dict.fromkeys((">=", "≥", "⩾", r"\ge", r"\geq", r"\geslant", r"\geqslant"), sympy.Ge),
    **dict.fromkeys(("<=", "≤", "⩽", r"\le", r"\leq", r"\leslant", r"\leqslant"), sympy.Le),
    **dict.fromkeys(("!=", "≠", r"\ne", r"\neq"), sympy.Ne),
}


@dataclass(frozen=True)
class Formula:
    """A formula that was understood."""

    text: str
    echo: str  # in plain notation and the user's own names; it parses to the same formula
    expression: sympy.Expr  # exact: a decimal is the rational that was typed
    order: int | None  # right through degree -order: a trailing O(r^-7) gives 6
    remainder: sympy.Expr | None  # what stands inside a trailing O(...), logarithms included
    has_dots: bool  # some sum ends in "+ ...", so this is no exact identity
    decimals: tuple[DecimalLiteral, ...]
    with_decimal_symbols: sympy.Expr  # the expression with each decimal's `symbol` in its place
    numbers: tuple[Alterable, ...]  # as written, apart from indices, arguments of `functions` and O(...)
    signs: tuple[Alterable, ...]


def parse(
    text: str, names: Mapping[str, Any], functions: Mapping[str, Callable[..., Any]] = MappingProxyType({})
) -> Formula:
    r"""Read plain text, Unicode, LaTeX or Mathematica; raise InputError, with the position, on any doubt.

    `names` gives the value of every allowed name, under any of its spellings (`y1` serves for `y_1` and
    `y₁`). `functions` are called with sympy arguments, and may refuse them with a ValueError.

    >>> formula = parse(r"-\frac{\P_1^2}{2r^4} + \O(r^{-6})", {n: sympy.Symbol(n) for n in ("P1", "r")})
    >>> formula.expression, formula.order, formula.echo
    (-P1**2/(2*r**4), 5, '-P1^2/(2*r^4) + O(r^(-6))')
    """
    vocabulary = Vocabulary(names, functions)
    with faults_located_in(text):
        tokens = _tokens(text, vocabulary, "formula")
        whole = read(tokens, "sum", text, vocabulary)
        body, remainder = (whole, None) if "O" in functions else _split_remainder(whole)
        meaning = Meaning(vocabulary)
        expression = meaning.of(body)
        typed = (DecimalLiteral.typed(number.digits, number.position) for number in meaning.decimals)
        # 0.0 has no significant digit. As a rounded number it would match any small coefficient.
        decimals = tuple(decimal for decimal in typed if decimal.value)
        stand_ins = {decimal.span.start: decimal.symbol for decimal in decimals}
        if remainder is not None:
            tokens = [item for item in tokens if (item.start_pos or 0) < remainder.position][:-1]
        tokens = list(outside_arguments(tokens, functions))
        return Formula(
            text=text,
            echo=show(whole),
            expression=expression,
            order=None if remainder is None else _order(remainder, vocabulary),
            remainder=None if remainder is None else Meaning(vocabulary).of(remainder.arguments[0]),
            has_dots=meaning.has_dots,
            decimals=decimals,
            with_decimal_symbols=Meaning(vocabulary, stand_ins).of(body) if decimals else expression,
            numbers=tuple(numbers_in(tokens)),
            signs=tuple(signs_in(tokens)),
        )


def syntax_of(text: str) -> Node:
    """Read plain notation, such as an echo, for its shape alone: any name is allowed, and means nothing.

    >>> show(syntax_of("G(r, 0)**2 - c_1"))
    'G(r, 0)^2 - c_1'
    """
    words = re.findall(r"(?<![\w.])([^\W\d][\w']*)(\(?)", text)
    names = {word: sympy.Symbol(word) for word, bracket in words if not bracket}
    vocabulary = Vocabulary(names, {word: sympy.Function(word) for word, bracket in words if bracket})
    with faults_located_in(text):
        return read(_tokens(text, vocabulary, "formula"), "sum", text, vocabulary)


def parse_conditions(text: str, names: Mapping[str, Any]) -> tuple[sympy.Rel, ...]:
    """Read inequalities, which may be chained, and joined by commas or `and`.

    >>> parse_conditions("y2 > y1 ≥ 2, x != y1", {n: sympy.Symbol(n) for n in ("x", "y1", "y2")})
    (y2 > y1, y1 >= 2, Ne(x, y1))
    """
    vocabulary = Vocabulary(names, {})
    conditions = []
    with faults_located_in(text):
        for left, sign, right in read(_tokens(text, vocabulary, "condition"), "conditions", text, vocabulary):
            sides = [Meaning(vocabulary).of(side) for side in (left, right)]
            if not (sides[0] - sides[1]).free_symbols:
                raise MisreadError("this condition does not depend on the positions", sign.start_pos)
            if any(map(_may_be_complex, sides)):
                raise MisreadError("complex numbers cannot be compared", sign.start_pos)
            conditions.append(_COMPARISONS[str(sign)](*sides, evaluate=False))
    return tuple(conditions)


def _may_be_complex(value: sympy.Expr) -> bool:
    if isinstance(value, sympy.Abs | sympy.re | sympy.im):
        return False
    return value == sympy.I or any(map(_may_be_complex, value.args))


def _tokens(text: str, vocabulary: Vocabulary, what: str) -> list[Token]:
    """Cut the text, and drop the `=` before and the punctuation after a displayed right-hand side."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"the {what} has {len(text)} characters, past the limit of {MAX_LENGTH}")
    tokens = list(scan(text, vocabulary))
    if tokens and tokens[0] in ("=", r"\egal"):
        del tokens[0]
    if tokens and tokens[-1].type in ("COMMA", "STOP"):
        del tokens[-1]
    if not tokens:
        raise InputError(f"the {what} is empty")
    return matched(tokens)


def _split_remainder(whole: Node) -> tuple[Node, Call | None]:
    terms = whole.terms if isinstance(whole, Sum) else ((1, whole),)
    last = terms[-1][1]
    if not (isinstance(last, Call) and last.function == "O"):
        return whole, None
    return Sum(whole.position, terms[:-1] or ((1, Number(whole.position, "0")),)), last


def _order(remainder: Call, vocabulary: Vocabulary) -> int:
    argument = Meaning(vocabulary).of(remainder.arguments[0])
    if len(remainder.arguments) > 1 or not (argument.free_symbols or argument == 1):
        raise MisreadError("O(...) takes a power of a distance, as in O(r^-6)", remainder.position)
    return int(sympy.ceiling(-degree(argument, remainder.position))) - 1
