"""The arrow of the spanning tree as a complex number: a sum over its two components, or over its edges."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import product
from math import prod

import sympy
from flint import acb, ctx

from lattice.domains.table import parse_geometry
from lattice.geometry.drawing import DrawnLattice
from lattice.geometry.graphs import Geometry, Site, plus
from lattice.geometry.limits import at_most
from lattice.geometry.observables import COMPLEX, COMPONENTS, component_units
from sandpile_lcft.errors import InputError
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import ARROW, Label, LabelledSites, Sites, TreeLabel, read_sites
from verification.formulas.enclosure import enclose
from verification.quantities.at_sites import AtSites
from verification.quantities.descriptions import Growth, Layout
from verification.quantities.quantity import Expansion, Point, Quantity

MAX_COMPLEX_ARROWS = 6
MAX_PARTS = 256

Reader = Callable[[Sites, str], AtSites]


@dataclass(frozen=True)
class ComplexArrows(AtSites):
    #: The quantity for each choice of components, with its coefficient. All have the same sites.
    parts: tuple[tuple[sympy.Expr, AtSites], ...]

    @property
    def _any(self) -> AtSites:
        return self.parts[0][1]

    @property
    def label(self) -> str:
        return self._any.label.replace(str(self._any.sites), str(self.sites))

    @property
    def family(self) -> str:
        return self._any.family

    @property
    def layout(self) -> Layout:
        return self._any.layout

    @property
    def growth(self) -> Growth:
        return replace(self._any.growth, is_complex=True)

    @property
    def divisor(self) -> Quantity | None:
        return self._any.divisor

    def admits(self, point: Point) -> bool:
        return self._any.admits(point)

    def faint_bits(self, point: Point) -> int:
        return self._any.faint_bits(point)

    def assumptions(self) -> Mapping[str, str]:
        return self._any.assumptions()

    def substituted(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "ComplexArrows":
        parts = tuple((c, part.substituted(values)) for c, part in self.parts)
        return replace(self, sites=self.sites_with(values), geometry=self.geometry_with(values), parts=parts)  # type: ignore[arg-type]

    def closed_form(self) -> sympy.Expr | None:
        return super().closed_form() if self.space.has_exact_values else None

    def exact(self, point: Point) -> sympy.Expr:
        return sympy.Add(*(c * part.exact(point) for c, part in self.parts))

    def enclose(self, point: Point, bits: int) -> acb:
        return self._sum([part.enclose(point, bits) for _, part in self.parts], bits)

    def digits(self, point: Point, bits: int) -> tuple[acb, bool]:
        balls, are_bounds = zip(*(part.digits(point, bits) for _, part in self.parts), strict=True)
        return self._sum(list(balls), bits), all(are_bounds)

    def series(self, order: int) -> Expansion:
        parts = [(c, part.series(order).terms) for c, part in self.parts]
        return Expansion({n: sympy.Add(*(c * terms[n] for c, terms in parts)) for n in parts[0][1]})

    def _sum(self, balls: list[acb], bits: int) -> acb:
        with LOCK, ctx.workprec(2 * bits):
            return sum(
                enclose(c, {}, 2 * bits) * ball for (c, _), ball in zip(self.parts, balls, strict=True)
            )


def taking_complex_arrows(read: Reader) -> Reader:
    """Return a reader that takes `arrow@X,Y` and `arrowbar@X,Y` too, for a quantity linear in each."""

    def read_any(typed: Sites, geometry: str) -> AtSites:
        space = parse_geometry(geometry)
        sites = read_sites(typed, naming=space.naming)
        if not (count := sum(label in COMPLEX for label, _ in sites)):
            return read(sites, geometry)
        at_most(count, MAX_COMPLEX_ARROWS, "complex arrows")
        choices = [_terms(label, site, space) for label, site in sites]
        at_most(prod(map(len, choices)), MAX_PARTS, "choices of a direction for each complex arrow")
        parts = []
        for choice in product(*choices):
            real = LabelledSites((label, site) for (_, label), (_, site) in zip(choice, sites, strict=True))
            parts.append((sympy.Mul(*(c for c, _ in choice)), read(real, geometry)))
        return ComplexArrows(sites, parts[0][1].geometry, tuple(parts))

    return read_any


def _terms(label: Label, site: Site, space: Geometry) -> list[tuple[sympy.Expr, Label]]:
    """Return real labels with their coefficients. In a user's drawing, each edge counts as it is drawn."""
    if label not in COMPLEX:
        return [(sympy.S.One, label)]
    if not space.naming.has_cells:
        raise InputError(f"{space.name} is not drawn in the plane, so write an arrow as arrow@NAME:NAME")
    unit, lattice = sympy.I if label == COMPLEX[0] else -sympy.I, space.lattice
    if not isinstance(lattice, DrawnLattice):
        across, up = map(sympy.sqrt, component_units(lattice))
        return list(zip((across, unit * up), COMPONENTS, strict=True))
    x, y = lattice.point(site)
    ends = {step: lattice.point(plus(site, step)) for step in lattice.steps_at(site)}
    return [(sympy.expand(u - x + unit * (v - y)), TreeLabel(ARROW, step)) for step, (u, v) in ends.items()]
