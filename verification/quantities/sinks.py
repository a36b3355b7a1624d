"""The denominator of the probabilities in a graph with sinks at some sites."""

from dataclasses import dataclass, replace
from functools import cached_property

from flint import arb, ctx

from lattice.green.choice import green_in
from lattice.green.shared import ball_plane, shared_precision
from lattice.green.sinks import denominator_of
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import SINK
from verification.quantities.at_sites import AtSites
from verification.quantities.descriptions import Growth
from verification.quantities.quantity import Point


@dataclass(frozen=True)
class SinkDeterminant(AtSites):
    """The determinant of G between the sinks. Where no wall is open, G is that with the first as its sink."""

    power: int = 1

    @property
    def label(self) -> str:
        return f"determinant({self.sites}; {self.geometry})^{self.power}"

    @cached_property
    def growth(self) -> Growth:
        """Each row of the determinant may bring a logarithm."""
        rows = sum(label == SINK for label, _ in self.sites) - (not self.space.is_open)
        return replace(super().growth, logarithms=max(rows, 0) * self.power)

    def enclose(self, point: Point, bits: int) -> arb:
        with LOCK, ctx.workprec(shared_precision(bits)):
            return (
                denominator_of(green_in(self.space_at(point), ball_plane(self.space.lattice))) ** self.power
            )
