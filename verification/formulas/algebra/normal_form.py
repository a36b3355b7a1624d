"""Deciding identities by normal forms in FLINT polynomials.

Throughout, `symbols` are the coordinates: positive, generic, and subject to `conditions` (sympy
inequalities). Every other symbol is an indeterminate that does not scale. With `far`, the expression is a
term of an expansion, and only the limit counts in which the coordinates grow together.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from itertools import islice
from typing import Any

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.formulas.algebra.cases import cases, require_provisos
from verification.formulas.algebra.domain import Domain, Point, is_nonzero_at
from verification.formulas.algebra.expansion import far_away
from verification.formulas.algebra.field import Field
from verification.formulas.algebra.ring import Ring, in_a_ring
from verification.formulas.algebra.translation import Translation


@dataclass(frozen=True)
class Decision:
    is_zero: bool | None
    witness: Point | None = None  # with False: a point of the domain where a ball excludes zero
    reason: str = ""  # with None


def is_zero(expression: sympy.Expr, symbols: Iterable[Any], conditions: Iterable[Any] = ()) -> bool | None:
    """Return True for an identity on the whole domain, False if a point refutes it, and otherwise None.

    >>> x, y = sympy.symbols("x y")
    >>> is_zero(abs(y - x) - (y - x), [x, y], [y > x]), is_zero(abs(y - x) - (y - x), [x, y])
    (True, False)
    """
    return decide(expression, symbols, conditions).is_zero


def decide(
    expression: sympy.Expr, symbols: Iterable[Any], conditions: Iterable[Any] = (), *, far: bool = False
) -> Decision:
    """Do the work of `is_zero`, and keep the witness or the reason.

    >>> x = sympy.Symbol("x")
    >>> decide(sympy.log(-x) - sympy.log(x) - sympy.I * sympy.pi, [x]).reason
    '-x is under a logarithm or root, but not positive'
    """
    expression = sympy.sympify(expression, strict=True)
    try:
        domain = _domain(symbols, conditions, far)
    except UndecidedError as error:
        return Decision(None, reason=str(error))
    if expression is sympy.S.Zero and _witness(sympy.S.One, domain, 1, (128,)) is not None:
        return Decision(True)
    if (witness := _witness(expression, domain, 1, (128,))) is not None:
        return Decision(False, witness)
    reason = ""
    try:
        for field, value in cases(expression, domain):
            if value:
                reason = "the normal form is not zero, yet no position was found where the value is not"
                if (witness := _witness(expression, field.domain, 4, (128, 1024, 32768))) is not None:
                    return Decision(False, witness)
    except UndecidedError as error:
        reason = str(error)
    if not reason:
        return Decision(True)
    witness = _witness(expression, domain, 24, (512,))
    return Decision(None, reason=reason) if witness is None else Decision(False, witness)


def _witness(expression: sympy.Expr, domain: Domain, tries: int, precisions: tuple[int, ...]) -> Point | None:
    with suppress(UndecidedError):
        for point in islice(domain.points(expression.free_symbols), tries):
            if is_nonzero_at(expression, point, precisions):
                return point
    return None


def vanishing_equations(
    expression: sympy.Expr,
    unknowns: Iterable[sympy.Symbol],
    symbols: Iterable[Any],
    conditions: Iterable[Any] = (),
    *,
    far: bool = False,
) -> list[sympy.Expr]:
    """Return polynomials in the unknowns that are all zero exactly when the expression is, at every position.

    Their coefficients hold constants and the other inert symbols. Where an unknown is in a denominator,
    a solution may also make that vanish: substitute it back. Raises UndecidedError if an unknown is inside
    a function, or if the functions of the positions are not known to be independent.

    >>> A, B, r = sympy.symbols("A B r")
    >>> sorted(vanishing_equations(A * sympy.log(2 * r) + B - sympy.log(r), [A, B], [r]), key=str)
    [A - 1, A*log(2) + B]
    """
    unknowns, domain = set(unknowns), _domain(symbols, conditions, far)
    equations: dict[sympy.Expr, None] = {}
    for field, value in cases(sympy.sympify(expression, strict=True), domain):
        if value and next(field.domain.points(), None) is None:
            raise UndecidedError(f"it is unknown whether any position has {field.domain}")
        numerator = value.cancelled().numerator
        varying = []
        for index, generator in field.ring.used(numerator).items():
            inside = generator.expression.free_symbols
            if inside & unknowns and not generator.expression.is_Symbol:
                raise UndecidedError(f"an unknown is inside {generator.expression}")
            if not inside.isdisjoint(domain.symbols):
                if not generator.independent:
                    raise UndecidedError(f"{generator.expression} may be related to the other functions")
                varying.append(index)
        for _, coefficient in field.ring.collect(numerator, varying):
            equations[field.ring.to_sympy(coefficient / coefficient.leading_coefficient())] = None
    return list(equations)


def tidy(
    expression: sympy.Expr, symbols: Iterable[Any], conditions: Iterable[Any] = (), *, far: bool = False
) -> sympy.Expr:
    """Return the same function grouped by logarithms and angles, and factored; or as it is, if in doubt.

    >>> r = sympy.Symbol("r")
    >>> tidy(4 / (sympy.pi**5 * r**4) - 4 / (sympy.pi**6 * r**4) - 1 / (sympy.pi**4 * r**4), [r])
    -(-2 + pi)**2/(pi**6*r**4)
    """

    def work(ring: Ring) -> sympy.Expr:
        field = Field(ring, _domain(symbols, conditions, far), by_cases=False)
        value = Translation(field)(sympy.sympify(expression, strict=True))
        require_provisos(field)
        return value.grouped()

    symbols, conditions = tuple(symbols), tuple(conditions)
    try:
        return in_a_ring(work)
    except UndecidedError:
        return expression


def _domain(symbols: Iterable[Any], conditions: Iterable[Any], far: bool) -> Domain:
    domain = Domain.where(symbols, conditions)
    return far_away(domain) if far else domain
