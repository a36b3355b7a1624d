"""The route for values that are known by their digits only: set against decimals, or a closed form."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import product
from math import log2
from typing import Any

import sympy
from flint import acb, arb, ctx

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.claims.region.positions import describe, positions
from verification.formulas.algebra.breaks import jumps_in
from verification.formulas.enclosure import enclose
from verification.judge import decimals
from verification.judge.finding import Evidence, Finding, Witness
from verification.judge.sides import generic_parameters, typed_values
from verification.judge.terms import Change, changes_of
from verification.judge.tolerances import DIGITS_TO_AGREE, REFUTED_BEYOND
from verification.quantities.quantity import Point

ROUTE = "digits"

#: A closed form is tried to 90 digits, which the lattice gives at any distance; or to more, up to 1000.
_IDENTITY_BITS, _MOST_BITS = 300, 3300
_MOST_DECIMALS = 8
_SECANT_STEPS = 40

Values = Mapping[Any, Any]


def compare_digits(claim: Claim, points: Sequence[Point] | None = None) -> Finding:
    """Compare at these positions; or at all of the claim's, which are then finitely many."""
    points = points or (list(positions(claim)) if claim.ranges else [{}])
    if not points:
        raise UndecidedError("no valid position was drawn from this seed: narrow the ranges")
    if claim.decimals:
        return _compared(claim, points, decimals.bits_for(claim.decimals))
    with suppress(_OutOfReachError):
        return _compared(
            claim, points, max(_IDENTITY_BITS, min(_bits_needed(claim, points) + 100, _MOST_BITS))
        )
    return _compared(claim, points, _IDENTITY_BITS)


class _OutOfReachError(UndecidedError):
    """A quantity has no value to so many digits."""


def _compared(claim: Claim, points: Sequence[Point], bits: int) -> Finding:
    difference = sympy.Add(claim.subject, -claim.formula, evaluate=False)
    evidence: Evidence = "enclosure"
    everywhere = []
    origin = generic_parameters(claim) if any(one.divergence for one in claim.quantities.values()) else {}
    for point in points:
        try:
            found = {
                symbol: one.digits({**point, **origin} if one.divergence else point, bits)
                for symbol, one in claim.quantities.items()
            }
        except UndecidedError as error:
            raise _OutOfReachError(str(error)) from None
        values = {**point, **origin, **{symbol: ball for symbol, (ball, _) in found.items()}}
        evidence = evidence if all(is_bound for _, is_bound in found.values()) else "numerical"
        spread = enclose(difference, values | decimals.ranges_of(claim.decimals, 2 * bits), 2 * bits)
        if not spread.is_finite():
            raise UndecidedError(f"the formula has no digits{_place(point)}")
        if not spread.contains(0):
            return _refuted(claim, point, values, bits, evidence)
        everywhere.append((values, spread))
    if not claim.decimals:
        return _as_closed_form(claim, points, everywhere, bits)
    if len(points) > 1 or not _changes_sign(claim, difference, values, bits):
        raise UndecidedError("digits alone do not show that numbers which the decimals allow fit")
    root = _fitting(claim, values, bits)
    notes = () if root is None else (decimals.accepted(claim.decimals[0], root),)
    return Finding(
        ROUTE,
        "pass",
        evidence,
        f"equal {decimals.agreement(claim.decimals)}",
        display=_shown(claim.subject, claim, values, bits),
        notes=(*notes, *_caution(evidence)),
    )


def _as_closed_form(
    claim: Claim, points: Sequence[Point], everywhere: Sequence[tuple[Values, arb | acb]], bits: int
) -> Finding:
    """Agreement is a pass if it is to enough digits, and each term shows in them."""
    sides = sympy.Tuple(claim.subject, claim.formula)
    terms = [term for side in sides for term in sympy.Add.make_args(side)]

    def agreeing_bits(values: Values, spread: arb | acb) -> int:
        size = max(abs(enclose(term, values, 2 * bits)).lower() for term in terms)
        if spread.is_zero():
            return bits
        return (
            min(int((size / abs(spread).upper()).log_base(2).lower().floor().fmpq()), bits) if size > 0 else 0
        )

    def is_seen(change: Change, values: Values, spread: arb | acb) -> bool:
        subject, formula = change.probe
        moved = sympy.Add(subject, -formula, -claim.subject, claim.formula, evaluate=False)
        return bool(
            abs(enclose(change.weight * moved, values, 2 * bits)) > REFUTED_BEYOND * abs(spread).upper()
        )

    agreeing, needed = min(agreeing_bits(*one) for one in everywhere), _bits_needed(claim, points)
    agreement = f"the sides agree to {_in_digits(agreeing)} digits"
    if agreeing < needed:
        raise UndecidedError(f"{agreement}, and this formula at these sites needs {_in_digits(needed) + 1}")
    for change in changes_of(sides):
        if not any(is_seen(change, *one) for one in everywhere):
            raise UndecidedError(f"{agreement}, but {change.unresolved} in them")
    where = f" at each of the {len(points)} positions" if len(points) > 1 else ""
    display = None if claim.symbols else _shown(claim.subject, claim, everywhere[0][0], bits)
    note = "agreement to many digits is strong evidence, but no proof"
    return Finding(ROUTE, "pass", "numerical", agreement + where, display=display, notes=(note,))


def _bits_needed(claim: Claim, points: Sequence[Point]) -> int:
    """Count the bits that must agree, beyond those typed and those where distant sites feel each other."""
    numbers = sympy.Tuple(claim.subject, claim.formula).atoms(sympy.Rational)
    typed = sum(abs(number.p).bit_length() + number.q.bit_length() - 1 for number in numbers)
    faint = max((one.faint_bits(point) for one in claim.quantities.values() for point in points), default=0)
    return round(DIGITS_TO_AGREE * log2(10)) + typed + faint


def _in_digits(bits: int) -> int:
    return max(int(bits / log2(10)), 0)


def _place(point: Point) -> str:
    return f" at {describe(point)}" if point else ""


def _changes_sign(claim: Claim, difference: sympy.Expr, values: Values, bits: int) -> bool:
    """Tell whether the difference is continuous in the decimals, and has both signs at their extremes."""
    jumps = jumps_in(difference)
    if len(claim.decimals) > _MOST_DECIMALS or any(jump.has(*claim.constants) for jump in jumps):
        return False
    corners = product(*([(d.symbol, d.low), (d.symbol, d.high)] for d in claim.decimals))
    balls = [enclose(difference, {**values, **dict(corner)}, 2 * bits) for corner in corners]
    return all(isinstance(b, arb) for b in balls) and any(b > 0 for b in balls) and any(b < 0 for b in balls)


def _fitting(claim: Claim, values: Values, bits: int) -> sympy.Float | None:
    """Return the number that a lone decimal should be, by the secant method; for display only."""
    if len(claim.decimals) != 1:
        return None
    (decimal,) = claim.decimals
    with ctx.workprec(2 * bits):

        def miss(guess: arb) -> arb | acb:
            return enclose(claim.subject - claim.formula, {**values, decimal.symbol: guess}, 2 * bits).mid()

        old, new = (enclose(end, {}, 2 * bits).mid() for end in (decimal.low, decimal.high))
        tolerance = (new - old) / 10**9
        for _ in range(_SECANT_STEPS):
            old, new = new, (new - miss(new) * (new - old) / (miss(new) - miss(old))).mid()
            if isinstance(new, arb) and abs(new - old) < tolerance:
                return sympy.Float(new.str(bits // 3, radius=False), bits // 3)
    return None


def _refuted(claim: Claim, point: Point, values: Values, bits: int, evidence: Evidence) -> Finding:
    root, quantity = _fitting(claim, values, bits), claim.sole_quantity
    reason = "the two sides differ" if root is None else decimals.rejected(claim.decimals[0], root)
    sides = (claim.formula, claim.subject, claim.subject - claim.formula)
    claimed, derived, difference = (_shown(side, claim, values, bits) for side in sides)
    position = {symbol.name: str(value) for symbol, value in point.items()}
    command = quantity.command(point) if quantity else None
    witness = Witness(claimed, derived, difference, None, position, command)
    return Finding(ROUTE, "fail", evidence, reason + _place(point), witness=witness, notes=_caution(evidence))


def _shown(side: sympy.Expr, claim: Claim, values: Values, bits: int) -> str:
    ball = enclose(side, {**values, **typed_values(claim.decimals)}, 2 * bits)
    return str(ball.str(decimals.figures_shown(claim.decimals), radius=False))


def _caution(evidence: Evidence) -> tuple[str, ...]:
    reason = "the error of these digits is an estimate, as it is from an asymptotic series or a quadrature"
    return (reason,) if evidence == "numerical" else ()
