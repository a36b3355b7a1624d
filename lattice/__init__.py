"""The model: height probabilities of the Abelian sandpile, from first principles."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from lattice.errors import InputError, UndecidedError
from lattice.sampling.estimate import Estimate, sample
from lattice.value import Value
from lattice.values import correlator, probability

if TYPE_CHECKING:
    from lattice.series.expansion import expand
    from lattice.series.result import Series

__all__ = [
    "Estimate",
    "InputError",
    "Series",
    "UndecidedError",
    "Value",
    "correlator",
    "expand",
    "probability",
    "sample",
]

#: The names that bring in a heavy library, which is imported when they are first used.
_LAZY = {"Series": "lattice.series.result", "expand": "lattice.series.expansion"}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'lattice' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return __all__
