"""What a typed decimal allows, and how a number is shown beside it."""

from collections.abc import Sequence
from functools import lru_cache

import sympy
from flint import arb

from sandpile_lcft.sympy_internals import plain_text
from verification.formulas.algebra.normal_form import is_zero
from verification.formulas.enclosure import enclose
from verification.formulas.reading.literals import DecimalLiteral
from verification.quantities.quantity import bits_that_may_cancel

_FIGURES_SHOWN = 12
_LONGEST_EXACT = 160  # characters
#: A value is written out to measure its length, and again to show it.
_text = lru_cache(maxsize=256, typed=True)(plain_text)


def bits_for(decimals: Sequence[DecimalLiteral]) -> int:
    """Return a precision well beyond the last digit typed."""
    return 64 + 4 * max(map(_figures, decimals), default=0)


def allows(decimal: DecimalLiteral, value: sympy.Expr) -> bool:
    """Tell whether the decimal may stand for this value."""
    if value.free_symbols:
        return False
    if is_zero(value - decimal.low, ()) or (is_zero(value - decimal.high, ()) and not decimal.is_truncated):
        return True
    bits = 4096 + bits_for([decimal]) + 2 * bits_that_may_cancel(value)
    gaps = [enclose(gap, {}, bits) for gap in (value - decimal.low, decimal.high - value)]
    return all(isinstance(gap, arb) and gap > 0 for gap in gaps)


def ranges_of(decimals: Sequence[DecimalLiteral], bits: int) -> dict[sympy.Symbol, arb]:
    """Return, for the symbol of each decimal, a ball that holds all that it allows."""
    spread = sympy.Dummy()
    return {
        d.symbol: enclose((d.low + d.high) / 2 + (d.high - d.low) / 2 * spread, {spread: arb(0, 1)}, bits)
        for d in decimals
    }


def excludes(expression: sympy.Expr, decimals: Sequence[DecimalLiteral]) -> bool:
    """Tell whether the expression is nonzero for all values that the decimals allow."""
    if not expression.free_symbols <= {decimal.symbol for decimal in decimals}:
        return False
    bits = bits_for(decimals) + 2 * bits_that_may_cancel(expression)
    # A decimal that stands in several terms would widen the ball once for each.
    gathered = sympy.collect(expression, [decimal.symbol for decimal in decimals])
    ball = enclose(gathered, ranges_of(decimals, bits), bits)
    return ball.is_finite() and not ball.contains(0)


def accepted(decimal: DecimalLiteral, value: sympy.Expr) -> str:
    """Say how a decimal that passes stands to the exact value."""
    number = shown(value, [decimal])
    if decimal.error is not None:
        return f"{decimal.text} is a measurement of {number}, {_errors_away(decimal, value)}"
    reading = "read as truncated" if decimal.is_truncated else "judged to its digits"
    return f"{decimal.text} is {reading}: it stands for {number}"


def rejected(decimal: DecimalLiteral, value: sympy.Expr) -> str:
    is_measured = decimal.error is not None and not value.free_symbols
    distance = f", {_errors_away(decimal, value)}" if is_measured else ""
    return f"{decimal.text} should be {shown(value, [decimal])}{distance}"


def agreement(decimals: Sequence[DecimalLiteral]) -> str:
    is_measured = any(decimal.error is not None for decimal in decimals)
    return "within three of the errors typed" if is_measured else "to the digits typed"


def shown(value: sympy.Expr, decimals: Sequence[DecimalLiteral] = ()) -> str:
    """Write an expression, with its digits if it is a number; a long number by its digits alone."""
    if value.free_symbols or (value.is_Integer and not is_long(value)):
        return _text(value)
    figures = figures_shown(decimals)
    ball = enclose(value, {}, 256 + 4 * figures + 2 * bits_that_may_cancel(value))
    digits = ball.str(figures, radius=False)
    return digits if is_long(value) else f"{_text(value)} ≈ {digits}"


def figures_shown(decimals: Sequence[DecimalLiteral]) -> int:
    return max([_FIGURES_SHOWN, *(_figures(decimal) + 3 for decimal in decimals)])


def is_long(value: sympy.Expr) -> bool:
    """Tell a number whose exact form would tell a reader less than its digits."""
    is_number = not value.free_symbols
    return is_number and bool(
        value.is_Float or bits_that_may_cancel(value) > 200 or len(_text(value)) > _LONGEST_EXACT
    )


def _errors_away(decimal: DecimalLiteral, value: sympy.Expr) -> str:
    exact = sympy.Rational(value) if value.is_Float else value
    bits = bits_for([decimal]) + 2 * bits_that_may_cancel(exact)
    count = float(abs(enclose((exact - decimal.value) / decimal.error, {}, bits)))
    return f"{count:.2f} errors away" if count < 1000 else f"{count:.2g} errors away"


def _figures(decimal: DecimalLiteral) -> int:
    """Return about how many significant digits it pins down."""
    return int(abs(decimal.value) / (decimal.high - decimal.low)).bit_length() * 3 // 10 + 1
