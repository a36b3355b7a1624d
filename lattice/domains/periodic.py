"""The whole of a periodic lattice that a user supplies, with its dissipation."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from flint import ctx, fmpq, fmpq_poly

from lattice.geometry.drawing import DrawnLattice
from lattice.geometry.events import Event
from lattice.geometry.graphs import Geometry, Site
from lattice.geometry.limits import MAX_HEIGHT_DEGREE, at_most, bits_of_decay
from lattice.green.periodic.flux import CellZipper
from lattice.green.periodic.fourier import ScalarGreen
from lattice.green.periodic.supplier import PeriodicGreen
from lattice.green.periodic.symbol import symbol_of
from lattice.numbers.rings import Ring
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import constant_part
from sandpile_lcft.unit_cell import UnitCell

#: In X and in Y.
MAX_CELLS_APART = 2000
MAX_FOURIER_DIGITS = 1000
MAX_MASSIVE_BITS = 3000
#: The roots that are summed at each node of the quadrature.
MAX_POLES = 16

#: An edge to the sink ends so far above its site, which is beyond any coordinate that can be typed.
_TO_SINK = 10**30


@dataclass(frozen=True, kw_only=True)
class Periodic(Geometry):
    lattice: DrawnLattice = field(compare=False)

    noun = "lattice"
    has_images = False
    has_exact_values = False
    estimated_by = "quadrature"
    instead_of_series = "`check` compares a formula in the distance with values, by extrapolation"

    @staticmethod
    @lru_cache(maxsize=32)
    def of(cell: UnitCell) -> "Periodic":
        return Periodic(cell.name, lattice=DrawnLattice.of(cell), naming=cell.naming, tag=cell.shown)

    @cached_property
    def is_open(self) -> bool:
        return any(self.lattice.sink_edges)

    @property
    def plane(self) -> Geometry:
        return self.with_sinks()

    def contains(self, site: Site) -> bool:
        return abs(constant_part(site[1]) - _TO_SINK) > _TO_SINK // 2 and site not in self.sinks

    def neighbours(self, site: Site) -> list[Site]:
        to_sink = [(site[0], site[1] + _TO_SINK)] * self.lattice.sink_edges[self.lattice.kind(site)]
        return super().neighbours(site) + to_sink

    def conductance(self, site: Site, end: Site) -> fmpq | int:
        amount = self.lattice.cell.dissipation[self.lattice.kind(site)]
        is_fraction = amount.denominator > 1 and end[1] - site[1] == _TO_SINK
        return fmpq(*amount.as_integer_ratio()) if is_fraction else 1

    def largest_pocket(self, walls: int) -> int:
        """The first site of a cell escapes along X and along Y, and a wall blocks few such lines of each."""
        across, up = self.lattice.lines_through_a_site
        return self.lattice.kinds * (across * up * walls**2 + walls)

    def own_green(self, ring: Ring) -> PeriodicGreen:
        return _green(self, ctx.prec, 0)

    def raised_green(self, ring: Ring) -> PeriodicGreen:
        return _green(self, ctx.prec, 1)

    def zipper_at(self, site: Site) -> CellZipper:
        return CellZipper(self.lattice, site)

    @cached_property
    def decay_rate(self) -> float:
        """For each cell, along the period in which G falls faster."""
        if not self.is_open:
            return 0
        stencil, rates = symbol_of(self.lattice.cell).determinant, []
        for axis in (0, 1):
            degree = max(offset[axis] for offset in stencil)
            terms = (fmpq_poly([0, 1]) ** (offset[axis] + degree) * c for offset, c in stencil.items())
            along = sum(terms, fmpq_poly())
            rates.append(min(abs(float(abs(root).log())) for root, _ in along.complex_roots() if root != 0))
        return max(rates)

    def span(self, sites: list[Site]) -> int:
        return super().span([self.naming.cell_of(site)[:2] for site in sites])

    def check_size(self) -> None:
        stencil = symbol_of(self.lattice.cell).determinant
        poles = min(max(offset[axis] for offset in stencil) for axis in (0, 1))
        at_most(poles, MAX_POLES, f"poles in the Fourier integral of {self.name}", "for values; use `sample`")

    def check_limits(self, event: Event, digits: int, *, exact: bool, subtracted: bool) -> None:
        if exact:
            raise InputError(
                f"{self.name} has no exact values, since its Green function is a numerical integral: "
                "ask for digits, or give a closed form to `check`, which compares it with them"
            )
        is_whole = all(amount.denominator == 1 for amount in self.lattice.cell.dissipation)
        if not is_whole and max(event.values(), default=1) > 1:
            raise InputError(
                f"the dissipation of {self.name} is a fraction, which defines heights 1 only: "
                "with whole numbers, `sample` estimates any heights"
            )
        at_most(digits, MAX_FOURIER_DIGITS, "digits", f"on {self.name}")
        cells = self.span([*event, *self.sinks])
        at_most(cells, MAX_CELLS_APART, "cells between the sites", f"on {self.name}")
        if subtracted and bits_of_decay(cells, self) > MAX_MASSIVE_BITS:
            farthest = cells * MAX_MASSIVE_BITS // bits_of_decay(cells, self)
            scope = f"for a correlator on {self.name}, which falls exponentially"
            at_most(cells, farthest, "cells between the sites", scope)

    def why_height_is_sampled(self, site: Site) -> str | None:
        if any(amount.denominator > 1 for amount in self.lattice.cell.dissipation):
            return None  # it has no meaning, as ``check_limits`` says
        if self.is_open:
            return f"{self.name} has dissipation, so its sink touches more than one face"
        if self.lattice.crossing:
            return f"the edges {self.lattice.crossing} of {self.name} cross in its drawing"
        if self.degree(site) > MAX_HEIGHT_DEGREE:
            return f"its site has {self.degree(site)} edges, past the limit of {MAX_HEIGHT_DEGREE}"
        return None

    def latex(self, formula: Callable[[str], str]) -> str:
        return r"\text{" + "".join(c if c.isascii() and c.isalnum() else "-" for c in self.tag) + "}"


@lru_cache(maxsize=8)
def _green(geometry: Periodic, bits: int, origin: int) -> PeriodicGreen:
    cell = geometry.lattice.cell
    return PeriodicGreen(geometry, geometry.lattice, symbol_of(cell), _scalar(cell, bits), origin)


@lru_cache(maxsize=4)
def _scalar(cell: UnitCell, bits: int) -> ScalarGreen:
    return ScalarGreen(symbol_of(cell))
