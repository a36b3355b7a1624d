"""Joint height probabilities and correlators on the lattice, and the one-site values P1..P4."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import combinations
from math import ceil, log10

import sympy
from flint import arb

import lattice
from lattice.boundary.arrangement import is_along_boundary
from lattice.named_geometries import parse_geometry
from lattice.series.support import has_full_series
from lattice.sites import Sites, format_event, parse_sites
from lattice.support import is_slow
from lattice.two_heights.reach import ASSUMPTION, is_distant_pair
from verification.errors import InputError, UndecidedError
from verification.quantities.at_sites import AtSites, Vector
from verification.quantities.quantity import Expansion, Point

#: The error of digits from the asymptotic series is an estimate, so this many times it is allowed for.
_ALLOWANCE = 1000

_ARM_EXPONENTS = (
    f"{ASSUMPTION.capitalize()}. An arm is a path of the tree that leaves a site; $k$ disjoint arms to the "
    "distance $r$ have a probability of order $r^{-(k^2-1)/4}$."
)


@dataclass(frozen=True)
class Heights(AtSites):
    subtracted: bool

    @classmethod
    def read(cls, sites: Sites, geometry: str, subtracted: bool) -> "Heights":
        try:
            space = parse_geometry(geometry)
            event = parse_sites(sites, space, symbolic=True)
        except lattice.InputError as error:
            raise InputError(str(error)) from None
        return cls(format_event(event), space.name, subtracted)

    @cached_property
    def event(self) -> dict[Vector, int]:
        """The height at each site, whose coordinates are sympy expressions."""
        return {point: int(height) for point, (height, _) in zip(self.points, self.labelled, strict=True)}

    @property
    def label(self) -> str:
        place = "" if self.geometry == "plane" else f"; {self.geometry}"
        return f"{'correlator' if self.subtracted else 'probability'}({self.sites}{place})"

    @property
    def family(self) -> str:
        """G and G′ depend on the positions, and not on the heights."""
        return f"{list(self.event)} in {self.geometry.removesuffix('-open').removesuffix('-closed')}"

    @property
    def logarithms(self) -> int:
        """Each height above 1 brings one; along a boundary, only each arc of the sink between two does."""
        tall = [site for height, site in self.labelled if height != "1"]
        return (len(tall) - 1) * self.space.is_open if is_along_boundary(tall, self.space) else len(tall)

    @property
    def separations(self) -> tuple[Vector, ...]:
        images = self.space.images
        points = [image for site in self.event for _, image in images(site)]
        return tuple((u[0] - v[0], u[1] - v[1]) for u, v in combinations(points, 2))

    def substituted(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "Heights":
        return self.read(self.written_with(values), self.geometry, self.subtracted)

    def admits(self, point: Point) -> bool:
        return super().admits(point) and all(map(self.space.contains, self.placed(point)))

    def exact(self, point: Point) -> sympy.Expr:
        return self._value(point, exact=True).to_sympy()

    def enclose(self, point: Point, bits: int) -> arb:
        ball, is_bound = self.digits(point, bits)
        if not is_bound:
            raise UndecidedError(
                f"at {format_event(self.at(point))} the lattice gives only its series, not a bound"
            )
        return ball

    def digits(self, point: Point, bits: int) -> tuple[arb, bool]:
        value = self._value(point, digits=ceil(bits * log10(2)))
        ball = value.ball
        return ball if value.rigorous else arb(ball.mid(), ball.rad() * _ALLOWANCE), value.rigorous

    def series(self, order: int) -> Expansion:
        return _series(self.sites, order, self.geometry, self.subtracted)

    @property
    def is_distant_pair(self) -> bool:
        """Whether it is two heights above 1 alone on the plane, which have a leading term but no values."""
        return is_distant_pair(parse_sites(self.sites, self.space, symbolic=True), self.space)

    @property
    def has_full_series(self) -> bool:
        """Whether it has values however far apart its sites are, and so a series to every order."""
        event = parse_sites(self.sites, self.space, symbolic=True)
        return has_full_series(event, self.space, self.subtracted)

    def is_slow(self, point: Point) -> bool:
        return is_slow(self.at(point), self.space, subtracted=self.subtracted)

    def assumptions(self) -> Mapping[str, str]:
        return {"arm-exponents": _ARM_EXPONENTS} if self.is_distant_pair else {}

    def command(self, point: Point, order: int | None = None) -> str:
        if order is None:
            words = ["prob", *format_event(self.at(point)).split(), *["--exact"] * self._is_exact_at(point)]
        else:
            words = ["expand", *self.sites.split(), "--order", str(order)]
        words += ["--geometry", self.geometry] * (self.geometry != "plane")
        return shlex.join(["sandpile-lcft", *words, *["--correlator"] * self.subtracted])

    def at(self, point: Point) -> dict[tuple[int, int], int]:
        return dict(zip(self.placed(point), self.event.values(), strict=True))

    def _is_exact_at(self, point: Point) -> bool:
        try:
            return self._value(point, exact=True).exact is not None
        except UndecidedError:
            return False

    def _value(self, point: Point, digits: int = 15, exact: bool = False) -> lattice.Value:
        return _value(format_event(self.at(point)), self.geometry, self.subtracted, digits, exact)


@lru_cache(maxsize=16384)
def _value(sites: str, geometry: str, subtracted: bool, digits: int, exact: bool) -> lattice.Value:
    compute = lattice.correlator if subtracted else lattice.probability
    try:
        return compute(sites, geometry, digits=digits, exact=exact)
    except (lattice.InputError, lattice.UndecidedError) as error:
        raise UndecidedError(str(error)) from None


@lru_cache(maxsize=256)
def _series(sites: str, order: int, geometry: str, subtracted: bool) -> Expansion:
    try:
        series = lattice.expand(sites, order, geometry, correlator=subtracted)
    except (lattice.InputError, lattice.UndecidedError) as error:
        raise UndecidedError(str(error)) from None
    return Expansion(series.terms, str(series))


KEYS = {
    "probability": partial(Heights.read, subtracted=False),
    "correlator": partial(Heights.read, subtracted=True),
}
NAMES = {f"P{height}": Heights(f"{height}@0,0", "plane", subtracted=False) for height in range(1, 5)}
