"""What lattice and conformal correlators share: they are given by sites in a geometry."""

import shlex
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from math import inf

import sympy

from lattice.domains.table import parse_geometry
from lattice.geometry.drawing import DrawnLattice
from lattice.geometry.graphs import Geometry
from sandpile_lcft.linear import Linear, as_coordinate, as_sympy
from sandpile_lcft.sites import SINK, LabelledSites, format_labelled
from verification.formulas.parity import alternating
from verification.quantities.descriptions import Exponential, Growth, Layout
from verification.quantities.quantity import Point, Quantity

Vector = tuple[sympy.Expr, sympy.Expr]

_space = cache(parse_geometry)

#: A quadrature costs more at each doubling of the distance, and an extrapolation is sharp well before this.
_CELLS_FOLLOWED = 500

_ALONG_A_STRIP = Exponential(
    "along a strip of a given width",
    "for the scaling limit put symbols in the width, as in strip-W; for values, drop the order",
)
_WITH_A_MASS = Exponential("with dissipation in every cell", "drop the order, and compare values")


@dataclass(frozen=True)
class AtSites(Quantity):
    #: Each height or field, with its site in the lattice's coordinates.
    sites: LabelledSites
    geometry: str

    @property
    def space(self) -> Geometry:
        return _space(self.geometry)

    @cached_property
    def points(self) -> list[Vector]:
        return [(as_sympy(x), as_sympy(y)) for _, (x, y) in self.sites]

    @cached_property
    def positions(self) -> list[Vector]:
        """Where the sites lie in the Euclidean plane: in the user's drawing, or with edges of length 1."""
        lattice = self.space.lattice
        if isinstance(lattice, DrawnLattice):
            return [lattice.point(site) for _, site in self.sites]
        root = sympy.sqrt(lattice.radicand)
        return [lattice.position(x, y, alternating(x + y), root) for x, y in self.points]

    @cached_property
    def sizes(self) -> tuple[sympy.Expr, ...]:
        """The lengths of the geometry that may hold symbols, such as the width of a strip."""
        return tuple(map(as_sympy, self.space.sizes))

    @cached_property
    def symbols(self) -> frozenset[sympy.Symbol]:
        axes = (axis for point in self.points for axis in point)
        return frozenset(sympy.Tuple(*axes, *self.sizes).free_symbols)

    @cached_property
    def layout(self) -> Layout:
        shorthands = {}
        naming = self.space.naming
        if len(self.points) == 2 and naming.has_cells:
            (x1, y1), (x2, y2) = self.positions
            shorthands = _polar(x2 - x1, y2 - y1)
        has_parities = self.space.lattice.kinds > 1 and not naming.names
        return Layout(
            is_on_lattice=True,
            depths=tuple(map(as_sympy, self._depths)),
            parities=tuple(x + y for x, y in self.points) if has_parities else (),
            has_fixed_width=self.space.decay_rate > 0 and bool(self.space.walls),
            shorthands=shorthands,
        )

    @cached_property
    def growth(self) -> Growth:
        space = self.space
        reach = _CELLS_FOLLOWED if space.estimated_by else Growth.reach if space.has_images else inf
        why = _ALONG_A_STRIP if space.walls else _WITH_A_MASS
        return Growth(reach=reach, exponential=why if space.decay_rate else None)

    @property
    def from_corner(self) -> dict[str, sympy.Expr]:
        """`r` and `phi` of a single site in a quadrant, whose corner is the origin."""
        return _polar(*self.positions[0]) if len(self.points) == 1 and self.space.has_corner else {}

    @cached_property
    def _depths(self) -> list[Linear]:
        depths = [wall.depth(*site) for _, site in self.sites for wall in self.space.walls]
        return [depth for depth in depths if isinstance(depth, Linear)]

    def admits(self, point: Point) -> bool:
        return self.is_inside(point) and len(set(self.placed(point))) == len(self.sites)

    def is_inside(self, point: Point) -> bool:
        values = self._integers(point) if self._depths else {}
        return all(depth.at(values) >= self.layout.least_depth for depth in self._depths)

    def placed(self, point: Point) -> list[tuple[int, int]]:
        values = self._integers(point)
        return [
            (x if isinstance(x, int) else x.at(values), y if isinstance(y, int) else y.at(values))
            for _, (x, y) in self.sites
        ]

    def space_at(self, point: Point) -> Geometry:
        """Return the graph at one position: with numbers for its sizes, and a sink at each omega."""
        labels = zip(self.placed(point), self.sites, strict=True)
        sinks = (site for site, (label, _) in labels if label == SINK)
        return _space(self.geometry_with(point)).with_sinks(*sinks)

    def _integers(self, point: Point) -> dict[str, int]:
        return {symbol.name: int(point[symbol]) for symbol in self.symbols}

    def sites_with(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> LabelledSites:
        """Return the sites, with these values for some or all of the symbols."""
        moved = (
            (as_coordinate(x.xreplace(values)), as_coordinate(y.xreplace(values))) for x, y in self.points
        )
        return LabelledSites.of(
            zip((label for label, _ in self.sites), moved, strict=True), self.space.naming
        )

    def written_with(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> str:
        """Return the sites as a message or a command shows them, with these values for the symbols."""
        if self.space.naming.names:
            return str(self.sites_with(values))
        moved = ([axis.xreplace(values) for axis in point] for point in self.points)
        return " ".join(
            format_labelled(label, (x, y)) for (label, _), (x, y) in zip(self.sites, moved, strict=True)
        )

    def command_line(self, verb: str, point: Point, *options: str) -> str:
        """Return the command that takes these sites, with the point's values for their symbols."""
        place = [] if self.geometry == "plane" else ["--geometry", self.geometry_with(point)]
        return shlex.join(["sandpile-lcft", verb, *self.written_with(point).split(), *options, *place])

    def geometry_with(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> str:
        """Return the geometry's name, with these values for the symbols of its sizes."""
        return self.space.name_with(*(size.xreplace(values) for size in self.sizes))


def _polar(x: sympy.Expr, y: sympy.Expr) -> dict[str, sympy.Expr]:
    return {"r": sympy.sqrt(x**2 + y**2), "phi": sympy.atan2(y, x)}
