"""The lattice's counterpart of `cft` with fields ω: unnormalised, with one more edge to the sink at each."""

from dataclasses import dataclass
from functools import lru_cache

import sympy
from flint import arb

from lattice.geometry.events import Moment
from sandpile_lcft.errors import InputError, deriving
from sandpile_lcft.sites import SINK, Sites
from verification.quantities.complex_arrows import taking_complex_arrows
from verification.quantities.heights import Heights
from verification.quantities.on_lattice import with_allowance
from verification.quantities.quantity import Expansion, Point
from verification.quantities.sinks import SinkDeterminant


@dataclass(frozen=True)
class Dissipative(Heights):
    sinks_suffice = True

    @property
    def label(self) -> str:
        return "dissipative" + super().label.removeprefix("correlator")

    @property
    def divisor(self) -> None:
        return None

    def _logarithms(self) -> int:
        return max(super()._logarithms(), SinkDeterminant(self.sites, self.geometry).growth.logarithms)

    def exact(self, point: Point) -> sympy.Expr:
        from lattice.quantities.dissipation import dissipative_exact

        with deriving():
            return dissipative_exact(self.request_at(point))

    def digits(self, point: Point, bits: int) -> tuple[arb, bool]:
        from lattice.quantities.dissipation import dissipative_ball

        with deriving():
            return with_allowance(dissipative_ball(self.request_at(point), bits), not self.space.estimated_by)

    @lru_cache(maxsize=64)  # noqa: B019
    def series(self, order: int) -> Expansion:
        if not self.space.has_images:
            return super().series(order)
        from lattice.quantities.dissipation import dissipative_series

        with deriving():
            series = dissipative_series(self.sites, order, self.space)
        return Expansion(series.terms, str(series))

    def command(self, point: Point, order: int | None = None) -> None:
        return None


def _read(sites: Sites, geometry: str) -> Heights:
    quantity = Dissipative.read(sites, geometry, Moment.CORRELATOR)
    if not quantity.sinks:
        raise InputError(f"dissipative needs an {SINK} among its sites; without one, use correlator")
    if len(quantity.sinks) + quantity.space.is_open > 1 and not (other := quantity.space.lattice).is_default:
        raise InputError(
            f"dissipative takes one {SINK} on the {other.name} lattice, and no open wall: there one more "
            f"edge to the sink is not normalised as the theory's {SINK}. Use correlator, which the theory "
            f"gives as the ratio of <fields ({SINK} - 1) ({SINK} - 1) ...> to <({SINK} - 1) ({SINK} - 1) ...>"
        )
    return quantity


KEYS = {"dissipative": taking_complex_arrows(_read)}
