"""Sites in corners, with a sink, and on the other lattices, each with a formula that is true."""

from dataclasses import replace
from functools import partial

from .strips import STRIPS
from .subjects import Subject, linear
from .terms import P, alternating, atan2, cos, gamma, log, pi, sin, sqrt, term


def _in_a_corner(kind, geometry, x, y):
    """The half-plane's P1/4y² under z ↦ z². Where the boundary changes, the images give it."""
    side, floor = {"open": (1, 1), "closed": (-1, -1), "mixed": (-1, 1)}[geometry.removeprefix("quadrant-")]
    u, v = (
        linear(axis) - term(1) / 2 if sign < 0 and kind != "cft" else linear(axis)
        for axis, sign in ((x, side), (y, floor))
    )
    formula = P[1] / 4 * (side / u**2 + floor / v**2)
    symbols = tuple(name for name in "xy" if name in x + y)
    return Subject(kind, (1,), ((x, y),), geometry, symbols, u + v, 2, 3, formula, side == floor)


def _from_the_corner(kind):
    x, y = linear("x"), linear("y")
    r, phi = sqrt(x**2 + y**2).called("r"), atan2(y, x).called("phi")
    return replace(_in_a_corner(kind, "quadrant-open", "x", "y"), formula=P[1] / (r * sin(2 * phi)) ** 2)


def _apart(geometry, x, y, shorthand):
    """Return the distance and the angle of a site from the origin, and the sign of its parity."""
    a, b, parity = linear(x), linear(y), alternating(linear(x) + linear(y))
    if geometry == "triangular":
        a, b = a - b / 2, sqrt(3) * b / 2
    elif geometry == "honeycomb":
        a, b = sqrt(3) * a / 2, 3 * b / 2 - (1 - parity) / 4
    r, phi = sqrt(a**2 + b**2), atan2(b, a)
    return (r.called("r"), phi.called("phi"), parity) if shorthand else (r, phi, parity)


def _with_a_sink(kind, geometry, x, y, shorthand):
    r, _, _ = _apart(geometry, x, y, shorthand)
    formula, reach = (-P[1] / (4 * r**2), 3) if geometry == "plane" else (-9 / (16 * pi**2 * r**2), 2)
    symbols = tuple(name for name in "xy" if name in x + y)
    return Subject(kind, (2, "omega"), (("0", "0"), (x, y)), geometry, symbols, r, 2, reach, formula)


def _under_a_sink(kind):
    """The sink's own Green function divides, and brings a logarithm. The theory has no such ratio."""
    if kind == "cft":
        return _in_a_corner(kind, "quadrant-open", "x", "y")
    x = linear("x")
    formula = P[1] / x**2 * (term(1) / 4 + 8 / (9 * (log(x) + gamma + term(7) / 2 * log(2))))
    return Subject(kind, (1, "omega"), (("0", "x"), ("0", "2*x")), "uhp-open", ("x",), x, 2, 3, formula)


def _on_another_lattice(kind, geometry, height, x, y, shorthand):
    r, phi, parity = _apart(geometry, x, y, shorthand)
    root, reach = sqrt(3), 5
    if geometry == "triangular":
        formula = -((pi - 3 * root) ** 2 * (pi + 6 * root) ** 2 * (5 * pi - 6 * root) ** 4) / (
            7776 * pi**10 * r**4
        )
    elif height == 2:
        formula, reach = -9 * root * (log(2 * r) + gamma - 1) / (32 * pi**3 * r**4), 4
    else:
        formula, reach = -3 / (32 * pi**2 * r**4), 6
        if kind != "cft":
            formula -= (15 * parity * cos(6 * phi) + 6) / (32 * pi**2 * r**6)
    symbols = tuple(name for name in "xy" if name in x + y)
    return Subject(kind, (height, 1), (("0", "0"), (x, y)), geometry, symbols, r, 4, reach, formula)


_PLACES = [
    {"x": x, "y": y, "shorthand": shorthand}
    for x, y in [("x", "y"), ("-x", "y+1"), ("x", "0"), ("2*x+1", "x")]
    for shorthand in (True, False)
]
FAMILIES = {
    "corner": [
        partial(_in_a_corner, geometry=f"quadrant-{walls}", x=x, y=y)
        for walls in ("open", "closed", "mixed")
        for x, y in [("x", "y"), ("x", "y"), ("2*x+1", "x"), ("y-x", "y")]
    ]
    + [_from_the_corner],
    "strip": STRIPS,
    "sink": [
        *(
            partial(_with_a_sink, geometry=g, **place)
            for g in ("plane", "honeycomb")
            for place in _PLACES[:4]
        ),
        *[_under_a_sink] * 4,
    ],
    "triangular": [partial(_on_another_lattice, geometry="triangular", height=1, **p) for p in _PLACES],
    "honeycomb": [
        partial(_on_another_lattice, geometry="honeycomb", height=height, **place)
        for height in (1, 1, 2)
        for place in _PLACES
    ],
}
_SHARES = {"corner": 3, "strip": 2, "sink": 3, "triangular": 1, "honeycomb": 3}


def drawn_other_subject(random, kind):
    (family,) = random.choices(*zip(*_SHARES.items(), strict=True))
    return random.choice(FAMILIES[family])(kind)


#: Fixed sites, with the geometry and the kind of quantity.
OTHER_FIXED = [
    ("2@1,2 1@3,1", "quadrant-mixed", "probability"),
    ("3@4,4", "quadrant-closed", "correlator"),
    ("2@0,3 1@4,1", "strip-5", "probability"),
    ("1@0,1 1@40,7", "strip-7", "correlator"),
    ("omega@3,1 2@0,0", "plane", "correlator"),
    ("1@0,2 omega@1,4 omega@-3,1", "uhp-open", "probability"),
    ("5@0,0 1@2,1", "triangular", "correlator"),
    ("2@1,0 1@3,2", "honeycomb", "probability"),
    ("2@1,3", "strip-8", "cft"),
    ("1@0,0 1@2,1", "honeycomb", "cft"),
]
