"""The region that a claim is judged on: all that its conditions promise, and nothing more.

Derivations take symbols to be positive and generic. A condition such as -y < x < y or x >= y reaches
further. Each such part is a `Piece`: the same claim with -x, 0 or y put for x.
"""

from dataclasses import replace

import sympy

from sandpile_lcft.errors import InputError, UndecidedError
from verification.claims.claim import Claim, Piece
from verification.claims.region.pieces import candidates, put, remaining
from verification.claims.region.positions import has_a_position, refuse_as_empty, with_rational_slopes
from verification.claims.region.sectors import Sector, sectors
from verification.claims.region.signed import signed_symbols
from verification.formulas.algebra.domain import Domain


def with_region(claim: Claim) -> Claim:
    """Return the claim on one piece of its region, with the others, and with its statement naming them all.

    Raise InputError if the region holds no position.
    """
    parts, notes = sectors(claim.conditions)
    claim = replace(claim, cautions=(*claim.cautions, *notes))
    if claim.ranges or not claim.symbols:
        return _over_ranges(claim, parts)
    found = _inhabited(claim, parts)
    judged = [piece for piece in found if not _holds_a_distance_fixed(claim, piece)]
    if not judged:
        refuse_as_empty(claim)
    base = next((piece for piece in judged if _is_generic(piece, claim)), None)
    if base is None:
        raise InputError("the conditions pin the positions: put the equality into the sites, or use ranges")
    pieces = [piece for piece in judged if piece is not base]
    left_out = (
        f"not judged where {piece.where}: an order is about large distances, and one stays fixed there"
        for piece in found
        if piece not in judged
    )
    try:
        moved = on_piece(claim, base)
    except UndecidedError as error:
        raise InputError(str(error)) from None
    return replace(
        moved,
        base=base if base.values else None,
        pieces=tuple(_seen_from(base, piece) for piece in pieces),
        remainder=claim.remainder and replace(claim.remainder, size=put(claim.remainder.size, base.values)),
        statement=replace(claim.statement, region=_described(claim, base, pieces)),
        cautions=(*claim.cautions, *left_out),
    )


def _over_ranges(claim: Claim, parts: list[Sector]) -> Claim:
    """Each position is tried by itself, so every condition is a filter."""
    if claim.conditions:
        each = ((*one.conditions, *(sympy.Eq(e, 0, evaluate=False) for e in one.equations)) for one in parts)
        anywhere = sympy.Or(*(sympy.And(*conditions, evaluate=False) for conditions in each), evaluate=False)
        claim = replace(claim, conditions=(), filters=(*claim.filters, anywhere))
    if not has_a_position(claim):
        refuse_as_empty(claim)
    region = ", ".join([*claim.statement.conditions, *_stated_depths(claim)])
    return replace(claim, statement=replace(claim.statement, region=region))


def _inhabited(claim: Claim, parts: list[Sector]) -> list[Piece]:
    """Return the pieces that hold a position, each once."""
    found: dict[tuple, Piece] = {}
    for piece in candidates(claim, signed_symbols(claim), parts):
        key = frozenset(piece.values.items()), frozenset(piece.conditions), piece.filters
        if key not in found and _has_positions(claim, piece):
            found[key] = piece
    return list(found.values())


def _has_positions(claim: Claim, piece: Piece) -> bool:
    if claim.order is not None and not remaining(claim.symbols, piece):
        return False
    # Once its depth is a number, a site in the first row would be given the theory's boundary field.
    layouts = (quantity.layout for quantity in claim.quantities.values())
    fixed = ((depth.xreplace(piece.values), one.least_depth) for one in layouts for depth in one.depths)
    if claim.order is None and any(depth.is_Number and depth < least for depth, least in fixed):
        return False
    try:
        return has_a_position(on_piece(claim, piece))
    except InputError:
        return False
    except UndecidedError:
        return True  # it cannot be judged, and the verdict must say so


def _holds_a_distance_fixed(claim: Claim, piece: Piece) -> bool:
    """Tell whether a site stays near a wall or another site there, from which it moves away elsewhere."""
    if claim.order is None:
        return False
    distances = (
        sympy.Tuple(*vector)
        for one in claim.quantities.values()
        for vector in (*one.layout.separations, *((depth,) for depth in one.layout.depths))
    )
    return any(one.free_symbols and not one.xreplace(piece.values).free_symbols for one in distances)


def _is_generic(piece: Piece, claim: Claim) -> bool:
    if any(value != -symbol for symbol, value in piece.values.items()):
        return False
    region = Domain.where(claim.symbols, map(with_rational_slopes, piece.conditions))
    return claim.order is not None or next(region.points(), None) is not None


def _seen_from(base: Piece, piece: Piece) -> Piece:
    """Return the piece for a claim that has the values of `base` put in."""
    values = {**piece.values, **{s: -piece.values.get(s, s) for s in base.values}}
    return replace(piece, values={symbol: value for symbol, value in values.items() if value != symbol})


def _described(claim: Claim, base: Piece, pieces: list[Piece]) -> str:
    signs = [f"{symbol} {'<' if symbol in base.values else '>'} 0" for symbol in claim.symbols]
    region = ", ".join(dict.fromkeys([*signs, *claim.statement.conditions, *_stated_depths(claim)]))
    if claim.order is not None:
        region += ", growing in generic proportions" if len(claim.symbols) > 1 else ", growing"
    return region + "".join(dict.fromkeys(f"; also where {piece.where}" for piece in pieces))


def _stated_depths(claim: Claim) -> list[str]:
    """Return how deep the sites must lie, where the signs or the ranges of the symbols do not say so."""
    quantities = sorted(claim.quantities.values(), key=lambda quantity: quantity.layout.least_depth)
    least = {
        depth: quantity.layout.least_depth for quantity in quantities for depth in quantity.layout.depths
    }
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
    region = Domain(claim.symbols)
    gaps = [*claim.symbols, *(c.gts - c.lts for c in claim.conditions if isinstance(c, sympy.Gt | sympy.Lt))]
    whole = [gap for gap in gaps if (row := region.row(gap)) and all(a.denominator == 1 for a in row)]
    depths = [
        sympy.Gt(d, one.layout.least_depth) for one in claim.quantities.values() for d in one.layout.depths
    ]
    return replace(claim, conditions=(*claim.conditions, *(sympy.Gt(gap, 1) for gap in whole), *depths))


def on_piece(claim: Claim, piece: Piece) -> Claim:
    """Return the claim about that piece, in symbols that are again positive and generic."""
    values = piece.values
    moved = {
        symbol: quantity if quantity.symbols.isdisjoint(values) else quantity.substituted(values)
        for symbol, quantity in claim.quantities.items()
    }
    depths = dict.fromkeys(depth for quantity in moved.values() for depth in quantity.layout.depths)
    inside = (sympy.Gt(d, 0) for d in depths if min(d.as_coefficients_dict().values()) < 0)
    return replace(
        claim,
        subject=put(claim.subject, values),
        formula=put(claim.formula, values),
        quantities=moved,
        symbols=remaining(claim.symbols, piece),
        conditions=(*piece.conditions, *inside),
        filters=piece.filters,
        base=None,
        pieces=(),
    )
