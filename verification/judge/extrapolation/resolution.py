"""The power of a pass: changing any term of either side, or any constant, must be seen in the values."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import groupby
from math import log

import sympy
from flint import arb, ctx

from sandpile_lcft.errors import UndecidedError
from verification.claims.claim import Claim
from verification.formulas.richardson import Estimate
from verification.judge.extrapolation.along import Constants
from verification.judge.extrapolation.ray import Ray
from verification.judge.terms import Change, changes_of
from verification.judge.tolerances import BEYOND_BY, BOUNDED_WITHIN, REFUTED_BEYOND

#: A term is beyond the order if, against the order, it shrinks from an earlier distance to the last.
_DISTANCES, _BITS = (2**100, 8, 2**400), 16_000


def require_resolved_terms(claim: Claim, rays: Sequence[Ray], values: Constants, may_be_empty: bool) -> None:
    """Raise UndecidedError, with the term, unless each is resolved in each class of parities."""
    # An unknown that is zero takes its terms with it.
    zeros = {symbol: sympy.S.Zero for symbol, value in values.items() if not value}
    is_any_seen = False
    for _, group in groupby(rays, key=lambda ray: ray.direction.parity):
        alike = list(group)
        sides = alike[0].sides.xreplace(zeros)
        unchanged = [ray.read(sides, values) for ray in alike]
        for change in changes_of(sides):
            if any(_sees(ray, before, change, values) for ray, before in zip(alike, unchanged, strict=True)):
                is_any_seen = True
                continue
            beyond = {_is_beyond_the_order(claim, ray, sides, change, values) for ray in alike}
            if False in beyond or True not in beyond:
                raise UndecidedError(f"{change.unresolved}: changing it would not be seen")
    if not (is_any_seen or may_be_empty or 0 in (claim.subject, claim.formula)):
        order = rays[0].order
        raise UndecidedError(f"both sides vanish through degree {-order}, so nothing was compared: raise it")


def _sees(ray: Ray, before: list[Estimate], change: Change, values: Constants) -> bool:
    with suppress(UndecidedError), ray.along.precision():
        weight = arb(change.weight.p) / change.weight.q
        pairs = zip(before, ray.read(change.probe, values), strict=True)
        return any(abs(new.value - old.value) * weight > REFUTED_BEYOND * old.error for old, new in pairs)
    return False


def _is_beyond_the_order(
    claim: Claim, ray: Ray, sides: sympy.Tuple, change: Change, values: Constants
) -> bool | None:
    """Tell how the change scales, with a power in place of each quantity; None if it is too small to show."""
    along, bound = ray.along, claim.remainder
    power, logs = (ray.order + BEYOND_BY, 0) if bound is None else (float(-bound.degree), bound.logarithms)
    present = [symbol for symbol in along.claim.quantities if ray.sides.has(symbol)]
    powers = {symbol: _leading_power(ray, symbol, values) for symbol in present}
    (subject, formula), (other_subject, other_formula) = ray.filled(sides), ray.filled(change.probe)
    sizes = []
    with ctx.workprec(_BITS), suppress(UndecidedError):
        for t in _DISTANCES:
            point = {
                **values,
                **{s: arb(k + 2).sqrt() / arb(t) ** n for k, (s, n) in enumerate(powers.items())},
            }
            a, b, c, d = (
                along.written(one, point, t) for one in (subject, other_subject, formula, other_formula)
            )
            sizes.append(abs(a - b - c + d) * arb(t) ** power / log(t) ** logs)
    if len(sizes) < len(_DISTANCES) or not (nearer := next((size for size in sizes[:2] if size > 0), None)):
        return False if len(sizes) < len(_DISTANCES) or sizes[-1] > 0 else None
    return bool(sizes[-1] < nearer * BOUNDED_WITHIN)


def _leading_power(ray: Ray, symbol: sympy.Symbol, values: Constants) -> int:
    divisor = ray.along.claim.quantities[symbol].divisor
    cleared = symbol * sympy.Symbol(divisor.label) if divisor else symbol
    power = ray.along.leading_power(cleared, values, ray.depth)
    return ray.depth + 1 if power is None else power
