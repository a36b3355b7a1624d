"""What a figure of the lattice against the theory shows, as data."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Case:
    """One panel, with a curve for each value of {a}, which may stand in its sites, geometry and formulas.

    The formulas are in sympy's syntax. The points are the sites nearest to the path at each of `ts`.
    """

    title: str
    sites: str
    geometry: str
    #: Each symbol of the sites, as a function of a parameter t.
    path: tuple[tuple[str, str], ...]
    ts: tuple[float, ...]
    #: The abscissa, and the factor by which the correlator is multiplied, as functions of the symbols.
    #: In these, as in the theory, a symbol measures from the mirror lines of the walls.
    abscissa: str
    factor: str
    #: The labels of the two axes, in TeX.
    labels: tuple[str, str]
    members: tuple[int, ...] = (1, 2, 3, 4)
    #: What {a} is, for the legend.
    member_name: str = "heights $a$"
    #: Whether t is a distance. Its axis is then logarithmic.
    is_distance: bool = False
    #: It is drawn if the id of one of its topic's claims in the run matches this glob.
    claims: str = "*"


@dataclass(frozen=True)
class Flow:
    """The panels of the tree's mean arrow on the plane, with the sink at the origin. It fills a plate."""

    #: A height 1 is at (distance, 0).
    distance: int
    #: The sites whose arrows are drawn.
    xs: range
    ys: range
    #: The theory's arrow is this field over this formula in its constants.
    field: str
    unit: str
    claims: str = "*"


@dataclass(frozen=True)
class Plate:
    title: str
    caption: str
    cases: tuple[Case | Flow, ...]
