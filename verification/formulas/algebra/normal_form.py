"""Deciding identities and expanding at large distance, by normal forms in FLINT polynomials.

Throughout, `symbols` are the coordinates: positive, generic, and subject to `conditions` (sympy
inequalities). Every other symbol is an indeterminate that does not scale.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

import sympy

from verification.errors import UndecidedError
from verification.formulas.algebra.asymptotics import Asymptotics
from verification.formulas.algebra.cases import cases, require_provisos
from verification.formulas.algebra.field import Field
from verification.formulas.algebra.quotient import Quotient
from verification.formulas.algebra.region import Point, Region, is_nonzero_at
from verification.formulas.algebra.ring import Ring, in_a_ring
from verification.formulas.algebra.translation import Translation


@dataclass(frozen=True)
class Decision:
    is_zero: bool | None
    witness: Point | None = None  # with False: a point of the domain where a ball excludes zero
    reason: str = ""  # with None


class FractionalDegreeError(UndecidedError):
    """An expansion has this term, of a degree that is no integer."""

    def __init__(self, term: sympy.Expr, degree: Fraction) -> None:
        super().__init__(f"the term {term} has the fractional degree {degree}")
        self.term, self.degree = term, degree


def is_zero(expression: sympy.Expr, symbols: Iterable[Any], conditions: Iterable[Any] = ()) -> bool | None:
    """Return True for an identity on the whole domain, False if a point refutes it, and otherwise None.

    >>> x, y = sympy.symbols("x y")
    >>> is_zero(abs(y - x) - (y - x), [x, y], [y > x]), is_zero(abs(y - x) - (y - x), [x, y])
    (True, False)
    """
    return decide(expression, symbols, conditions).is_zero


def decide(expression: sympy.Expr, symbols: Iterable[Any], conditions: Iterable[Any] = ()) -> Decision:
    """Do the work of `is_zero`, and keep the witness or the reason.

    >>> x = sympy.Symbol("x")
    >>> decide(sympy.log(-x) - sympy.log(x) - sympy.I * sympy.pi, [x]).reason
    '-x is under a logarithm or root, but not positive'
    """
    expression = sympy.sympify(expression, strict=True)
    try:
        region = Region.where(symbols, conditions)
    except UndecidedError as error:
        return Decision(None, reason=str(error))
    if (witness := _witness(expression, region, 1, (128,))) is not None:
        return Decision(False, witness)
    reason = ""
    try:
        for field, value in cases(expression, region):
            if value:
                reason = "the normal form is not zero, yet no position was found where the value is not"
                if (witness := _witness(expression, field.region, 4, (128, 1024, 32768))) is not None:
                    return Decision(False, witness)
    except UndecidedError as error:
        reason = str(error)
    if not reason:
        return Decision(True)
    witness = _witness(expression, region, 24, (512,))
    return Decision(None, reason=reason) if witness is None else Decision(False, witness)


def _witness(expression: sympy.Expr, region: Region, tries: int, precisions: tuple[int, ...]) -> Point | None:
    with suppress(UndecidedError):
        for point in islice(region.points(expression.free_symbols), tries):
            if is_nonzero_at(expression, point, precisions):
                return point
    return None


def expansion(
    expression: sympy.Expr, symbols: Iterable[Any], order: int, conditions: Iterable[Any] = ()
) -> dict[int, sympy.Expr]:
    """Return {n: term of degree -n} through n = order, by rising n; raise UndecidedError if there is none.

    Logarithms count as degree 0, and terms that grow have negative n. A term whose normal form is zero is
    left out; pass the others to `is_zero` before calling them nonzero.

    >>> y = sympy.Symbol("y")
    >>> expansion(y * sympy.log(y - sympy.S.Half), [y], 1)
    {-1: y*log(y), 0: -1/2, 1: -1/(8*y)}
    """
    expression = sympy.sympify(expression, strict=True)
    region = _far_away(Region.where(symbols, conditions))
    terms = {}
    for n, term in in_a_ring(partial(_terms, expression, region, order)).items():
        # Moduli and angles of open sign hide relations that only a case distinction shows.
        if term.has(sympy.Abs, sympy.atan2) and _vanishes(term, region):
            continue
        if n.denominator != 1:
            raise FractionalDegreeError(term, -n)
        terms[int(n)] = term
    return terms


def _terms(expression: sympy.Expr, region: Region, order: int, ring: Ring) -> dict[Any, sympy.Expr]:
    field = Field(ring, region, by_cases=False)
    series = Asymptotics(field).through(expression, order)
    require_provisos(field)
    return {n: _grouped(field, term) for n, term in series.terms.items()}


def _vanishes(expression: sympy.Expr, region: Region) -> bool:
    return not any(value for _, value in cases(expression, region))


def _far_away(region: Region) -> Region:
    """Keep the leading term of each condition: far away, y2 > y1 + 3 says y2 > y1."""
    leading = []
    for condition in region.positive:
        terms = expansion(condition, region.symbols, 0)
        if terms:
            leading.append(terms[min(terms)])
    far = replace(region, positive=tuple(leading))
    if far.is_provably_empty:
        raise UndecidedError(f"the coordinates cannot grow together where {region}")
    return far


def vanishing_equations(
    expression: sympy.Expr,
    unknowns: Iterable[sympy.Symbol],
    symbols: Iterable[Any],
    conditions: Iterable[Any] = (),
) -> list[sympy.Expr]:
    """Return polynomials in the unknowns that are all zero exactly when the expression is, at every position.

    Their coefficients hold constants and the other inert symbols. Where an unknown is in a denominator,
    a solution may also make that vanish: substitute it back. Raises UndecidedError if an unknown is inside
    a function, or if the functions of the positions are not known to be independent.

    >>> A, B, r = sympy.symbols("A B r")
    >>> sorted(vanishing_equations(A * sympy.log(2 * r) + B - sympy.log(r), [A, B], [r]), key=str)
    [A - 1, A*log(2) + B]
    """
    unknowns, region = set(unknowns), Region.where(symbols, conditions)
    equations: dict[sympy.Expr, None] = {}
    for field, value in cases(sympy.sympify(expression, strict=True), region):
        if value and next(field.region.points(), None) is None:
            raise UndecidedError(f"it is unknown whether any position has {field.region}")
        numerator = value.cancelled().numerator
        varying = []
        for index, generator in field.ring.used(numerator).items():
            inside = generator.expression.free_symbols
            if inside & unknowns and not generator.expression.is_Symbol:
                raise UndecidedError(f"an unknown is inside {generator.expression}")
            if not inside.isdisjoint(region.symbols):
                if not generator.independent:
                    raise UndecidedError(f"{generator.expression} may be related to the other functions")
                varying.append(index)
        for _, coefficient in field.ring.collect(numerator, varying):
            equations[field.ring.to_sympy(coefficient / coefficient.leading_coefficient())] = None
    return list(equations)


def tidy(expression: sympy.Expr, symbols: Iterable[Any], conditions: Iterable[Any] = ()) -> sympy.Expr:
    """Return the same function grouped by logarithms and angles, and factored; or as it is, if in doubt.

    >>> r = sympy.Symbol("r")
    >>> tidy(4 / (sympy.pi**5 * r**4) - 4 / (sympy.pi**6 * r**4) - 1 / (sympy.pi**4 * r**4), [r])
    -(-2 + pi)**2/(pi**6*r**4)
    """

    def work(ring: Ring) -> sympy.Expr:
        field = Field(ring, Region.where(symbols, conditions), by_cases=False)
        value = Translation(field)(sympy.sympify(expression, strict=True))
        require_provisos(field)
        return _grouped(field, value)

    symbols, conditions = tuple(symbols), tuple(conditions)
    try:
        return in_a_ring(work)
    except UndecidedError:
        return expression


def _grouped(field: Field, value: Quotient) -> sympy.Expr:
    ring = field.ring
    functions = [
        index
        for index, generator in ring.used(value.numerator).items()
        if generator.expression.free_symbols and not generator.expression.is_Symbol
    ]
    groups = ring.collect(value.numerator, functions)
    return sympy.Add(
        *(ring.to_sympy(monomial) * value.over_same(rest).to_sympy() for monomial, rest in groups)
    )
