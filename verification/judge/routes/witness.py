"""The simplest position at which an identity fails, found and shrunk by Hypothesis."""

from random import Random
from tempfile import TemporaryDirectory

import sympy

from verification.claims.claim import Claim
from verification.claims.positions import is_position, positions
from verification.formulas.algebra.region import is_nonzero_at
from verification.judge.sides import exact_sides
from verification.quantities.quantity import Point, bits_that_may_cancel

SEARCHED = 60
_SPREAD = 30


def simplest_witness(claim: Claim, seed: int) -> Point | None:
    """Return a position where a ball shows the two sides to differ, or None if the search finds none."""
    from hypothesis import HealthCheck, Phase, configuration, errors, find, settings, strategies

    def point(values: tuple[int, ...]) -> Point:
        return dict(zip(claim.symbols, map(sympy.Integer, values), strict=True))

    def differs(values: tuple[int, ...]) -> bool:
        if not is_position(claim, point(values)):
            return False
        derived, claimed = exact_sides(claim, point(values))
        difference = derived - claimed
        generic = {
            s: sympy.Rational(7, 11 + k) for k, s in enumerate(sorted(difference.free_symbols, key=str))
        }
        bits = 256 + bits_that_may_cancel(difference)
        return not difference.has(sympy.nan, sympy.zoo) and is_nonzero_at(difference, generic, [bits])

    # Reach just past a known position, so that conditions such as r > 100 are met often enough.
    known = [int(value) for value in next(positions(claim)).values()]
    near = strategies.tuples(*(strategies.integers(1, n + _SPREAD) for n in known))
    search = settings(
        max_examples=SEARCHED,
        database=None,
        deadline=None,
        derandomize=False,
        phases=(Phase.generate, Phase.shrink),
        suppress_health_check=list(HealthCheck),
    )
    with TemporaryDirectory() as scratch:
        configuration.set_hypothesis_home_dir(scratch)  # or it leaves a cache in the user's folder
        try:
            return point(find(near, differs, settings=search, random=Random(seed)))
        except (errors.NoSuchExample, errors.Unsatisfiable):
            return None
        finally:
            configuration.set_hypothesis_home_dir(None)
