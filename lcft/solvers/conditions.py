"""The conditions that pick the correlator out of the general solution of its equations."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import combinations

from lcft import assumptions as assumed
from lcft.algebra.staggered import IDENTITY, WEIGHTS, StaggeredModule
from lcft.algebra.virasoro import SIDES
from lcft.constants import C_PSIPHI, C_PSIPSI
from lcft.equations.boundaries import OPEN, PLANE
from lcft.equations.insertion import Insertion, Lookup, Point
from lcft.equations.ward import needs_omega_equation
from lcft.errors import InconsistentError
from lcft.functions.calculus import laurent, log, substitute
from lcft.functions.rational import ZERO, Function, variable
from lcft.solvers.determinants import determinant_correlator
from lcft.solvers.general_solution import Family
from lcft.solvers.linear import solve

SMALL = "epsilon"

_UNIT_DISTANCE = {"z1": 1, "zb1": 1, "z2": 0, "zb2": 0}
# z - z̄ = 2 in place of 2i, which changes the sign of a correlator of dimension 2.
_UNIT_HEIGHT = {"z1": 1, "zb1": -1}
#: The correlators of the plane that define a constant, as their value at unit distance.
_PAIR_CONSTANTS = {
    Insertion(("psi", "phi"), PLANE, True): C_PSIPHI,
    Insertion(("psi", "psi"), PLANE, True): C_PSIPSI,
}


@dataclass(frozen=True)
class Condition:
    """measure(correlator) = measure(reference), for a linear map `measure` with numbered components."""

    name: str
    measure: Callable[[Function], dict[int, Function]]
    reference: Function = ZERO
    #: The assumptions that it expresses, and the correlators of which `reference` is the product.
    assumes: tuple[str, ...] = ()
    uses: tuple[Insertion, ...] = ()

    def impose(self, family: Family, insertion: Insertion) -> Family:
        defects = [self.measure(f) for f in (family.particular - self.reference, *family.homogeneous)]
        components = sorted(set().union(*defects))
        source, *columns = ([defect.get(k, ZERO) for k in components] for defect in defects)
        solution = solve(columns, source, [*insertion.coordinates, SMALL])
        if solution is None:
            raise InconsistentError(f"no solution of the equations of {insertion} satisfies {self.name}")
        return family.restricted(*solution)


def conditions(module: StaggeredModule, insertion: Insertion, lookup: Lookup) -> Iterator[Condition]:
    """The conditions on this correlator, in the order of use. Each is checked, even if nothing is free."""
    boundary, pairs = insertion.boundary, list(combinations(insertion.slots, 2))
    for i, j in pairs:
        yield single_valuedness(i, j)
        if insertion.fields[i] == insertion.fields[j]:
            yield exchange_symmetry(i, j)
    if {"psi", "chi"} <= {*insertion.fields} <= {"psi", "chi", "phi"} and not boundary.change:
        yield mirror_symmetry(insertion)
    if boundary.change:
        yield from open_limit(insertion, boundary.change.open_side, lookup)
    elif needs_omega_equation(insertion):
        yield from (distant_sink(insertion, lookup), reflection(insertion.fields.index("omega")))
        yield fusion(insertion, *pairs[0], lookup)
    elif boundary.is_glued:
        if len(insertion.slots) == 2:
            yield clustering(insertion, lookup)
        yield from (fusion(insertion, i, j, lookup) for i, j in pairs)
        yield from (
            boundary_limit(slot) for slot in insertion.slots if insertion.fields[slot] in ("psi", "phi")
        )
    elif len(insertion.slots) > 2:
        yield from (fusion(insertion, i, j, lookup) for i, j in pairs)
    if insertion in _PAIR_CONSTANTS:
        yield definition(_UNIT_DISTANCE, _PAIR_CONSTANTS[insertion])
    if boundary.psi_constant and insertion == Insertion(("psi",), boundary, not boundary.dissipates):
        yield definition(_UNIT_HEIGHT, -boundary.psi_constant)
    if "psi" not in insertion.fields:
        # With no other field this is ⟨ω⟩ = 1, which is a choice of normalisation.
        assumes = (assumed.of_fermions(module.has_curl), assumed.DETERMINANTS) if insertion.slots else ()
        determinant = determinant_correlator(module, insertion)
        yield Condition("the determinant of the free fermions", lambda f: {0: f}, determinant, assumes)


def definition(point: dict[str, int], value: Function) -> Condition:
    """A constant is the correlator at these values of its variables."""
    return Condition(f"the definition of {value.generators[0]}", lambda f: {0: substitute(f, point)}, value)


def single_valuedness(i: int, j: int) -> Condition:
    """log(z_ij) and log(z̄_ij) occur only as their sum."""
    left, right = (log(Point(i, side).z - Point(j, side).z).generators[0] for side in SIDES)
    return Condition(
        f"single-valuedness of {i + 1} around {j + 1}",
        lambda f: {0: f.partial(left) - f.partial(right)},
        assumes=(assumed.LOCALITY,),
    )


def exchange_symmetry(i: int, j: int) -> Condition:
    swap = {Point(a, side).name: Point(b, side).z for a, b in ((i, j), (j, i)) for side in SIDES}
    return Condition(
        f"exchange symmetry {i + 1} ↔ {j + 1}",
        lambda f: {0: f - substitute(f, swap)},
        assumes=(assumed.LOCALITY,),
    )


def mirrored(f: Function, insertion: Insertion) -> Function:
    """The image under x → -x of a correlator of ψ, φ and χ, each of which is its own image up to a sign."""
    images = {point.name: -Point(point.slot, 1 - point.side).z for point in insertion.points}
    return substitute(f, images) * (-1) ** insertion.fields.count("chi")


def mirror_symmetry(insertion: Insertion) -> Condition:
    return Condition("mirror symmetry", lambda f: {0: f - mirrored(f, insertion)}, assumes=(assumed.MIRROR,))


def clustering(insertion: Insertion, lookup: Lookup) -> Condition:
    """Two fields far apart along the boundary are independent."""
    first, second = (insertion.with_field(slot, IDENTITY) for slot in (0, 1))
    return Condition(
        "clustering along the boundary",
        lambda f: _far_along(f, 0),
        lookup(first) * lookup(second),
        (assumed.CLUSTERING,),
        (first, second),
    )


def _far_along(f: Function, slot: int) -> dict[int, Function]:
    """The terms that do not vanish as a field moves far along the boundary."""
    apart = {Point(slot, side).name: Point(slot, side).z + 1 / variable(SMALL) for side in SIDES}
    return laurent(substitute(f, apart), SMALL, 0)


def distant_sink(insertion: Insertion, lookup: Lookup) -> Condition:
    slot = insertion.fields.index("omega")
    limit = replace(insertion.with_field(slot, IDENTITY), background=True)
    return Condition(
        "the limit of a distant ω",
        lambda f: _far_along(f, slot),
        lookup(limit),
        (assumed.DISTANT_SINK,),
        (limit,),
    )


def reflection(slot: int) -> Condition:
    """No sand crosses a closed boundary, so the normal derivative of ω vanishes on it."""
    return Condition(
        f"no term in y as {slot + 1} nears the boundary",
        lambda f: {0: near_boundary(f, slot, 1).get(1, ZERO)},
        assumes=(assumed.REFLECTION,),
    )


def open_limit(insertion: Insertion, side: int, lookup: Lookup) -> Iterator[Condition]:
    """Close to the open part of a mixed boundary, the closed part is not felt.

    The logarithm of the distance is matched first: the solutions that it removes would bring log 2 with them.
    """
    limit = replace(insertion, boundary=OPEN)
    reference = in_variables_of(lookup(limit), insertion)
    (logarithm,) = log(variable(SMALL)).generators

    @cache
    def whole(f: Function) -> dict[int, Function]:
        return near_edge(f, insertion, side)

    def singular(f: Function) -> dict[int, Function]:
        return {power: term.partial(logarithm) for power, term in whole(f).items()}

    for name, measure in (("the logarithm in the open limit", singular), ("the open limit", whole)):
        yield Condition(name, measure, reference, (assumed.OPEN_LIMIT,), (limit,))


def in_variables_of(f: Function, insertion: Insertion) -> Function:
    """A correlator of a uniform half-plane, in the variables that the insertion's boundary uses."""
    return substitute(f, {point.name: insertion.boundary.point(point.z) for point in insertion.points})


def near_edge(f: Function, insertion: Insertion, sign: int) -> dict[int, Function]:
    """The dominant terms as all fields near one point of a mixed boundary, where √w̄ = sign √w.

    The sign is that of w there.
    """
    near = {p.name: sign**p.side * (1 + variable(SMALL) * p.z) for p in insertion.points}
    dimension = sum(sum(WEIGHTS[field]) for field in insertion.fields)
    return laurent(substitute(f, near), SMALL, -dimension)


def boundary_limit(slot: int) -> Condition:
    """A height has no term in 1/y as it nears the boundary.

    The only boundary field of weight 1 is the derivative of the boundary's ω, which is odd under x → -x.
    """
    return Condition(
        f"no weight-1 boundary field as {slot + 1} nears the boundary",
        lambda f: {0: near_boundary(f, slot, -1).get(-1, ZERO)},
        assumes=(assumed.BOUNDARY_LIMIT,),
    )


def near_boundary(f: Function, slot: int, order: int) -> dict[int, Function]:
    """The coefficients of the powers of iy as a field at x + iy nears the boundary. Its z stands for x."""
    left, right = (Point(slot, side) for side in SIDES)
    near = {left.name: left.z + variable(SMALL), right.name: left.z - variable(SMALL)}
    return laurent(substitute(f, near), SMALL, order)


def fusion(insertion: Insertion, i: int, j: int, lookup: Lookup) -> Condition:
    """The most singular term as two fields meet is their correlator on the plane, times that of the rest.

    Only 𝟙 and ω could appear at that order, and ω would give the pair a correlator without dissipation.
    """
    fields = tuple(field if slot in (i, j) else IDENTITY for slot, field in enumerate(insertion.fields))
    pair, rest = Insertion(fields, PLANE, True), insertion.with_field(i, IDENTITY).with_field(j, IDENTITY)
    if "omega" in fields:  # the pair then fuses into that ω
        pair, rest = replace(pair, background=False), rest.with_field(j, "omega")
    close = {Point(i, side).name: Point(j, side).z + variable(SMALL) * Point(i, side).z for side in SIDES}
    dimension = sum(sum(WEIGHTS[field]) for field in fields)
    return Condition(
        "the bulk limit" if insertion.boundary.is_glued else f"the fusion of {i + 1} with {j + 1}",
        lambda f: laurent(substitute(f, close), SMALL, -dimension),
        lookup(pair) * lookup(rest),
        (assumed.FUSION,),
        (pair, rest),
    )
