"""A user's sympy expressions, written out for the project's grammar, which is the only reader of formulas."""

from collections.abc import Mapping
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

from sandpile_lcft.errors import InputError


class _Printer(StrPrinter):
    """A coordinate may be called E or I, so those constants get spellings that no name hides."""

    def _print_Exp1(self, _: sympy.Expr) -> str:
        return "exp(1)"

    def _print_ImaginaryUnit(self, _: sympy.Expr) -> str:
        return "%i"


def as_text(value: Any) -> Any:
    """Return the text of a sympy expression, and anything else as it is."""
    if isinstance(value, float) or (isinstance(value, sympy.Basic) and value.has(sympy.Float)):
        raise InputError(
            f"{value} holds a float, which does not say how many of its digits are meant: "
            "use sympy.Rational, or give the formula as text"
        )
    if not isinstance(value, sympy.Basic):
        return value
    if isinstance(value, sympy.Ne):
        return f"{as_text(value.lhs)} != {as_text(value.rhs)}"
    for remainder in value.atoms(sympy.Order):
        if set(remainder.point) - {sympy.oo}:
            limits = ", ".join(f"({symbol}, oo)" for symbol in remainder.variables)
            raise InputError(
                f"{remainder} is not about large distances, so sympy may have dropped the terms beside it: "
                f"write O({remainder.expr}, {limits})"
            )
    if isinstance(value, sympy.Expr) and isinstance(remainder := value.getO(), sympy.Order):
        # sympy turns log(r) into log(1/r) there, which is of the same size.
        size = remainder.expr.xreplace({sympy.log(1 / s): sympy.log(s) for s in remainder.variables})
        return f"{as_text(value.removeO())} + O({as_text(size)})"
    return _Printer().doprint(value)


def as_texts(value: Any) -> Any:
    """Return a claim's keys, or the value of one, with text for each sympy expression in it."""
    if isinstance(value, Mapping):
        return {str(name): as_texts(part) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return [*map(as_texts, value)]
    return as_text(value) if isinstance(value, sympy.Basic) else value
