"""sympy's text of an expression, several times as fast: results repeat a few factors very often."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any

import sympy
from sympy.core.exprtools import decompose_power
from sympy.printing.str import StrPrinter


def plain_text(expression: Any) -> str:
    """Return ``str(expression)``."""
    return str(Printer().doprint(expression))


class Printer(StrPrinter):
    """It keeps the text of sums and factors, and the value of each number by which it orders a sum."""

    def _print_Add(self, total: Any, order: Any = None) -> str:
        return _text(type(self), total, "_print_Add") if order is None else super()._print_Add(total, order)

    def _print_Pow(self, power: Any, rational: bool = False) -> str:
        return super()._print_Pow(power, rational) if rational else _text(type(self), power, "_print_Pow")

    def parenthesize(self, factor: Any, level: int, strict: bool = False) -> str:
        if factor.is_Symbol or factor.is_Add or factor.is_Pow:
            return _text(type(self), factor, "parenthesize", level, strict)
        return str(super().parenthesize(factor, level, strict))

    def _as_ordered_terms(self, total: Any, order: Any = None) -> list[Any]:
        terms = total.args
        has_rule = len(terms) == 2 and any(term.is_Number or term.is_NumberSymbol for term in terms)
        if order or has_rule or not total.is_commutative or any(term.is_Order for term in terms):
            return list(super()._as_ordered_terms(total, order))
        try:
            split = {term: _split(term) for term in terms}
        except (TypeError, ValueError):  # a number with no value
            return list(super()._as_ordered_terms(total, order))
        bases = sorted({base for _, powers in split.values() for base in powers}, key=sympy.default_sort_key)

        def place(term: Any) -> tuple[Any, ...]:
            number, powers = split[term]
            return [-powers.get(base, 0) for base in bases], bool(number.imag), number.imag, number.real

        return sorted(terms, key=place)


def _new_text(kind: type[Printer], expression: Any, method: str, *options: Any) -> str:
    printer = kind()
    printer._print_level = 1  # as within `doprint`, which decides how a float is written
    return str(getattr(StrPrinter, method)(printer, expression, *options))


def _split(term: Any) -> tuple[complex, dict[Any, int]]:
    """Return a term's numerical factor, and the power of each other base."""
    number, powers = complex(1), {}
    for factor in sympy.Mul.make_args(term):
        if factor.is_number:
            number *= _value(factor)
        else:
            base, powers[base] = decompose_power(factor)
    return number, powers


_text: Callable[..., str] = lru_cache(maxsize=16384)(_new_text)
_value = lru_cache(maxsize=8192)(complex)
