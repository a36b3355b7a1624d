"""A formula with a modulus or a sign has several branches, and a direction tests only the one it is in."""

from collections.abc import Callable
from itertools import islice

import sympy

from verification.claims.claim import Claim
from verification.claims.positions import Direction, directions
from verification.formulas.algebra.region import FAR
from verification.formulas.algebra.scaling import degree
from verification.formulas.enclosure import enclose

_SEARCHED = 300
_BITS = 512


def in_every_branch(claim: Claim, chosen: list[Direction]) -> list[Direction]:
    """Add a direction for each branch that the chosen ones miss, and drop those between two branches."""
    if not (breaks := _breaks(claim)):
        return chosen
    branch = _branch_of(breaks, claim)
    kept = [one for one in chosen if 0 not in branch(one)]
    seen = set(map(branch, kept))
    for direction in (one.within(chosen[0].parity) for one in islice(directions(claim), _SEARCHED)):
        if 0 not in (signs := branch(direction)) and signs not in seen:
            seen.add(signs)
            kept.append(direction)
    return kept or chosen


def _breaks(claim: Claim) -> list[sympy.Expr]:
    """Return the functions of the coordinates at whose zeros a side may change its form."""
    sides = sympy.Tuple(claim.subject, claim.formula)
    inside = [part for one in sides.atoms(sympy.Abs, sympy.sign, sympy.atan2) for part in one.args]
    roots = [power.base for power in sides.atoms(sympy.Pow) if not power.exp.is_Integer]
    inside += [part.as_base_exp()[0] for root in roots for part in sympy.Mul.make_args(sympy.factor(root))]
    of_coordinates = (part for part in set(inside) if part.free_symbols <= set(claim.symbols))
    return [part for part in of_coordinates if len(part.free_symbols) > 1 and not part.has(sympy.I)]


def _branch_of(breaks: list[sympy.Expr], claim: Claim) -> Callable[[Direction], tuple[int, ...]]:
    """The sign of a function counts as 0 where it is far smaller than its degree would have it."""
    scaled = [part / claim.symbols[0] ** sympy.Rational(degree(part, claim.symbols)) for part in breaks]

    def branch(direction: Direction) -> tuple[int, ...]:
        balls = [enclose(direction.parity.put_in(part), direction.times(FAR), _BITS).real for part in scaled]
        return tuple(int(ball > FAR**-0.5) - int(ball < -(FAR**-0.5)) for ball in balls)

    return branch
