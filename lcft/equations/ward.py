"""The Ward identities and the degeneracy equations of any list of fields, from the action of the modes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from math import comb

from lcft.algebra.staggered import IDENTITY, StaggeredModule
from lcft.algebra.virasoro import LEFT, Descendant
from lcft.equations.differential import Equation, Orders
from lcft.equations.insertion import LETTERS, PLANE, Insertion, Lookup, Point
from lcft.functions.calculus import derivative, logarithms, substitute
from lcft.functions.combination import combine
from lcft.functions.rational import ONE, Function, total

#: A linear combination of derivatives of correlators.
Terms = dict[tuple[Insertion, Orders], Function]

MODES = range(-1, 3)  # no field feels L_3
MOBIUS_GENERATORS = {-1: "translation", 0: "dilation", 1: "special conformal"}


@dataclass(frozen=True)
class Identity:
    """A combination of correlators that vanishes."""

    name: str
    terms: Terms

    def equation_for(self, unknown: Insertion, lookup: Lookup) -> Equation:
        """Keep one correlator unknown; the others make up the inhomogeneous term."""
        own = {orders: c for (insertion, orders), c in self.terms.items() if insertion == unknown}
        others = {key: c for key, c in self.terms.items() if key[0] != unknown}
        return Equation(own, evaluate(others, lookup))


def evaluate(terms: Terms, lookup: Lookup) -> Function:
    return total(c * derivative(lookup(insertion), *orders) for (insertion, orders), c in terms.items())


def violations(module: StaggeredModule, insertion: Insertion, lookup: Lookup) -> list[str]:
    """The names of the identities that the correlators fail.

    If the correlators are invariant under translations, the equations hold everywhere once they hold with
    one point of each sector at the origin, which spares a variable.
    """
    system = identities(module, insertion)
    involved = {other for identity in system for other, _ in identity.terms}
    sectors = [[point.name for point in sector] for sector in insertion.sectors if sector]
    invariant = all(_holds_only_differences(lookup(other), zs) for other in involved for zs in sectors)
    origins = [sector[0] for sector in sectors] if invariant else []

    @cache
    def at_origins(other: Insertion, fixed: tuple[str, ...]) -> Function:
        return substitute(lookup(other), dict.fromkeys(fixed, 0))

    @cache
    def value(other: Insertion, orders: Orders) -> Function:
        f = at_origins(other, tuple(z for z in origins if z not in orders))
        return substitute(derivative(f, *orders), dict.fromkeys(origins, 0))

    return [
        identity.name
        for identity in system
        if total(c.replace(dict.fromkeys(origins, 0)) * value(*key) for key, c in identity.terms.items())
    ]


def _holds_only_differences(f: Function, points: list[str]) -> bool:
    """Whether a translation of the points leaves each polynomial that f is written with unchanged."""
    polynomials = [Function(f.numerator), Function(f.denominator), *logarithms(f).values()]
    return not any(total(map(polynomial.partial, points)) for polynomial in polynomials)


def identities(module: StaggeredModule, insertion: Insertion) -> list[Identity]:
    return [*ward_identities(module, insertion), *degeneracy_equations(module, insertion)]


def ward_identities(module: StaggeredModule, insertion: Insertion) -> Iterator[Identity]:
    """Σ_j Σ_m C(n+1, m+1) z_j^{n-m} L_m^{(j)} = 0 for n = -1, 0, 1.

    With ω(∞), n = 1 moves the point at infinity and is no identity. The mixing of ω(∞) under n = 0 adds the
    correlator without dissipation. It is left out here, and `solve_system` requires it to vanish.
    """
    for side, sector in enumerate(insertion.sectors):
        for n in (-1, 0) if insertion.background else (-1, 0, 1):
            terms = combine(
                *(
                    (comb(n + 1, m + 1) * point.z ** (n - m), _mode(module, insertion, point, m))
                    for point in sector
                    for m in range(-1, n + 1)
                )
            )
            chirality = ("left ", "right ")[side] if insertion.boundary == PLANE else ""
            yield Identity(f"{chirality}{MOBIUS_GENERATORS[n]} Ward identity", terms)


def degeneracy_equations(module: StaggeredModule, insertion: Insertion) -> Iterator[Identity]:
    """One equation for each vanishing descendant: φ's null vectors, and (7.2c) for ρ and ρ̄."""
    for point in insertion.points:
        field = insertion.fields[point.slot]
        if relation := module.differential_relations.get((field, point.side)):
            terms = combine(*((c, _descendant(module, insertion, point, d)) for d, c in relation.items()))
            side = ("left", "right")[point.side]
            yield Identity(f"{side} degeneracy of {LETTERS[field]}({point.slot + 1})", terms)


def stress_tensor(module: StaggeredModule, insertion: Insertion, slot: int) -> Terms:
    """⟨T(z) ...⟩ through the correlators without that T, from T = L_{-2} 𝟙."""
    return _second_mode(module, insertion, Point(slot, LEFT), IDENTITY)


def _mode(module: StaggeredModule, insertion: Insertion, point: Point, m: int) -> Terms:
    if m == -1:
        return {(insertion, (point.name,)): ONE}
    image = module.representation.image(point.side, m, insertion.fields[point.slot])
    return {(insertion.with_field(point.slot, field), ()): c for field, c in image.items()}


def _descendant(module: StaggeredModule, insertion: Insertion, point: Point, descendant: Descendant) -> Terms:
    """A descendant of level at most 2 on one side."""
    levels = descendant.levels(point.side)
    if levels == (2,):
        return _second_mode(module, insertion, point, descendant.field)
    return {(insertion.with_field(point.slot, descendant.field), (point.name,) * len(levels)): ONE}


def _second_mode(module: StaggeredModule, insertion: Insertion, point: Point, field: str) -> Terms:
    """L_{-2} field at a point: deform the contour of T onto the other points."""
    inner = insertion.with_field(point.slot, field)
    return combine(
        *(
            ((point.z - other.z) ** (-m - 2), _mode(module, inner, other, m))
            for other in insertion.neighbours(point)
            if other in inner.points
            for m in MODES
        )
    )
