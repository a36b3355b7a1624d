"""Probabilities, correlators and cumulants of heights and of the tree, and the one-site values P1, P2, ..."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import ClassVar

import sympy

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment, Request, read_request
from lattice.geometry.graphs import whole
from lattice.geometry.lattices import SQUARE, Lattice
from lattice.heights.boundary.arrangement import is_along_boundary
from lattice.heights.distant.reach import ASSUMED, first_left_out, is_distant_pair
from lattice.heights.refusals import is_slow, why_tree_is_sampled
from lattice.series.expansion import series_through
from lattice.series.refusals import has_full_series
from sandpile_lcft.errors import InputError, UndecidedError, deriving
from sandpile_lcft.linear import as_sympy
from sandpile_lcft.sites import SINK, LabelledSites, Sites, read_sites
from verification.quantities.at_sites import Vector
from verification.quantities.complex_arrows import taking_complex_arrows
from verification.quantities.descriptions import Growth
from verification.quantities.on_lattice import OnLattice
from verification.quantities.quantity import Expansion, Point, Quantity
from verification.quantities.sinks import SinkDeterminant

_ARM_EXPONENTS = (
    f"The term of two distant heights above 1, or of one with a distant arrow, assumes {ASSUMED}. An arm is "
    "a path of the tree that leaves a site; k disjoint arms to the distance r have a probability of "
    "order r to the power −(k² − 1)/4."
)


@dataclass(frozen=True)
class Heights(OnLattice):
    moment: Moment
    #: Whether it has a meaning without any height.
    sinks_suffice: ClassVar[bool] = False

    @classmethod
    def read(cls, sites: Sites, geometry: str, moment: Moment) -> "Heights":
        space = parse_geometry(geometry)
        sites = read_sites(sites, naming=space.naming)
        read_request(sites, space, moment, symbolic=True, sinks_suffice=cls.sinks_suffice)
        return cls(sites, space.name, moment)

    @property
    def request(self) -> Request:
        return _request(self.sites, self.geometry, self.moment)

    def request_at(self, point: Point) -> Request:
        space = self.space_at(point).with_sinks()
        return read_request(self._sites_at(point), space, self.moment, sinks_suffice=True)

    @cached_property
    def event(self) -> dict[Vector, int]:
        """The height at each site, whose coordinates are sympy expressions."""
        return {(as_sympy(x), as_sympy(y)): height for (x, y), height in self.request.heights.items()}

    @cached_property
    def sinks(self) -> list[Vector]:
        return [point for point, (label, _) in zip(self.points, self.sites, strict=True) if label == SINK]

    @property
    def is_of_heights(self) -> bool:
        """Whether it is one of the paper's: a probability or a correlator, of heights alone."""
        return not self.request.tree and self.moment is not Moment.CUMULANT

    @property
    def label(self) -> str:
        place = "" if self.geometry == "plane" else f"; {self.geometry}"
        return f"{self.moment.value}({self.sites}{place})"

    @property
    def family(self) -> str:
        """G and G′ depend on the positions, and not on the heights."""
        return f"{list(self.request.footprint)} in {re.sub('-(open|closed|mixed)$', '', self.geometry)}"

    @cached_property
    def growth(self) -> Growth:
        return replace(
            super().growth,
            logarithms=self._logarithms(),
            first_unknown=first_left_out(self.request) if self.is_distant_pair else None,
        )

    def _logarithms(self) -> int:
        """Each height above 1 brings one; along a boundary, only each arc of the sink between two does."""
        if self.divisor:
            return self.divisor.growth.logarithms
        above_one = [site for site, height in self.request.heights.items() if height > 1]
        is_on_boundary = not self.sinks and is_along_boundary(above_one, self.space)
        return (len(above_one) - 1) * self.space.is_open if is_on_boundary else len(above_one)

    @cached_property
    def divisor(self) -> Quantity | None:
        power = len(self.request.factors) if self.moment is Moment.CUMULANT else 1
        determinant = SinkDeterminant(self.sites, self.geometry, power)
        return determinant if self.symbols and determinant.growth.logarithms else None

    @cached_property
    def _has_tree(self) -> bool:
        return bool(self.request.tree)

    def admits(self, point: Point) -> bool:
        """Observables of the tree may share a site, and a wall may take an edge away."""
        if not self._has_tree:
            return super().admits(point)
        try:
            read_request(self._sites_at(point), self.space, symbolic=True)
        except InputError:
            return False
        return self.is_inside(point)

    def substituted(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "Heights":
        return self.read(self.sites_with(values), self.geometry_with(values), self.moment)

    def series(self, order: int) -> Expansion:
        self._require_series()
        return _series(self.sites, order, self.geometry, self.moment)

    @property
    def is_distant_pair(self) -> bool:
        """Whether it is a height above 1 with a distant one or a distant arrow: a leading term, no values."""
        return is_distant_pair(self.request)

    @property
    def has_full_series(self) -> bool:
        """Whether it has values however far apart its sites are, and so a series to every order."""
        request = self.request
        is_joined = why_tree_is_sampled(request) is None
        return is_joined and has_full_series(request.heights, request.geometry, request.subtracted)

    def is_slow(self, point: Point) -> bool:
        request = self.request_at(point)
        return not request.tree and is_slow(request.heights, request.geometry, subtracted=request.subtracted)

    def assumptions(self) -> Mapping[str, str]:
        return {"arm-exponents": _ARM_EXPONENTS} if self.is_distant_pair else {}

    def command(self, point: Point, order: int | None = None) -> str | None:
        if order is None:
            line = self.command_line("prob", point, *(["--exact"] if self._is_exact_at(point) else []))
        else:
            line = self.command_line("expand", {}, "--order", str(order))
        return line if self.moment is Moment.PROBABILITY else f"{line} --{self.moment.value}"

    def _sites_at(self, point: Point) -> LabelledSites:
        return LabelledSites(zip((label for label, _ in self.sites), self.placed(point), strict=True))

    def _is_exact_at(self, point: Point) -> bool:
        try:
            return self._value(point, exact=True).exact is not None
        except UndecidedError:
            return False

    def _value(self, point: Point, digits: int = 15, exact: bool = False) -> lattice.Value:
        return _value(self._sites_at(point), self.space_at(point).name, self.moment, digits, exact)


def one_site_values(of: Lattice) -> dict[str, Heights]:
    """Return P1, P2, ... of the whole lattice."""
    geometry = whole(of).name
    return {f"P{h}": Heights.read({(0, 0): h}, geometry, Moment.PROBABILITY) for h in range(1, of.degree + 1)}


@lru_cache(maxsize=1024)
def _request(sites: LabelledSites, geometry: str, moment: Moment) -> Request:
    """It is kept here and not in the quantity, which is pickled for the workers."""
    return read_request(sites, parse_geometry(geometry), moment, symbolic=True, sinks_suffice=True)


@lru_cache(maxsize=16384)
def _value(sites: LabelledSites, geometry: str, moment: Moment, digits: int, exact: bool) -> lattice.Value:
    compute = getattr(lattice, moment.value)
    with deriving():
        return compute(LabelledSites.of(sites), geometry, digits=digits, exact=exact)


@lru_cache(maxsize=256)
def _series(sites: LabelledSites, order: int, geometry: str, moment: Moment) -> Expansion:
    with deriving():
        series = series_through(sites, order, geometry, moment, None, as_bound=True)
    return Expansion(series.terms, str(series))


KEYS = {moment.value: taking_complex_arrows(partial(Heights.read, moment=moment)) for moment in Moment}
NAMES = one_site_values(SQUARE)
