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


def with_plain_signs(expression: sympy.Expr, symbols: Collection[sympy.Symbol]) -> sympy.Expr:
    """Return the expression with (-1)^n for every other way to write a sign of these integers.

    >>> x = sympy.Symbol("x")
    >>> [with_plain_signs(one, [x]) for one in (sympy.cos(sympy.pi * x), sympy.sin(sympy.pi * x / 2) ** 2)]
    [(-1)**x, 1/2 - (-1)**x/2]
    """
    parts = expression.atoms(sympy.cos, sympy.sin, sympy.exp, sympy.Pow, sympy.Abs)
    plain = {part: form for part in parts if (form := _as_a_sign(part, symbols)) is not None}
    return expression.xreplace(plain)


def _as_a_sign(part: sympy.Expr, symbols: Collection[sympy.Symbol]) -> sympy.Expr | None:
    inside = part.args[0]
    if isinstance(part, sympy.cos | sympy.sin | sympy.exp):
        half_turn = sympy.pi * (sympy.I if isinstance(part, sympy.exp) else 1)
        terms = (term / half_turn for term in sympy.Add.make_args(sympy.expand_mul(inside)))
        n = sympy.Add(*(term for term in terms if term.free_symbols and is_whole(term, symbols)))
        return alternating(n) * part.func(sympy.expand_mul(inside - half_turn * n)) if n != 0 else None
    if part.is_Pow and inside.is_Rational and inside < -1 and is_whole(part.exp, symbols):
        return alternating(sympy.expand(part.exp)) * (-inside) ** part.exp
    power = part.exp if part.is_Pow else sympy.S.One
    if isinstance(inside, sympy.cos | sympy.sin) and (power.is_even or not part.is_Pow):
        n = sympy.expand_mul(2 * inside.args[0] / sympy.pi)
        if is_whole(n, symbols) and power > 0:  # the wave is 0 or ±1
            return (1 + alternating(n) * (1 if isinstance(inside, sympy.cos) else -1)) / 2
    return (
        alternating(sympy.expand(power / 2)) if inside == sympy.I and is_whole(power / 2, symbols) else None
    )


def signs_in(expression: sympy.Basic, symbols: Collection[sympy.Symbol]) -> dict[sympy.Expr, sympy.Expr]:
    """Return each (-1)^n with its n, where that is an integer wherever the symbols are."""
    powers = (power for power in expression.atoms(sympy.Pow) if power.base == -1)
    return {power: sympy.expand(power.exp) for power in powers if is_whole(power.exp, symbols)}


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


def is_whole(n: sympy.Expr, symbols: Collection[sympy.Symbol]) -> bool:
    """Tell whether it is built from integers and these symbols by sums and products."""
    if n.is_Add or n.is_Mul:
        return all(is_whole(part, symbols) for part in n.args)
    if n.is_Pow:
        return n.exp.is_Integer and n.exp.p > 0 and is_whole(n.base, symbols)
    return n.is_Integer or n in symbols
