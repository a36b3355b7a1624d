"""A list of fields on the plane or the upper half-plane, and the chiral points at which the modes act."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from lcft.algebra.fermions import SLOPE, XI
from lcft.algebra.staggered import IDENTITY, STRESS_TENSORS, WEIGHTS
from lcft.algebra.virasoro import LEFT, RIGHT, SIDES
from lcft.equations.boundaries import PLANE, Boundary
from lcft.functions.calculus import substitute
from lcft.functions.rational import Function, variable

LETTERS = {
    "psi": "ψ",
    "rho": "ρ",
    "rhobar": "ρ̄",
    "phi": "φ",
    "chi": "χ",
    "T": "T",
    "Tbar": "T̄",
    "omega": "ω",
}


class Point(NamedTuple):
    """The coordinate z (left side) or z̄ (right side) of the field in a slot. Slots count from 0."""

    slot: int
    side: int

    @property
    def name(self) -> str:
        return f"{('z', 'zb')[self.side]}{self.slot + 1}"

    @property
    def z(self) -> Function:
        return variable(self.name)


@dataclass(frozen=True)
class Insertion:
    """⟨fields[0](z1, z̄1) fields[1](z2, z̄2) ...⟩, times ω(∞) if `background`."""

    fields: tuple[str, ...]
    boundary: Boundary = PLANE
    background: bool = False

    @property
    def slots(self) -> list[int]:
        """Where a field other than the identity stands."""
        return [slot for slot, field in enumerate(self.fields) if field != IDENTITY]

    @property
    def stress_slots(self) -> list[int]:
        """Where T or T̄ stands."""
        return [slot for slot, field in enumerate(self.fields) if field in STRESS_TENSORS]

    @property
    def points(self) -> list[Point]:
        return [Point(slot, side) for slot in self.slots for side in SIDES]

    @property
    def coordinates(self) -> list[str]:
        return [point.name for point in self.points]

    @property
    def sectors(self) -> list[list[Point]]:
        """The points that one Virasoro algebra sees. A boundary glues the two into one (Cardy's doubling)."""
        if self.boundary.is_glued:
            return [self.points]
        return [[point for point in self.points if point.side == side] for side in (LEFT, RIGHT)]

    @property
    def symmetries(self) -> tuple[int, ...]:
        """The n of each L_n that gives a Ward identity. L_1 moves the point at infinity, and so ω(∞)."""
        return tuple(n for n in self.boundary.symmetries if n < 1 or not self.background)

    def neighbours(self, point: Point) -> Iterator[Point]:
        """The other points of the sector."""
        return (other for sector in self.sectors if point in sector for other in sector if other != point)

    def with_field(self, slot: int, field: str) -> "Insertion":
        return replace(self, fields=(*self.fields[:slot], field, *self.fields[slot + 1 :]))

    def __str__(self) -> str:
        letters = LETTERS | {XI: "ξ", SLOPE: "θ∂θ̃"}
        fields = [f"{letters[self.fields[slot]]}({slot + 1})" for slot in self.slots]
        if self.background:
            fields.append("ω(∞)")
        return f"⟨{' '.join(fields) or '1'}⟩" + (f"_{self.boundary}" if self.boundary.is_glued else "")


#: Gives the value of each simpler correlator that the equations of one involve.
Lookup = Callable[[Insertion], Function]


def standard_order(insertion: Insertion) -> tuple[Insertion, list[int]]:
    """The fields sorted and without identities, and the slot that each came from."""
    slots = sorted(insertion.slots, key=lambda slot: list(WEIGHTS).index(insertion.fields[slot]))
    return replace(insertion, fields=tuple(insertion.fields[slot] for slot in slots)), slots


def in_any_order(insertion: Insertion, lookup: Lookup) -> Function:
    """The correlator, from a lookup that knows only the standard order."""
    standard, slots = standard_order(insertion)
    moved = [(new, old) for new, old in enumerate(slots) if new != old]
    names = {Point(new, side).name: Point(old, side).z for new, old in moved for side in SIDES}
    return substitute(lookup(standard), names)
