"""The names of coordinates, where sympy has its own meaning for one, such as ``N``, ``S`` or ``beta``."""

import builtins
import keyword
from typing import Any

import sympy

from sandpile_lcft.sympy_internals import QuickPrinter


def sympifiable(expression: Any) -> str:
    """Return ``str(expression)``, but such that plain ``sympy.sympify`` reads each symbol as a symbol.

    >>> sympifiable(sympy.Symbol("N") / sympy.Symbol("r"))
    "Symbol('N')/r"
    """
    return str(_Printer().doprint(expression))


_TAKEN = frozenset([*sympy.__all__, *keyword.kwlist, *dir(builtins)]) - {
    "pi"
}  # a series prints π as a symbol


class _Printer(QuickPrinter):
    def _print_Symbol(self, symbol: Any) -> str:
        return f"Symbol({symbol.name!r})" if symbol.name in _TAKEN else symbol.name
