"""The region that a claim is judged on: all that its conditions promise, and nothing more.

Derivations take symbols to be positive and generic. A condition such as -y < x < y or x >= y reaches
further. Each such part is a `Piece`: the same claim with -x, 0 or y put for x.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

import sympy

from verification.claims.claim import Claim, Piece
from verification.claims.positions import holds, require_a_position
from verification.errors import InputError, UndecidedError
from verification.formulas.algebra.region import Region
from verification.quantities.quantity import Quantity

_MAX_SIGNED_SYMBOLS = 4
_SIGNS = {1: ">", 0: "=", -1: "<"}


def inside_geometry(quantities: Iterable[Quantity]) -> tuple[sympy.Rel, ...]:
    """Return the conditions that keep every site on the inner side of the boundary."""
    depths = dict.fromkeys(depth for quantity in quantities for depth in quantity.depths)
    return tuple(sympy.Gt(d, 0) for d in depths if min(d.as_coefficients_dict().values()) < 0)


def with_region(claim: Claim) -> Claim:
    """Return the claim with its further pieces, and with its statement saying where it is judged."""
    if not claim.symbols:
        return claim
    inside = _stated_depths(claim)
    if claim.ranges:
        region = ", ".join([*claim.statement.conditions, *inside])
        return replace(claim, statement=replace(claim.statement, region=region))
    signs = [piece for piece in _other_signs(claim) if _has_positions(claim, piece)]
    walls = [*_walls(claim), *(wall for piece in signs for wall in _walls_beyond(claim, piece))]
    pieces = (*signs, *(wall for wall in walls if _has_positions(claim, wall)))
    positive = [f"{symbol} > 0" for symbol in claim.symbols]
    region = ", ".join(dict.fromkeys([*positive, *claim.statement.conditions, *inside]))
    if claim.order is not None:
        region += ", growing in generic proportions" if len(claim.symbols) > 1 else ", growing"
    region += "".join(f"; also where {piece.where}" for piece in pieces)
    return replace(claim, pieces=pieces, statement=replace(claim.statement, region=region))


def _stated_depths(claim: Claim) -> list[str]:
    """Return how deep the sites must lie, where the signs or the ranges of the symbols do not say so."""
    quantities = sorted(claim.quantities.values(), key=lambda quantity: quantity.least_depth)
    least = {depth: quantity.least_depth for quantity in quantities for depth in quantity.depths}
    return [
        f"{depth} >= {bound}"
        for depth, bound in least.items()
        if _lowest(depth, claim) < bound and not (claim.order is not None and depth.is_Symbol)
    ]


def _lowest(depth: sympy.Expr, claim: Claim) -> sympy.Expr:
    ends = {s: (span[0], span[-1]) for s, span in claim.ranges.items()}
    return depth.xreplace(
        {s: sympy.sympify(ends.get(s, (1, sympy.oo))[bool(depth.coeff(s) < 0)]) for s in depth.free_symbols}
    )


def between_lattice_sites(claim: Claim) -> Claim:
    """Return the claim on the real positions that lie between its integer ones: y > x becomes y > x + 1."""
    region = Region(claim.symbols)
    gaps = [*claim.symbols, *(c.gts - c.lts for c in claim.conditions if isinstance(c, sympy.Gt | sympy.Lt))]
    whole = [gap for gap in gaps if (row := region.row(gap)) and all(a.denominator == 1 for a in row)]
    depths = [sympy.Gt(d, one.least_depth) for one in claim.quantities.values() for d in one.depths]
    return replace(claim, conditions=(*claim.conditions, *(sympy.Gt(gap, 1) for gap in whole), *depths))


def on_piece(claim: Claim, piece: Piece) -> Claim:
    """Return the claim about that piece, in symbols that are again positive and generic."""
    values = piece.values
    moved = {
        symbol: quantity if quantity.symbols.isdisjoint(values) else quantity.substituted(values)
        for symbol, quantity in claim.quantities.items()
    }
    symbols = tuple(s for s in claim.symbols if values.get(s, s).has(s))
    eliminated = [
        sympy.Gt(-values[s] if s in piece.negative else values[s], 0)
        for s in claim.symbols
        if s not in symbols and values[s] != 0
    ]
    conditions = [_put(condition, values) for condition in (*claim.conditions, *eliminated)]
    if sympy.false in conditions:
        raise InputError("the conditions exclude these positions")
    return replace(
        claim,
        subject=claim.subject.xreplace(values),
        formula=claim.formula.xreplace(values),
        quantities=moved,
        symbols=symbols,
        conditions=tuple(condition for condition in conditions if condition != sympy.true),
        parity_conditions=tuple(
            one.func(*(side.xreplace(values) for side in one.args), evaluate=False)
            for one in claim.parity_conditions
        ),
        pieces=(),
    )


def _put(condition: sympy.Rel, values: Mapping[sympy.Symbol, sympy.Expr]) -> sympy.Basic:
    gap = sympy.expand((condition.lhs - condition.rhs).xreplace(values))
    gap = _without_needless_moduli(gap)
    if gap.has(sympy.nan, sympy.zoo):
        return sympy.false
    moved = condition.func(gap, 0, evaluate=False)
    return moved if gap.free_symbols else sympy.sympify(holds(moved, {}))


def _without_needless_moduli(expression: sympy.Expr) -> sympy.Expr:
    return expression.xreplace({abs(symbol): symbol for symbol in expression.free_symbols})


def _has_positions(claim: Claim, piece: Piece) -> bool:
    try:
        there = on_piece(claim, piece)
        if claim.order is not None and not there.symbols:
            return False
        require_a_position(there)
    except InputError:
        return False
    except UndecidedError:
        pass  # it cannot be judged, and the verdict must say so
    return True


def _other_signs(claim: Claim) -> Iterator[Piece]:
    typed = _typed(claim)
    positive = {one.gts for one in typed if isinstance(one, sympy.Gt | sympy.Lt) and one.lts == 0}
    signed = sorted({s for one in typed for s in _signed_by(one, claim)} - positive, key=str)
    if len(signed) > _MAX_SIGNED_SYMBOLS:
        raise InputError(
            f"the conditions let {len(signed)} symbols be negative, past the limit of {_MAX_SIGNED_SYMBOLS}: "
            "symbols are positive, so write -x in the sites for the other side"
        )
    for signs in islice(product(_SIGNS, repeat=len(signed)), 1, None):
        where = " and ".join(f"{s} {_SIGNS[sign]} 0" for s, sign in zip(signed, signs, strict=True))
        values = {s: sign * s for s, sign in zip(signed, signs, strict=True) if sign < 1}
        yield Piece(where, values, frozenset(s for s, value in values.items() if value != 0))


def _signed_by(condition: sympy.Rel, claim: Claim) -> set[sympy.Symbol]:
    """Return the symbols that the condition shows not to be meant as positive.

    That is so if it takes a modulus that positive values do not need, compares squares, or says nothing
    about positive values, as x > -y does.
    """
    if isinstance(condition, sympy.Ne):
        sides = [sympy.Gt(condition.lhs, condition.rhs), sympy.Lt(condition.lhs, condition.rhs)]
    else:
        sides = [condition]
    is_about_all = _compares_squares(condition) or any(_says_nothing(side, claim) for side in sides)
    if is_about_all:
        return condition.free_symbols
    moduli = [one for one in condition.atoms(sympy.Abs) if _reaches_past_zero(one, sides, claim)]
    return {symbol for modulus in moduli for symbol in modulus.free_symbols}


def _reaches_past_zero(modulus: sympy.Abs, inequalities: list[sympy.Rel], claim: Claim) -> bool:
    """Tell |2x| < y and |x - y| < 2y, of which one half is about x < 0, from |x - y| > 5."""
    (inside,) = modulus.args
    if inside.has(sympy.I):
        return False
    gaps = [
        (one.gts - one.lts).xreplace({modulus: sign * inside}) for one in inequalities for sign in (1, -1)
    ]
    return any(_says_nothing(sympy.Gt(gap, 0, evaluate=False), claim) for gap in (inside, -inside, *gaps))


def _compares_squares(condition: sympy.Rel) -> bool:
    """Tell x^2 < y^2, which is |x| < |y|, from a mere bound on the distance such as x^2 + y^2 > 100."""
    polynomial = (condition.lhs - condition.rhs).as_poly(*condition.free_symbols)
    terms = [(powers, c) for powers, c in polynomial.terms() if any(powers)] if polynomial else []
    is_even = not any(power % 2 for powers, _ in terms for power in powers)
    return is_even and len({bool(coefficient > 0) for _, coefficient in terms}) == 2


def _says_nothing(inequality: sympy.Rel, claim: Claim) -> bool:
    with suppress(UndecidedError):
        opposite = Region(claim.symbols, (inequality.lts - inequality.gts,))
        return next(opposite.points(), None) is None
    return False


def _walls_beyond(claim: Claim, piece: Piece) -> Iterator[Piece]:
    """Yield the walls within a piece of other signs, such as x = -y for x >= -y."""
    with suppress(UndecidedError):  # then the piece itself cannot be judged
        for wall in _walls(on_piece(claim, piece), {s: -s for s in piece.negative}):
            values = {s: value.xreplace(wall.values) for s, value in piece.values.items()}
            yield Piece(f"{piece.where} and {wall.where}", {**wall.values, **values}, piece.negative)


def _walls(claim: Claim, as_typed: Mapping[sympy.Symbol, sympy.Expr] | None = None) -> Iterator[Piece]:
    """Yield the directions along which a condition such as x >= y holds with equality."""
    for condition in _typed(claim) if claim.order is not None else ():
        lhs, rhs = map(_without_needless_moduli, condition.args)
        gap = sympy.expand(lhs - rhs)
        row = Region(claim.symbols).row(gap) if isinstance(condition, sympy.Ge | sympy.Le) else None
        if row is None or not min(row[1:]) < 0 < max(row[1:]):
            continue
        where = f"{lhs.xreplace(as_typed or {})} = {rhs.xreplace(as_typed or {})}"
        solutions = ((s, sympy.solve(gap, s)[0]) for s in sorted(gap.free_symbols, key=str))
        symbol, value = min(solutions, key=lambda item: _denominator(item[1]))
        scale = _denominator(value)
        # Where 2x = 3y, put 2y for y and 3y for x. With an offset, such a wall may hold no lattice site.
        if scale == 1 or not row[0]:
            others = {s: scale * s for s in value.free_symbols if scale > 1}
            yield Piece(where, {symbol: value.xreplace(others), **others})


def _denominator(value: sympy.Expr) -> int:
    return int(sympy.ilcm(1, *(coefficient.q for coefficient in value.as_coefficients_dict().values())))


def _typed(claim: Claim) -> list[sympy.Rel]:
    inside = inside_geometry(claim.quantities.values())
    return [condition for condition in claim.conditions if condition not in inside]
