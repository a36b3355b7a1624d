"""The steps of section 7 that are not correlators at sites, by the name that a claim's `theory` key gives."""

from verification.papers.poncelet_ruelle.theory import algebra, conflict, half_plane, plane

OBJECTS = algebra.OBJECTS | conflict.OBJECTS | plane.OBJECTS | half_plane.OBJECTS
