"""The theory of sandpile-lcft: the staggered module at c = -2 and its correlators."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sandpile_lcft.errors import InputError, UndecidedError

if TYPE_CHECKING:
    from lcft.candidates import violated_equations
    from lcft.correlators import Correlator, correlator

__all__ = ["Correlator", "InputError", "UndecidedError", "correlator", "violated_equations"]

#: These bring in the solvers, which are imported when a name is first used.
_LAZY = {"Correlator": "correlators", "correlator": "correlators", "violated_equations": "candidates"}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'lcft' has no attribute {name!r}")
    return getattr(import_module(f"lcft.{_LAZY[name]}"), name)


def __dir__() -> list[str]:
    return __all__
