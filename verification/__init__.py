"""The judge of sandpile-lcft: claims, verdicts and reports.

For property-based tests of your own, see `verification.strategies` and `assert_agrees`.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sandpile_lcft.errors import InputError, UndecidedError

if TYPE_CHECKING:
    from verification.api.assertion import assert_agrees
    from verification.api.verbs import check, verify
    from verification.report.results import Report, Result

__all__ = ["InputError", "Report", "Result", "UndecidedError", "assert_agrees", "check", "verify"]

#: These bring in sympy, which is imported when they are first used.
_LAZY = {
    "Report": "verification.report.results",
    "Result": "verification.report.results",
    "assert_agrees": "verification.api.assertion",
    "check": "verification.api.verbs",
    "verify": "verification.api.verbs",
}


def __getattr__(name: str) -> Any:
    if name not in _LAZY:
        raise AttributeError(f"module 'verification' has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)


def __dir__() -> list[str]:
    return __all__
