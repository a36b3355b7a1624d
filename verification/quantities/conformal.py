"""What `lcft` derives, with the lattice's inputs filled in."""

import shlex
from dataclasses import dataclass
from functools import cached_property, lru_cache

import sympy

import lattice
import lcft
from lattice.geometry import HalfPlane, parse_geometry
from lattice.sites import format_site, split_sites
from lcft.algebra.staggered import sandpile_module
from lcft.placement import in_site_symbols, place
from lcft.sites import parse_sites
from verification.errors import InputError, UndecidedError
from verification.quantities.inputs import filled, inputs
from verification.quantities.quantity import Point, Quantity

Vector = tuple[sympy.Expr, sympy.Expr]


@dataclass(frozen=True)
class Conformal(Quantity):
    """The correlator that the `cft` command prints."""

    sites: str
    geometry: str

    @classmethod
    def read(cls, sites: str, geometry: str) -> "Conformal":
        try:
            typed = " ".join(f"{label}@{format_site(site)}" for label, site in split_sites(sites))
            name = parse_geometry(geometry).name
            place(sandpile_module(), parse_sites(typed), name)
        except (lattice.InputError, lcft.InputError) as error:
            raise InputError(str(error)) from None
        except lcft.UndecidedError:
            pass  # sound input, which gets its verdict when it is derived
        return cls(typed, name)

    @cached_property
    def points(self) -> list[Vector]:
        return [(in_site_symbols(site.x), in_site_symbols(site.y)) for site in parse_sites(self.sites)]

    @property
    def label(self) -> str:
        return f"cft({self.sites}{'' if self.geometry == 'plane' else f'; {self.geometry}'})"

    @property
    def family(self) -> str:
        return f"cft on {self.geometry}"

    @property
    def symbols(self) -> frozenset[sympy.Symbol]:
        return frozenset(symbol for point in self.points for axis in point for symbol in axis.free_symbols)

    @property
    def shorthands(self) -> dict[str, sympy.Expr]:
        positions = {f"z{k}": x + sympy.I * y for k, (x, y) in enumerate(self.points, start=1)}
        if len(self.points) != 2:
            return positions
        (x1, y1), (x2, y2) = self.points
        return positions | {
            "r": sympy.sqrt((x2 - x1) ** 2 + (y2 - y1) ** 2),
            "phi": sympy.atan2(y2 - y1, x2 - x1),
        }

    def admits(self, point: Point) -> bool:
        sites = [(x.xreplace(point), y.xreplace(point)) for x, y in self.points]
        space = parse_geometry(self.geometry)
        if isinstance(space, HalfPlane):
            # The formula for a symbolic depth is that of the bulk; the first row holds the boundary fields.
            depths = (space.depth(*typed) for typed in self.points)
            if any(depth.free_symbols and depth.xreplace(point) < 2 for depth in depths):
                return False
        return len(set(sites)) == len(sites)

    def closed_form(self) -> sympy.Expr:
        return _filled(self.sites, self.geometry)

    def remarks(self) -> tuple[str, ...]:
        given = inputs(_correlator(self.sites, self.geometry).constants, self.geometry)
        return tuple(f"the theory takes {one.name} from {one.source}" for one in given)

    def command(self, point: Point, order: int | None = None) -> str:
        where = ["--geometry", self.geometry] * (self.geometry != "plane")
        return shlex.join(["sandpile-lcft", "cft", *self.sites.split(), *where])


@lru_cache(maxsize=256)
def _correlator(sites: str, geometry: str) -> lcft.Correlator:
    try:
        return lcft.correlator(sites, geometry)
    except lcft.UndecidedError as error:
        raise UndecidedError(str(error)) from None


@lru_cache(maxsize=256)
def _filled(sites: str, geometry: str) -> sympy.Expr:
    return filled(_correlator(sites, geometry).expression, geometry)


KEYS = {"cft": Conformal.read}
NAMES = {"C_psipsi": sympy.Symbol("C_psipsi")}
