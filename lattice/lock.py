"""The lock that a thread of the user's holds while it sets FLINT's precision. See docs/api.md."""

from sandpile_lcft.lock import LOCK

__all__ = ["LOCK"]
