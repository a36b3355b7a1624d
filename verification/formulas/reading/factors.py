"""Reading a product such as `2 r log r / x`: what multiplies what, and where a bare argument ends."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from textwrap import shorten
from typing import NoReturn

from verification.formulas.reading.source import MisreadError, Token
from verification.formulas.reading.syntax import (
    Call,
    Dots,
    Name,
    Node,
    Number,
    Power,
    Product,
    Sum,
    is_measurement,
    is_power_of_ten,
    product,
    quotient,
    show,
)
from verification.formulas.reading.vocabulary import FUNCTIONS, Vocabulary

_TRIGONOMETRIC = ("cos", "sin", "tan", "cosh", "sinh", "tanh")


@dataclass(frozen=True)
class Item:
    """A factor as it was written."""

    node: Node
    start: int
    end: int
    # number, name, e, function (still without its argument), bracket, brace (unseen), fraction, other
    form: str = "other"
    exponent: Node | None = None
    operator: Token | None = None  # what joins it to the factor before; None for juxtaposition
    entries: tuple[Node, ...] = ()  # of a bracket with commas, which only a function can take

    @property
    def value(self) -> Node:
        if self.entries:
            raise MisreadError(
                "a comma belongs between a function's arguments (decimals take a point)", self.start
            )
        if self.form == "function":
            raise MisreadError(f"'{show(self.node)}' needs an argument", self.start)
        if self.form == "e" and self.exponent is not None:  # so that an E in the echo is always the user's
            return Call(self.start, "exp", (self.exponent,))
        return self.node if self.exponent is None else Power(self.start, self.node, self.exponent)


def ambiguous(position: int, *readings: Node) -> NoReturn:
    raise MisreadError(f"ambiguous: write {' or '.join(map(show, readings))}", position)


def caution(taken: Node | str, other: Node | str) -> str:
    """Return the note that tells the user which reading was taken, and which other one may be meant."""
    first, second = (shorten(one if isinstance(one, str) else show(one), 80) for one in (taken, other))
    return f"read as {first}, although {second} may be meant"


def read_term(items: list[Item], vocabulary: Vocabulary, cautions: list[str]) -> Node:
    """Combine the factors of one term. Refuse it if ambiguous; add an unlikely reading to `cautions`."""
    items = _applied(items, vocabulary)
    for index, (left, right) in enumerate(pairwise(items)):
        if right.operator is None:
            _check_juxtaposition(left, right)
            cautions += (caution(product(left.value, right.value), one) for one in _rivals(left, right))
        if _divides(left) and _may_join_the_denominator(left, right):
            numerator = items[index - 1].value
            joined = quotient(numerator, product(left.value, right.value))
            apart = product(quotient(numerator, left.value), right.value)
            if right.operator is None:
                ambiguous(right.start, joined, apart)
            cautions.append(caution(apart, joined))
    if len(items) == 1:
        return items[0].value
    return Product(items[0].start, tuple((-1 if _divides(item) else 1, item.value) for item in items))


def _divides(item: Item) -> bool:
    return item.operator is not None and item.operator.kind == "DIVIDE"


def _is_named_function(item: Item) -> bool:
    """Tell whether the factor is a function written as a word, such as `log x`, and not |x|, x̄ or √x."""
    return isinstance(item.node, Call) and item.node.function not in ("abs", "conjugate", "sqrt")


def _may_join_the_denominator(denominator: Item, factor: Item) -> bool:
    """Tell whether the factor that follows a denominator may have been meant as part of it.

    It may in `1/(a)(b)`, `1/2 r` and `1/2.5 × 10^3`, but not in `a/(2 b) (c + d)` or `3/2 log 2`.
    """
    if isinstance(factor.node, Dots):
        return False
    if factor.operator is not None:
        is_decimal = denominator.form == "number" and "." in show(denominator.value)
        return is_decimal and factor.operator.text in ("×", r"\times") and is_power_of_ten(factor.value)
    number_then_function = denominator.form == "number" and _is_named_function(factor)
    return not (denominator.end < factor.start and (denominator.form == "bracket" or number_then_function))


def _check_juxtaposition(left: Item, right: Item) -> None:
    """Refuse adjacent factors that look like one number: `12 345`, `2½` or `0.123(4)(5)`."""
    if _is_bracketed_number(right) and left.form == "number" and is_measurement(left.node):
        factors = show(product(left.value, right.value))
        advice = f"write one error, such as the two added in quadrature, or {factors}"
        raise MisreadError(f"ambiguous: {advice}", right.start)
    if right.form == "number":
        is_group = re.fullmatch("0[0-9]+", show(right.node))
        if is_group or (left.exponent is None and left.form in ("number", "name", "fraction")):
            raise MisreadError(f"an operator is missing before {show(right.node)}", right.start)
    if left.exponent is None and left.form == "number" and right.form == "fraction" and not right.exponent:
        ambiguous(right.start, _mixed_number(left, right), product(left.value, right.value))


def _rivals(left: Item, right: Item) -> Iterator[Node | str]:
    """Yield the other possible readings of two adjacent factors, such as a power for `(pi - 2)2`."""
    if left.form == "number" and _is_bracketed_number(right):
        yield from _as_measurement(left, right)
    if left.exponent is not None or right.exponent is not None:
        return
    touches = left.end == right.start
    if touches and right.form == "number" and (left.form == "bracket" or isinstance(left.node, Call)):
        yield Power(left.start, left.value, right.value)  # which pasting has flattened
    is_argument = isinstance(right.node, Name) or _is_bracketed_number(right)
    if touches and left.form == "name" and right.form == "bracket" and is_argument:
        yield f"{show(left.node)} alone, at {show(right.node)},"
    if left.form == "number" and right.form == "brace" and re.fullmatch("[0-9]+/[0-9]+", show(right.node)):
        yield _mixed_number(left, right)


def _mixed_number(whole: Item, fraction: Item) -> Node:
    return Sum(whole.start, ((1, whole.value), (1, fraction.value)))


def _is_bracketed_number(item: Item) -> bool:
    is_exact = isinstance(item.node, Number) and not is_measurement(item.node)
    return is_exact and item.form in ("bracket", "brace")


def _as_measurement(left: Item, right: Item) -> Iterator[str]:
    """Yield the reading of `12(3)` or `1.23e-5(4)` as a number with its uncertainty."""
    number, bracketed = show(left.value), show(right.node)
    if right.exponent is not None or (left.exponent is not None and not is_power_of_ten(left.value)):
        return
    is_absolute = left.exponent is None and (number.isdigit() or "." in bracketed)
    yield f"{number} ± {bracketed}" if is_absolute else "a measurement in the form 1.23(4)e-5"


def _applied(items: list[Item], vocabulary: Vocabulary) -> list[Item]:
    """Give each function its argument, from the right, so that `log log r` works."""
    done: list[Item] = []
    for item in reversed(items):
        adjacent = bool(done) and done[0].operator is None
        if item.form == "function" and adjacent:
            item, done = _apply(item, done)
        elif adjacent and _restates_arguments(item, done[0], vocabulary):
            item, done = replace(item, end=done[0].end, exponent=done[0].exponent), done[1:]
        done.insert(0, item)
    return done


def _restates_arguments(item: Item, bracket: Item, vocabulary: Vocabulary) -> bool:
    """Tell whether the bracket only lists the variables of a defined name, so that P(y1, y2) means P.

    With one variable, H(x) could also mean H*x, and is refused.
    """
    if item.form != "name" or bracket.form != "bracket" or item.exponent is not None:
        return False
    value = vocabulary.value(show(item.node))
    symbols = sorted(symbol.name for symbol in value.free_symbols)
    if bracket.entries:
        return not value.is_Symbol and [show(entry) for entry in bracket.entries] == symbols
    if item.end == bracket.start and symbols and not value.is_Symbol and isinstance(bracket.node, Name):
        ambiguous(bracket.start, item.node, product(item.node, bracket.node))
    return False


def _apply(function: Item, rest: list[Item]) -> tuple[Item, list[Item]]:
    name, first = show(function.node), rest[0]
    exponent = function.exponent
    if exponent is not None and show(exponent) == "-1":
        inverse = f"the inverse function, a{name}," if f"a{name}" in FUNCTIONS else "the inverse function"
        raise MisreadError(f"ambiguous: {name}^-1 may be {inverse} or 1/{name}", function.start)
    taken = 1
    if first.form in ("bracket", "brace"):
        arguments = first.entries or (first.node,)
        if first.exponent is not None:
            if first.form == "brace" or exponent is not None:
                outside = Power(first.start, Call(first.start, name, arguments), first.exponent)
                ambiguous(first.start, outside, Call(first.start, name, (first.value,)))
            exponent = first.exponent
    else:
        angle_follows = len(rest) > 1 and rest[1].operator is None and rest[1].form == "name"
        taken = 2 if name in _TRIGONOMETRIC and first.form == "number" and angle_follows else 1
        arguments = (product(*(item.value for item in rest[:taken])),)
        if len(rest) > taken:
            _check_reach(name, arguments[0], rest[taken - 1], rest[taken])
    call = Call(function.start, name, arguments)
    return Item(call, function.start, rest[taken - 1].end, "other", exponent, function.operator), rest[taken:]


def _check_reach(name: str, argument: Node, last: Item, following: Item) -> None:
    """Refuse `log 2 r`, `log x/y` and `cos 4*phi`, where the argument may or may not go on."""
    if following.operator is None:
        clear = _is_named_function(following)
    elif name in _TRIGONOMETRIC and last.form == "number":
        clear = False
    elif last.end < following.operator.start:
        clear = True
    elif _divides(following):
        # Nobody means log(r/(2 r^4)) by log r/(2 r^4).
        holds_a_power_of_it = last.form == "name" and f"{show(argument)}^" in show(following.value)
        clear = (following.exponent is not None or holds_a_power_of_it) and last.exponent is None
    else:
        clear = last.form != "number" or _is_named_function(following)
    if not clear:
        join = quotient if _divides(following) else product
        inside = Call(last.start, name, (join(argument, following.value),))
        ambiguous(following.start, inside, join(Call(last.start, name, (argument,)), following.value))
