"""The numbers and signs written in a formula: their precision, their place, and how to alter one."""

from collections.abc import Container, Iterator
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest

import sympy
from lark import Token

from verification.formulas.reading.builder import sign_of
from verification.formulas.reading.source import Span

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


@dataclass(frozen=True)
class DecimalLiteral:
    """A decimal as typed: `0.0736` has the value 736/10000 and its last digit has the unit 1/10000."""

    text: str
    value: sympy.Rational
    unit: sympy.Rational
    span: Span
    symbol: sympy.Symbol  # stands for it in Formula.with_decimal_symbols
    error: sympy.Rational | None = None  # of a measurement
    is_truncated: bool = False

    @property
    def low(self) -> sympy.Rational:
        """The lower end of the closed interval that it stands for."""
        return self.value if self.is_truncated else self.value - self._reach

    @property
    def high(self) -> sympy.Rational:
        return self.value + self._reach

    @property
    def _reach(self) -> sympy.Rational:
        if self.error is not None:
            return 3 * self.error
        return self.unit if self.is_truncated else self.unit / 2

    @classmethod
    def typed(cls, text: str, position: int) -> "DecimalLiteral":
        value = sympy.Rational(*Decimal(text).as_integer_ratio())
        unit = sympy.Integer(10) ** int(Decimal(text).as_tuple().exponent)
        return cls(text, value, unit, Span(position, position + len(text)), sympy.Dummy("decimal"))


@dataclass(frozen=True)
class Alterable(Span):
    """A number or a sign in the text, with something different that may stand in its place."""

    replacement: str

    def altered(self, text: str) -> str:
        return text[: self.start] + self.replacement + text[self.end :]


def outside_arguments(tokens: list[Token], functions: Container[str]) -> Iterator[Token]:
    """Leave out the arguments of these functions: like indices, they say which object is meant."""
    depth = 0
    for previous, item in zip([Token("START", ""), *tokens], tokens, strict=False):
        if item.type == "OPEN" and (depth or (previous in functions and previous.type != "NAME")):
            depth += 1
        elif depth and item.type == "CLOSE":
            depth -= 1
        elif not depth:
            yield item


def numbers_in(tokens: list[Token]) -> Iterator[Alterable]:
    """Yield each number, with an integer larger by 1, or a decimal larger by 3 in its last digit."""
    for item in tokens:
        start, end = item.start_pos or 0, item.end_pos or 0
        if item.type == "SUPERSCRIPT":
            digits = item.lstrip("⁻⁺")
            larger = int("".join(str("⁰¹²³⁴⁵⁶⁷⁸⁹".index(digit)) for digit in digits)) + 1
            yield Alterable(end - len(digits), end, str(larger).translate(_RAISED))
        elif item.type == "VULGAR":
            yield Alterable(start, end, f"(2*{item})")
        elif item.type == "DIGIT":
            yield Alterable(start, end, f"{{{int(item) + 1}}}")
        elif item.type == "NUMBER" and item.isdigit():
            yield Alterable(start, end, str(int(item) + 1))
        elif item.type == "NUMBER":
            _, figures, exponent = Decimal(item.replace("−", "-")).as_tuple()
            yield Alterable(start, end, f"{int(''.join(map(str, figures))) + 3}e{exponent}")


def signs_in(tokens: list[Token]) -> Iterator[Alterable]:
    """Yield each sign, with its opposite. The sign before `...` says nothing, and is left out."""
    for item, following in zip_longest(tokens, tokens[1:]):
        start, end = item.start_pos or 0, item.end_pos or 0
        if item.type == "SIGN" and following is not None and following.type != "DOTS":
            yield Alterable(start, end, "-" if sign_of(item) > 0 else "+")
        elif item.type == "SUPERSCRIPT" and item[0] in "⁻⁺":
            yield Alterable(start, start + 1, "⁺" if item[0] == "⁻" else "⁻")
