"""From sites of a lattice geometry to fields at points of the plane or the upper half-plane."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations, product
from math import prod
from typing import cast

from lcft import assumptions as assumed
from lcft.algebra.fermions import SLOPE, XI
from lcft.algebra.staggered import IDENTITY, StaggeredModule
from lcft.algebra.transformation import Fields, Jet, transform
from lcft.algebra.virasoro import LEFT, RIGHT
from lcft.charts.cartesian import Cartesian
from lcft.constants import CONVENTIONS
from lcft.equations.boundaries import PLANE, Boundary
from lcft.equations.insertion import LETTERS, Insertion, Point
from lcft.equations.modes import Terms
from lcft.equations.ward import evaluate, stress_tensor
from lcft.functions.calculus import logarithms
from lcft.functions.combination import combine
from lcft.functions.gaussian import rationalised
from lcft.functions.rational import ONE, Function, variable
from lcft.geometries import CHART, Geometry, Periodic, Wall, named_geometry
from lcft.locations import checked_in, require_apart, walls_at
from lcft.periodic_fields import fields_at
from lcft.sites import Site, as_function, checked_sites, parity, require_free_symbols
from lcft.specimens import DERIVATIVES, Specimen, open_parity, specimen_of
from lcft.tree_fields import tree_fields
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.sites import Sites, TreeLabel

OPEN_PARITY = (
    "where symbols leave the parity of x + y open, the site is put at (√3 x/2, 3y/2); one of odd parity lies "
    "half an edge lower, which does not change the dominant order"
)


NEIGHBOURS = (
    "{} and {} are neighbours, but are taken as two fields, as if they were far apart. In braces, as in "
    "{{2@0,0 1@1,0}}, sites are one event with one field"
)


@dataclass(frozen=True)
class Placement:
    """A correlator of sites as a combination of correlators of fields, and where the fields stand."""

    terms: dict[Insertion, Function]
    positions: dict[str, Function]
    #: The identifications of heights with fields that went in, beyond the names (7.3a).
    assumptions: frozenset[str]
    boundary: Boundary
    chart: Cartesian
    #: How the sites were read, where they left a choice.
    remarks: tuple[str, ...]
    #: The observables that bring constants of their own.
    specimens: tuple[Specimen, ...]
    #: The further terms, which are derivatives of correlators.
    derivatives: Terms = field(default_factory=dict)
    #: The values of those constants that only set the scale of the fields.
    conventions: dict[str, int] = field(default_factory=dict)

    def evaluate(self, f: Function) -> Function:
        """A function of the z's in the variables of the chart."""
        moduli = {
            name: self.chart.log_modulus(argument.replace(self.positions))
            for name, argument in logarithms(f).items()
        }
        return rationalised(f.replace({**self.positions, **moduli, **self.conventions}))


def place(module: StaggeredModule, typed: Sites, name: str, whole: Placement | None = None) -> Placement:
    """Put a field at each site, and map it to the plane or the upper half-plane.

    ω(∞) is inserted unless a wall is open or the sites include an ω. If they are some of the sites of a
    `whole`, they get its chart and the names of its constants.
    """
    geometry = named_geometry(name)
    if geometry.has_fields_by_site:
        return _on_periodic(module, typed, cast(Periodic, geometry), [*whole.specimens] if whole else [])
    sites = checked_sites(typed, len(geometry.lattice.heights), geometry.reserved)
    sites = [checked_in(site, geometry, name) for site in sites]
    require_apart(sites)
    touched = [walls_at(site, geometry) for site in sites]
    chart = whole.chart if whole else geometry.chart(sites[0].x)
    positions, factors = {}, []
    assumptions: set[str] = set()
    specimens = [*whole.specimens] if whole else []
    for slot, (site, walls) in enumerate(zip(sites, touched, strict=True)):
        if len(walls) > 1:
            raise UndecidedError(
                f"{site.text} touches two walls of {name}, so its field is neither that of the bulk nor that "
                "of a straight boundary. It would need a constant of its own, which the theory does not fix"
            )
        q = chart.point(*euclidean_point(site, geometry, *walls))
        jet = _jet(geometry, chart, q)
        fields, assumes = _fields_of(module, site, geometry, walls, specimens)
        assumptions.update(assumes)
        if walls and site.label not in LETTERS:
            fields = _along_wall(module, fields, walls[0], jet, slot, geometry.boundary)
        else:
            jets = (jet, [chart.conjugate(derivative) for derivative in jet])
            fields = combine(*((c, transform(module.representation, f, *jets)) for f, c in fields.items()))
        factors.append(fields)
        position = rationalised(geometry.image.replace({CHART: q}))
        positions[Point(slot, LEFT).name] = position
        positions[Point(slot, RIGHT).name] = chart.conjugate(position)
    if len({positions[Point(slot, LEFT).name] for slot in range(len(sites))}) < len(sites):
        raise InputError("two fields stand at one point of the boundary: give each site once")
    background = not geometry.boundary.dissipates and all(site.label != "omega" for site in sites)
    terms = _multiplied(factors, geometry.boundary, background)
    if terms and not geometry.is_similar:
        assumptions |= {assumed.MODULE, assumed.COUPLINGS, assumed.CONFORMAL_MAP}
    _require_unlike_constants(sites, geometry, factors)
    remarks = tuple(_remarks(sites, geometry))
    return Placement(
        terms, positions, frozenset(assumptions), geometry.boundary, chart, remarks, (*specimens,)
    )


def _on_periodic(
    module: StaggeredModule, typed: Sites, geometry: Periodic, specimens: list[Specimen]
) -> Placement:
    """No map is needed but the linear one, which `geometry.point` holds."""
    largest = max(map(len, geometry.walk.ends))
    sites = checked_sites(typed, largest, geometry.reserved, geometry.naming)
    require_apart(sites)
    factors, assumes = zip(*(fields_at(module, site, geometry, specimens) for site in sites), strict=True)
    _require_unlike_constants(sites, geometry, factors)
    if (sinks := sum(site.label == "omega" for site in sites)) > 1:
        raise UndecidedError(
            f"on {geometry.name}, cft takes one omega: a second needs the constant gamma0, which differs "
            "from site to site"
        )
    points = [geometry.point(site) for site in sites]
    if len(set(points)) < len(points):
        raise UndecidedError("two of the sites stand at one point once each is at the mean of its neighbours")
    chart, terms, derivatives = Cartesian(), {}, {}
    for insertion, c in _multiplied(factors, PLANE, not sinks).items():
        slopes = {
            slot: DERIVATIVES[name] for slot, name in enumerate(insertion.fields) if name in DERIVATIVES
        }
        names = (slopes[slot][0] if slot in slopes else name for slot, name in enumerate(insertion.fields))
        if orders := tuple(Point(slot, side).name for slot, (_, side) in slopes.items()):
            derivatives[replace(insertion, fields=(*names,)), orders] = c
        else:
            terms[insertion] = c
    positions = {
        Point(slot, side).name: z
        for slot, point in enumerate(points)
        for side, z in ((LEFT, point), (RIGHT, chart.conjugate(point)))
    }
    assumptions = frozenset[str]().union(*assumes)
    return Placement(
        terms, positions, assumptions, PLANE, chart, geometry.remarks, (*specimens,), derivatives, CONVENTIONS
    )


def _multiplied(factors: Sequence[Fields], boundary: Boundary, background: bool) -> dict[Insertion, Function]:
    return {
        Insertion(names, boundary, background): prod(
            (f[n] for f, n in zip(factors, names, strict=True)), start=ONE
        )
        for names in product(*factors)
    }


def _require_unlike_constants(sites: list[Site], geometry: Geometry, factors: Sequence[Fields]) -> None:
    held = {constant for fields in factors for c in fields.values() for constant in c.generators}
    for site in sites:
        for coordinate in (site.x, site.y, *(wall.depth(0, 0) for wall in geometry.walls)):
            require_free_symbols(coordinate, site.text, held)


def _fields_of(
    module: StaggeredModule, site: Site, geometry: Geometry, walls: list[Wall], specimens: list[Specimen]
) -> tuple[Fields, tuple[str, ...]]:
    """The fields of a site before any map, and the assumptions on which they rest."""
    label, height, lattice = site.label, site.height, geometry.lattice
    if isinstance(label, TreeLabel):
        if walls or label.members:
            return specimen_of(site, geometry, walls, specimens).fields, (assumed.TREE_FIELDS,)
        odd = parity(site.x + site.y)
        if odd is None and label.step and lattice.stagger:
            raise open_parity(site)
        return tree_fields(module, lattice, bool(odd))[label]
    if not height:
        return {label: ONE}, ()
    if not walls:
        return lattice.heights[height - 1], lattice.assumes[height - 1]
    fields = walls[0].heights[height - 1] if height <= len(walls[0].heights) else {}
    return fields, (*lattice.assumes[0], assumed.BOUNDARY_HEIGHT, *[assumed.BOUNDARY_FIELDS] * (height > 1))


def _remarks(sites: list[Site], geometry: Geometry) -> Iterator[str]:
    if geometry.lattice.stagger and any(parity(site.x + site.y) is None for site in sites):
        yield OPEN_PARITY
    for one, other in combinations((site for site in sites if site.label not in LETTERS), 2):
        if (other.x - one.x, other.y - one.y) in geometry.lattice.unit_steps(bool(parity(one.x + one.y))):
            yield NEIGHBOURS.format(one.text, other.text)
            return


def euclidean_point(site: Site, geometry: Geometry, wall: Wall | None = None) -> tuple[Function, Function]:
    """Where the field of a site stands. A boundary field stands on the wall, next to its site."""
    x, y = site.x, site.y
    if wall:
        x, y = (c - step * wall.depth(site.x, site.y) for c, step in zip((x, y), wall.inward, strict=True))
    along, up = geometry.lattice.point(as_function(x), as_function(y))
    return along, up - geometry.lattice.stagger if geometry.lattice.stagger and parity(
        site.x + site.y
    ) else up


def _jet(geometry: Geometry, chart: Cartesian, q: Function) -> list[Function]:
    """The first three derivatives of w in z, where the chart variable is q."""
    derivatives = [geometry.boundary.point(geometry.image)]
    for _ in range(3):
        derivatives.append(derivatives[-1].partial(CHART) * chart.velocity(variable(CHART)))
    return [rationalised(derivative.replace({CHART: q})) for derivative in derivatives[1:]]


def _along_wall(
    module: StaggeredModule, fields: Fields, wall: Wall, jet: Jet, slot: int, boundary: Boundary
) -> Fields:
    """The fields of an observable in a wall's first row, mapped to the half-plane.

    They have weight 2 along the wall. Their mean is subtracted, which removes the Schwarzian term of T.
    """
    stretch, bend = (rationalised(wall.tangent_squared * d) for d in (jet[0] ** 2, jet[1]))
    alone = Insertion((*[IDENTITY] * slot, "T"), boundary)
    mean = evaluate(stress_tensor(module, alone, slot), lambda _: ONE)
    laws = {"T": {"T": stretch, IDENTITY: -stretch * mean}, XI: {XI: stretch, SLOPE: bend}}
    return combine(*((c, laws[field]) for field, c in fields.items()))
