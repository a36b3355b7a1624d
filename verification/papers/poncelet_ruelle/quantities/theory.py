"""The steps of section 7 that are not correlators at sites, under the claim key `theory`."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import sympy

from sandpile_lcft.errors import InputError
from verification.quantities.quantity import Quantity


@dataclass(frozen=True)
class Intermediate(Quantity):
    """One of the named steps of section 7, in its own fixed symbols."""

    name: str

    @classmethod
    def read(cls, name: str, geometry: str) -> "Intermediate":
        if name not in _objects():
            raise InputError(f"the theory has no object {name[:60]!r}: use one of {'; '.join(_objects())}")
        return cls(name)

    @property
    def label(self) -> str:
        return f"theory({self.name})"

    @property
    def family(self) -> str:
        return f"cft on {_objects()[self.name].geometry}"

    @property
    def symbols(self) -> frozenset[sympy.Symbol]:
        return frozenset(map(sympy.Symbol, _objects()[self.name].symbols.split()))

    def closed_form(self) -> sympy.Expr:
        return _objects()[self.name].expression

    def rederived(self) -> sympy.Expr | None:
        return _objects()[self.name].rederived

    def assumptions(self) -> Mapping[str, str]:
        return _objects()[self.name].assumptions


def _objects() -> dict[str, Any]:
    from verification.papers.poncelet_ruelle.theory import OBJECTS

    return OBJECTS


KEYS = {"theory": Intermediate.read}
