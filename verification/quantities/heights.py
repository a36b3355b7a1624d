"""Joint height probabilities and correlators on the lattice, and the one-site values P1, P2, ..."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from math import ceil, log10
from typing import ClassVar

import sympy
from flint import arb

import lattice
from lattice.domains.table import parse_geometry
from lattice.geometry.events import Event, labelled, parse_request
from lattice.geometry.graphs import Geometry, whole
from lattice.geometry.lattices import SQUARE, Lattice
from lattice.geometry.limits import bits_of_decay, has_rigorous_bound, reach
from lattice.heights.boundary.arrangement import is_along_boundary
from lattice.heights.distant.reach import ASSUMPTION, LAST_PAIR_ORDER, is_distant_pair
from lattice.heights.refusals import is_slow
from lattice.series.expansion import series_through
from lattice.series.refusals import has_full_series
from sandpile_lcft.errors import UndecidedError, deriving
from sandpile_lcft.linear import as_sympy
from sandpile_lcft.sites import SINK, LabelledSites, Sites, read_sites
from verification.quantities.at_sites import AtSites, Vector
from verification.quantities.descriptions import Growth, Layout, separations_of
from verification.quantities.quantity import Expansion, Point, Quantity
from verification.quantities.sinks import SinkDeterminant

#: The error of digits from the asymptotic series is an estimate, so this many times it is allowed for.
_ALLOWANCE = 1000

_ARM_EXPONENTS = (
    f"{ASSUMPTION.capitalize()}. An arm is a path of the tree that leaves a site; $k$ disjoint arms to the "
    "distance $r$ have a probability of order $r^{-(k^2-1)/4}$."
)


@dataclass(frozen=True)
class Heights(AtSites):
    subtracted: bool
    #: Whether it has a meaning without any height.
    sinks_suffice: ClassVar[bool] = False

    @classmethod
    def read(cls, sites: Sites, geometry: str, subtracted: bool) -> "Heights":
        space, sites = parse_geometry(geometry), read_sites(sites)
        _, space = parse_request(sites, space, symbolic=True, sinks_suffice=cls.sinks_suffice)
        return cls(sites, space.name, subtracted)

    @cached_property
    def event(self) -> dict[Vector, int]:
        """The height at each site, whose coordinates are sympy expressions."""
        labels = zip(self.points, self.sites, strict=True)
        return {point: int(label) for point, (label, _) in labels if label != SINK}

    @cached_property
    def sinks(self) -> list[Vector]:
        return [point for point in self.points if point not in self.event]

    @property
    def label(self) -> str:
        place = "" if self.geometry == "plane" else f"; {self.geometry}"
        return f"{'correlator' if self.subtracted else 'probability'}({self.sites}{place})"

    @property
    def family(self) -> str:
        """G and G′ depend on the positions, and not on the heights."""
        return f"{list(self.event)} in {re.sub('-(open|closed|mixed)$', '', self.geometry)}"

    @cached_property
    def growth(self) -> Growth:
        return replace(
            super().growth,
            logarithms=self._logarithms(),
            bounds={size: self.space.largest_size for size in self.sizes if size.free_symbols},
            last_order=LAST_PAIR_ORDER if self.is_distant_pair else None,
        )

    def _logarithms(self) -> int:
        """Each height above 1 brings one; along a boundary, only each arc of the sink between two does."""
        if self.divisor:
            return self.divisor.growth.logarithms
        above_one = [site for label, site in self.sites if label not in ("1", SINK)]
        is_on_boundary = not self.sinks and is_along_boundary(above_one, self.space)
        return (len(above_one) - 1) * self.space.is_open if is_on_boundary else len(above_one)

    @cached_property
    def divisor(self) -> Quantity | None:
        determinant = SinkDeterminant(self.sites, self.geometry)
        return determinant if self.symbols and determinant.growth.logarithms else None

    def faint_bits(self, point: Point) -> int:
        space = self.space_at(point)
        return bits_of_decay(reach(self.at(point), space), space)

    @cached_property
    def layout(self) -> Layout:
        points = [image for site in self.points for _, image in self.space.images(site)]
        mirrored = (image for _, site in self.sites for image in self.space.nearest_mirrored(site))
        points += [(as_sympy(x), as_sympy(y)) for x, y in mirrored]
        return replace(super().layout, separations=separations_of(points))

    def substituted(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "Heights":
        return self.read(self.sites_with(values), self.geometry_with(values), self.subtracted)

    def closed_form(self) -> sympy.Expr | None:
        return super().closed_form() if self.space.has_exact_values else None

    def exact(self, point: Point) -> sympy.Expr:
        if not self.space.has_exact_values and self._value(point).ball.is_zero():  # an impossible event
            return sympy.S.Zero
        return self._value(point, exact=True).to_sympy()

    def enclose(self, point: Point, bits: int) -> arb:
        ball, is_bound = self.digits(point, bits)
        if not is_bound:
            raise UndecidedError(
                f"at {self.written_with(point)} the lattice gives only its series, not a bound"
            )
        return ball

    def digits(self, point: Point, bits: int) -> tuple[arb, bool]:
        digits, space = ceil(bits * log10(2)), self.space_at(point)
        if space.most_far_digits and not has_rigorous_bound(self.at(point), space):
            digits = min(digits, space.most_far_digits)
        value = self._value(point, digits=digits)
        ball = value.ball
        return ball if value.rigorous else arb(ball.mid(), ball.rad() * _ALLOWANCE), value.rigorous

    def series(self, order: int) -> Expansion:
        if self.sizes:
            noun, largest = self.space.noun, self.space.largest_size
            raise UndecidedError(f"a {noun} has no series, only values for widths up to {largest}")
        return _series(self.sites, order, self.geometry, self.subtracted)

    @property
    def is_distant_pair(self) -> bool:
        """Whether it is two heights above 1 alone on the plane, which have a leading term but no values."""
        return is_distant_pair(*self._request)

    @property
    def has_full_series(self) -> bool:
        """Whether it has values however far apart its sites are, and so a series to every order."""
        return has_full_series(*self._request, self.subtracted)

    @property
    def _request(self) -> tuple[Event, Geometry]:
        return parse_request(self.sites, self.space, symbolic=True, sinks_suffice=self.sinks_suffice)

    def is_slow(self, point: Point) -> bool:
        return is_slow(self.at(point), self.space_at(point), subtracted=self.subtracted)

    def assumptions(self) -> Mapping[str, str]:
        return {"arm-exponents": _ARM_EXPONENTS} if self.is_distant_pair else {}

    def command(self, point: Point, order: int | None = None) -> str | None:
        if order is None:
            line = self.command_line("prob", point, *(["--exact"] if self._is_exact_at(point) else []))
        else:
            line = self.command_line("expand", {}, "--order", str(order))
        return f"{line} --correlator" if self.subtracted else line

    def at(self, point: Point) -> dict[tuple[int, int], int]:
        """Return the height at each site."""
        labels = zip(self.placed(point), self.sites, strict=True)
        return {site: int(label) for site, (label, _) in labels if label != SINK}

    def _is_exact_at(self, point: Point) -> bool:
        try:
            return self._value(point, exact=True).exact is not None
        except UndecidedError:
            return False

    def _value(self, point: Point, digits: int = 15, exact: bool = False) -> lattice.Value:
        space = self.space_at(point)
        return _value(labelled(self.at(point), space.sinks), space.name, self.subtracted, digits, exact)


def one_site_values(of: Lattice) -> dict[str, Heights]:
    """Return P1, P2, ... of the whole lattice."""
    geometry = whole(of).name
    return {f"P{h}": Heights.read({(0, 0): h}, geometry, subtracted=False) for h in range(1, of.degree + 1)}


@lru_cache(maxsize=16384)
def _value(sites: LabelledSites, geometry: str, subtracted: bool, digits: int, exact: bool) -> lattice.Value:
    compute = lattice.correlator if subtracted else lattice.probability
    with deriving():
        return compute(LabelledSites.of(sites), geometry, digits=digits, exact=exact)


@lru_cache(maxsize=256)
def _series(sites: LabelledSites, order: int, geometry: str, subtracted: bool) -> Expansion:
    with deriving():
        series = series_through(sites, order, geometry, subtracted, None, LAST_PAIR_ORDER)
    return Expansion(series.terms, str(series))


KEYS = {
    "probability": partial(Heights.read, subtracted=False),
    "correlator": partial(Heights.read, subtracted=True),
}
NAMES = one_site_values(SQUARE)
