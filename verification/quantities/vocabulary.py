"""The words that claims may use for derived quantities.

A vocabulary is made of packages. Every module of one is found by itself, and offers any of these mappings:

``KEYS``
    claim key -> function of (sites, geometry), both strings, that returns a `Quantity`;
``FUNCTIONS``
    name in formulas -> function of sympy arguments that returns a `Quantity`;
``NAMES``
    name in formulas -> a `Quantity`, or a sympy symbol for a free parameter;
``ASSUMPTIONS``
    name in a claim's `assumptions` -> its meaning;
``CROSS_CHECKS``
    value of a claim's `cross_check` -> a `CrossCheck`.

The functions raise `InputError` for bad arguments. Every `check` imports all these modules, so they
import anything slow only where they derive.
"""

import importlib
import pkgutil
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import sympy

from verification.quantities.cross_check import CrossCheck
from verification.quantities.quantity import Quantity


@dataclass(frozen=True)
class Vocabulary:
    """The general words, and those of any further `packages`, such as a paper's."""

    packages: tuple[str, ...] = ()

    @property
    def keys(self) -> Mapping[str, Callable[[str, str], Quantity]]:
        return _offered(self.packages, "KEYS")

    @property
    def functions(self) -> Mapping[str, Callable[..., Quantity]]:
        return _offered(self.packages, "FUNCTIONS")

    @property
    def names(self) -> Mapping[str, Quantity | sympy.Symbol]:
        return _offered(self.packages, "NAMES")

    @property
    def assumptions(self) -> Mapping[str, str]:
        return _offered(self.packages, "ASSUMPTIONS")

    @property
    def cross_checks(self) -> Mapping[str, CrossCheck]:
        return _offered(self.packages, "CROSS_CHECKS")

    @property
    def parameters(self) -> list[sympy.Symbol]:
        """The constants that are left free, such as the divergent G00."""
        return [value for value in self.names.values() if isinstance(value, sympy.Symbol)]


@cache
def _offered(packages: tuple[str, ...], kind: str) -> dict[str, Any]:
    merged: dict[str, Any] = {}
    for package in map(importlib.import_module, (*packages, __package__)):
        for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
            offered = getattr(importlib.import_module(module.name), kind, {})
            if repeated := merged.keys() & offered.keys():
                raise ImportError(f"{module.name} defines {', '.join(sorted(repeated))} a second time")
            merged |= offered
    return merged
