"""The terms of a written formula along a direction, read off its values at an enormous distance.

Lattice values stop at a few thousand steps, where a term such as 1/(r + 10⁹)⁴ has not begun to show.
So it is these terms that are set against the lattice, and never the formula's own values there.
"""

from collections.abc import Callable, Mapping
from itertools import product

from flint import acb, arb, ctx

from sandpile_lcft.errors import UndecidedError
from verification.formulas.richardson import coefficients
from verification.judge.tolerances import STEADINESS

#: The terms are read at the first distance, and must also give the value at the second.
_READ_BITS, _CHECKED_BITS = 384, 256
#: Where terms cancel in a denominator, a formula grows faster than it looks; by up to so many degrees.
_HIDDEN_DEGREES = 8

#: The coefficient of log(t)^k / t^n, by (n, k).
Terms = Mapping[tuple[int, int], arb | acb]


def far_terms(value_at: Callable[[int], arb | acb], powers: range, logarithms: int) -> Terms:
    """Return the terms that are not zero. `value_at` takes t, and works at the precision in force."""
    for first in (powers.start, powers.start - _HIDDEN_DEGREES):
        count = max(powers.stop - first, 1)
        with ctx.workprec(_READ_BITS * (count + 2)):
            if (terms := _steady(value_at, range(powers.stop - count, powers.stop), logarithms)) is not None:
                return terms
    raise UndecidedError("the formula has no steady terms in powers and logarithms through this order")


def sum_at(terms: Terms, t: int) -> arb:
    log = arb(t).log()
    return sum((c * log**k / arb(t) ** n for (n, k), c in terms.items()), arb(0))


def _steady(value_at: Callable[[int], arb | acb], powers: range, logarithms: int) -> Terms | None:
    basis = list(product(powers, range(logarithms + 1)))
    ts = [(index + 1 << _READ_BITS) + index for index in range(len(basis))]
    values = [*map(value_at, ts)]

    def read(parts: list[arb]) -> list[arb]:
        return coefficients(ts, parts, powers.start, logarithms, count=len(powers))

    found = read([value.real for value in values])
    if isinstance(values[0], acb):
        found = list(map(acb, found, read([value.imag for value in values])))
    terms = dict(zip(basis, found, strict=True))
    check = (1 << _CHECKED_BITS) + 1
    miss = abs(value_at(check) - sum_at(terms, check)) * arb(check) ** powers[-1]
    tolerance = STEADINESS * max(arb(1), *(abs(c).lower() for c in found))
    if not miss < tolerance:
        return None
    # The rest is the trace of the higher orders, of which each degree has less than the next.
    noise = {n: arb(2) ** (-_CHECKED_BITS * (powers.stop - n)) for n in powers}
    return {(n, k): c.mid() for (n, k), c in terms.items() if abs(c) > noise[n]}
