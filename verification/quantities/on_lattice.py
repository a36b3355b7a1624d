"""What the lattice's quantities at sites share: exact values or digits, and the separations that count."""

from dataclasses import dataclass, replace
from functools import cached_property
from math import ceil, log10

import sympy
from flint import arb

import lattice
from lattice.geometry.events import Event
from lattice.geometry.limits import bits_of_decay, has_rigorous_bound, reach
from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.linear import as_sympy
from sandpile_lcft.sites import SINK
from verification.quantities.at_sites import AtSites
from verification.quantities.descriptions import Growth, Layout, separations_of
from verification.quantities.mass import most_bits_of_decay
from verification.quantities.quantity import Point

#: Where the error of digits is an estimate, this many times it is allowed for.
_ALLOWANCE = 1000


@dataclass(frozen=True)
class OnLattice(AtSites):
    @cached_property
    def growth(self) -> Growth:
        return replace(
            super().growth, bounds={size: self.space.largest_size for size in self.sizes if size.free_symbols}
        )

    def faint_bits(self, point: Point) -> int:
        space = self.space_at(point)
        if space.decay_rate and space.naming.names:
            return most_bits_of_decay(self.placed(point), space)
        return bits_of_decay(reach(self._footprint(point), space), space)

    @cached_property
    def layout(self) -> Layout:
        points = [image for site in self.points for _, image in self.space.images(site)]
        mirrored = (image for _, site in self.sites for image in self.space.nearest_mirrored(site))
        points += [(as_sympy(x), as_sympy(y)) for x, y in mirrored]
        if self.space.naming.names:  # in cells, however many sites one holds and however it is drawn
            cells = (self.space.naming.cell_of(site) for _, site in self.sites)
            points = [(as_sympy(x), as_sympy(y)) for x, y, _ in cells]
        return replace(super().layout, separations=separations_of(points))

    def closed_form(self) -> sympy.Expr | None:
        return super().closed_form() if self.space.has_exact_values else None

    def exact(self, point: Point) -> sympy.Expr:
        if not self.space.has_exact_values and self._value(point).ball.is_zero():  # an impossible event
            return sympy.S.Zero
        if self.space.estimated_by:
            raise UndecidedError(f"{self.geometry} has only digits, by {self.space.estimated_by}")
        return self._value(point, exact=True).to_sympy()

    def enclose(self, point: Point, bits: int) -> arb:
        ball, is_bound = self.digits(point, bits)
        if not is_bound:
            raise UndecidedError(
                f"at {self.written_with(point)} the error of the lattice's digits is an estimate, not a bound"
            )
        return ball

    def digits(self, point: Point, bits: int) -> tuple[arb, bool]:
        digits, space = ceil(bits * log10(2)), self.space_at(point)
        if space.most_far_digits and not has_rigorous_bound(self._footprint(point), space):
            digits = min(digits, space.most_far_digits)
        value = self._value(point, digits=digits)
        return with_allowance(value.ball, value.rigorous)

    def _require_series(self) -> None:
        if self.sizes:
            noun, largest = self.space.noun, self.space.largest_size
            raise UndecidedError(f"a {noun} has no series, only values for widths up to {largest}")
        if self.space.estimated_by:
            raise UndecidedError(f"{self.geometry} has no series, only values by {self.space.estimated_by}")

    def _footprint(self, point: Point) -> Event:
        return {
            site: 1 for (label, _), site in zip(self.sites, self.placed(point), strict=True) if label != SINK
        }

    def _value(self, point: Point, digits: int = 15, exact: bool = False) -> lattice.Value:
        raise NotImplementedError


def with_allowance(ball: arb, is_bound: bool) -> tuple[arb, bool]:
    return ball if is_bound else arb(ball.mid(), ball.rad() * _ALLOWANCE), is_bound
