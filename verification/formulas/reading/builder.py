"""The piece of syntax that each rule of the grammar builds."""

import unicodedata
from dataclasses import replace
from typing import Any

from lark import Token, v_args
from lark.visitors import Transformer_NonRecursive

from verification.formulas.reading.factors import Item, read_term
from verification.formulas.reading.source import MisreadError
from verification.formulas.reading.syntax import Call, Dots, Name, Node, Number, Power, Sum, quotient, show
from verification.formulas.reading.vocabulary import Vocabulary


def sign_of(sign: str) -> int:
    return 1 if sign in ("+", "{+}", r"\plus") else -1


def _item(node: Node, first: Any, last: Any, form: str = "other") -> Item:
    return Item(node, first.start_pos, last.end if isinstance(last, Item) else last.end_pos, form)


@v_args(inline=True)
class Builder(Transformer_NonRecursive):
    def __init__(self, text: str, vocabulary: Vocabulary) -> None:
        super().__init__()
        self.text = text
        self.vocabulary = vocabulary

    def conditions(self, *chains: Any) -> list[tuple[Node, Token, Node]]:
        return [comparison for chain in chains[::2] for comparison in chain]

    def chain(self, *parts: Any) -> list[tuple[Node, Token, Node]]:
        return list(zip(parts[:-1:2], parts[1::2], parts[2::2], strict=True))

    def sum(self, *parts: Any) -> Node:
        terms, sign = [], 1
        for part in parts:
            if isinstance(part, Token):
                sign *= sign_of(part)
            else:
                terms.append((sign, part))
                sign = 1
        first_sign, first = terms[0]
        return first if len(terms) == 1 and first_sign == 1 else Sum(first.position, tuple(terms))

    def term(self, *items: Item) -> Node:
        return read_term(list(items), self.vocabulary)

    def operated(self, operator: Token, item: Item) -> Item:
        return replace(item, operator=operator)

    def signed(self, *parts: Any) -> Item:
        if len(parts) == 1 or sign_of(parts[0]) == 1:
            return parts[-1]
        return _item(Sum(parts[0].start_pos, ((-1, parts[1].value),)), *parts)

    def power(self, base: Item, _: Token, exponent: Item) -> Item:
        return replace(base, exponent=exponent.value, end=exponent.end)

    def superscript(self, base: Item, raised: Any) -> Item:
        exponent: Node = Number(raised.start_pos, unicodedata.normalize("NFKC", raised.lstrip("⁻⁺")))
        if raised.startswith("⁻"):
            exponent = Sum(raised.start_pos, ((-1, exponent),))
        return replace(base, exponent=exponent, end=raised.end_pos)

    def number(self, digits: Any) -> Item:
        return _item(Number(digits.start_pos, digits.replace("−", "-")), digits, digits, "number")

    def vulgar_fraction(self, glyph: Any) -> Item:
        above, below = (Number(glyph.start_pos, n) for n in unicodedata.normalize("NFKC", glyph).split("⁄"))
        return _item(quotient(above, below), glyph, glyph, "fraction")

    def name(self, name: Any) -> Item:
        if name == "EulerGamma" and self.text[name.start_pos : name.end_pos + 1] == "gamma(":
            raise MisreadError("gamma is Euler's constant, not a function: write gamma*(...)", name.start_pos)
        return _item(Name(name.start_pos, str(name)), name, name, "name")

    def function(self, name: Any) -> Item:
        return _item(Name(name.start_pos, str(name)), name, name, "function")

    def dots(self, dots: Any) -> Item:
        return _item(Dots(dots.start_pos), dots, dots)

    def call(self, name: Any, group: Item) -> Item:
        return _item(Call(name.start_pos, str(name), group.entries or (group.node,)), name, group)

    def call_on_sites(self, name: Any, *parts: Any) -> Item:
        coordinates = tuple(coordinate for site in parts[1::2] for coordinate in site)
        return _item(Call(name.start_pos, str(name), coordinates), name, parts[-1])

    def site(self, *parts: Any) -> tuple[Node, ...]:
        return parts[1::2]

    def origin(self, digits: Any) -> tuple[Node, ...]:
        if digits != "0":
            raise MisreadError("a site is (x, y), or 0 for the origin", digits.start_pos)
        return (Number(digits.start_pos, "0"),) * 2

    def conjugate(self, bar: Any, item: Item) -> Item:
        return _item(Call(bar.start_pos, "conjugate", (item.value,)), bar, item)

    def modulus(self, left: Any, inside: Node, right: Token) -> Item:
        return _item(Call(left.start_pos, "abs", (inside,)), left, right)

    def fraction(self, command: Token, above: Item, below: Item) -> Item:
        numeric = isinstance(above.node, Number) and isinstance(below.node, Number)
        return _item(quotient(above.value, below.value), command, below, "fraction" if numeric else "other")

    def over(self, left: Token, above: Node, _: Token, below: Node, right: Token) -> Item:
        return _item(quotient(above, below), left, right, "brace")

    def square_root(self, command: Any, item: Item) -> Item:
        if item.form == "number" and self.text[item.end : item.end + 1].isdigit():
            raise MisreadError(rf"ambiguous: \sqrt takes only the {show(item.node)}; use braces", item.start)
        return _item(Call(command.start_pos, "sqrt", (item.value,)), command, item)

    def root(self, command: Any, _left: Token, index: Node, _right: Token, item: Item) -> Item:
        exponent = quotient(Number(index.position, "1"), index)
        return _item(Power(command.start_pos, item.value, exponent), command, item)

    def group(self, *parts: Any) -> Item:
        left, entries, right = parts[0], parts[1:-1:2], parts[-1]
        # In \log{\left(x\right)}^2 the brackets show, so the power is that of the logarithm.
        inside = self.text[left.end_pos : right.start_pos].strip()
        unseen = left == "{" and not (inside.startswith(("(", r"\left(")) and inside.endswith(")"))
        item = _item(entries[0], left, right, "brace" if unseen else "bracket")
        return replace(item, entries=entries if len(entries) > 1 else ())
