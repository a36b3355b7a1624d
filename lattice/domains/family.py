"""Geometries whose names hold their sizes, such as ``strip-20``."""

from collections.abc import Callable
from dataclasses import dataclass

from lattice.geometry.graphs import Geometry


@dataclass(frozen=True)
class Family:
    #: Its name in a list of the geometries, with letters for the sizes.
    spelling: str
    example: Geometry
    #: Return the member of that name as typed, or None if the name is not of this family.
    read: Callable[[str], Geometry | None]
    #: A regular expression for the ``name`` of a member.
    pattern: str
    #: A regular expression that is found in a misspelling of it, and what to suggest then.
    misspelt: str
    suggestion: str
