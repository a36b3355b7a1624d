"""Correlators of every field but ψ, as determinants of the continuum Green function.

Dissipation at n sites adds a matrix of rank n to the Laplacian, so it multiplies the partition function by
det(1 + G) (Piroux and Ruelle, 2004). Here G follows from (7.4) by the method of images. Without a
dissipative boundary G holds an infinite constant, whose coefficient is the correlator; this gives ⟨ω⟩ = 1.

The rows and the columns of the determinant are two free fermions θ and θ̃, with ω = θθ̃ and ⟨θθ̃⟩ = G. Each
other field puts derivatives on its row and its column: see `lcft.algebra.fermions`.
"""

from collections.abc import Callable
from functools import cache
from math import prod

from lcft.algebra.fermions import BOUNDARY_FIELDS, Sides, bilinear
from lcft.algebra.staggered import StaggeredModule
from lcft.algebra.virasoro import LEFT, RIGHT, SIDES
from lcft.constants import GAMMA0
from lcft.equations.boundaries import Boundary
from lcft.equations.insertion import Insertion, Point
from lcft.functions.calculus import derivative, log, substitute
from lcft.functions.rational import ONE, ZERO, Function, total, variable
from sandpile_lcft.errors import UndecidedError

_INFINITE = "infinite constant"


@cache
def green(mixing: Function, boundary: Boundary, i: int, j: int, row: Sides, column: Sides) -> Function:
    """The entry of 1 + G between two slots, with derivatives on θ at the first and on θ̃ at the second.

    On the diagonal, the two points are split until the derivatives are taken.
    """
    split = j + 1 if i == j else j
    z, zbar, w, wbar = (Point(slot, side).z for slot in (i, split) for side in (LEFT, RIGHT))
    direct = GAMMA0 if i == j else mixing * log((z - w) * (zbar - wbar))
    entry = direct + mixing * boundary.images(z, zbar, w, wbar, is_diagonal=i == j)
    for point in (*(Point(i, side) for side in row), *(Point(split, side) for side in column)):
        entry = derivative(entry, point.name) / boundary.point(point.z).partial(point.name)
    return substitute(entry, {Point(split, s).name: Point(j, s).z for s in SIDES}) if i == j else entry


def determinant_correlator(
    module: StaggeredModule, insertion: Insertion, place: Callable[[Function], Function] = lambda f: f
) -> Function:
    """The correlator of any fields but ψ.

    `place` may put in the positions. It acts on the entries first, which keeps long lists of fields cheap.
    """
    determinant = place(_differentiated_determinant(module, insertion, place))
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
    module: StaggeredModule, insertion: Insertion, place: Callable[[Function], Function]
) -> Function:
    """The determinant of 1 + G, as a sum over cycles, with the derivatives that make each slot's field."""
    fields = {slot: bilinear(module, insertion.fields[slot]) for slot in insertion.slots}
    shift = ZERO if insertion.boundary.dissipates else variable(_INFINITE)

    @cache
    def entry(i: int, j: int, row: Sides, column: Sides) -> Function:
        if i == j and insertion.fields[i] in BOUNDARY_FIELDS:  # their mean is subtracted
            return ZERO
        value = place(green(module.omega.mixing, insertion.boundary, i, j, row, column))
        return value if row or column else value + shift

    @cache
    def path(start: int, column: Sides, at: int, row: Sides, left: frozenset[int]) -> Function:
        """Close the cycle through `start`, or lead it on through one of the slots that are left."""
        result = ZERO
        if closing := entry(at, start, row, column):
            result = closing * minor(left)
        for slot in left:
            for (onward, inward), weight in fields[slot].weights.items():
                if step := entry(at, slot, row, inward):
                    result -= weight * step * path(start, column, slot, onward, left - {slot})
        return result

    @cache
    def minor(slots: frozenset[int]) -> Function:
        if not slots:
            return ONE
        start = min(slots)
        return total(
            weight * path(start, column, start, row, slots - {start})
            for (row, column), weight in fields[start].weights.items()
        )

    return prod((field.scale for field in fields.values()), start=ONE) * minor(frozenset(fields))
