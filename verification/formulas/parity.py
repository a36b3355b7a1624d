"""Signs such as (-1)^(x + y), which depend on whether integer coordinates are even or odd."""

from collections.abc import Collection, Mapping
from itertools import product

import sympy

#: 0 or 1 for each coordinate: its remainder on division by 2.
Residues = Mapping[sympy.Symbol, int]


def alternating(exponent: sympy.Expr) -> sympy.Expr:
    """Return (-1)^exponent for an integer combination of integers, without its even parts.

    >>> x, y = sympy.symbols("x y")
    >>> alternating(2 * x - y + 3), alternating(2 * x)
    (-(-1)**y, 1)
    """
    odd = [part for part, slope in exponent.as_coefficients_dict().items() if slope % 2]
    return (-1 if 1 in odd else 1) * sympy.S.NegativeOne ** sympy.Add(*(part for part in odd if part != 1))


def signs_in(expression: sympy.Basic, symbols: Collection[sympy.Symbol]) -> dict[sympy.Expr, sympy.Expr]:
    """Return each (-1)^n and cos(π n) with its n, where that is an integer combination of the symbols."""
    found = {power: power.exp for power in expression.atoms(sympy.Pow) if power.base == -1}
    found |= {wave: wave.args[0] / sympy.pi for wave in expression.atoms(sympy.cos)}
    exponents = {sign: sympy.expand(n) for sign, n in found.items()}
    return {sign: n for sign, n in exponents.items() if _is_whole(n, symbols)}


def with_residues(expression: sympy.Basic, residues: Residues) -> sympy.Basic:
    """Return the expression with 1 or -1 for each of its signs."""
    signs = signs_in(expression, residues) if residues else {}
    return expression.xreplace({sign: sympy.Integer(sign_of(n, residues)) for sign, n in signs.items()})


def in_each_case(expression: sympy.Expr, symbols: Collection[sympy.Symbol]) -> list[sympy.Expr]:
    """Return the forms that the expression takes as its signs vary; first that for even coordinates."""
    varying = sorted({s for n in signs_in(expression, symbols).values() for s in n.free_symbols}, key=str)
    cases = (dict(zip(varying, values, strict=True)) for values in product((0, 1), repeat=len(varying)))
    return list(dict.fromkeys(with_residues(expression, residues) for residues in cases))


def sign_of(exponent: sympy.Expr, residues: Residues) -> int:
    return -1 if exponent.xreplace(residues) % 2 else 1


def _is_whole(n: sympy.Expr, symbols: Collection[sympy.Symbol]) -> bool:
    parts = n.as_coefficients_dict().items()
    return all(slope.is_Integer and (part == 1 or part in symbols) for part, slope in parts)
