"""Solving for unknown constants, and for the exact values that decimals stand for."""

from collections.abc import Mapping, Sequence

import sympy
from flint import arb

from verification.errors import UndecidedError
from verification.formulas.algebra.normal_form import is_zero
from verification.formulas.enclosure import enclose
from verification.formulas.reading.literals import DecimalLiteral

Values = dict[sympy.Symbol, sympy.Expr]

_BITS = 16_000  # beyond the longest decimal that the grammar takes


def is_inconsistent(equations: Sequence[sympy.Expr], variables: Sequence[sympy.Symbol]) -> bool:
    """Tell whether no values of the variables make all the polynomials vanish."""
    return bool(equations) and _basis(equations, variables) == [1]


def solve(
    equations: Sequence[sympy.Expr], unknowns: Sequence[sympy.Symbol], decimals: Sequence[DecimalLiteral]
) -> list[Values]:
    """Return the solutions of consistent equations; a variable that stays free is its own value.

    Decimals that the equations leave free are held at their typed values, the sharpest first.
    """
    variables = [*unknowns, *(decimal.symbol for decimal in decimals)]
    found = sympy.solve(_basis(equations, variables), variables, dict=True) if equations else [{}]
    if not found:
        raise UndecidedError("the equations for the constants could not be solved")
    solutions = [{v: sympy.factor(solution.get(v, v)) for v in variables} for solution in found]
    loose = [d for d in decimals if any(values[d.symbol].has(*variables) for values in solutions)]
    if loose:
        held = max(loose, key=lambda decimal: abs(decimal.value) / decimal.unit)
        return solve([*equations, held.symbol - held.value], unknowns, decimals)
    real = [values for values in solutions if not any(value.is_real is False for value in values.values())]
    return real or solutions


def rounds_to(value: sympy.Expr, decimal: DecimalLiteral) -> bool:
    """Tell whether the value is within half a unit of the decimal's last digit."""
    if value.free_symbols:
        return False
    excess = sympy.Abs(value - decimal.value, evaluate=False) - decimal.unit / 2
    return (
        bool(enclose(excess, {}, _BITS) < 0)
        or is_zero(abs(value - decimal.value) - decimal.unit / 2, ()) is True
    )


def excludes(expression: sympy.Expr, decimals: Sequence[DecimalLiteral]) -> bool:
    """Tell whether the expression is nonzero for all values that round to the decimals."""
    if not expression.free_symbols <= {decimal.symbol for decimal in decimals}:
        return False
    boxes = {d.symbol: d.value + d.unit / 2 * _SPREAD for d in decimals}
    ball = enclose(expression.xreplace(boxes), {_SPREAD: arb(0, 1)}, _BITS)
    return ball.is_finite() and not ball.contains(0)


def typed_values(decimals: Sequence[DecimalLiteral]) -> Mapping[sympy.Symbol, sympy.Expr]:
    return {decimal.symbol: decimal.value for decimal in decimals}


_SPREAD = sympy.Dummy("spread")


def _basis(equations: Sequence[sympy.Expr], variables: Sequence[sympy.Symbol]) -> list[sympy.Expr]:
    return list(sympy.groebner(equations, *variables, order="lex", field=True).exprs)
