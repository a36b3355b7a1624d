"""The errors of `sandpile_lcft.errors`."""

from sandpile_lcft.errors import InputError, UndecidedError

__all__ = ["InputError", "UndecidedError"]
