"""A claim as sampling sees it: a sum of sampled quantities with weights, plus what is known."""

from collections.abc import Iterable
from statistics import NormalDist

import sympy

from lattice.heights.refusals import why_tree_is_sampled
from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.formulas.enclosure import enclose
from verification.quantities.complex_arrows import ComplexArrows
from verification.quantities.heights import Heights
from verification.quantities.quantity import Point

ROUTE = "sampling"

#: The chance that the noise alone refutes a true claim.
SIGNIFICANCE = 0.001
CONFIDENCE = f"{1 - SIGNIFICANCE:.1%} confidence"

BITS = 128


def beyond_the_formula(claim: Claim) -> dict[sympy.Symbol, Heights]:
    """Return the claim's quantities with more heights above 1 than the formula for one height takes.

    For a quantity with complex arrows, one choice of their components stands in.
    """
    real = {s: q.parts[0][1] if isinstance(q, ComplexArrows) else q for s, q in claim.quantities.items()}
    return {
        symbol: quantity
        for symbol, quantity in real.items()
        if isinstance(quantity, Heights)
        and sum(height > 1 for height in quantity.event.values()) > _most_above_one(quantity)
    }


def _most_above_one(heights: Heights) -> int:
    """An omega leaves room for one only if it is the whole sink, and the tree only if it has no arrow."""
    return 0 if len(heights.sinks) + heights.space.is_open > 1 or why_tree_is_sampled(heights.request) else 1


def split_linear(
    expression: sympy.Expr, variables: Iterable[sympy.Symbol]
) -> tuple[list[sympy.Expr], sympy.Expr]:
    """Return the coefficient of each variable, and the rest."""
    variables = list(variables)
    coefficients = [expression.diff(variable) for variable in variables]
    if any(coefficient.has(*variables) for coefficient in coefficients):
        raise UndecidedError("sampling judges only claims that are linear in what is sampled or unknown")
    return coefficients, expression.xreplace(dict.fromkeys(variables, sympy.S.Zero))


def real_value(expression: sympy.Expr, values: Point) -> float:
    if free := expression.free_symbols - values.keys():
        raise UndecidedError(f"sampling needs a value for {min(free, key=str)}")
    ball = enclose(expression, values, BITS)
    if not ball.is_finite() or not ball.imag.contains(0):
        raise UndecidedError("the formula is not a real number at a position that is sampled")
    return float(ball.real)


def critical_deviation(tests: int, *, sides: int = 2) -> float:
    """Return the number of standard errors past which one of so many tests refutes the claim (Bonferroni)."""
    return NormalDist().inv_cdf(1 - SIGNIFICANCE / (sides * tests))
