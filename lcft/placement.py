"""From sites of a lattice geometry to fields at points of the plane or the upper half-plane, and back."""

from dataclasses import dataclass
from itertools import combinations, product
from math import prod

import sympy

from lcft import assumptions as assumed
from lcft.algebra.staggered import StaggeredModule
from lcft.algebra.transformation import Fields, transform
from lcft.algebra.virasoro import LEFT, RIGHT
from lcft.constants import H1_T, H2_CHI, H2_T, H3_PHI, H3_PSI, H3_T
from lcft.equations.insertion import CHI, CLOSED, OPEN, PLANE, Insertion, Point
from lcft.errors import InputError
from lcft.functions.calculus import logarithms
from lcft.functions.combination import combine
from lcft.functions.conversion import to_sympy
from lcft.functions.gaussian import IMAGINARY, conjugate, log_modulus, rationalised
from lcft.functions.rational import ONE, ZERO, Function
from lcft.sites import HEIGHTS, SYMBOL_PREFIX, Site

#: The boundary condition, and (a, b) in the map w = (a + ib) z that takes the domain to Im w > 0.
GEOMETRIES = {
    "plane": (PLANE, (1, 0)),
    "uhp-open": (OPEN, (1, 0)),
    "uhp-closed": (CLOSED, (1, 0)),
    "duhp-open": (OPEN, (1, -1)),
    "duhp-closed": (CLOSED, (1, -1)),
}

#: (7.3), with the sum rule for height 4.
HEIGHT_FIELDS: dict[str, Fields] = {"1": {"phi": ONE}, "2": {"psi": ONE}, "3": {"psi": H3_PSI, "phi": H3_PHI}}
HEIGHT_FIELDS["4"] = combine(*((-1, fields) for fields in HEIGHT_FIELDS.values()))

#: The boundary fields of all heights but the largest, which follows from the sum rule. The first is (7.6).
_ALL_ALONG_T: list[Fields] = [{"T": H1_T}, {"T": H2_T}, {"T": H3_T}]
BOUNDARY_FIELDS: dict[str, list[Fields]] = {
    "uhp-open": _ALL_ALONG_T,
    "uhp-closed": [{"T": H1_T}, {"T": H2_T, CHI: H2_CHI}],
    "duhp-open": _ALL_ALONG_T,
    "duhp-closed": [{"T": H1_T}],
}


@dataclass(frozen=True)
class Placement:
    """A correlator of sites as a combination of correlators of fields, and where the fields stand."""

    terms: dict[Insertion, Function]
    positions: dict[str, Function]
    #: The identifications of heights with fields that went in, beyond the names (7.3a).
    assumptions: frozenset[str]

    def evaluate(self, f: Function) -> Function:
        """A function of the z's in the sites' own coordinates, with a real denominator."""
        moduli = {
            name: log_modulus(argument.replace(self.positions)) for name, argument in logarithms(f).items()
        }
        return rationalised(f.replace({**self.positions, **moduli}))


def place(module: StaggeredModule, sites: list[Site], geometry: str) -> Placement:
    """ω(∞) is inserted unless the boundary is open or the sites include an ω."""
    if geometry not in GEOMETRIES:
        raise InputError(f"there is no conformal correlator on {geometry!r}: use {', '.join(GEOMETRIES)}")
    for first, second in combinations(sites, 2):
        if (first.x, first.y) == (second.x, second.y):
            raise InputError(f"the site of {second.text} is repeated: give each site once")
    boundary, (a, b) = GEOMETRIES[geometry]
    slope = a + b * IMAGINARY
    positions, factors = {}, []
    assumptions: set[str] = set()
    for slot, site in enumerate(sites):
        along, height = a * site.x - b * site.y, b * site.x + a * site.y
        if boundary != PLANE and _on_boundary(site, height, geometry):
            along, height = a * site.x - b * (site.y - height), ZERO  # the point of the line just below
        if boundary != PLANE and not height and site.label in HEIGHTS:
            fields = combine((a * a + b * b, _boundary_height(int(site.label), geometry)))
            assumptions.add(assumed.BOUNDARY_HEIGHT)
            assumptions |= {assumed.BOUNDARY_FIELDS} if site.label != "1" else set()
        else:
            fields = _bulk_field(module, site.label, slope)
            assumptions |= {assumed.HEIGHTS} if site.label in ("3", "4") else set()
        factors.append(fields)
        positions[Point(slot, LEFT).name] = along + IMAGINARY * height
        positions[Point(slot, RIGHT).name] = along - IMAGINARY * height
    if len({positions[Point(slot, LEFT).name] for slot in range(len(sites))}) < len(sites):
        raise InputError("two fields stand at one point of the boundary: give each site once")
    background = boundary != OPEN and all(site.label != "omega" for site in sites)
    terms = {
        Insertion(names, boundary, background): prod(
            (f[n] for f, n in zip(factors, names, strict=True)), start=ONE
        )
        for names in product(*factors)
    }
    return Placement(terms, positions, frozenset(assumptions))


def _on_boundary(site: Site, height: Function, geometry: str) -> bool:
    """The first row is the boundary for heights and for T, which may also stand on the line itself."""
    if (height == 1 and site.label in HEIGHTS) or (height in (0, 1) and site.label == "T"):
        return True
    if not any(slope > 0 for slope in _slopes(height) or height.numerator.coeffs()):
        inside = "y > x" if geometry.startswith("duhp") else "y > 0"
        raise InputError(f"the site {site.text} is outside {geometry}, which has {inside}")
    return False


def _slopes(linear: Function) -> list[int]:
    return [int(linear.partial(name).numerator.leading_coefficient()) for name in linear.generators]


def _bulk_field(module: StaggeredModule, label: str, slope: Function) -> Fields:
    jets = ([slope, ZERO, ZERO], [conjugate(slope), ZERO, ZERO])
    fields = HEIGHT_FIELDS.get(label, {label: ONE})
    return combine(*((c, transform(module.representation, field, *jets)) for field, c in fields.items()))


def _boundary_height(height: int, geometry: str) -> Fields:
    """The fields have weight 2, and are taken along the boundary. A height that cannot occur has none."""
    lower = BOUNDARY_FIELDS[geometry]
    every = [*lower, combine(*((-1, fields) for fields in lower))]
    return every[height - 1] if height <= len(every) else {}


def in_site_symbols(f: Function) -> sympy.Expr:
    """Symbols are positive, so only the logarithm of a difference needs a modulus."""
    arguments = logarithms(f)
    names = {
        name for g in (f, *arguments.values()) for name in g.generators if name.startswith(SYMBOL_PREFIX)
    }
    meanings = {name: sympy.Symbol(name.removeprefix(SYMBOL_PREFIX)) for name in names}
    for name, argument in arguments.items():
        if argument.numerator.total_degree() == 1 and min(argument.numerator.coeffs()) < 0:
            meanings[name] = sympy.log(sympy.Abs(to_sympy(argument, (), meanings)))
    return to_sympy(f, names, meanings)
