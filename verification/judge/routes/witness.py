"""The search for a valid position at which an identity fails, the simplest first."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, islice

import sympy
from flint import arb, arb_mat, ctx

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.positions import positions, special_positions
from verification.formulas.algebra.domain import Domain
from verification.formulas.enclosure import enclose
from verification.judge.sides import generic_parameters, open_quantities, typed_values
from verification.quantities.quantity import Point

SEARCHED = 60

_BITS = (128, 300)
_FORMULA_BITS = 4096


def trial_positions(claim: Claim, count: int = SEARCHED) -> Iterator[Point]:
    """Yield so many small positions, then those where the formula changes branch; all where it is defined."""
    return (point for point in _candidates(claim, count) if _is_defined(claim, point))


def simplest_witness(claim: Claim) -> Point | None:
    """Return a position where a ball shows the two sides to differ. The claim has its closed forms put in."""
    return next((point for point in _candidates(claim, SEARCHED) if _differs(claim, point)), None)


def require_values(claim: Claim) -> None:
    """Raise UndecidedError, with the cause, if the search met no position at which the sides have values."""
    causes = []
    for point in _candidates(claim, SEARCHED):
        try:
            for symbol in open_quantities(claim):
                claim.quantities[symbol].digits(_generic(claim, point), _BITS[0])
        except UndecidedError as error:
            causes.append(error)
        else:
            return
    raise causes[0] if causes else UndecidedError("the values take too long for a search of positions")


def misfit_of_constants(claim: Claim, points: Sequence[Point]) -> tuple[Point, arb, bool] | None:
    """Return a position, and by how much the sides differ there once the constants fit at the earlier ones.

    The last item tells whether its error is a bound. The claim has its closed forms put in, and is linear in
    its unknowns and decimals.
    """
    difference, count = sympy.Add(claim.subject, -claim.formula, evaluate=False), len(claim.constants)
    with ctx.workprec(_BITS[-1]), suppress(UndecidedError, TypeError):  # out of reach, or complex
        rows, is_bound = [], True
        for point in points:
            values = _generic(claim, point) | dict.fromkeys(claim.constants, sympy.S.Zero)
            found = {s: claim.quantities[s].digits(values, ctx.prec) for s in open_quantities(claim)}
            values |= {symbol: ball for symbol, (ball, _) in found.items()}
            is_bound &= all(is_rigorous for _, is_rigorous in found.values())
            rest = enclose(difference, values, ctx.prec)
            slopes = [enclose(difference, values | {u: 1}, ctx.prec) - rest for u in claim.constants]
            rows.append([*slopes, rest])
        for chosen in combinations(range(len(rows)), count + 1):
            fitted = arb_mat([rows[k][:count] for k in chosen[:count]]).det()
            miss = arb_mat([rows[k] for k in chosen]).det() / fitted
            if miss.is_finite() and not miss.contains(0):
                return points[chosen[-1]], miss, is_bound
    return None


def _candidates(claim: Claim, count: int) -> Iterator[Point]:
    quantities = claim.quantities.values()
    return (point for point in _places(claim, count) if not any(one.is_slow(point) for one in quantities))


def _places(claim: Claim, count: int) -> Iterator[Point]:
    yield from islice(positions(claim), count)
    yield from islice(special_positions(claim), 4 * count)
    if not claim.is_on_lattice:
        for point in islice(Domain.where(claim.symbols, claim.conditions).points(), count):
            yield {symbol: sympy.Rational(point[symbol]) for symbol in claim.symbols}


def _generic(claim: Claim, point: Point) -> dict[sympy.Symbol, sympy.Expr]:
    """Return the position, with arbitrary values for every other symbol."""
    others = sorted(claim.subject.free_symbols | claim.formula.free_symbols, key=str)
    arbitrary = {symbol: sympy.Rational(7, 13 + k) for k, symbol in enumerate(others)}
    return {**arbitrary, **generic_parameters(claim), **typed_values(claim.decimals), **point}


def _is_defined(claim: Claim, point: Point) -> bool:
    values = _generic(claim, point)
    return all(enclose(side, values, _FORMULA_BITS).is_finite() for side in (claim.subject, claim.formula))


def _differs(claim: Claim, point: Point) -> bool:
    values, quantities = _generic(claim, point), open_quantities(claim)
    difference = sympy.Add(claim.subject, -claim.formula, evaluate=False)
    with suppress(UndecidedError):  # out of the lattice's reach
        for bits in _BITS if quantities else (_BITS[0], _FORMULA_BITS):
            balls = {symbol: claim.quantities[symbol].digits(values, bits)[0] for symbol in quantities}
            ball = enclose(difference, values | balls, bits)
            if ball.is_finite() and not ball.contains(0):
                return True
    return False
