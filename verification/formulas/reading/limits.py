"""How large a formula may be. Sizes are estimated before sympy builds anything, so a refusal is quick."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache
from math import comb

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.formulas.enclosure import enclose
from verification.formulas.gamma import Gamma
from verification.formulas.reading.source import MisreadError

MAX_LENGTH = 50_000
MAX_NESTING = 30
MAX_NESTED_FUNCTIONS = 7
MAX_EXPONENT = 1000
MAX_DIGITS = 4000
MAX_ROOT = 12
MAX_RADICAND_DIGITS = 40
MAX_TERMS = 1_000_000
MAX_NODES = 200_000

_MAX_BITS = MAX_DIGITS * 10 // 3
_MAX_DEPTH = 3 * MAX_NESTING


@dataclass(frozen=True)
class _Size:
    """Estimates for an expression written out in full, with its named parts substituted."""

    degree: int
    bits: int
    nodes: int = 1
    depth: int = 1
    functions: int = 0  # nested in one another, roots included; sympy's time is exponential in this


@lru_cache(maxsize=4096)
def _size(expression: sympy.Expr) -> _Size:
    if expression.is_Rational:
        return _Size(0, (max(abs(expression.p), expression.q) - 1).bit_length())
    if not expression.args:
        return _Size(1, 0)
    parts = [_size(argument) for argument in expression.args]
    combine = sum if expression.is_Mul else max
    degree, bits = combine(part.degree for part in parts), combine(part.bits for part in parts)
    if expression.is_Pow and expression.exp.is_Rational:
        times = -(-abs(expression.exp.p) // expression.exp.q)
        degree, bits = times * parts[0].degree, times * parts[0].bits
    is_function = expression.is_Function or (expression.is_Pow and not expression.exp.is_Integer)
    nodes, depth = 1 + sum(part.nodes for part in parts), 1 + max(part.depth for part in parts)
    return _Size(degree, bits, nodes, depth, is_function + max(part.functions for part in parts))


def check_size(expression: sympy.Expr, position: int) -> None:
    if fault := _size_fault(expression):
        raise MisreadError(fault, position)


@lru_cache(maxsize=4096)
def _size_fault(expression: sympy.Expr) -> str | None:
    size = _size(expression)
    if size.degree > MAX_EXPONENT:
        return f"the degree is past the limit of {MAX_EXPONENT}"
    if size.bits > _MAX_BITS:
        return f"a number is past the limit of {MAX_DIGITS} digits"
    if size.nodes > MAX_NODES:
        return f"written out, this is past the limit of {MAX_NODES} symbols"
    if size.depth > _MAX_DEPTH:
        return f"this is nested deeper than the limit of {MAX_NESTING}"
    if size.functions > MAX_NESTED_FUNCTIONS:
        return f"functions are nested deeper than the limit of {MAX_NESTED_FUNCTIONS}"
    if expression.is_number and not expression.as_base_exp()[1].is_Rational:
        with suppress(UndecidedError):
            if not abs(abs(enclose(expression, {}, 64)).log()) < _MAX_BITS:
                return f"a number is past the limit of {MAX_DIGITS} digits"
    return None


def check_sum(terms: list[sympy.Expr], position: int) -> None:
    bits = sum(q.bit_length() for q in {getattr(term.as_coeff_Mul()[0], "q", 1) for term in terms})
    _require(bits <= 2 * _MAX_BITS, f"the denominators are past the limit of {MAX_DIGITS} digits", position)


def check_literal(digits: str, position: int) -> None:
    mantissa, _, exponent = digits.lower().partition("e")
    fits = len(exponent) < 7 and len(mantissa) + abs(int(exponent or 0)) <= MAX_DIGITS
    _require(fits, f"a number is past the limit of {MAX_DIGITS} digits", position)


def check_exponent(exponent: sympy.Expr, position: int, what: str = "the exponent") -> None:
    """Refuse a large exponent, and a tower such as exp(exp(exp(9))), whose size nothing bounds."""
    if exponent.is_Rational:
        small = abs(exponent.p) <= MAX_EXPONENT * exponent.q
    else:
        powers = (power for power in exponent.atoms(sympy.Pow) if not power.exp.is_Rational)
        powers = (power for power in powers if power.base != -1)  # a sign does not grow
        tower = exponent.has(sympy.exp, sympy.cosh, sympy.sinh, Gamma) or any(powers)
        _require(not tower, "a tower of exponentials is past the limits", position)
        size = _size(exponent)
        small = size.bits <= 10 and size.degree <= 10
    _require(small, f"{what} is past the limit of {MAX_EXPONENT}", position)


def check_power(base: sympy.Expr, exponent: sympy.Expr, position: int) -> None:
    check_exponent(exponent, position)
    if not exponent.is_Rational:
        return
    _require(exponent.q <= MAX_ROOT, f"the order of this root is past the limit of {MAX_ROOT}", position)
    check_size(sympy.Pow(base, exponent, evaluate=False), position)
    if exponent.q > 1:
        fits = _size(base).bits <= MAX_RADICAND_DIGITS * 10 // 3
        _require(fits, f"a number under a root is past the limit of {MAX_RADICAND_DIGITS} digits", position)
    summands = max(len(sympy.Add.make_args(factor)) for factor in sympy.Mul.make_args(base))
    terms = comb(abs(exponent.p) // exponent.q + summands - 1, summands - 1)
    _require(terms <= MAX_TERMS, f"multiplied out, this is past the limit of {MAX_TERMS} terms", position)


def _require(holds: bool, message: str, position: int) -> None:
    if not holds:
        raise MisreadError(message, position)
