"""The numbers and signs in a formula's text: how precise each is, and how the self-test changes it."""

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

import sympy

from verification.formulas.reading.numerals import Numeral, rational
from verification.formulas.reading.source import Span, Token
from verification.formulas.reading.syntax import Number, show
from verification.formulas.reading.terminals import sign_of

_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
#: A measurement stands for the values within so many of its errors.
_ERRORS = 3


class _StandIn(sympy.Dummy):
    """A symbol that prints as the number for which it stands."""

    def _sympystr(self, printer: object) -> str:
        return str(self.name)


@dataclass(frozen=True)
class DecimalLiteral:
    """An unsigned decimal, which stands for an interval since it is rounded, truncated or measured.

    `0.0736` has the value 736/10000, and its last digit has the unit 1/10000.
    """

    text: str  # as typed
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
            return _ERRORS * self.error
        return self.unit if self.is_truncated else self.unit / 2


def decimals_among(numbers: Iterable[Number], tokens: list[Token], text: str) -> Iterator[DecimalLiteral]:
    ends = {token.start: token.end for token in tokens}
    for number in numbers:
        numeral, start = Numeral.of(number.digits), number.position
        # 0.0 has no significant digit. As a rounded number it would match any small coefficient.
        if numeral.value or not numeral.is_plain:
            yield DecimalLiteral(
                text=text[start : ends[start]],
                value=rational(numeral.value),
                unit=sympy.Integer(10) ** numeral.last_place,
                span=Span(start, ends[start]),
                symbol=_StandIn(show(number) if numeral.error is None else f"({show(number)})"),
                error=None if numeral.error is None else rational(numeral.error),
                is_truncated=numeral.is_truncated,
            )


@dataclass(frozen=True)
class Alterable(Span):
    """The place of a number or a sign in the text, and a wrong one that the self-test puts there."""

    replacement: str

    def altered(self, text: str) -> str:
        return text[: self.start] + self.replacement + text[self.end :]


def outside_arguments(tokens: list[Token], functions: Container[str]) -> Iterator[Token]:
    """Yield the tokens outside these functions' arguments: in G(1, 0), 1 and 0 are no coefficients."""
    depth = 0
    for previous, item in pairwise([Token(0, 0, "START", ""), *tokens]):
        if item.kind == "OPEN" and (depth or (previous.text in functions and previous.kind != "NAME")):
            depth += 1
        elif depth and item.kind == "CLOSE":
            depth -= 1
        elif not depth:
            yield item


def numbers_in(tokens: list[Token]) -> Iterator[Alterable]:
    """Yield a change for each number, large enough that the old and the new cannot both be right."""
    for item in tokens:
        start, end, text = item.start, item.end, item.text
        if item.kind == "SUPERSCRIPT":
            digits = text.lstrip("⁻⁺")
            larger = int("".join(str("⁰¹²³⁴⁵⁶⁷⁸⁹".index(digit)) for digit in digits)) + 1
            yield Alterable(end - len(digits), end, str(larger).translate(_RAISED))
        elif item.kind in ("VULGAR", "RATIO"):
            yield Alterable(start, end, f"(2*{text})")
        elif item.kind == "DIGIT":
            yield Alterable(start, end, f"{{{int(text) + 1}}}")
        elif item.kind == "SCALE":
            yield Alterable(start, end, f"e{int(text) + 1}")
        elif item.kind == "NUMBER" and text.isdigit():
            yield Alterable(start, end, str(int(text) + 1))
        elif item.kind == "NUMBER" and "±" in text:
            yield Alterable(start, end, f"({_larger(Numeral.of(text))})")
        elif item.kind in ("NUMBER", "MEASUREMENT"):
            yield Alterable(start, end, _larger(Numeral.of(text)))


def _larger(numeral: Numeral) -> str:
    """Add 3 to the last digit or, to a measurement, 10 errors."""
    place = numeral.last_place
    unit = sympy.Integer(10) ** place
    step = 3 if numeral.error is None else sympy.ceiling(10 * rational(numeral.error) / unit)
    figures = rational(numeral.value) / unit + step
    # The point stays where it is needed: before dots, and after a name, as in log.5.
    has_point = numeral.is_truncated or numeral.digits.startswith(".")
    digits = f".{figures}e{place + len(str(figures))}" if has_point else f"{figures}e{place}"
    return str(replace(numeral, digits=digits))


def signs_in(tokens: list[Token]) -> Iterator[Alterable]:
    """Yield each sign, with its opposite. The sign before `...` says nothing, and is left out."""
    for item, following in zip_longest(tokens, tokens[1:]):
        if item.kind == "SIGN" and following is not None and following.kind != "DOTS":
            yield Alterable(item.start, item.end, "-" if sign_of(item) > 0 else "+")
        elif item.kind == "SUPERSCRIPT" and item.text[0] in "⁻⁺":
            yield Alterable(item.start, item.start + 1, "⁺" if item.text[0] == "⁻" else "⁻")
