"""What is computed from a supplier of G and G′, kept for as long as the supplier lives."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

Result = TypeVar("Result")

MAX_KEPT = 512


def kept_with_supplier(compute: Callable[..., Result]) -> Callable[..., Result]:
    """Cache a function of a supplier and of further positional arguments. No result may hold the supplier."""
    tables: WeakKeyDictionary[Any, dict[Any, Result]] = WeakKeyDictionary()

    @wraps(compute)
    def cached(supplier: Any, *arguments: Any) -> Result:
        table = tables.setdefault(supplier, {})
        result = table.get(arguments)
        if result is None:
            result = compute(supplier, *arguments)
            if len(table) >= MAX_KEPT:
                table.pop(next(iter(table)))
            table[arguments] = result
        return result

    return cached
