"""Predecessor diagrams and probabilities on the four half-planes, on either side of the boundary.

`Xop(E, N, W, S, x1, y1, x2, y2, ...)` is X_D at (x1, y1) with leaves at the other sites, the first four
arguments being the labels of a `Diagram`. `Pop(a, x1, y1, ...)` is the probability of the heights a, 1, ...
`XDop(D, x1, y1, ...)` is X_D for the diagram of that number, and `XMop` the same for its mirror image D*.
The endings op, cl, dop and dcl are those of `Gop`.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import product
from typing import Any

import sympy
from flint import arb, ctx

from lattice.domains.table import NAMED_GEOMETRIES
from lattice.geometry.graphs import Site
from lattice.green.shared import ball_plane, shared_precision
from sandpile_lcft.errors import InputError, UndecidedError, deriving
from sandpile_lcft.linear import Linear, as_sympy
from sandpile_lcft.lock import LOCK
from verification.formulas.algebra.expansion import expansion
from verification.papers.poncelet_ruelle.appendices import continuation, diagrams
from verification.papers.poncelet_ruelle.quantities.green import HALF_PLANES
from verification.quantities.coordinates import OfCoordinates, coordinates
from verification.quantities.descriptions import Examples, Layout, separations_of
from verification.quantities.quantity import Expansion, Point

#: For each kind, how many arguments come before the sites, and what they choose.
_KINDS = {"X": (4, "set of labels"), "XD": (1, "diagram"), "XM": (1, "diagram"), "P": (1, "height")}
#: The kind and the half-plane of each function.
_PARTS = {kind + end: (kind, HALF_PLANES[end]) for kind, end in product(_KINDS, HALF_PLANES)}
_MAX_SITES = 3
_LOST_BITS = 64  # in the elimination


@dataclass(frozen=True)
class Continued(OfCoordinates):
    @property
    def family(self) -> str:
        return f"continued {_geometry(self.name).name}"

    @property
    def examples(self) -> Examples:
        count, noun = _KINDS[_kind(self.name)]
        return Examples({s: noun for label in self.arguments[:count] for s in as_sympy(label).free_symbols})

    @cached_property
    def layout(self) -> Layout:
        _, sites = _split(self.name, [as_sympy(argument) for argument in self.arguments])
        points = [image for site in sites for _, image in _geometry(self.name).images(site)]
        return Layout(is_on_lattice=True, separations=separations_of(points))

    def admits(self, point: Point) -> bool:
        labels, sites = _split(self.name, self.at(point))
        largest = 4 if _kind(self.name) == "P" else len(diagrams.DIAGRAMS)
        is_possible = 0 in labels if len(labels) > 1 else 1 <= labels[0] <= largest
        return is_possible and continuation.are_apart(_geometry(self.name), sites)

    def exact(self, point: Point) -> sympy.Expr:
        return _exact(self.name, *_split(self.name, self.at(point)))

    def enclose(self, point: Point, bits: int) -> arb:
        with LOCK, ctx.workprec(shared_precision(bits + _LOST_BITS)):
            green = continuation.continued(_geometry(self.name), ball_plane())
            return _evaluate(self.name, green, *_split(self.name, self.at(point)))

    def series(self, order: int) -> Expansion:
        """Expand inside the half-plane, then put the arguments in, with log|y| for log y."""
        labels, sites = _split(self.name, self.arguments)
        if any(isinstance(label, Linear) for label in labels):
            return super().series(order)
        moving = {f"c{k}": c for k, c in enumerate(sum(sites, ())) if isinstance(c, Linear)}
        generic = [Linear.symbol(f"c{k}") if f"c{k}" in moving else c for k, c in enumerate(sum(sites, ()))]
        inside = _series(self.name, labels, _sites(generic), order)
        even = inside.replace(sympy.Abs, lambda z: z).replace(sympy.log, lambda z: sympy.log(z**2) / 2)
        there = even.xreplace({sympy.Symbol(name): c.to_sympy() for name, c in moving.items()})
        return Expansion(expansion(there, self.symbols, order))


def _kind(name: str) -> str:
    return _PARTS[name][0]


def _geometry(name: str) -> Any:
    return NAMED_GEOMETRIES[_PARTS[name][1]]


def _split(name: str, arguments: Sequence[Any]) -> tuple[tuple[Any, ...], tuple[Site, ...]]:
    count, _ = _KINDS[_kind(name)]
    return tuple(arguments[:count]), _sites(arguments[count:])


def _sites(axes: Sequence[Any]) -> tuple[Site, ...]:
    return tuple(zip(axes[::2], axes[1::2], strict=True))


def _evaluate(name: str, green: Any, labels: tuple[int, ...], sites: tuple[Site, ...]) -> Any:
    kind, geometry = _kind(name), _geometry(name)
    if kind == "P":
        return continuation.probability(geometry, green, labels, sites)
    diagram = labels if kind == "X" else diagrams.diagram(*labels)
    drawn = diagrams.mirror_image(diagram, geometry) if kind == "XM" else diagram
    return continuation.diagram_fraction(geometry, green, drawn, sites)


@lru_cache(maxsize=4096)
def _exact(name: str, labels: tuple[int, ...], sites: tuple[Site, ...]) -> sympy.Expr:
    return continuation.to_sympy(_evaluate(name, continuation.exactly(_geometry(name)), labels, sites))


@lru_cache(maxsize=64)
def _series(name: str, labels: tuple[int, ...], sites: tuple[Site, ...], order: int) -> sympy.Expr:
    from lattice.green.choice import green_in
    from lattice.series.assembly import write_series
    from lattice.series.expansion import collector_paused, supplier_for

    geometry = _geometry(name)
    if not all(geometry.contains(site) and not geometry.on_boundary(site) for site in sites):
        raise UndecidedError("a series is continued across the boundary only in the coordinate y")
    with deriving(), LOCK, collector_paused():
        scale, plane = supplier_for(dict.fromkeys(sites, 1) | {sites[0]: 2}, geometry, order)
        series = _evaluate(name, green_in(geometry, plane), labels, sites)
        return write_series(series, scale).to_sympy()


def _called(name: str, *arguments: sympy.Expr) -> Continued:
    counts = [_KINDS[_kind(name)][0] + 2 * sites for sites in range(1, _MAX_SITES + 1)]
    if len(arguments) not in counts:
        raise InputError(f"it takes {counts[0] - 2} labels or heights, then x, y for 1 to {_MAX_SITES} sites")
    return Continued(name, coordinates(arguments, *counts))


FUNCTIONS = {name: partial(_called, name) for name in _PARTS}
