"""The polynomial equations that a comparison sets for the constants, and their exact solutions."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice, product

import sympy

from sandpile_lcft.errors import UndecidedError
from verification.formulas.reading.literals import DecimalLiteral

Values = dict[sympy.Symbol, sympy.Expr]

_SHARES = (sympy.Rational(1, 1000), sympy.Rational(999, 1000), sympy.S.Half)
_MOST_TRIALS = 27


def in_real_parts(equation: sympy.Expr, decimals: Sequence[DecimalLiteral]) -> list[sympy.Expr]:
    """Decimals are real, so a complex equation that holds nothing else is two."""
    real = {decimal.symbol: sympy.Dummy(real=True) for decimal in decimals}
    if not equation.has(sympy.I) or not equation.free_symbols <= real.keys():
        return [equation]
    parts = sympy.Tuple(*sympy.expand(equation.xreplace(real)).as_real_imag())
    if parts.has(sympy.re, sympy.im, sympy.arg):
        return [equation]
    return [part for part in parts.xreplace({dummy: symbol for symbol, dummy in real.items()}) if part != 0]


def is_inconsistent(equations: Sequence[sympy.Expr], variables: Sequence[sympy.Symbol]) -> bool:
    """Tell whether no values of the variables make all the polynomials vanish."""
    if not equations or _basis(equations, variables) != [1]:
        return False
    # The basis takes each function's value for a new number, as if atan(1/2) + atan(1/3) were not π/4.
    values = {value for equation in equations for value in equation.atoms(sympy.Function)}
    doubtful = [one for one in values if not (isinstance(one, sympy.log) and one.args[0].is_Rational)]
    if len(doubtful) > 1:
        raise UndecidedError(
            f"whether the constants fit depends on relations between {doubtful[0]} and others"
        )
    return True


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
        held = max(loose, key=lambda decimal: abs(decimal.value) / (decimal.high - decimal.low))
        return solve([*equations, held.symbol - held.value], unknowns, decimals)
    real = [values for values in solutions if not any(value.is_real is False for value in values.values())]
    return real or solutions


def loose_decimals(
    equations: Sequence[sympy.Expr], variables: Sequence[sympy.Symbol], decimals: Sequence[DecimalLiteral]
) -> list[DecimalLiteral]:
    """Return the decimals that the equations do not fix, as they fix neither term of a sum."""
    if len(decimals) < 2:
        return []
    anywhere = sympy.Rational(1009, 997)
    return [d for d in decimals if _basis([*equations, d.symbol - anywhere * d.high], variables) != [1]]


def sharing_the_slack(
    equations: Sequence[sympy.Expr],
    unknowns: Sequence[sympy.Symbol],
    decimals: Sequence[DecimalLiteral],
    loose: Sequence[DecimalLiteral],
) -> Iterator[list[Values]]:
    """Yield the solutions with all the loose decimals but the widest held near an end of their intervals."""
    held = sorted(loose, key=lambda decimal: decimal.high - decimal.low)[:-1]
    variables = [*unknowns, *(decimal.symbol for decimal in decimals)]
    for shares in islice(product(_SHARES, repeat=len(held)), _MOST_TRIALS):
        pins = [d.symbol - d.low - share * (d.high - d.low) for d, share in zip(held, shares, strict=True)]
        if _basis([*equations, *pins], variables) != [1]:
            yield solve([*equations, *pins], unknowns, decimals)


def _basis(equations: Sequence[sympy.Expr], variables: Sequence[sympy.Symbol]) -> list[sympy.Expr]:
    return list(_groebner(tuple(equations), tuple(variables)))


@lru_cache(maxsize=64)
def _groebner(equations: tuple[sympy.Expr, ...], variables: tuple[sympy.Symbol, ...]) -> list[sympy.Expr]:
    """The same equations are tested for consistency, and then solved."""
    # As generators of a field of fractions, π and its root would be taken for independent numbers.
    has_roots = any(not power.exp.is_Integer for one in equations for power in one.atoms(sympy.Pow))
    domain = {"domain": "EX"} if has_roots else {"field": True}
    return sympy.groebner(equations, *variables, order="lex", **domain).exprs
