"""From sites of a lattice geometry to fields at points of the plane or the upper half-plane."""

from dataclasses import dataclass
from itertools import combinations, product
from math import prod

from lcft import assumptions as assumed
from lcft.algebra.fermions import SLOPE, XI
from lcft.algebra.staggered import IDENTITY, StaggeredModule
from lcft.algebra.transformation import Fields, Jet, transform
from lcft.algebra.virasoro import LEFT, RIGHT
from lcft.charts.cartesian import Cartesian
from lcft.equations.boundaries import Boundary
from lcft.equations.insertion import Insertion, Point
from lcft.equations.ward import evaluate, stress_tensor
from lcft.functions.calculus import logarithms
from lcft.functions.combination import combine
from lcft.functions.gaussian import rationalised
from lcft.functions.rational import ONE, Function, variable
from lcft.geometries import CHART, Geometry, Wall, named_geometry
from lcft.sites import Site, as_function, checked_sites, parity
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.sites import Sites

OPEN_PARITY = (
    "where symbols leave the parity of x + y open, the site is put at (√3 x/2, 3y/2); one of odd parity lies "
    "half an edge lower, which does not change the dominant order"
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

    def evaluate(self, f: Function) -> Function:
        """A function of the z's in the variables of the chart."""
        moduli = {
            name: self.chart.log_modulus(argument.replace(self.positions))
            for name, argument in logarithms(f).items()
        }
        return rationalised(f.replace({**self.positions, **moduli}))


def place(module: StaggeredModule, typed: Sites, name: str, chart: Cartesian | None = None) -> Placement:
    """Put a field at each site, and map it to the plane or the upper half-plane.

    ω(∞) is inserted unless a wall is open or the sites include an ω. Placements whose values are to be
    combined must share a chart.
    """
    geometry = named_geometry(name)
    sites = checked_sites(typed, len(geometry.lattice.heights), geometry.reserved)
    for first, second in combinations(sites, 2):
        if (first.x, first.y) == (second.x, second.y):
            raise InputError(f"the site of {second.text} is repeated: give each site once")
    touched = [_walls_at(site, geometry, name) for site in sites]
    chart = chart or geometry.chart(sites[0].x)
    positions, factors = {}, []
    assumptions: set[str] = set()
    for slot, (site, walls) in enumerate(zip(sites, touched, strict=True)):
        if len(walls) > 1:
            raise UndecidedError(
                f"{site.text} touches two walls of {name}, so its field is neither that of the bulk nor that "
                "of a straight boundary. It would need a constant of its own, which the theory does not fix"
            )
        q = chart.point(*euclidean_point(site, geometry, *walls))
        jet = _jet(geometry, chart, q)
        if not site.label.isdigit():
            fields = {site.label: ONE}
        elif walls:
            fields = _boundary_height(module, int(site.label), walls[0], jet, slot, geometry.boundary)
            assumptions.add(assumed.BOUNDARY_HEIGHT)
            if site.label != "1":
                assumptions.add(assumed.BOUNDARY_FIELDS)
        else:
            fields = geometry.lattice.heights[int(site.label) - 1]
            assumptions.update(geometry.lattice.assumes[int(site.label) - 1])
        if not (walls and site.label.isdigit()):
            jets = (jet, [chart.conjugate(derivative) for derivative in jet])
            fields = combine(*((c, transform(module.representation, f, *jets)) for f, c in fields.items()))
        factors.append(fields)
        position = rationalised(geometry.image.replace({CHART: q}))
        positions[Point(slot, LEFT).name] = position
        positions[Point(slot, RIGHT).name] = chart.conjugate(position)
    if len({positions[Point(slot, LEFT).name] for slot in range(len(sites))}) < len(sites):
        raise InputError("two fields stand at one point of the boundary: give each site once")
    background = not geometry.boundary.dissipates and all(site.label != "omega" for site in sites)
    terms = {
        Insertion(names, geometry.boundary, background): prod(
            (f[n] for f, n in zip(factors, names, strict=True)), start=ONE
        )
        for names in product(*factors)
    }
    if terms and not geometry.is_similar:
        assumptions |= {assumed.MODULE, assumed.COUPLINGS, assumed.CONFORMAL_MAP}
    unsure = geometry.lattice.stagger and any(parity(site.x + site.y) is None for site in sites)
    return Placement(
        terms, positions, frozenset(assumptions), geometry.boundary, chart, (OPEN_PARITY,) if unsure else ()
    )


def euclidean_point(site: Site, geometry: Geometry, wall: Wall | None = None) -> tuple[Function, Function]:
    """Where the field of a site stands. A boundary field stands on the wall, next to its site."""
    x, y = site.x, site.y
    if wall:
        x, y = (c - step * wall.depth(site.x, site.y) for c, step in zip((x, y), wall.inward, strict=True))
    along, up = geometry.lattice.point(as_function(x), as_function(y))
    return along, up - geometry.lattice.stagger if geometry.lattice.stagger and parity(x + y) else up


def _walls_at(site: Site, geometry: Geometry, name: str) -> list[Wall]:
    """The walls on which a site's field stands. Refuses a site outside, or a height that it cannot have.

    A height in the first row stands on the wall, and so does T in that row or on the wall itself.
    """
    rows = (1,) if site.label.isdigit() else (0, 1) if site.label in ("T", "Tbar") else ()
    walls = []
    for wall in geometry.walls:
        depth = wall.depth(site.x, site.y)
        if depth in rows:
            walls.append(wall)
        elif not geometry.may_be_inside(depth):
            raise InputError(f"the site {site.text} is outside {name}, which has {geometry.inside}")
    if site.label.isdigit() and not geometry.is_similar:
        in_bulk = len(geometry.lattice.heights)
        largest = in_bulk - sum(in_bulk - len(wall.heights) for wall in walls)
        if int(site.label) > largest:
            raise InputError(f"{site.text} is impossible on {name}: that site has heights 1 to {largest}")
    return walls


def _jet(geometry: Geometry, chart: Cartesian, q: Function) -> list[Function]:
    """The first three derivatives of w in z, where the chart variable is q."""
    derivatives = [geometry.boundary.point(geometry.image)]
    for _ in range(3):
        derivatives.append(derivatives[-1].partial(CHART) * chart.velocity(variable(CHART)))
    return [rationalised(derivative.replace({CHART: q})) for derivative in derivatives[1:]]


def _boundary_height(
    module: StaggeredModule, height: int, wall: Wall, jet: Jet, slot: int, boundary: Boundary
) -> Fields:
    """The fields of a height in a wall's first row, mapped to the half-plane. Empty if it cannot occur.

    They have weight 2 along the wall. Their mean is subtracted, which removes the Schwarzian term of T.
    """
    stretch, bend = (rationalised(wall.tangent_squared * d) for d in (jet[0] ** 2, jet[1]))
    alone = Insertion((*[IDENTITY] * slot, "T"), boundary)
    mean = evaluate(stress_tensor(module, alone, slot), lambda _: ONE)
    laws = {"T": {"T": stretch, IDENTITY: -stretch * mean}, XI: {XI: stretch, SLOPE: bend}}
    fields = wall.heights[height - 1] if height <= len(wall.heights) else {}
    return combine(*((c, laws[field]) for field, c in fields.items()))
