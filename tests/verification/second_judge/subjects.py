"""Sites in every geometry, each with a formula that is true of it. The evaluation confirms that it is."""

from dataclasses import dataclass, replace
from functools import cache, partial, reduce
from operator import mul

from lattice.domains.strip import MAX_STRIP_WIDTH

from .terms import NoSuchSites, P, Term, atan2, cos, gamma, log, mp, one_site, pi, sqrt, symbol, term, value

HALF_PLANES = ("uhp-open", "uhp-closed", "duhp-open", "duhp-closed")


@cache
def linear(text):
    """Read a coordinate such as `2*x+1`."""
    code = compile(text, text, "eval")
    return Term(f"({text})", lambda point: mp.mpf(eval(code, {}, dict(point))))


@dataclass(frozen=True)
class Subject:
    kind: str
    heights: tuple
    sites: tuple
    geometry: str
    symbols: tuple
    #: A length that grows, the power of it by which the correlator falls, and the order that `formula` has.
    length: Term
    falls: int
    reach: int
    formula: Term
    has_one_sign: bool = True

    @property
    def width(self):
        return linear(self.geometry.removeprefix("strip-")) if self.geometry.startswith("strip") else None

    @property
    def is_extrapolated(self):
        """A strip has values, and no series."""
        return self.width is not None and self.kind != "cft"

    @property
    def text(self):
        return " ".join(f"{height}@{x},{y}" for height, (x, y) in zip(self.heights, self.sites, strict=True))

    @property
    def quantity(self):
        return Term(f"{self.kind}({self.text}; {self.geometry})", self._value)

    def placed(self, point):
        """Return the sites as text. The theory's formula for a moving site is that of the bulk."""
        sites = [tuple(int(mp.nint(linear(axis).at(point))) for axis in site) for site in self.sites]
        depths = [depth for x, y in sites for depth in self._depths(x, y, point)]
        if len(set(sites)) < len(sites) or any(depth < (2 if self.kind == "cft" else 1) for depth in depths):
            raise NoSuchSites
        return " ".join(f"{height}@{x},{y}" for height, (x, y) in zip(self.heights, sites, strict=True))

    def as_probability(self):
        means = reduce(mul, (one_site(height, self.geometry) for height in self.heights if height != "omega"))
        return replace(self, kind="probability", formula=means + self.formula, falls=0)

    def by_the_theory(self):
        return replace(self, formula=replace(self, kind="cft").quantity)

    def with_heights_exchanged(self):
        return replace(self, heights=self.heights[::-1]).by_the_theory()

    def _depths(self, x, y, point):
        if self.width:
            return y, self._width(point) + 1 - y
        if self.geometry.startswith("quadrant"):
            return x, y
        return (y - x * self.geometry.startswith("d"),) if self.geometry in HALF_PLANES else ()

    def _width(self, point):
        return int(mp.nint(self.width.at(point)))

    def _value(self, point):
        """Past the widest strip the formula stands in, which a test of its own compares with values."""
        sites = self.placed(point)
        if not self.width:
            return value(self.kind, sites, self.geometry)
        if self.is_extrapolated and self._width(point) > MAX_STRIP_WIDTH:
            return self.formula.at(point)
        return value(self.kind, sites, f"strip-{self._width(point)}")


def _pair(kind, height, x, y, symbols, shorthand):
    """Equations (5.3) and (5.9)."""
    r, phi = sqrt(linear(x) ** 2 + linear(y) ** 2), atan2(linear(y), linear(x))
    if shorthand:
        r, phi = r if "r" in symbols else r.called("r"), phi.called("phi")
    if height == 2:
        logarithm = log(r) + gamma + term(3) / 2 * log(2)
        formula, reach = (-(P[1] ** 2) / 2 * logarithm + (pi - 2) * (5 * pi - 16) / pi**6) / r**4, 5
    else:
        formula, reach = -(P[1] ** 2) / (2 * r**4), 7
        if kind != "cft":
            formula -= 4 * (pi - 2) * (1 + (pi - 2) * cos(4 * phi)) / (pi**6 * r**6)
    return Subject(kind, (height, 1), (("0", "0"), (x, y)), "plane", symbols, r, 4, reach, formula)


def _one_site(kind, height, geometry, x, y, symbols):
    """Equations (6.7) and (6.12), in the distance to the mirror. The theory has its mirror at depth 0."""
    is_open, is_diagonal = geometry.endswith("open"), geometry.startswith("d")
    d = linear(y) - linear(x) if is_diagonal else linear(y)
    if not is_open and kind != "cft":
        d -= term(1) / (1 if is_diagonal else 2)
    d = d / sqrt(2) if is_diagonal else d
    formula = (1 if is_open else -1) * P[1] / (4 * d**2)
    if height == 2:
        constant = -3 * (3 * pi - 10) if is_open else 11 * pi - 34
        formula = formula * (log(d) + gamma + term(5) / 2 * log(2)) + constant / (8 * pi**3 * d**2)
    return Subject(kind, (height,), ((x, y),), geometry, symbols, d, 2, 3, formula)


def _above_each_other(kind, geometry):
    """Equations (6.24) and (6.27)."""
    u, v = symbol("x"), symbol("y")
    formula = P[1] ** 2 / 2 * (1 / (8 * u**2 * v**2) - 1 / (u - v) ** 4 - 1 / (u + v) ** 4)
    return Subject(kind, (1, 1), (("0", "x"), ("0", "y")), geometry, ("x", "y"), u + v, 4, 4, formula, False)


def _two_heights(kind):
    """Equation (6.25)."""
    u, v = symbol("x"), symbol("y")
    direct, mirrored = 1 / (u - v) ** 4, 1 / (u + v) ** 4
    logarithms = (1 / (8 * u**2 * v**2) - direct - mirrored) * (log(u) + gamma + term(5) / 2 * log(2))
    logarithms += (direct - mirrored) * log((u + v) ** 2 / (u - v) ** 2) / 2
    rest = 3 * (3 * pi - 10) * (u**8 + v**8) + 12 * (58 - 19 * pi) * u**6 * v**2
    rest += 6 * (482 - 151 * pi) * u**4 * v**4 + 4 * (142 - 41 * pi) * u**2 * v**6
    formula = P[1] ** 2 / 2 * logarithms - (pi - 2) * rest / (16 * pi**6 * u**2 * v**2 * (u**2 - v**2) ** 4)
    return replace(_above_each_other(kind, "uhp-open"), heights=(2, 1), formula=formula)


_SEPARATIONS = [
    ("r", "0", ("r",)),
    ("x", "0", ("x",)),
    ("0", "-N", ("N",)),
    ("2*x+1", "x", ("x",)),
    ("x-3", "0", ("x",)),
    ("x", "y", ("x", "y")),
    ("x", "y", ("x", "y")),
    ("-x", "y+1", ("x", "y")),
]
_MAKERS = [
    *(
        partial(_pair, height=height, x=x, y=y, symbols=symbols, shorthand=shorthand)
        for height in (1, 2)
        for x, y, symbols in _SEPARATIONS
        for shorthand in (True, False)
    ),
    *(
        partial(_one_site, height=height, geometry=geometry, x=x, y="y", symbols=symbols)
        for height in (1, 2)
        for geometry in HALF_PLANES
        for x, symbols in [("0", ("y",)), ("x", ("x", "y"))][: 1 + geometry.startswith("d")]
    ),
    *(partial(_above_each_other, geometry=geometry) for geometry in HALF_PLANES[:2]),
    _two_heights,
]


def drawn_subject(random, kind):
    return random.choice(_MAKERS)(kind)


#: Fixed sites, with the geometry and the kind of quantity.
FIXED = [
    *((f"{height}@0,0", "plane", "probability") for height in (1, 2, 3, 4)),
    *((f"{height}@0,3", geometry, "correlator") for height in (1, 3) for geometry in HALF_PLANES),
    *(("2@0,1 1@2,4", geometry, "probability") for geometry in HALF_PLANES),
    *(
        (sites, "plane", "correlator")
        for sites in ("2@0,0 1@7,2", "2@0,0 2@1,0", "3@0,0 1@60,0", "2@0,0 1@3000,0")
    ),
    ("1@0,0 1@2,0 1@1000000,5", "plane", "correlator"),
    ("2@1,1 3@2,2", "grid-3x3", "probability"),
    ("4@2,2 1@4,1", "grid-5x4", "probability"),
    ("2@0,0 1@3,4", "plane", "cft"),
    ("2@1,5", "duhp-closed", "cft"),
]
