"""The figure of the whole paper: which correlators it sets against the theory."""

from verification.papers.paper import Case

CAPTION = (
    "Above, exact lattice correlators (points) for the heights a = 1 to 4, and the conformal theory (lines). "
    "No curve is fitted to these points: the theory takes the constants listed below from the lattice. "
    "Beneath each, the difference, which falls by further powers of the distance. "
    "The paper leaves the third case open."
)


_LADDER = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)
CASES = (
    Case("Two sites on the plane", "{a}@0,0 1@r,0", "plane", (("r", 1),), 4, _LADDER, "r", r"\sigma_{a,1}"),
    Case("One site near an open boundary", "{a}@0,y", "uhp-open", (("y", 1),), 2, _LADDER, "y", r"\sigma_a"),
    Case(
        "(0, y) and (y, 2y), closed boundary",
        "{a}@0,y1 1@x,y2",
        "uhp-closed",
        (("y1", 1), ("x", 1), ("y2", 2)),
        4,
        _LADDER,
        "y",
        r"\sigma_{a,1}",
    ),
)
