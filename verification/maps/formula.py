"""One formula at many positions. A part of it is computed once for each value of the symbols in that part."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from functools import cache, lru_cache, reduce
from operator import add, itemgetter, mul
from typing import Any

import sympy
from flint import acb

from verification.formulas.enclosure import enclose

#: From an integer for each symbol to a ball, at the precision in force. A pole raises ZeroDivisionError.
Formula = Callable[[tuple[int, ...]], acb]

#: Other functions are left to `enclose`, which shares nothing.
_COMMON: dict[type, Callable[[acb], Any]] = {sympy.log: acb.log, sympy.Abs: abs}


def compiled(
    expression: sympy.Expr, names: Sequence[str], constants: Mapping[str, Any], bits: int
) -> Formula:
    """Return what `enclose` gives, as a function of the symbols with these names.

    >>> float(compiled(sympy.sympify("c*u/(u + v)"), "uv", {"c": 6}, 64)((1, 3)).real)
    1.5
    """
    symbols = [*map(sympy.Symbol, names)]

    @cache
    def held_by(node: sympy.Expr) -> tuple[int, ...]:
        return tuple(k for k, symbol in enumerate(symbols) if node.has(symbol))

    def shared(formula: Formula, held: tuple[int, ...]) -> Formula:
        if len(held) == len(symbols):
            return lru_cache(maxsize=1)(formula)
        known: dict[Any, acb] = {}
        key_of = itemgetter(*held) if held else len

        def looked_up(point: tuple[int, ...]) -> acb:
            if (key := key_of(point)) not in known:
                known[key] = formula(point)
            return known[key]

        return looked_up

    def joined(operation: Callable[[acb, acb], acb], parts: list[Formula]) -> Formula:
        return lambda point: reduce(operation, [part(point) for part in parts])

    @cache
    def of(node: sympy.Expr) -> Formula:
        held = held_by(node)
        if held and (node.is_Add or node.is_Mul):
            operation, groups = add if node.is_Add else mul, defaultdict(list)
            for term in node.args:
                groups[held_by(term)].append(of(term))
            parts = groups.pop(held, [])
            parts += [shared(joined(operation, group), fewer) for fewer, group in groups.items()]
            return shared(joined(operation, parts), held)
        if held and node.is_Pow and node.exp.is_Integer:
            base, exponent = of(node.base), int(node.exp)
            return shared(lambda point: _finite(base(point) ** exponent), held)
        if held and node.func in _COMMON:
            function, argument = _COMMON[node.func], of(*node.args)
            return shared(lambda point: _finite(function(argument(point))), held)
        used = {name: value for name, value in constants.items() if node.has(sympy.Symbol(name))}
        return shared(
            lambda point: _finite(enclose(node, used | {symbols[k]: point[k] for k in held}, bits)), held
        )

    return of(expression)


def _finite(ball: Any) -> acb:
    """FLINT takes 0 times a pole to be finite, so a pole may not be passed on."""
    if not ball.is_finite():
        raise ZeroDivisionError
    return acb(ball)
