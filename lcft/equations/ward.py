"""The Ward identities and the degeneracy equations of any list of fields, from the action of the modes."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

from lcft.algebra.boundary_change import null_coefficient
from lcft.algebra.staggered import IDENTITY, STRESS_TENSORS, StaggeredModule
from lcft.algebra.virasoro import Descendant
from lcft.equations.boundaries import Change
from lcft.equations.differential import Equation, Orders
from lcft.equations.insertion import LETTERS, Insertion, Lookup, Point
from lcft.equations.modes import Terms, contour, descendant, differentiated, in_own_variables
from lcft.functions.calculus import derivative, logarithms, substitute
from lcft.functions.combination import combine
from lcft.functions.rational import Function, total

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
    origins = [sector[0] for sector in sectors] if invariant and -1 in insertion.symmetries else []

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
    system = [*ward_identities(module, insertion), *degeneracy_equations(module, insertion)]
    if change := insertion.boundary.change:
        system += boundary_change_equations(module, insertion, change)
    return [Identity(identity.name, in_own_variables(identity.terms, insertion)) for identity in system]


def ward_identities(module: StaggeredModule, insertion: Insertion) -> Iterator[Identity]:
    """Each symmetry L_n annihilates the correlator.

    L_0 mixes ω(∞) with the identity, which adds the correlator without ω(∞). That term is left out here, and
    `solve_system` requires it to vanish.
    """
    for side, sector in enumerate(insertion.sectors):
        chirality = "" if insertion.boundary.is_glued else ("left ", "right ")[side]
        for n in insertion.symmetries:
            terms = contour(module, insertion, n, sector)
            yield Identity(f"{chirality}{MOBIUS_GENERATORS[n]} Ward identity", terms)


def degeneracy_equations(module: StaggeredModule, insertion: Insertion) -> Iterator[Identity]:
    """One equation for each vanishing descendant: φ's null vectors, and (7.2c) for ρ and ρ̄."""
    for point in insertion.points:
        field = insertion.fields[point.slot]
        if relation := module.differential_relations.get((field, point.side)):
            terms = combine(*((c, descendant(module, insertion, point, d)) for d, c in relation.items()))
        elif field == "omega" and needs_omega_equation(insertion):
            terms = _null_vector_above_omega(module, insertion, point)
        else:
            continue
        side = ("left", "right")[point.side]
        yield Identity(f"{side} degeneracy of {LETTERS[field]}({point.slot + 1})", terms)


def needs_omega_equation(insertion: Insertion) -> bool:
    """Whether the null vector above ∂∂̄ω must be used, as in ⟨ψω⟩ beside a closed boundary.

    It is a further assumption, so it is made only where nothing else gives an equation.
    """
    fields = sorted(insertion.fields[slot] for slot in insertion.slots)
    is_closed = insertion.boundary.is_glued and not insertion.boundary.dissipates
    return fields == ["omega", "psi"] and is_closed and not insertion.background


def _null_vector_above_omega(module: StaggeredModule, insertion: Insertion, point: Point) -> Terms:
    """The null vector of φ, on L_{-1} L̄_{-1} ω in its place: an equation of fourth order."""
    parts = (
        (c, descendant(module, insertion, point, Descendant("omega").with_levels(point.side, (*word, 1))))
        for word, c in ((d.levels(point.side), c) for d, c in module.null_vector(point.side).items())
    )
    return differentiated(combine(*parts), [Point(point.slot, 1 - point.side).name])


def boundary_change_equations(
    module: StaggeredModule, insertion: Insertion, change: Change
) -> Iterator[Identity]:
    """The null vectors of μ(0) and μ(∞), with their modes moved onto the other fields."""
    for place, n in (("0", -1), ("∞", 1)):
        twice = combine(
            *(
                (c, differentiated(contour(module, other, n, other.points), orders))
                for (other, orders), c in contour(module, insertion, n, insertion.points).items()
            )
        )
        once = contour(module, insertion, 2 * n, insertion.points)
        yield Identity(
            f"degeneracy of μ({place})",
            combine((1, twice), (n * null_coefficient(module.c, change.weight), once)),
        )


def stress_tensor(module: StaggeredModule, insertion: Insertion, slot: int) -> Terms:
    """⟨T(z) ...⟩ through the correlators without that T, from T = L_{-2} 𝟙; and likewise for T̄."""
    side = STRESS_TENSORS[insertion.fields[slot]]
    terms = descendant(module, insertion, Point(slot, side), Descendant(IDENTITY).with_levels(side, (2,)))
    return in_own_variables(terms, insertion)
