"""The steps of section 7 that are not correlators at sites, under the claim key `theory`."""

from dataclasses import dataclass

import sympy

from verification.errors import InputError
from verification.papers.poncelet_ruelle.theory import OBJECTS
from verification.quantities.quantity import Quantity


@dataclass(frozen=True)
class Intermediate(Quantity):
    """One of the named steps of section 7, in its own fixed symbols."""

    name: str

    @classmethod
    def read(cls, name: str, geometry: str) -> "Intermediate":
        if name not in OBJECTS:
            raise InputError(f"the theory has no object {name[:60]!r}: use one of {'; '.join(OBJECTS)}")
        return cls(name)

    @property
    def label(self) -> str:
        return f"theory({self.name})"

    @property
    def family(self) -> str:
        return f"cft on {OBJECTS[self.name].geometry}"

    @property
    def symbols(self) -> frozenset[sympy.Symbol]:
        return frozenset(map(sympy.Symbol, OBJECTS[self.name].symbols.split()))

    def closed_form(self) -> sympy.Expr:
        return OBJECTS[self.name].expression

    def rederived(self) -> sympy.Expr | None:
        return OBJECTS[self.name].rederived


KEYS = {"theory": Intermediate.read}
