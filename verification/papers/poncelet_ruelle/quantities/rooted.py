"""`Prooted(a, y, v)`, another name for `probability(a@0,y omega@0,v; uhp-closed)` with the sink above."""

from dataclasses import dataclass, replace
from functools import cached_property

import sympy

from lattice.geometry.events import Moment
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import SINK, LabelledSites
from verification.quantities.coordinates import coordinates
from verification.quantities.descriptions import Layout
from verification.quantities.heights import Heights
from verification.quantities.quantity import Point


@dataclass(frozen=True)
class Rooted(Heights):
    @cached_property
    def layout(self) -> Layout:
        """Leave out the shorthands `r` and `phi`, which mean nothing for bare coordinates."""
        return replace(super().layout, shorthands={})

    def admits(self, point: Point) -> bool:
        (_, y), (_, root) = self.placed(point)
        return 0 < y < root - 1


def _rooted(*arguments: sympy.Expr) -> Heights:
    height, y, root = coordinates(arguments, 3)
    if height not in range(1, 5):
        raise InputError(f"no site can have the height {height}")
    return Rooted.read(
        LabelledSites([(str(height), (0, y)), (SINK, (0, root))]), "uhp-closed", Moment.PROBABILITY
    )


FUNCTIONS = {"Prooted": _rooted}
