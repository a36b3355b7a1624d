"""Correlators of ω and of its descendants (7.5), as determinants of the continuum Green function.

Dissipation at n sites adds a matrix of rank n to the Laplacian, so it multiplies the partition function by
det(1 + G) (Piroux and Ruelle, 2004). Here G follows from (7.4) by the method of images. Without a
dissipative boundary G holds an infinite constant, whose coefficient is the correlator; this gives ⟨ω⟩ = 1.

The rows and the columns of the determinant are two free fermions θ and θ̃, with ω = θθ̃ and ⟨θθ̃⟩ = G. Up to a
common factor, T is ∂θ ∂θ̃ and the boundary field χ is θ ∂²θ̃.
"""

from collections.abc import Callable
from functools import cache
from itertools import product

from lcft.algebra.staggered import Dissipation
from lcft.algebra.virasoro import LEFT, RIGHT, SIDES
from lcft.constants import GAMMA0
from lcft.equations.boundaries import Boundary
from lcft.equations.insertion import CHI, SLOPE, Insertion, Point
from lcft.functions.calculus import derivative, log
from lcft.functions.rational import ONE, ZERO, Function, total, variable
from sandpile_lcft.errors import UndecidedError

#: The number of derivatives in z on the row and on the column.
_CHIRAL = {"T": (1, 1), CHI: (0, 2), SLOPE: (0, 1)}

_INFINITE = "infinite constant"


@cache
def green(mixing: Function, boundary: Boundary, i: int, j: int) -> Function:
    """The entry of 1 + G between two slots."""
    z, zbar, w, wbar = (Point(slot, side).z for slot in (i, j) for side in (LEFT, RIGHT))
    direct = GAMMA0 if i == j else mixing * log((z - w) * (zbar - wbar))
    return direct + mixing * boundary.images(z, zbar, w, wbar, is_diagonal=i == j)


def determinant_correlator(
    omega: Dissipation, insertion: Insertion, place: Callable[[Function], Function] = lambda f: f
) -> Function:
    """The correlator of any of ω, ρ, ρ̄, φ, T and χ.

    `place` may put in the positions. It acts on the entries first, which keeps long lists of fields cheap.
    """
    determinant = place(_differentiated_determinant(omega, insertion, place))
    if insertion.boundary.dissipates:
        return determinant
    undissipated = determinant.partial(_INFINITE)
    if not insertion.background:
        return undissipated
    # A distant ω adds a multiple of log|w| to every entry, as the infinite constant does.
    if undissipated:
        raise divergence(insertion)
    return determinant


def divergence(insertion: Insertion) -> UndecidedError:
    """Why a correlator with ω(∞) has no value."""
    return UndecidedError(f"{insertion} diverges, since those fields have a correlator without any ω")


def _differentiated_determinant(
    omega: Dissipation, insertion: Insertion, place: Callable[[Function], Function]
) -> Function:
    """The determinant of 1 + G, with the derivatives that turn each ω into the field of its slot.

    A slot occurs in one row and one column, so each of its derivatives falls on one or the other.
    """
    scale = ONE
    derivatives: dict[int, list[str]] = {}
    chiral = {slot: _CHIRAL[field] for slot, field in enumerate(insertion.fields) if field in _CHIRAL}
    for slot in insertion.slots:
        if slot in chiral:
            scale *= -1 / omega.mixing  # which gives T its operator product with itself
            continue
        factor, descendant = omega.descendant(insertion.fields[slot])
        scale *= factor
        derivatives[slot] = [Point(slot, side).name for side in SIDES for _ in descendant.levels(side)]
    slopes = {p.name: insertion.boundary.point(p.z).partial(p.name) for p in insertion.points}
    shift = ZERO if insertion.boundary.dissipates else variable(_INFINITE)

    @cache
    def entry(i: int, j: int, names: tuple[str, ...]) -> Function:
        f = green(omega.mixing, insertion.boundary, i, j) + shift
        for name in names:
            f = derivative(f, name) / slopes[name]
        return place(f)

    def splits(slot: int) -> list[tuple[tuple[str, ...], ...]]:
        """The ways to share a slot's derivatives between its row and its column."""
        if slot in chiral:
            return [tuple((Point(slot, LEFT).name,) * count for count in chiral[slot])]
        names = derivatives[slot]
        return [
            tuple(tuple(n for n, c in zip(names, choice, strict=True) if c == part) for part in (0, 1))
            for choice in product((0, 1), repeat=len(names))
        ]

    @cache
    def path(
        start: int, column: tuple[str, ...], at: int, row: tuple[str, ...], left: frozenset[int]
    ) -> Function:
        """Close the cycle through `start`, or lead it on through one of the slots that are left."""
        result = ZERO
        if at != start and (closing := entry(at, start, row + column)):
            result = closing * minor(left)
        for slot in left:
            for onward, inward in splits(slot):
                if step := entry(at, slot, row + inward):
                    result -= step * path(start, column, slot, onward, left - {slot})
        return result

    @cache
    def minor(slots: frozenset[int]) -> Function:
        if not slots:
            return ONE
        start = min(slots)
        rest = slots - {start}
        cycles = total(path(start, column, start, row, rest) for row, column in splits(start))
        if (change := insertion.boundary.change) and insertion.fields[start] == "T":
            w = insertion.boundary.point(Point(start, LEFT).z)  # ⟨T⟩ is μ's weight over w²
            return place(-omega.mixing * change.weight / w**2) * minor(rest) + cycles
        if start in chiral:  # it is normal ordered
            return cycles
        return entry(start, start, tuple(derivatives[start])) * minor(rest) + cycles

    return scale * minor(frozenset(insertion.slots))
