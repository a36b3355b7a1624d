"""The names of coordinates, where sympy has its own meaning for one, such as ``N``, ``S`` or ``beta``."""

import builtins
import keyword
from typing import Any

import sympy
from sympy.printing.str import StrPrinter

#: The constants and functions in which results are written, so that no coordinate may have their name.
RESERVED = {"I", "pi", "gamma", "EulerGamma", "oo", "zoo", "nan"}
RESERVED |= {"log", "ln", "exp", "sqrt", "abs", "Abs", "sin", "cos", "tan", "atan", "atan2"}


def sympifiable(expression: Any) -> str:
    """Return ``str(expression)``, but such that plain ``sympy.sympify`` reads each symbol as a symbol.

    >>> sympifiable(sympy.Symbol("N") / sympy.Symbol("r"))
    "Symbol('N')/r"
    """
    return str(_Printer().doprint(expression))


class _Printer(StrPrinter):
    def _print_Symbol(self, symbol: Any) -> str:
        name = symbol.name
        is_taken = name in sympy.__all__ or keyword.iskeyword(name) or hasattr(builtins, name)
        # A series holds π as a symbol while it is printed.
        return f"Symbol({name!r})" if is_taken and name != "pi" else name
