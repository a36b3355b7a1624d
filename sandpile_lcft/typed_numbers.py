"""The numbers in a lattice's file, such as 0.5, "1/2" and "sqrt(3)/2". Nothing in them is executed."""

import ast
import math
import operator
import re
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

from sandpile_lcft.errors import InputError
from sandpile_lcft.naming import plain

_MAX_LENGTH = 200
_MAX_EXPONENT = 64
_FUNCTIONS = ("sqrt", "cos", "sin", "tan")
_OPERATORS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}


@dataclass(frozen=True)
class TypedNumber:
    """A real number. A decimal stands for the fraction that it spells.

    >>> TypedNumber.of("1 + √2").exact, TypedNumber.of(0.1).fraction, TypedNumber.of("3/2").rough
    (1 + sqrt(2), Fraction(1, 10), 1.5)
    """

    text: str

    @staticmethod
    def of(given: object) -> "TypedNumber":
        text = re.sub(r"√\s*([0-9.]+)", r"√(\1)", plain(str(given)))
        text = text.replace("√", "sqrt").replace("π", "pi").replace("^", "**")
        number = TypedNumber(re.sub(r"(?<=[0-9)])\s*(?=[(cpst])", "*", text))
        try:
            if len(text) <= _MAX_LENGTH and (number.rough == 0 or 1e-100 < abs(number.rough) < 1e100):
                return number
        except (SyntaxError, ValueError, ArithmeticError, TypeError):
            pass
        raise InputError(f'{given!r:.60} is not a real number such as 2, 0.5, "1/2" or "sqrt(3)/2"')

    @property
    def typed(self) -> int | str:
        return int(self.text) if re.fullmatch(r"-?[0-9]+", self.text) else self.text

    @cached_property
    def rough(self) -> float:
        return float(self._value(Fraction, math))

    @property
    def fraction(self) -> Fraction | None:
        """The number, if it is written with no root or function."""
        value = self._value(Fraction, math)
        return value if isinstance(value, Fraction) else None

    @cached_property
    def exact(self) -> Any:
        import sympy

        return self._value(sympy.Rational, sympy)

    def _value(self, rational: Callable[[Fraction], Any], library: Any) -> Any:
        def value(node: ast.expr, in_power: bool = False) -> Any:
            match node:
                case ast.Constant(value=int() | float()):
                    digits = ast.get_source_segment(self.text, node) or ""
                    if not re.search(r"[eE][-+]?[0-9_]{4}", digits):
                        return rational(Fraction(digits))
                case ast.Name(id="pi"):
                    return library.pi
                case ast.Call(func=ast.Name(id=name), args=[inner], keywords=[]) if name in _FUNCTIONS:
                    return getattr(library, name)(value(inner, in_power))
                case ast.BinOp(op=ast.Pow()):
                    if not in_power and abs(exponent := value(node.right, True)) <= _MAX_EXPONENT:
                        return value(node.left, True) ** exponent
                case ast.BinOp(left=left, op=op, right=right) if type(op) in _OPERATORS:
                    return _OPERATORS[type(op)](value(left, in_power), value(right, in_power))
                case ast.UnaryOp(op=sign, operand=inner) if type(sign) in _OPERATORS:
                    return _OPERATORS[type(sign)](value(inner, in_power))
            raise ValueError(self.text)

        return value(ast.parse(self.text, mode="eval").body)
