"""The quantities that claims can speak about, one module a kind.

Every module of this package is found by itself, and offers any of three mappings:

``KEYS``
    claim key -> function of (sites, geometry), both strings, that returns a `Quantity`;
``FUNCTIONS``
    name in formulas -> function of sympy arguments that returns a `Quantity`;
``NAMES``
    name in formulas -> a `Quantity`, or a sympy symbol for a free parameter.

The functions raise `InputError` for bad arguments. Every `check` imports all these modules, so they
import anything slow only where they derive.
"""

import importlib
import pkgutil
from functools import cache
from typing import Any, Literal


@cache
def registered(kind: Literal["KEYS", "FUNCTIONS", "NAMES"]) -> dict[str, Any]:
    """Merge the mappings of this name from all modules of the package."""
    merged: dict[str, Any] = {}
    for module in pkgutil.iter_modules(__path__):
        offered = getattr(importlib.import_module(f"{__name__}.{module.name}"), kind, {})
        if repeated := merged.keys() & offered.keys():
            raise ImportError(f"{module.name} defines {', '.join(sorted(repeated))} a second time")
        merged |= offered
    return merged
