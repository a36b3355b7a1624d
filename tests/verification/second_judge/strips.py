"""Sites in strips of symbolic width, which are few so that values serve many claims; and narrow strips."""

from dataclasses import replace
from functools import partial

from .subjects import Subject, linear
from .terms import P, Term, cos, cosh, exp, gamma, log, pi, sin, sqrt, term, value


def _symbols(*texts):
    return tuple(name for name in ("x", "y", "u", "v", "W") if any(name in text for text in texts))


def _depth(y, span):
    """What the exponential makes of the distance to the wall."""
    return span / pi * sin(pi * linear(y) / span)


def _one_site(kind, height, y, width):
    """The half-plane's (6.7) under the exponential, which gives the height 2 a constant more."""
    span = linear(width) + 1
    d = _depth(y, span)
    formula = P[1] / (4 * d**2)
    if height == 2:
        formula *= log(d) + gamma + term(5) / 2 * log(2)
        formula += pi**2 * P[1] / (16 * span**2) - 3 * (3 * pi - 10) / (8 * pi**3 * d**2)
    return Subject(kind, (height,), (("0", y),), f"strip-{width}", _symbols(y, width), span, 2, 3, formula)


def _pair(kind, first, second, width, x="x"):
    """Equation (6.24) under the exponential."""
    span = linear(width) + 1
    k, u, v = pi / span, linear(first), linear(second)
    direct, mirrored = (1 / (cosh(k * linear(x)) - cos(k * y)) ** 2 for y in (u - v, u + v))
    formula = P[1] ** 2 * k**4 / 8 * (1 / (2 * sin(k * u) ** 2 * sin(k * v) ** 2) - direct - mirrored)
    sites, symbols = (("0", first), (x, second)), _symbols(x, first, second, width)
    return Subject(kind, (1, 1), sites, f"strip-{width}", symbols, span, 4, 4, formula, False)


def _two_heights(kind, x):
    pair = _pair(kind, "u", "v", "W", x)
    return pair if kind == "cft" else replace(pair, heights=(2, 1)).by_the_theory()


def _probability(kind):
    """Through the degree −3, each site feels the walls alone."""
    pair = _pair(kind, "y", "y", "W")
    formula = P[1] ** 2 + P[1] ** 2 / (2 * _depth("y", pair.length) ** 2)
    return pair if kind == "cft" else replace(pair, kind="probability", formula=formula, falls=2, reach=3)


def far_along(pair):
    """Return the constant that two heights 1 tend to along the strip, and the slowest wave beside it."""
    span, ((_, first), (x, second)) = pair.length, pair.sites
    constant = P[1] ** 2 / (16 * _depth(first, span) ** 2 * _depth(second, span) ** 2)
    return constant, -(P[1] ** 2) * (pi / span) ** 4 * exp(-2 * pi * linear(x) / span)


STRIPS = [
    *(
        partial(_one_site, height=height, y=y, width=width)
        for height, y, width in [(1, "x", "x+y"), (1, "x", "y"), (1, "x", "3*x"), (2, "x", "2*x-1")]
    ),
    partial(_pair, first="y", second="y", width="2*y-1"),
]
#: These are dearer, or their formula does not start at its order, so only the near misses draw them.
MORE_STRIPS = [
    partial(_pair, first="u", second="v", width="W"),
    partial(_two_heights, x="x"),
    partial(_two_heights, x="0"),
    _probability,
]


def _in_rows(width, sites):
    geometry = f"strip-{width}"
    return Term(f"probability({sites}; {geometry})", lambda point: value("probability", sites, geometry))


#: Pairs of equal numbers: closed forms, sum rules and mirror images.
IDENTITIES = [
    (_in_rows(1, "1@0,1"), (sqrt(3) - 1) ** 2 / sqrt(12)),
    (_in_rows(1, "2@0,1"), 2 - sqrt(3)),
    (_in_rows(1, "1@0,1 1@3,1"), 776 / sqrt(3) - 448),
    (_in_rows(2, "1@0,1"), (168 * sqrt(5) + 160 * sqrt(21) - 27 * sqrt(105) - 735) / 840),
    (_in_rows(5, "1@0,2") + _in_rows(5, "2@0,2") + _in_rows(5, "3@0,2"), 1 - _in_rows(5, "4@0,2")),
    (_in_rows(4, "3@0,1 1@2,3") / _in_rows(4, "3@0,4 1@-2,2"), term(1)),
]
