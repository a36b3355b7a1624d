"""The fractions of spanning trees in which given neighbours of the origin are its predecessors."""

from dataclasses import dataclass
from functools import lru_cache

import sympy
from flint import arb, ctx

from sandpile_lcft.errors import deriving
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import LabelledSites
from verification.quantities.coordinates import OfCoordinates
from verification.quantities.quantity import Expansion, Point

_LOST_BITS = 64  # in the elimination

#: For each of the paper's fractions, the sets of predecessors that it counts.
PREDECESSORS = {
    "X0": ("",),
    "X1": ("E", "N", "W", "S"),
    "X1S": ("S",),
    "X2a": ("EN", "NW", "WS", "SE"),
    "X2b": ("EW", "NS"),
}


@dataclass(frozen=True)
class PredecessorFraction(OfCoordinates):
    """X on the plane; with the two coordinates of a site, X̃ on the graph where that site is a leaf (5.5)."""

    def admits(self, point: Point) -> bool:
        return not self.arguments or sum(map(abs, self.at(point))) > 1

    def exact(self, point: Point) -> sympy.Expr:
        sites = _sites(self.at(point))
        return sympy.Add(*(_fraction(sites, side) for side in PREDECESSORS[self.name]))

    def enclose(self, point: Point, bits: int) -> arb:
        sites = _sites(self.at(point))
        with LOCK, ctx.workprec(bits):
            return sum(_ball(sites, side, bits + _LOST_BITS) for side in PREDECESSORS[self.name])

    def series(self, order: int) -> Expansion:
        from lattice.quantities.intermediate import predecessor_series

        with deriving():
            parts = [predecessor_series(_sites(self.arguments), s, order) for s in PREDECESSORS[self.name]]
        terms = {n: sympy.Add(*(part.terms[n] for part in parts)) for n in range(order + 1)}
        return Expansion(terms, display=str(parts[0]) if len(parts) == 1 else None)


def _sites(leaf: tuple) -> LabelledSites:
    return LabelledSites([("2", (0, 0)), ("1", leaf)] if leaf else [("2", (0, 0))])


@lru_cache(maxsize=1024)
def _fraction(sites: LabelledSites, predecessors: str) -> sympy.Expr:
    from lattice.quantities.intermediate import predecessor_fraction

    return predecessor_fraction(sites, predecessors)


@lru_cache(maxsize=1024)
def _ball(sites: LabelledSites, predecessors: str, bits: int) -> arb:
    from lattice.quantities.intermediate import predecessor_ball

    return predecessor_ball(sites, predecessors, bits)


NAMES = {name: PredecessorFraction(name, ()) for name in PREDECESSORS}
FUNCTIONS = {f"{name}tilde": PredecessorFraction.function(name, 2) for name in PREDECESSORS}
