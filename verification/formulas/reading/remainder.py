"""The O(...) that may end a formula, and the order that it claims."""

import sympy

from verification.formulas.reading.source import MisreadError
from verification.formulas.reading.syntax import Call, Node, Number, Power, Sum

_NO_POWER = "O(...) takes a power of a distance, as in O(r^-6)"


def split_remainder(whole: Node) -> tuple[Node, Node | None]:
    """Return the terms before a last O(...), and what stands inside it. O[1/r]^5 holds (1/r)^5."""
    terms = whole.terms if isinstance(whole, Sum) else ((1, whole),)
    last = terms[-1][1]
    call = last.base if isinstance(last, Power) else last
    if not (isinstance(call, Call) and call.function == "O"):
        return whole, None
    if len(call.arguments) > 1:
        raise MisreadError(_NO_POWER, call.position)
    (inside,) = call.arguments
    body = Sum(whole.position, terms[:-1] or ((1, Number(whole.position, "0")),))
    return body, Power(inside.position, inside, last.exponent) if isinstance(last, Power) else inside


def order_before(remainder: sympy.Expr, position: int) -> int:
    """Return N such that -N is the last whole degree above that of the remainder."""
    if not (remainder.free_symbols or remainder == 1):
        raise MisreadError(_NO_POWER, position)
    return int(sympy.ceiling(-_degree(remainder, position))) - 1


def _degree(value: sympy.Expr, position: int) -> sympy.Rational:
    """Return the degree of the argument of O(...), in which a logarithm counts for nothing."""
    if not value.free_symbols or isinstance(value, sympy.log):
        return sympy.S.Zero
    if value.is_Symbol:
        return sympy.S.One
    if value.is_Pow and value.exp.is_Rational:
        return value.exp * _degree(value.base, position)
    if value.is_Add or value.is_Mul or isinstance(value, sympy.Abs):
        return (sum if value.is_Mul else max)(_degree(part, position) for part in value.args)
    raise MisreadError(_NO_POWER, position)
