"""Height probabilities on the closed half-plane when all the dissipation is at one site."""

from dataclasses import dataclass
from functools import lru_cache

import sympy
from flint import arb

from lattice.linear import as_sympy
from verification.errors import InputError
from verification.quantities.coordinates import OfCoordinates, coordinates
from verification.quantities.quantity import Point


@lru_cache(maxsize=1024)
def _probability(height: int, y: int, root: int, bits: int) -> arb:
    from verification.papers.poncelet_ruelle.theory.rooted import rooted_probability

    return rooted_probability(height, y, root, bits)


@dataclass(frozen=True)
class Rooted(OfCoordinates):
    """The arguments are the height, its y, and the y of the sink above it."""

    @property
    def separations(self) -> tuple[tuple[sympy.Expr, ...], ...]:
        y, root = map(as_sympy, self.arguments[1:])
        return tuple((sympy.S.Zero, gap) for gap in (2 * y, root - y, root + y))

    def admits(self, point: Point) -> bool:
        _, y, root = self.at(point)
        return 0 < y < root - 1

    def closed_form(self) -> None:
        return None

    def enclose(self, point: Point, bits: int) -> arb:
        height, y, root = self.at(point)
        return _probability(height, y, root, bits)


def _rooted(*arguments: sympy.Expr) -> Rooted:
    height, *_ = sites = coordinates(arguments, 3)
    if height not in range(1, 5):
        raise InputError(f"no site can have the height {height}")
    return Rooted("Prooted", sites)


FUNCTIONS = {"Prooted": _rooted}
