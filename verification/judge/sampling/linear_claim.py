"""A claim as sampling sees it: a sum of sampled quantities with weights, plus what is known."""

from collections.abc import Iterable
from statistics import NormalDist

import sympy

from lattice.geometry.events import Request
from lattice.heights.evaluation import check_request
from lattice.heights.refusals import why_tree_is_sampled
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.linear import constant_part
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
    """Return the claim's quantities that the formula for one height does not take, or the engine refuses.

    For a quantity with complex arrows, one choice of their components stands in.
    """
    real = {s: q.parts[0][1] if isinstance(q, ComplexArrows) else q for s, q in claim.quantities.items()}
    return {
        symbol: quantity
        for symbol, quantity in real.items()
        if isinstance(quantity, Heights)
        and (has_too_many_above_one(quantity) or _is_left_to_sampling(quantity))
    }


def has_too_many_above_one(heights: Heights) -> bool:
    return sum(height > 1 for height in heights.event.values()) > _most_above_one(heights)


def why_no_value(request: Request) -> str | None:
    """Return the engine's own refusal, if it has one."""
    try:
        check_request(request)
    except InputError as error:
        return str(error)
    return None


def why_no_estimate(request: Request) -> str | None:
    """Return the sampler's own refusal, if it has one."""
    from lattice.sampling.request import event_count  # imported here, since Numba is slow to load

    try:
        event_count(request, None)
    except InputError as error:
        return str(error)
    return None


def _is_left_to_sampling(heights: Heights) -> bool:
    """Where sites move, only what is refused at every position counts: a height above 1 by itself."""
    request = heights.request
    parts = [request] if request.factors else []
    if heights.symbols:
        above_one = ((h, site) for site, h in request.heights.items() if h > 1 and not heights.space.walls)
        alone = ((height, (constant_part(x), constant_part(y))) for height, (x, y) in above_one)
        parts = [Request((factor,), request.geometry.with_sinks()) for factor in alone]
    return any(why_no_value(part) and not why_no_estimate(part.part(part.factors)) for part in parts)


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
