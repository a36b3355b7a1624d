"""The route for values that are known by their digits only. It can refute anything, and confirm decimals."""

from collections.abc import Mapping, Sequence
from itertools import product
from typing import Any

import sympy
from flint import acb, arb, ctx

from verification.claims.claim import Claim
from verification.claims.positions import describe
from verification.errors import UndecidedError
from verification.formulas.enclosure import enclose
from verification.formulas.reading.literals import DecimalLiteral
from verification.judge import decimals
from verification.judge.constants import typed_values
from verification.judge.finding import Evidence, Finding, Witness
from verification.quantities.quantity import Point

ROUTE = "digits"

#: An exact identity is tried to 90 digits, which the lattice gives at any distance.
_IDENTITY_BITS = 300
_MOST_DECIMALS = 8
_SECANT_STEPS = 40

Values = Mapping[Any, Any]


def compare_digits(claim: Claim, points: Sequence[Point]) -> Finding:
    if claim.unknowns:
        raise UndecidedError("unknowns are solved for exactly, which takes exact values")
    bits = decimals.bits_for(claim.decimals) if claim.decimals else _IDENTITY_BITS
    difference = sympy.Add(claim.subject, -claim.formula, evaluate=False)
    evidence: Evidence = "enclosure"
    for point in points:
        found = {symbol: quantity.digits(point, bits) for symbol, quantity in claim.quantities.items()}
        values = {**point, **{symbol: ball for symbol, (ball, _) in found.items()}}
        evidence = "enclosure" if all(is_bound for _, is_bound in found.values()) else "numerical"
        spread = enclose(difference, values | decimals.ranges_of(claim.decimals, 2 * bits), 2 * bits)
        if spread.is_finite() and not spread.contains(0):
            return _refuted(claim, point, values, bits, evidence)
    if not claim.decimals:
        raise UndecidedError(f"the sides agree to about {bits * 3 // 10} digits, which is no proof")
    if len(points) > 1 or not (spread.is_finite() and _changes_sign(claim, difference, values, bits)):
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


def _changes_sign(claim: Claim, difference: sympy.Expr, values: Values, bits: int) -> bool:
    """Tell whether the difference is continuous in the decimals, and has both signs at their extremes."""
    jumps = difference.atoms(sympy.sign, sympy.atan2, sympy.arg)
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

        old, new = _ends(decimal, 2 * bits)
        tolerance = (new - old) / 10**9
        for _ in range(_SECANT_STEPS):
            old, new = new, (new - miss(new) * (new - old) / (miss(new) - miss(old))).mid()
            if isinstance(new, arb) and abs(new - old) < tolerance:
                return sympy.Float(new.str(bits // 3, radius=False), bits // 3)
    return None


def _ends(decimal: DecimalLiteral, bits: int) -> tuple[arb, arb]:
    return enclose(decimal.low, {}, bits).mid(), enclose(decimal.high, {}, bits).mid()


def _refuted(claim: Claim, point: Point, values: Values, bits: int, evidence: Evidence) -> Finding:
    root, quantity = _fitting(claim, values, bits), claim.sole_quantity
    reason = "the two sides differ" if root is None else decimals.rejected(claim.decimals[0], root)
    sides = (claim.formula, claim.subject, claim.subject - claim.formula)
    claimed, derived, difference = (_shown(side, claim, values, bits) for side in sides)
    position = {symbol.name: str(value) for symbol, value in point.items()}
    command = quantity.command(point) if quantity else None
    witness = Witness(claimed, derived, difference, None, position, command)
    place = f" at {describe(point)}" * bool(point)
    return Finding(ROUTE, "fail", evidence, reason + place, witness=witness, notes=_caution(evidence))


def _shown(side: sympy.Expr, claim: Claim, values: Values, bits: int) -> str:
    ball = enclose(side, {**values, **typed_values(claim.decimals)}, 2 * bits)
    return str(ball.str(decimals.figures_shown(claim.decimals), radius=False))


def _caution(evidence: Evidence) -> tuple[str, ...]:
    reason = "at this distance the digits come from the asymptotic series, whose error is an estimate"
    return (reason,) * (evidence == "numerical")
