"""Which symbols a claim's conditions show not to be meant as positive."""

from contextlib import suppress

import sympy

from sandpile_lcft.errors import InputError, UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.sectors import angles_in
from verification.formulas.algebra.domain import Domain
from verification.formulas.parity import in_each_case

_MAX_SIGNED_SYMBOLS = 4


def signed_symbols(claim: Claim) -> list[sympy.Symbol]:
    typed = [one for one in claim.conditions if not _repeats_the_geometry(one, claim)]
    positive = {one.gts for one in claim.conditions if isinstance(one, sympy.Gt | sympy.Lt) and one.lts == 0}
    found = {s for one in typed for s in _signed_by(one, claim)} | _dragged_along(claim, positive)
    signed = sorted(found - positive, key=str)
    if len(signed) > _MAX_SIGNED_SYMBOLS:
        raise InputError(
            f"the conditions let {len(signed)} symbols be negative, past the limit of {_MAX_SIGNED_SYMBOLS}: "
            "symbols are positive, so write -x in the sites for the other side"
        )
    return signed


def _repeats_the_geometry(condition: sympy.Rel, claim: Claim) -> bool:
    if isinstance(condition, sympy.Ne) or claim.order is None:
        return False
    gap = condition.gts - condition.lts + int(isinstance(condition, sympy.Ge | sympy.Le))
    if len(gap.free_symbols) > 1 and all(gap.coeff(symbol).is_positive for symbol in gap.free_symbols):
        return False  # y > -n for a site at n + y is the wall, but one that positive symbols do not reach
    return any(gap == depth for quantity in claim.quantities.values() for depth in quantity.layout.depths)


def _signed_by(condition: sympy.Rel, claim: Claim) -> set[sympy.Symbol]:
    """Return the symbols that the condition shows not to be meant as positive.

    That is so if it bounds an angle, takes a modulus that positive values do not need, compares squares, or
    says nothing about positive values, as x > -y does.
    """
    if angles := angles_in(condition):
        return {symbol for y, x in angles.values() for symbol in _turning(y, x, claim)}
    lhs, rhs = (in_each_case(side, claim.symbols)[0] for side in condition.args)
    kinds = (sympy.Gt, sympy.Lt) if isinstance(condition, sympy.Ne) else (condition.func,)
    sides = [kind(lhs, rhs, evaluate=False) for kind in kinds]
    is_about_all = any(_says_nothing(side, claim) or _is_negative_bound(side, claim) for side in sides)
    if is_about_all or _compares_squares(sides[0]):
        return condition.free_symbols
    moduli = [one for one in sides[0].atoms(sympy.Abs) if _reaches_past_zero(one, sides, claim)]
    return {symbol for modulus in moduli for symbol in modulus.free_symbols}


def _turning(y: sympy.Expr, x: sympy.Expr, claim: Claim) -> set[sympy.Symbol]:
    """Return the symbols that must change sign for (x, y) to point everywhere. Those of y2 - y1 need not."""
    y, x = (sympy.expand(in_each_case(axis, claim.symbols)[0]) for axis in (y, x))
    groups = ((y, y.free_symbols), (x, x.free_symbols - y.free_symbols))
    return {
        symbol
        for axis, symbols in groups
        if not {1, -1} <= {sympy.sign(axis.coeff(one)) for one in symbols}
        for symbol in symbols
    }


def _dragged_along(claim: Claim, positive: set[sympy.Expr]) -> set[sympy.Symbol]:
    """Return the symbols of a condition that no positive values meet, and any compared with those."""
    bounds = [one for one in claim.conditions if not isinstance(one, sympy.Ne) and not angles_in(one)]
    found = {s for one in bounds if _excludes_all(one, claim) for s in one.free_symbols}
    depths = [depth for quantity in claim.quantities.values() for depth in quantity.layout.depths]
    gaps = [
        gap for gap in (*(one.gts - one.lts for one in bounds), *depths) if Domain(claim.symbols).row(gap)
    ]
    for _ in claim.symbols:
        found |= {s for gap in gaps if gap.free_symbols & (found - positive) for s in gap.free_symbols}
    return found


def _excludes_all(inequality: sympy.Rel, claim: Claim) -> bool:
    """Tell whether it is shown to fail wherever every symbol is at least 1."""
    least = {symbol: 1 + sympy.Dummy(nonnegative=True) for symbol in claim.symbols}
    gap = (inequality.gts - inequality.lts).xreplace(least)
    return bool(gap.is_nonpositive if isinstance(inequality, sympy.Gt | sympy.Lt) else gap.is_negative)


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
    gap = condition.lhs - condition.rhs
    polynomial = gap.as_poly(*gap.free_symbols) if gap.free_symbols else None
    terms = [(powers, c) for powers, c in polynomial.terms() if any(powers)] if polynomial else []
    is_even = not any(power % 2 for powers, _ in terms for power in powers)
    return is_even and len({bool(coefficient > 0) for _, coefficient in terms}) == 2


def _is_negative_bound(inequality: sympy.Rel, claim: Claim) -> bool:
    """Tell y >= 1 - n, which far away says y > -n."""
    low, high = (side.as_coeff_Add()[1] for side in (inequality.lts, inequality.gts))
    is_below_zero = low.could_extract_minus_sign() and bool(high.free_symbols)
    return (
        claim.order is not None
        and is_below_zero
        and _says_nothing(sympy.Gt(high, low, evaluate=False), claim)
    )


def _says_nothing(inequality: sympy.Rel, claim: Claim) -> bool:
    with suppress(UndecidedError):
        opposite = Domain(claim.symbols, (inequality.lts - inequality.gts,))
        return next(opposite.points(), None) is None
    return False
