"""The Green function between two sites of any geometry: `green(u@0,0 v@x,y)`."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import sympy
from flint import arb, ctx

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.graphs import Geometry, Site, is_concrete
from sandpile_lcft.errors import InputError, deriving
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import SINK, LabelledSites, Sites, format_labelled, read_sites
from verification.formulas.enclosure import enclose
from verification.quantities.descriptions import Growth
from verification.quantities.on_lattice import OnLattice
from verification.quantities.quantity import Expansion, Point, Quantity
from verification.quantities.sinks import SinkDeterminant

#: The divergent G(0, 0) of the whole lattice.
G00 = sympy.Symbol("G00")

_ENDS = ("u", "v")


@dataclass(frozen=True)
class GreenAtSites(OnLattice):
    """Its sites are u, v and then any sinks."""

    @classmethod
    def read(cls, sites: Sites, geometry: str) -> "GreenAtSites":
        space = parse_geometry(geometry)
        advice = f"write green(u@{space.naming.pattern} v@{space.naming.pattern}), with any {SINK} after them"
        sites = read_sites(sites, advice, space.naming)
        ends, sinks = ([one for one in sites if (one[0] == SINK) == is_sink] for is_sink in (False, True))
        if sorted(str(label) for label, _ in ends) != [*_ENDS]:
            raise InputError(f"G needs one site u and one site v, not {str(sites)[:60]!r}: {advice}")
        for label, site in sites:
            name = format_labelled(label, site, space.naming)
            if not space.contains(site):
                raise InputError(f"the site {name} is outside {space.name}, which has {space.describe()}")
            if sinks.count((label, site)) > 1:
                raise InputError(f"{name} is repeated: give each sink once")
            if space.is_finite and not is_concrete(site):
                raise InputError(f"the site {name} needs integer coordinates, since {space.name} is finite")
        return cls(LabelledSites([*ends, *sinks]).named(space.naming), space.name)

    @property
    def label(self) -> str:
        return f"green({self.sites}{'' if self.geometry == 'plane' else f'; {self.geometry}'})"

    @property
    def family(self) -> str:
        return f"green in {self.geometry}"

    @cached_property
    def divergence(self) -> sympy.Expr:
        from lattice.quantities.green import multiple_of_origin

        return multiple_of_origin(self._symbolic[2]) * G00

    @cached_property
    def divisor(self) -> Quantity | None:
        determinant = SinkDeterminant(self.sites, self.geometry)
        return determinant if self.symbols and determinant.growth.logarithms else None

    @cached_property
    def growth(self) -> Growth:
        return replace(super().growth, logarithms=1 + (self.divisor.growth.logarithms if self.divisor else 0))

    def admits(self, point: Point) -> bool:
        """u and v may meet each other or a sink."""
        sinks = self.placed(point)[2:]
        return self.is_inside(point) and len(set(sinks)) == len(sinks)

    def substituted(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "GreenAtSites":
        return self.read(self.sites_with(values), self.geometry_with(values))

    def exact(self, point: Point) -> sympy.Expr:
        return super().exact(point) + self.divergence

    def digits(self, point: Point, bits: int) -> tuple[arb, bool]:
        ball, is_bound = super().digits(point, bits)
        with LOCK, ctx.workprec(2 * bits):
            return ball + enclose(self.divergence, point, 2 * bits).real, is_bound

    def series(self, order: int) -> Expansion:
        self._require_series()
        terms = _terms(*self._symbolic, order)
        return Expansion({**terms, 0: terms.get(0, 0) + self.divergence})

    @property
    def _symbolic(self) -> tuple[Site, Site, Geometry]:
        u, v, *sinks = (site for _, site in self.sites)
        return u, v, self.space.with_sinks(*sinks)

    def _value(self, point: Point, digits: int = 15, exact: bool = False) -> lattice.Value:
        return _finite_part(*self.placed(point)[:2], self.space_at(point), digits, exact)


@lru_cache(maxsize=4096)
def _finite_part(u: Site, v: Site, space: Geometry, digits: int, exact: bool) -> lattice.Value:
    from lattice.quantities.green import green_value

    with deriving():
        return green_value(u, v, space, digits, exact=exact)


@lru_cache(maxsize=64)
def _terms(u: Site, v: Site, space: Geometry, order: int) -> Mapping[int, sympy.Expr]:
    from lattice.quantities.green import green_expansion

    with deriving():
        return green_expansion(u, v, space, order).terms


KEYS = {"green": GreenAtSites.read}
NAMES = {"G00": G00}
