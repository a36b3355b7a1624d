"""A recursive-descent parser of formulas and conditions. A method's docstring is the rule that it parses.

One token of lookahead decides every rule, so no tables are needed, and none are built at each start.
"""

import unicodedata
from dataclasses import replace

from verification.formulas.reading.brackets import STARTS_A_VALUE
from verification.formulas.reading.calls import cautions_on_base, read_call
from verification.formulas.reading.cursor import Cursor
from verification.formulas.reading.factors import Item, caution, read_term
from verification.formulas.reading.limits import MAX_NESTING
from verification.formulas.reading.source import MisreadError, Token
from verification.formulas.reading.syntax import (
    Call,
    Dots,
    Name,
    Node,
    Number,
    Power,
    Sum,
    product,
    quotient,
    show,
)
from verification.formulas.reading.terminals import sign_of
from verification.formulas.reading.vocabulary import Vocabulary

_STARTS_A_FACTOR = (STARTS_A_VALUE - {"MEASUREMENT"}) | {"DOTS", "CALL", "CALL_ON_SITES", "OPEN_BAR"}
_COMPARISON = "a comparison such as y2 > y1"
_MAX_DEPTH = 3 * MAX_NESTING


class Parser(Cursor):
    def __init__(self, tokens: list[Token], text: str, vocabulary: Vocabulary) -> None:
        super().__init__(tokens, text)
        self.vocabulary = vocabulary
        self.cautions: list[str] = []
        self._depth = 0

    def formula(self) -> Node:
        whole = self._sum()
        self.expect("END")
        return whole

    def conditions(self) -> list[tuple[Node, Token, Node]]:
        """chain ((COMMA | AND) chain)*, where a chain is sum (PARITY | ((COMPARE | EQUALS) sum)+)"""
        comparisons: list[tuple[Node, Token, Node]] = []
        while not comparisons or self.take("COMMA", "AND"):
            left = self._sum(is_side=True)
            if word := self.take("PARITY"):
                remainder = Number(word.start, str(int(word.text == "odd")))
                comparisons.append((_modulo_2(left), replace(word, text="="), remainder))
                continue
            sign: Token | None = self.expect("COMPARE", "EQUALS", wanted=_COMPARISON)
            while sign:
                right = self._sum(is_side=True)
                if self.tokens[self.index - 1].kind == "MOD":  # x = y mod 2 is a congruence
                    left = _modulo_2(left)
                comparisons.append((left, sign, left := right))
                sign = self.take("COMPARE", "EQUALS")
        self.expect("END")
        return comparisons

    def _sum(self, is_side: bool = False) -> Node:
        """SIGN? (MEASUREMENT | term (SIGN SIGN? term)*) MOD?"""
        terms: list[tuple[int, Node]] = []
        sign = self._sign()
        if measurement := self.take("MEASUREMENT"):
            terms.append((sign, Number(measurement.start, measurement.text)))
        else:
            terms.append((sign, self._term()))
            while self.next.kind == "SIGN":
                terms.append((self._sign() * self._sign(), self._term()))
        first = terms[0][1]
        whole = first if len(terms) == 1 and sign == 1 else Sum(first.position, tuple(terms))
        if not (modulo := self.take("MOD")):
            return whole
        if len(terms) > 1 and (not is_side or "%" in modulo.text):
            raise MisreadError("ambiguous: write mod(x + y, 2) or x + mod(y, 2)", modulo.start)
        return _modulo_2(whole)

    def _sign(self) -> int:
        return sign_of(sign) if (sign := self.take("SIGN")) else 1

    def _term(self) -> Node:
        """factor (factor | (TIMES | DIVIDE) signed)*"""
        items = [self._factor()]
        while (operator := self.take("TIMES", "DIVIDE")) or self.next.kind in _STARTS_A_FACTOR:
            items.append(replace(self._signed(), operator=operator) if operator else self._factor())
        if self.next.kind in ("PLUS_MINUS", "MEASUREMENT"):
            self.refuse()
        return read_term(items, self.vocabulary, self.cautions)

    def _signed(self) -> Item:
        """SIGN? factor"""
        start, sign, item = self.next.start, self._sign(), self._factor()
        return item if sign == 1 else Item(Sum(start, ((-1, item.value),)), start, item.end)

    def _factor(self) -> Item:
        """atom (POWER signed | SUPERSCRIPT)?"""
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise MisreadError(f"the formula is nested deeper than the limit of {MAX_NESTING}", 0)
        item = self._atom()
        if self.take("POWER"):
            exponent = self._signed()
            is_e = item.form == "name" and show(item.node) == "E" and "E" not in self.vocabulary.names
            runs_on = self.next.kind == "NAME" and self.next.start == exponent.end
            if is_e and runs_on and self.tokens[self.index - 1].kind != "CLOSE":
                inside, following = show(exponent.value), self.next.text
                self.cautions.append(caution(f"exp({inside})*{following}", f"exp({inside}*{following})"))
            item = replace(item, exponent=exponent.value, end=exponent.end, form="e" if is_e else item.form)
        elif raised := self.take("SUPERSCRIPT"):
            digits = unicodedata.normalize("NFKC", raised.text).replace("−", "-")
            item = replace(item, exponent=_integer(raised.start, digits), end=raised.end)
        self._depth -= 1
        return item

    def _atom(self) -> Item:
        if self.next.kind == "OPEN":
            return self._group()
        token = self.expect(*_STARTS_A_FACTOR)
        start, text, form = token.start, token.text, "other"
        node: Node
        match token.kind:
            case "NUMBER" | "DIGIT":
                node, form = Number(start, text), "number"
            case "RATIO":
                node, form = quotient(*(Number(start, part) for part in text.split("/"))), "number"
            case "VULGAR":
                parts = unicodedata.normalize("NFKC", text).split("⁄")
                node, form = quotient(*(Number(start, part) for part in parts)), "fraction"
            case "NAME" | "FUNCTION":
                if text == "EulerGamma":
                    self._check_euler(token)
                node, form = Name(start, text), token.kind.lower()
            case "DOTS":
                node = Dots(start)
            case "CALL":
                node = self._call(token)
            case "CALL_ON_SITES":
                node = Call(start, text, self._sites())
            case "CONJUGATE":
                node = self._conjugate(token)
            case "OPEN_BAR":
                node = Call(start, "abs", (self._sum(),))
                self.expect("CLOSE_BAR")
            case "FRACTION":
                above, below = self._atom(), self._atom()
                node = quotient(above.value, below.value)
                if isinstance(above.node, Number) and isinstance(below.node, Number):
                    form = "fraction"
            case _:
                node = self._root(token)
        return Item(node, start, self.tokens[self.index - 1].end, form)

    def _check_euler(self, name: Token) -> None:
        """Refuse `gamma(x)`: here gamma is Euler's constant, but other programs mean the gamma function."""
        typed = self.text[name.start : name.end + 1]
        if typed == "gamma(":
            advice = "write gamma*(...), or Gamma(...) for the function"
            raise MisreadError(f"gamma is Euler's constant: {advice}", name.start)
        if typed == "gamma[":
            self.cautions.append(caution("Euler's constant times a bracket", "the function Gamma"))

    def _group(self) -> Item:
        """OPEN sum ((COMMA sum)* | OVER sum) CLOSE SCALE?"""
        left = self.expect("OPEN")
        shows = left.text == "{" and self.next.text != "{"
        is_list = self.tokens[self.index - 2].text in ("min", "max")  # as in Min[{x, y}]
        is_nested = self.next.kind == "OPEN" and (shows or is_list)
        if is_nested and self.tokens[self.closer_of(self.index) + 1].kind == "CLOSE":
            # In \log{\left(x\right)}^2 the brackets show, so the power is that of the logarithm.
            return replace(self._group(), start=left.start, end=self.expect("CLOSE").end)
        entries = [self._sum()]
        if self.take("OVER"):
            return Item(quotient(entries[0], self._sum()), left.start, self.expect("CLOSE").end, "brace")
        while self.take("COMMA"):
            entries.append(self._sum())
        item = Item(
            entries[0], left.start, self.expect("CLOSE").end, "brace" if left.text == "{" else "bracket"
        )
        item = replace(item, entries=tuple(entries)) if len(entries) > 1 else item
        if scale := self.take("SCALE"):
            ten = Power(scale.start, Number(scale.start, "10"), _integer(scale.start, scale.text))
            return Item(product(item.value, ten), left.start, scale.end)
        return item

    def _call(self, name: Token) -> Node:
        """CALL group"""
        first, group = self.index, self._group()
        self.cautions += cautions_on_base(name, self.typed(name), self.tokens[first : self.index], self.next)
        return read_call(name, self.typed(name), group.entries or (group.node,), self.vocabulary)

    def _sites(self) -> tuple[Node, ...]:
        """OPEN site (COMMA site)* CLOSE, where a site is 0 or OPEN sum COMMA sum CLOSE"""
        coordinates: list[Node] = []
        self.expect("OPEN")
        while not coordinates or self.take("COMMA"):
            site = self._atom()
            if len(site.entries) != 2 and (site.form, show(site.node)) != ("number", "0"):
                raise MisreadError("a site is (x, y), or 0 for the origin", site.start)
            coordinates += site.entries or (site.node, site.node)
        self.expect("CLOSE")
        return tuple(coordinates)

    def _conjugate(self, bar: Token) -> Node:
        """CONJUGATE atom"""
        if isinstance(inside := self._atom().value, Number):
            repeating = r"a repeating decimal, as in 0.08\overline{3},"
            self.cautions.append(caution(f"the conjugate of {show(inside)}", repeating))
        return Call(bar.start, "conjugate", (inside,))

    def _root(self, command: Token) -> Node:
        """ROOT (OPEN_INDEX sum CLOSE)? atom"""
        if self.take("OPEN_INDEX"):
            index = self._sum()
            self.expect("CLOSE")
            return Power(command.start, self._atom().value, quotient(Number(index.position, "1"), index))
        item = self._atom()
        if item.form == "number" and self.next.kind == "NUMBER" and self.next.start == item.end:
            raise MisreadError(rf"ambiguous: \sqrt takes only the {show(item.node)}; use braces", item.start)
        return Call(command.start, "sqrt", (item.value,))


def _modulo_2(node: Node) -> Node:
    is_reduced = isinstance(node, Call) and node.function == "mod"
    return node if is_reduced else Call(node.position, "mod", (node, Number(node.position, "2")))


def _integer(position: int, digits: str) -> Node:
    number = Number(position, digits.lstrip("+-"))
    return Sum(position, ((-1, number),)) if digits.startswith("-") else number
