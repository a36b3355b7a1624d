"""Sites in strips of symbolic width. They are few, so that their lattice values serve many claims."""

from dataclasses import replace
from functools import partial

from .subjects import Subject, linear
from .terms import P, cos, cosh, exp, gamma, log, pi, sin, term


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
    partial(_pair, first="u", second="v", width="W"),
]
#: These are dearer, or their formula does not start at its order, so only the near misses draw them.
MORE_STRIPS = [partial(_two_heights, x="x"), partial(_two_heights, x="0"), _probability]
