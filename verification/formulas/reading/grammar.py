"""Reading a formula, or a condition on positions, as people write them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from types import MappingProxyType
from typing import Any

import sympy

from sandpile_lcft.errors import InputError
from verification.formulas.parity import in_each_case, with_plain_signs
from verification.formulas.reading.brackets import matched
from verification.formulas.reading.damage import cautions_on_damage, refuse_damage, refuse_left_hand_side
from verification.formulas.reading.limits import MAX_LENGTH
from verification.formulas.reading.literals import (
    Alterable,
    DecimalLiteral,
    decimals_among,
    numbers_in,
    outside_arguments,
    signs_in,
)
from verification.formulas.reading.meaning import Meaning, may_be_complex
from verification.formulas.reading.numerals import Numeral
from verification.formulas.reading.respelling import respelled
from verification.formulas.reading.rules import Parser
from verification.formulas.reading.source import MisreadError, Token, faults_located_in
from verification.formulas.reading.syntax import (
    Call,
    Dots,
    Node,
    Number,
    Power,
    Product,
    Sum,
    is_power_of_ten,
    product,
    show,
)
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
    """A parsed formula: its sympy expression, and what the reader found in its text."""

    text: str
    echo: str  # in plain notation and the user's own names; it parses to the same formula
    expression: sympy.Expr  # exact: a decimal is the rational that was typed
    remainder: sympy.Expr | None  # what stands inside a trailing O(...), logarithms included
    has_dots: bool  # some sum ends in "+ ...", so this is no exact identity
    decimals: tuple[DecimalLiteral, ...]
    with_decimal_symbols: sympy.Expr  # the expression with each decimal's `symbol` in its place
    numbers: tuple[Alterable, ...]  # as written, apart from indices, arguments of `functions` and O(...)
    signs: tuple[Alterable, ...]
    cautions: tuple[str, ...] = ()  # one for each part that may have been meant otherwise than it is read


def parse(
    text: str, names: Mapping[str, Any], functions: Mapping[str, Callable[..., Any]] = MappingProxyType({})
) -> Formula:
    r"""Read plain text, Unicode, LaTeX or Mathematica; raise InputError, with the position, if it cannot.

    `names` gives the value of every allowed name, under any of its spellings (`y1` serves for `y_1` and
    `y₁`). `functions` are called with sympy arguments, and may refuse them with a ValueError.

    >>> formula = parse(r"-\frac{\P_1^2}{2r^4} + \O(r^{-6})", {n: sympy.Symbol(n) for n in ("P1", "r")})
    >>> formula.expression, formula.remainder, formula.echo
    (-P1**2/(2*r**4), r**(-6), '-P1^2/(2*r^4) + O(r^(-6))')
    """
    vocabulary = Vocabulary(names, functions)
    with faults_located_in(text):
        tokens, whole, cautions = _syntax(text, vocabulary)
        body, inside = (whole, None) if "O" in functions else _split_remainder(whole)
        meaning = Meaning(vocabulary)
        if digits := _digits_before_dots(whole):
            whole = body = digits
            meaning.has_dots = True
        expression = meaning.of(body)
        decimals = tuple(decimals_among(meaning.decimals, tokens, text))
        stand_ins = {decimal.span.start: decimal.symbol for decimal in decimals}
        remainder = None
        if inside is not None:
            remainder = Meaning(vocabulary).exactly(inside)
            last = max(index for index, token in enumerate(tokens) if token.text == "O")
            tokens = tokens[: max(last - 1, 0)]
        tokens = list(outside_arguments(tokens, functions))
        return Formula(
            text=text,
            echo=show(whole),
            expression=expression,
            remainder=remainder,
            has_dots=meaning.has_dots,
            decimals=decimals,
            with_decimal_symbols=Meaning(vocabulary, stand_ins).of(body) if decimals else expression,
            numbers=tuple(numbers_in(tokens)),
            signs=tuple(signs_in(tokens)),
            cautions=cautions,
        )


def syntax_of(text: str) -> Node:
    """Return the syntax tree of a formula in plain text, without looking up or evaluating its names.

    >>> show(syntax_of("G(r, 0)**2 - c_1"))
    'G(r, 0)^2 - c_1'
    """
    words = re.findall(r"(?<![\w.])([^\W\d][\w']*)(\(?)", text)
    names = {word: sympy.Symbol(word) for word, bracket in words if not bracket}
    vocabulary = Vocabulary(names, {word: sympy.Function for word, bracket in words if bracket})
    with faults_located_in(text):
        return _syntax(text, vocabulary)[1]


def parse_conditions(
    text: str, names: Mapping[str, Any], cautions: list[str] | None = None
) -> tuple[sympy.Rel, ...]:
    """Read inequalities and parities, chained or joined by commas or `and`. Add any doubt to `cautions`.

    >>> parse_conditions("y2 > y1 ≥ 2, x != y1", {n: sympy.Symbol(n) for n in ("x", "y1", "y2")})
    (y2 > y1, y1 >= 2, Ne(x, y1))
    """
    vocabulary = Vocabulary(names, {})
    conditions = []
    with faults_located_in(text):
        parser = Parser(_tokens(text, vocabulary, "condition"), text, vocabulary)
        for left, sign, right in parser.conditions():
            sides = [Meaning(vocabulary).exactly(side) for side in (left, right)]
            if not (sides[0] - sides[1]).free_symbols:
                raise MisreadError("this condition does not depend on the positions", sign.start)
            conditions.append(_compared(sides, sign))
    if cautions is not None:
        cautions += (*parser.cautions, *cautions_on_damage(text, parser.tokens, names))
    return tuple(conditions)


def _compared(sides: list[sympy.Expr], sign: Token) -> sympy.Rel:
    left, right = (with_plain_signs(side, side.free_symbols) for side in sides)
    if may_be_complex(left) or may_be_complex(right):
        raise MisreadError("complex numbers cannot be compared", sign.start)
    relation, gap = _COMPARISONS.get(sign.text, sympy.Eq), left - right
    if relation is sympy.Eq and any(case.free_symbols for case in in_each_case(gap, gap.free_symbols)):
        raise MisreadError(
            "a condition is an inequality, or a parity such as mod(x + y, 2) = 0; "
            "for equal coordinates, use one symbol in the sites",
            sign.start,
        )
    return relation(left, right, evaluate=False)


def names_in_conditions(text: str, names: Mapping[str, Any]) -> set[str]:
    """Return those of the names that stand in the text, under any spelling."""
    with faults_located_in(text):
        return {token.text for token in _tokens(text, Vocabulary(names, {}), "condition")} & names.keys()


def _tokens(text: str, vocabulary: Vocabulary, what: str) -> list[Token]:
    """Split the text into tokens, without a leading `=` or `≈` or the punctuation that ends an equation."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"the {what} has {len(text)} characters, past the limit of {MAX_LENGTH}")
    tokens = scan(respelled(text), vocabulary, is_condition=what == "condition")
    if tokens and tokens[0].kind == "EQUALS":
        del tokens[0]
    if tokens and tokens[-1].kind in ("COMMA", "STOP"):
        del tokens[-1]
    if not tokens:
        raise InputError(f"the {what} is empty")
    return matched(tokens)


def _syntax(text: str, vocabulary: Vocabulary) -> tuple[list[Token], Node, tuple[str, ...]]:
    try:
        tokens = _tokens(text, vocabulary, "formula")
        refuse_damage(text)
        parser = Parser(tokens, text, vocabulary)
        whole = parser.formula()
    except MisreadError:
        refuse_left_hand_side(text)  # whose own notation is seldom readable, and beside the point
        raise
    return tokens, whole, (*parser.cautions, *cautions_on_damage(text, tokens, vocabulary.names))


def _split_remainder(whole: Node) -> tuple[Node, Node | None]:
    """Return the terms before a last O(...), and what stands inside it. O[1/r]^5 holds (1/r)^5."""
    terms = whole.terms if isinstance(whole, Sum) else ((1, whole),)
    last = terms[-1][1]
    call = last.base if isinstance(last, Power) else last
    if not (isinstance(call, Call) and call.function == "O"):
        return whole, None
    if len(call.arguments) > 1:
        raise MisreadError("O(...) takes a power of a distance, as in O(r^-6)", call.position)
    (inside,) = call.arguments
    body = Sum(whole.position, terms[:-1] or ((1, Number(whole.position, "0")),))
    return body, Power(inside.position, inside, last.exponent) if isinstance(last, Power) else inside


def _digits_before_dots(whole: Node) -> Node | None:
    """Read `0.07363 + ...` as `0.07363...`: with no other term, the dots can only be further digits."""
    match whole:
        case Sum(position, ((sign, term), (dots_sign, Dots()))) if sign < 0 or dots_sign > 0:
            digits = _truncated(term)
            return digits if digits is None or sign > 0 else Sum(position, ((sign, digits),))
    return None


def _truncated(term: Node) -> Node | None:
    match term:
        case Number(position, digits) if "." in digits and (numeral := Numeral.of(digits)).is_plain:
            return Number(position, str(replace(numeral, is_truncated=True)))
        case Product(_, ((_, number), (1, scale))) if is_power_of_ten(scale) and (cut := _truncated(number)):
            return product(cut, scale)
    return None
