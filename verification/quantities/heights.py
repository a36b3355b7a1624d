"""Joint height probabilities and correlators on the lattice, and the one-site values P1..P4."""

import shlex
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import combinations
from math import ceil, log10

import sympy
from flint import arb

import lattice
from lattice.geometry import parse_geometry
from lattice.linear import as_sympy
from lattice.sites import Sites, format_event, parse_sites
from verification.errors import InputError, UndecidedError
from verification.quantities.quantity import Expansion, Point, Quantity

Vector = tuple[sympy.Expr, sympy.Expr]


@dataclass(frozen=True)
class Heights(Quantity):
    sites: str
    geometry: str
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
        event = parse_sites(self.sites, parse_geometry(self.geometry), symbolic=True)
        return {(as_sympy(x), as_sympy(y)): height for (x, y), height in event.items()}

    @property
    def label(self) -> str:
        place = "" if self.geometry == "plane" else f"; {self.geometry}"
        return f"{'correlator' if self.subtracted else 'probability'}({self.sites}{place})"

    @property
    def family(self) -> str:
        """G and G′ depend on the positions, and not on the heights."""
        return f"{list(self.event)} in {self.geometry.removesuffix('-open').removesuffix('-closed')}"

    @property
    def symbols(self) -> frozenset[sympy.Symbol]:
        return frozenset(symbol for site in self.event for axis in site for symbol in axis.free_symbols)

    @property
    def shorthands(self) -> dict[str, sympy.Expr]:
        if len(self.event) != 2:
            return {}
        ((x1, y1), (x2, y2)) = self.event
        return {"r": sympy.sqrt((x2 - x1) ** 2 + (y2 - y1) ** 2), "phi": sympy.atan2(y2 - y1, x2 - x1)}

    @property
    def logarithms(self) -> int:
        return sum(height > 1 for height in self.event.values())

    @property
    def separations(self) -> tuple[Vector, ...]:
        images = parse_geometry(self.geometry).images
        points = [image for site in self.event for _, image in images(site)]
        return tuple((u[0] - v[0], u[1] - v[1]) for u, v in combinations(points, 2))

    def admits(self, point: Point) -> bool:
        sites = self.at(point)
        return len(sites) == len(self.event) and all(map(parse_geometry(self.geometry).contains, sites))

    def exact(self, point: Point) -> sympy.Expr:
        return self._value(point, exact=True).to_sympy()

    def enclose(self, point: Point, bits: int) -> arb:
        value = self._value(point, digits=ceil(bits * log10(2)))
        if not value.rigorous:
            raise UndecidedError(
                f"at {format_event(self.at(point))} the lattice gives only its series, not a bound"
            )
        return value.ball

    def series(self, order: int) -> Expansion:
        return _series(self.sites, order, self.geometry, self.subtracted)

    def command(self, point: Point, order: int | None = None) -> str:
        if order is None:
            words = ["prob", *format_event(self.at(point)).split(), "--exact"]
        else:
            words = ["expand", *self.sites.split(), "--order", str(order)]
        words += ["--geometry", self.geometry] * (self.geometry != "plane")
        return shlex.join(["sandpile-lcft", *words, *["--correlator"] * self.subtracted])

    def at(self, point: Point) -> dict[tuple[int, int], int]:
        return {(int(x.xreplace(point)), int(y.xreplace(point))): h for (x, y), h in self.event.items()}

    def _value(self, point: Point, digits: int = 15, exact: bool = False) -> lattice.Value:
        return _value(format_event(self.at(point)), self.geometry, self.subtracted, digits, exact)


@lru_cache(maxsize=4096)
def _value(sites: str, geometry: str, subtracted: bool, digits: int, exact: bool) -> lattice.Value:
    compute = lattice.correlator if subtracted else lattice.probability
    try:
        return compute(sites, geometry, digits=digits, exact=exact)
    except (lattice.InputError, lattice.UndecidedError) as error:
        raise UndecidedError(str(error)) from None


@lru_cache(maxsize=64)
def _series(sites: str, order: int, geometry: str, subtracted: bool) -> Expansion:
    try:
        series = lattice.expand(sites, order, geometry, correlator=subtracted)
    except (lattice.InputError, lattice.UndecidedError) as error:
        raise UndecidedError(str(error)) from None
    return Expansion(series.terms, series.assumptions, str(series))


KEYS = {
    "probability": partial(Heights.read, subtracted=False),
    "correlator": partial(Heights.read, subtracted=True),
}
NAMES = {f"P{height}": Heights(f"{height}@0,0", "plane", subtracted=False) for height in range(1, 5)}
