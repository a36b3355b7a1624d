"""The constants that `cft` prints, which the theory leaves free and the lattice gives."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from lcft.constants import MEANINGS
from sandpile_lcft.errors import UndecidedError
from verification.quantities.inputs import assumptions_behind, inputs
from verification.quantities.quantity import Point, Quantity


@dataclass(frozen=True)
class Constant(Quantity):
    name: str
    #: Where it is read off the lattice.
    geometry: str

    @property
    def label(self) -> str:
        return self.name if self.geometry == "plane" else f"{self.name} on {self.geometry}"

    def exact(self, point: Point) -> sympy.Expr:
        if not (given := inputs([self.name], self.geometry)):
            raise UndecidedError(
                f"neither the theory nor the lattice gives {self.label}: {MEANINGS[self.name]}"
            )
        return given[0].value

    def remarks(self, failing: Point | None) -> tuple[str, ...]:
        return tuple(f"{self.name} is taken from {one.source}" for one in inputs([self.name], self.geometry))

    def assumptions(self) -> Mapping[str, str]:
        return assumptions_behind([self.name], self.geometry)
