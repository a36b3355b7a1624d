"""The figures of the lattice against the theory: for the whole paper, and for the new predictions."""

from typing import Any

from verification.papers.plates import Case, Flow, Plate

_LADDER = (2, 3, 4, 6, 8, 12, 16, 24, 32, 48, 64)


def _receding(title: str, sites: str, geometry: str, power: int, ordinate: str, **keys: Any) -> Case:
    """Return a panel in which the sites move apart, plotted against the first of their symbols."""
    path = keys.pop("path", (("r", "t"),))
    name = path[0][0]
    labels = name[0], rf"{name[0]}^{power}\,{ordinate}"
    return Case(
        title, sites, geometry, path, _LADDER, name, f"{name}**{power}", labels, is_distance=True, **keys
    )


COMPARISON = Plate(
    "Lattice against conformal theory",
    "Above, exact lattice correlators (points) for the heights a = 1 to 4, and the conformal theory (lines). "
    "No curve is fitted to these points: the theory takes the constants listed below from the lattice. "
    "Beneath each, the difference between the two, multiplied by the same power of the distance. "
    "The paper leaves the third case open; there y = n − 1/2 is the distance from the wall's mirror line.",
    (
        _receding("Two sites on the plane", "{a}@0,0 1@r,0", "plane", 4, r"\sigma_{a,1}"),
        _receding(
            "One site near an open boundary", "{a}@0,y", "uhp-open", 2, r"\sigma_a", path=(("y", "t"),)
        ),
        _receding(
            "(0, n) and (n, 2n), closed boundary",
            "{a}@0,y1 1@x,y2",
            "uhp-closed",
            4,
            r"\sigma_{a,1}",
            path=(("y1", "t"), ("x", "t"), ("y2", "2*t")),
        ),
    ),
)


def _corner(title: str, geometry: str) -> Case:
    return Case(
        title,
        "{a}@x,y",
        geometry,
        (("x", "64*cos(pi*t/180)"), ("y", "64*sin(pi*t/180)")),
        tuple(range(5, 90, 8)),
        "180*atan2(y, x)/pi",
        "(2*x*y)**2/(x**2 + y**2)",
        (r"\theta\ \mathrm{(degrees)}", r"r^2 \sin^2 2\theta\ \sigma_a"),
    )


def _across_strips(height: int) -> Case:
    return Case(
        f"Height {height} across the strip",
        f"{height}@0,y",
        "strip-{a}",
        (("y", "({a} + 1)*t"),),
        tuple(k / 12 for k in range(2, 11)),
        "y/({a} + 1)",
        "(({a} + 1)*sin(pi*y/({a} + 1))/pi)**2",
        ("y/L", rf"(L/\pi)^2 \sin^2(\pi y/L)\ \sigma_{height}"),
        (11, 23, 47, 95),
        "widths $W$",
    )


_ABOVE = (
    "Above, lattice correlators (points) and the conformal theory (lines); "
    "beneath, their difference, with the same factor. "
)

PREDICTIONS = {
    "corners": Plate(
        "Heights in a corner",
        f"{_ABOVE}One site of height a is at the distance r ≈ 64 from the corner, and at the angle θ from "
        "the wall along x. Both are measured from the walls' mirror lines, which for a closed wall lie "
        "half a step from the first row. No constant is fitted: all are read off the plane and the "
        "half-planes.",
        (
            _corner("Both walls open", "quadrant-open"),
            _corner("Both walls closed", "quadrant-closed"),
            _corner("Open at θ = 0, closed at 90°", "quadrant-mixed"),
        ),
    ),
    "strips": Plate(
        "Heights in a strip",
        f"{_ABOVE}The walls of a strip of width W are L = W + 1 apart. The profile of the height 1 scales "
        "with L, so that the theory has one line, which the points approach as W grows; that of the height 2 "
        "also shifts with log L. No constant is fitted: all are read off the plane and the open half-plane.",
        (_across_strips(1), _across_strips(2)),
    ),
    "dissipation": Plate(
        "The sink at a finite point",
        f"{_ABOVE}On the plane, sand leaves only at the site of ω. The height a is at the origin, and in "
        "the second panel a height 1 is at (r, 0). The constants are those for a sink at infinity.",
        (
            _receding(
                "One height, and ω at (r, 0)", "{a}@0,0 omega@r,0", "plane", 2, r"\sigma_a", members=(2, 3, 4)
            ),
            Case(
                "Two heights, and ω at (x, r/2), r = 24",
                "{a}@0,0 1@r,0 omega@x,y",
                "plane",
                (("r", "24"), ("x", "24*t"), ("y", "12")),
                tuple(k / 4 for k in range(-4, 9)),
                "x/r",
                "r**4",
                ("x/r", r"r^4\,\sigma_{a,1}"),
            ),
        ),
    ),
    "tree": Plate(
        "The mean arrow around a sink and a height",
        "On the plane, with the sink ω at the origin and a height 1 at (12, 0). Left, exact lattice values "
        "at every second site; right, on the same scale, the theory with ρ/πκ for the arrow. Only 1/πκ is "
        "an input: κ = −P₁/4 is the paper's. Above, the mean arrow given the height 1, times the distance r "
        "from the sink, towards which the arrows flow. Beneath, that mean less the one with no condition, "
        "times the cube of the distance d from the height. A height 1 is a leaf of the tree, and pushes the "
        "arrows away. The theory is the dominant term, and fails two steps from the height. Where r and d "
        "are both at least 4, an arrow differs from the theory's by less than 6% of that one's length above, "
        "and 40% beneath; from 8 on, by less than 1% and 7%.",
        (Flow(12, range(-6, 21, 2), range(-10, 11, 2), "rho", "-pi*P1/4"),),
    ),
    "lattices": Plate(
        "Two heights on the other lattices",
        f"{_ABOVE}The heights a and 1 are on a line y = 0, at the Euclidean distance r. "
        "The slope of a line is the coefficient of log r. The theory takes that "
        "lattice's own constants, which are listed below with the terms that they are read off: those "
        "terms agree by construction.",
        (
            _receding(
                "Triangular lattice",
                "{a}@0,0 1@r,0",
                "triangular",
                4,
                r"\sigma_{a,1}",
                members=(1, 2, 3, 4, 5, 6),
                claims="triangular-*",
            ),
            Case(
                "Honeycomb lattice",
                "{a}@0,0 1@2*n,0",
                "honeycomb",
                (("n", "t/sqrt(3)"),),
                (1.7, *_LADDER[2:]),
                "sqrt(3)*n",
                "9*n**4",
                ("r", r"r^4\,\sigma_{a,1}"),
                (1, 2, 3),
                is_distance=True,
                claims="honeycomb-*",
            ),
        ),
    ),
}
