"""Finite linear combinations with functions as coefficients: states, products of fields, operators."""

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from lcft.functions.rational import ZERO, Function, Scalar

Key = TypeVar("Key", bound=Hashable)


def gather(terms: Iterable[tuple[Key, Function]]) -> dict[Key, Function]:
    """Add up the coefficients of equal keys, and drop those that cancel."""
    sums: dict[Key, Function] = {}
    for key, coefficient in terms:
        sums[key] = sums.get(key, ZERO) + coefficient
    return {key: coefficient for key, coefficient in sums.items() if coefficient}


def combine(*parts: tuple[Scalar, Mapping[Key, Function]]) -> dict[Key, Function]:
    """The sum of factor × combination."""
    return gather((key, c * factor) for factor, combination in parts for key, c in combination.items())
