"""Expansions as all coordinates grow together, and how fast what they leave out falls.

A logarithm has degree 0, and far enough out it outgrows every constant: log r - 5 is positive.
"""

from collections.abc import Collection, Iterable
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from typing import Any

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.formulas.algebra.asymptotics import Asymptotics
from verification.formulas.algebra.cases import cases, require_provisos
from verification.formulas.algebra.domain import Domain
from verification.formulas.algebra.field import Field
from verification.formulas.algebra.quotient import Quotient
from verification.formulas.algebra.ring import Ring, in_a_ring
from verification.formulas.algebra.scaling import in_powers_of_log
from verification.formulas.algebra.translation import Translation

#: The term of degree -n for each n, which is an `int` or else a `Fraction`.
Terms = dict[Any, sympy.Expr]


def expansion(
    expression: sympy.Expr,
    symbols: Iterable[Any],
    order: int,
    conditions: Iterable[Any] = (),
    maybe_zero: Collection[sympy.Symbol] = (),
) -> Terms:
    """Return the terms through degree -order, the largest first; raise UndecidedError if there are none.

    Terms that grow have negative n. A term whose normal form is zero is left out; pass the others to
    `decide` before calling them nonzero. Other symbols are generic, except the `maybe_zero`: if the
    expansion would change where one of those is zero, it raises LeadMayVanishError.

    >>> y = sympy.Symbol("y")
    >>> expansion(y * sympy.log(y - sympy.S.Half), [y], 1)
    {-1: y*log(y), 0: -1/2, 1: -1/(8*y)}
    """
    domain = far_away(Domain.where(symbols, conditions))

    def work(ring: Ring) -> Terms:
        field = Field(ring, domain, by_cases=False)
        series = Asymptotics(field, maybe_zero).through(sympy.sympify(expression, strict=True), order)
        require_provisos(field)
        return {int(n) if n.denominator == 1 else n: term.grouped() for n, term in series.terms.items()}

    # Moduli and angles of open sign hide relations that only a case distinction shows.
    return {
        n: term
        for n, term in in_a_ring(work).items()
        if not term.has(sympy.Abs, sympy.atan2) or any(value for _, value in cases(term, domain))
    }


def growth(
    expression: sympy.Expr, symbols: Iterable[Any], conditions: Iterable[Any] = ()
) -> tuple[Fraction, int]:
    """Return (d, k) such that the expression is of the size of t^d log^k t at t times a generic position.

    >>> r = sympy.Symbol("r")
    >>> growth(sympy.log(r) ** 2 * (1 / r - 1 / (r + 1)), [r])
    (Fraction(-2, 1), 2)
    """
    return _dominant(expression, far_away(Domain.where(symbols, conditions)))[:2]


def above_logarithm(
    term: sympy.Expr, power: int, symbols: Iterable[Any], conditions: Iterable[Any] = ()
) -> sympy.Expr:
    """Return an expression that vanishes exactly if this term of an expansion has no logarithm above `power`.

    >>> r = sympy.Symbol("r")
    >>> [above_logarithm((3 * sympy.log(r) + 5) / r, power, [r]) for power in (0, 1)]
    [3/r, 0]
    """
    domain = far_away(Domain.where(symbols, conditions))

    def work(ring: Ring) -> sympy.Expr:
        field = Field(ring, domain, by_cases=False)
        coefficients, below = _in_powers(field, Translation(field)(term).cancelled())
        first = max(power + below + 1, 0)
        return coefficients[first].grouped() if first < len(coefficients) else sympy.S.Zero

    return in_a_ring(work)


@lru_cache(maxsize=256)
def far_away(domain: Domain) -> Domain:
    """Keep what dominates each condition: y2 > y1 + 3 becomes y2 > y1, and x > sqrt(y) just x > 0."""
    everywhere = Domain(domain.symbols, is_far=True)
    dominant = (_dominant(condition, everywhere)[2] for condition in domain.positive)
    far = replace(domain, positive=tuple(dominant), is_far=True)
    if far.is_provably_empty:
        raise UndecidedError(f"the coordinates cannot grow together where {domain}")
    return far


def _dominant(expression: sympy.Expr, domain: Domain) -> tuple[Fraction, int, sympy.Expr]:
    """Return the degree, the power of the logarithm, and its coefficient, which has the sign."""

    def work(ring: Ring) -> tuple[Fraction, int, sympy.Expr]:
        field = Field(ring, domain, by_cases=False)
        n, term = Asymptotics(field).leading_term(expression)
        coefficients, below = _in_powers(field, term.cancelled())
        field.signs.assumed_nonzero[str(coefficients[-1].numerator)] = coefficients[-1].numerator
        require_provisos(field)
        return -n, len(coefficients) - 1 - below, coefficients[-1].grouped()

    return in_a_ring(work)


def _in_powers(field: Field, term: Quotient) -> tuple[list[Quotient], int]:
    """Return the part of the term for each power of log t above the line, and the power below it."""
    ring = field.ring
    above, *below = (in_powers_of_log(ring, field.domain.symbols, part) for part in term.polynomials())
    if above is None or None in below:
        raise UndecidedError(f"{term.to_sympy()} does not grow as a whole power of a logarithm")
    lowered = sum((len(part or ()) - 1) * n for part, n in zip(below, term.denominator.values(), strict=True))
    return [term.over_same(coefficient) for coefficient in above], lowered
