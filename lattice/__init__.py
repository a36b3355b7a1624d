"""The model of sandpile-lcft: height probabilities of the Abelian sandpile, from first principles."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sandpile_lcft.errors import InputError, UndecidedError

if TYPE_CHECKING:
    from lattice.heights.evaluation import correlator, cumulant, probability
    from lattice.numbers.result import Value
    from lattice.sampling.estimate import Estimate, sample
    from lattice.series.expansion import expand
    from lattice.series.result import Series

__all__ = [
    "Estimate",
    "InputError",
    "Series",
    "UndecidedError",
    "Value",
    "correlator",
    "cumulant",
    "expand",
    "probability",
    "sample",
]

#: These bring in FLINT or sympy, which are imported when a name is first used.
_LAZY = {
    "Estimate": "lattice.sampling.estimate",
    "Series": "lattice.series.result",
    "Value": "lattice.numbers.result",
    "correlator": "lattice.heights.evaluation",
    "cumulant": "lattice.heights.evaluation",
    "expand": "lattice.series.expansion",
    "probability": "lattice.heights.evaluation",
    "sample": "lattice.sampling.estimate",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'lattice' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return __all__
