"""Quantities that formulas write as functions of lattice coordinates, such as G(r, 0)."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy

from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Coordinate, Linear, as_coordinate, as_sympy, largest_number
from verification.quantities.descriptions import Layout, separations_of
from verification.quantities.quantity import Point, Quantity

MAX_COORDINATE = 2500


def coordinates(arguments: tuple[sympy.Expr, ...], *counts: int) -> tuple[Coordinate, ...]:
    """Return a function's arguments as the lattice's coordinates, of which it takes one of `counts`."""
    if len(arguments) not in counts:
        raise InputError(f"it takes {' or '.join(map(str, counts))} coordinates, not {len(arguments)}")
    return tuple(map(_linear, arguments))


def _linear(argument: sympy.Expr) -> Coordinate:
    coordinate = as_coordinate(argument)
    if largest_number(coordinate) > MAX_COORDINATE:
        raise InputError(f"the coordinate {argument} is past the limit of {MAX_COORDINATE}")
    return coordinate


@dataclass(frozen=True)
class OfCoordinates(Quantity):
    """A quantity that formulas write as a function of lattice coordinates."""

    name: str
    arguments: tuple[Coordinate, ...]

    @classmethod
    def function(cls, name: str, count: int, *fields: Any) -> Callable[..., "OfCoordinates"]:
        """Return what a formula calls with so many coordinates. `fields` are those of the subclass."""
        return lambda *arguments: cls(name, coordinates(arguments, count), *fields)

    @property
    def label(self) -> str:
        return f"{self.name}({', '.join(map(str, self.arguments))})"

    @property
    def family(self) -> str:
        return self.name

    @cached_property
    def symbols(self) -> frozenset[sympy.Symbol]:
        return frozenset(sympy.Symbol(s) for a in self.arguments if isinstance(a, Linear) for s in a.symbols)

    @cached_property
    def layout(self) -> Layout:
        """Its separations are between the origin and the sites that the arguments name, two by two."""
        axes = [as_sympy(a) for a in self.arguments]
        sites = [(sympy.S.Zero, sympy.S.Zero), *zip(axes[::2], axes[1::2], strict=False)]
        return Layout(is_on_lattice=True, separations=separations_of(sites))

    def substituted(self, values: Mapping[sympy.Symbol, sympy.Expr]) -> "OfCoordinates":
        return replace(self, arguments=tuple(_linear(as_sympy(a).xreplace(values)) for a in self.arguments))

    def at(self, point: Point) -> tuple[int, ...]:
        values = {symbol.name: int(point[symbol]) for symbol in self.symbols}
        return tuple(a.at(values) if isinstance(a, Linear) else a for a in self.arguments)
