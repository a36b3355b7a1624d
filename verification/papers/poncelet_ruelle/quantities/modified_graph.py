"""The graph of section 4: the plane less the edges from the origin to its north and west neighbours.

Its nodes are 1, 2, 3, 4 (east, north, west and south of the origin), 5 (the origin) and 6 (the sink).
"""

from dataclasses import dataclass
from functools import lru_cache, partial
from typing import Any

import sympy

from lattice.groves.minors import green_entry
from lattice.groves.partitions import grove_fraction
from sandpile_lcft.errors import InputError
from verification.quantities.coordinates import OfCoordinates, coordinates
from verification.quantities.quantity import Point, Quantity

NODES = ((1, 0), (0, 1), (-1, 0), (0, -1), (0, 0))
SINK = 6
REMOVED = (((0, 0), (0, 1)), ((0, 0), (-1, 0)))


@lru_cache(maxsize=64)
def _graph(nodes: tuple[tuple[int, ...], ...]) -> Any:
    from lattice.quantities.intermediate import Modified

    return Modified(REMOVED, [(x, y) for x, y in nodes])


@dataclass(frozen=True)
class TreeRatio(Quantity):
    """Z̄/Z."""

    @property
    def label(self) -> str:
        return "tree_ratio"

    def exact(self, point: Point) -> sympy.Expr:
        return _graph(NODES).tree_ratio()


@dataclass(frozen=True)
class ModifiedGreen(OfCoordinates):
    """Ḡ(u, v) or Ḡ′(u, v)."""

    derivative: bool

    def exact(self, point: Point) -> sympy.Expr:
        values = self.at(point)
        nodes = tuple(dict.fromkeys((values[:2], values[2:])))
        return _graph(nodes).average(green_entry(0, len(nodes) - 1, int(self.derivative)))


@dataclass(frozen=True)
class GroveFraction(Quantity):
    """Z̄[σ]/Z̄, each block of σ given by the digits of its nodes."""

    blocks: tuple[str, ...]

    @property
    def label(self) -> str:
        return f"grove({', '.join(self.blocks)})"

    def exact(self, point: Point) -> sympy.Expr:
        rooted, *others = sorted(self.blocks, key=lambda block: str(SINK) not in block)
        indices = [[int(node) - 1 for node in block if int(node) != SINK] for block in (rooted, *others)]
        return _graph(NODES).average(grove_fraction(indices[0], indices[1:]))


def _modified_green(name: str, derivative: bool, *arguments: sympy.Expr) -> ModifiedGreen:
    """The arguments are two nodes, or the coordinates of two sites."""
    values = coordinates(arguments, 2, 4)
    if len(values) == 2:
        nodes = dict(enumerate(NODES, start=1))
        if not all(value in nodes for value in values):
            raise InputError("the nodes are 1, 2, 3, 4 and 5")
        values = tuple(axis for value in values if isinstance(value, int) for axis in nodes[value])
    return ModifiedGreen(name, values, derivative)


def _grove(*arguments: sympy.Expr) -> GroveFraction:
    nodes = "".join(map(str, arguments))
    if len(set(nodes)) < len(nodes) or not {str(SINK)} <= set(nodes) <= set("123456"):
        raise InputError("the blocks hold the sink 6 and any of the nodes 1 to 5, once each: grove(4, 12356)")
    return GroveFraction(tuple(map(str, arguments)))


NAMES = {"tree_ratio": TreeRatio()}
FUNCTIONS = {
    "Gbar": partial(_modified_green, "Gbar", False),
    "Gpbar": partial(_modified_green, "Gpbar", True),
    "grove": _grove,
}
