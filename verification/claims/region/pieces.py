"""Cutting a region into pieces, in each of which the symbols are positive and generic."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

import sympy
from sympy.solvers.solvers import unrad

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim, Piece
from verification.claims.region.parities import classes_of
from verification.claims.region.positions import holds
from verification.claims.region.sectors import Sector, without_moduli
from verification.formulas.algebra.domain import Domain
from verification.formulas.algebra.expansion import far_away
from verification.formulas.parity import signs_in

Values = Mapping[sympy.Symbol, sympy.Expr]

_SIGNS = {1: ">", 0: "=", -1: "<"}
_MAX_REMAINDERS = 10_000


def candidates(claim: Claim, signed: Sequence[sympy.Symbol], sectors: Sequence[Sector]) -> Iterator[Piece]:
    """Yield pieces that cover the sectors, for all signs of the `signed` symbols. Some may be empty."""
    for signs, sector in product(product(_SIGNS, repeat=len(signed)), sectors):
        chosen = dict(zip(signed, signs, strict=True))
        where = [f"{s} {_SIGNS[sign]} 0" for s, sign in chosen.items()] if set(signs) - {1} else []
        named = sector.where if sector.equations or not where else ()
        whole = Piece(" and ".join(named), {}, sector.conditions, claim.filters)
        values = {s: sign * s for s, sign in chosen.items() if sign < 1}
        piece = _narrowed(whole, " and ".join(where), values) if values else whole
        for part, equations in _by_parity(piece, [put(e, values) for e in sector.equations], claim):
            for solved in _solved(part, equations, claim):
                yield from _with_walls(solved, claim, {s: -s for s, sign in chosen.items() if sign < 0})


def remaining(symbols: Sequence[sympy.Symbol], piece: Piece) -> tuple[sympy.Symbol, ...]:
    return tuple(symbol for symbol in symbols if piece.values.get(symbol, symbol).has(symbol))


def put(expression: sympy.Expr, values: Values) -> sympy.Expr:
    """Put the values in. Left to itself, sympy makes cases of atan2(0, x), and an interval of atan(1/0)."""
    angles = {
        angle: sympy.atan2(*(put(axis, values) for axis in angle.args), evaluate=False)
        for angle in expression.atoms(sympy.atan2)
        if angle.has(*values)
    }
    result = expression.xreplace({**values, **angles})
    return sympy.nan if result.has(sympy.AccumBounds) else result


def _narrowed(piece: Piece, where: str, values: Values) -> Piece:
    return Piece(
        " and ".join(filter(None, [piece.where, where])),
        {**values, **{s: value.xreplace(values) for s, value in piece.values.items()}},
        tuple(_moved(condition, values) for condition in piece.conditions),
        tuple(one.func(*(put(side, values) for side in one.args), evaluate=False) for one in piece.filters),
    )


def _moved(condition: sympy.Rel, values: Values) -> sympy.Rel:
    gap = put(condition.lhs - condition.rhs, values)
    if gap.has(sympy.nan, sympy.zoo, sympy.oo, -sympy.oo):
        return sympy.Gt(0, 0, evaluate=False)
    positive = {s: sympy.Dummy(positive=True) for s in gap.free_symbols}
    gap = sympy.expand_mul(gap.xreplace(positive)).xreplace({dummy: s for s, dummy in positive.items()})
    return condition.func(gap, 0, evaluate=False)


def _by_parity(
    piece: Piece, equations: list[sympy.Expr], claim: Claim
) -> list[tuple[Piece, list[sympy.Expr]]]:
    """Part the even sites from the odd if they are bounded differently, as by r and phi on the honeycomb."""
    gaps = [condition.lhs - condition.rhs for condition in piece.conditions]
    symbols = remaining(claim.symbols, piece)
    exponents = sorted(signs_in(sympy.Tuple(*gaps, *equations), symbols).values(), key=str)
    parts = []
    for one in classes_of(exponents, symbols):
        conditions = tuple(c.func(*map(one.put_in, c.args), evaluate=False) for c in piece.conditions)
        where = " and ".join(filter(None, [piece.where, one.place.removeprefix(" where ")]))
        part = Piece(where, piece.values, conditions, (*piece.filters, *one.filters))
        parts.append((part, [one.put_in(equation) for equation in equations]))
    if claim.order is not None and len(parts) > 1 and not any(equations) and _alike_far_away(parts, symbols):
        parts = [(replace(piece, conditions=parts[0][0].conditions), [])]
    return parts


def _alike_far_away(parts: list[tuple[Piece, list[sympy.Expr]]], symbols: Sequence[sympy.Symbol]) -> bool:
    cases = [_needed(part.conditions) for part, _ in parts]
    with suppress(UndecidedError):
        return (
            None not in cases and len({far_away(Domain.where(symbols, c or ())).positive for c in cases}) == 1
        )
    return False


def _needed(conditions: Sequence[sympy.Rel]) -> tuple[sympy.Rel, ...] | None:
    """Return the conditions that still hold a symbol, or None if one of the others is false."""
    needed = tuple(condition for condition in conditions if (condition.lhs - condition.rhs).free_symbols)
    return needed if all(holds(one, {}) for one in conditions if one not in needed) else None


def _solved(piece: Piece, equations: Sequence[sympy.Expr], claim: Claim, where: str = "") -> Iterator[Piece]:
    """Yield the parts of the piece on which the equations hold, unless a condition plainly fails there."""
    if (conditions := _needed(piece.conditions)) is None:
        return
    piece = replace(piece, conditions=conditions)
    if not equations:
        yield piece
    elif sympy.expand(equations[0]) == 0:
        yield from _solved(piece, equations[1:], claim)
    for line in _lines(equations[0], claim) if equations else ():
        for symbol, values in _integer_solutions(line):
            bounded = replace(piece, conditions=(*conditions, sympy.Gt(symbol, 0)))
            rest = [put(equation, values) for equation in equations[1:]]
            yield from _solved(_narrowed(bounded, where, values), rest, claim)


def _with_walls(piece: Piece, claim: Claim, as_typed: Values) -> Iterator[Piece]:
    """Yield the piece and, with an order, the directions along which x >= y or the like is an equality."""
    yield piece
    closed = [one for one in piece.conditions if isinstance(one, sympy.Ge | sympy.Le)]
    for condition in closed if claim.order is not None else ():
        lines = _lines(condition.lhs - condition.rhs, claim)
        for line in (one for one in lines if len({one.coeff(s) > 0 for s in one.free_symbols}) == 2):
            for wall in _solved(piece, [line], claim, _written(line.xreplace(as_typed))):
                yield from _with_walls(wall, claim, as_typed)


def _written(line: sympy.Expr) -> str:
    slope = line.coeff(symbol := min(line.free_symbols, key=str))
    return f"{abs(slope) * symbol} = {abs(slope) * symbol - sympy.sign(slope) * line}"


def _lines(gap: sympy.Expr, claim: Claim) -> list[sympy.Expr]:
    """Return the linear functions with whole coefficients on whose zeros the gap may vanish."""
    lines = []
    for form in without_moduli(gap):
        for angle in form.atoms(sympy.atan):
            rest, slope = form.coeff(angle, 0), form.coeff(angle)
            form = angle.args[0] + sympy.tan(rest / slope) if slope.is_Number and slope else form
        numerator = sympy.together(form).as_numer_denom()[0]
        with suppress(NotImplementedError, sympy.PolynomialError):
            polynomial = (
                (unrad(numerator, *numerator.free_symbols) or [numerator])[0] if form.free_symbols else 1
            )
            lines += [factor for factor, _ in sympy.factor_list(polynomial)[1]]
    rows = {line: Domain(claim.symbols).row(line) for line in lines}
    return [line for line, row in rows.items() if row and min(row) < 0 < max(row)]


def _integer_solutions(line: sympy.Expr) -> Iterator[tuple[sympy.Symbol, Values]]:
    """Yield the symbol that is solved for, and values: where 2x = 3y, put 2y for y and 3y for x."""
    symbol, *others = sorted(line.free_symbols, key=lambda s: (abs(line.coeff(s)), s.name))
    slope = line.coeff(symbol)
    scales = {s: (line.coeff(s) / slope).q for s in others}
    for remainders in islice(product(*map(range, scales.values())), _MAX_REMAINDERS):
        moved = {s: scales[s] * s - k for s, k in zip(others, remainders, strict=True) if scales[s] > 1}
        value = sympy.expand(symbol - line / slope).xreplace(moved)
        if value.as_coeff_Add()[0].is_Integer:
            yield symbol, {symbol: value, **moved}
