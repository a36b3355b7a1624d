"""The constant of two distant heights above 1, which the theory leaves free and the lattice gives."""

from collections.abc import Mapping
from dataclasses import dataclass

import sympy

from verification.quantities.inputs import PAIR_CONSTANT, assumptions_behind, inputs
from verification.quantities.quantity import Point, Quantity


@dataclass(frozen=True)
class PairConstant(Quantity):
    @property
    def label(self) -> str:
        return PAIR_CONSTANT

    def exact(self, point: Point) -> sympy.Expr:
        return inputs([PAIR_CONSTANT])[0].value

    def assumptions(self) -> Mapping[str, str]:
        return assumptions_behind([PAIR_CONSTANT])


NAMES = {PAIR_CONSTANT: PairConstant()}
