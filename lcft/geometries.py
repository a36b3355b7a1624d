"""The geometries, as data: a lattice, its walls, and a map to the plane or the upper half-plane."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, ClassVar

import sympy

from lcft import constants
from lcft.algebra.fermions import XI
from lcft.algebra.transformation import Fields
from lcft.assumptions import HEIGHTS, UNIVERSALITY
from lcft.charts.cartesian import Cartesian
from lcft.charts.exponential import Exponential
from lcft.constants import ARROW_RHO, BULK, DEGREES, EDGE_T, EVERYWHERE, H1_T, H2_CHI, H2_T, MEANINGS
from lcft.equations.boundaries import CLOSED, MIXED, OPEN, PLANE, Boundary
from lcft.functions.combination import combine
from lcft.functions.conversion import to_sympy
from lcft.functions.gaussian import IMAGINARY, ROOT_THREE
from lcft.functions.rational import ONE, Function, function, variable
from lcft.sites import Site, as_function, require_free_symbols
from lcft.walk import Walk
from sandpile_lcft.errors import InputError
from sandpile_lcft.linear import Coordinate, can_be_positive, constant_part, parse_coordinate, slopes_of
from sandpile_lcft.naming import Naming, SuppliedName
from sandpile_lcft.sites import RESERVED, plain_name, typed_width
from sandpile_lcft.unit_cell import SHIPPED, UnitCell, as_unit_cell

#: The variable of a map: z, or exp(πz/L) between parallel walls at distance L.
CHART = "chart variable"
_Q = variable(CHART)

Embedding = Callable[[Function, Function], tuple[Function, Function]]


def _with_largest(*lower: Fields) -> tuple[Fields, ...]:
    """The fields of heights 1, 2, ... The last follows from the others, since probabilities sum to 1."""
    return (*lower, combine(*((-1, fields) for fields in lower)))


@dataclass(frozen=True)
class Lattice:
    #: That of the geometry that is the whole lattice.
    name: str
    #: The fields of the heights 1, 2, ... in the bulk.
    heights: tuple[Fields, ...]
    #: For each height, the assumptions on which its fields rest.
    assumes: tuple[tuple[str, ...], ...]
    #: The steps to the neighbours of a site of even x + y. At an odd site they are reversed.
    steps: tuple[tuple[int, int], ...]
    face_area: Function
    #: The Euclidean point of a site, with edges of length 1.
    point: Embedding = lambda x, y: (x, y)
    #: How far below that point a site of odd x + y lies.
    stagger: Function | None = None

    @property
    def free_degrees(self) -> range:
        """The degrees in the spanning tree whose fields have a constant of their own."""
        return range(2, len(self.heights) - 1)

    def unit_steps(self, is_odd: bool) -> dict[tuple[int, int], Function]:
        """The step to each neighbour, with its Euclidean direction as a complex number."""
        sign, directions = -1 if is_odd else 1, {}
        for x, y in self.steps:
            along, up = self.point(function(x), function(y))
            directions[sign * x, sign * y] = sign * (along + IMAGINARY * (up - (self.stagger or 0)))
        return directions


def _mixture(height: int) -> Fields:
    return {field: BULK[height, field] for field in ("psi", "phi") if (height, field) in BULK}


def _by_universality(count: int) -> tuple[tuple[Fields, ...], tuple[tuple[str, ...], ...]]:
    """So many heights, whose fields are unknown combinations of ψ and φ, and what that assumes."""
    return _with_largest(*map(_mixture, range(1, count))), ((UNIVERSALITY,),) * count


_AXES = ((1, 0), (0, 1), (-1, 0), (0, -1))
#: (7.3). Its first two lines only name φ and ψ, and so assume nothing.
_SQUARE_HEIGHTS = _with_largest({"phi": ONE}, {"psi": ONE}, _mixture(3))
SQUARE = Lattice("plane", _SQUARE_HEIGHTS, ((), (), (HEIGHTS,), (HEIGHTS,)), _AXES, ONE)
TRIANGULAR = Lattice(
    "triangular",
    *_by_universality(6),
    steps=(*_AXES, (1, 1), (-1, -1)),
    face_area=ROOT_THREE / 4,
    point=lambda x, y: (x - y / 2, ROOT_THREE * y / 2),
)
HONEYCOMB = Lattice(
    "honeycomb",
    *_by_universality(3),
    steps=_AXES[:3],
    face_area=3 * ROOT_THREE / 2,
    point=lambda x, y: (ROOT_THREE * x / 2, 3 * y / 2),
    stagger=ONE / 2,
)


@dataclass(frozen=True)
class Wall:
    """The line on which `depth` vanishes."""

    depth: Callable[[Coordinate, Coordinate], Coordinate]
    #: A step that adds 1 to the depth.
    inward: tuple[int, int]
    #: The square of the unit tangent, as a complex number.
    tangent_squared: Function
    #: The boundary fields of the heights in the first row. That of height 1 is (7.6).
    heights: tuple[Fields, ...]
    #: How the names of the half-planes with a wall of this slope begin.
    family: str = "uhp"
    #: The number of edges at a site in the bulk.
    degree: int = len(_AXES)

    @property
    def is_open(self) -> bool:
        """An open wall leaves the sites beside it all their edges, and so all their heights."""
        return len(self.heights) == self.degree

    @property
    def half_plane(self) -> str:
        return f"{self.family}-{'open' if self.is_open else 'closed'}"


def _open_row(degree: int) -> tuple[Fields, ...]:
    return _with_largest(*({"T": constants.IN_OPEN_ROW[height]} for height in range(1, degree)))


_OPEN_ROW = _open_row(len(_AXES))
_CLOSED_ROW = _with_largest({"T": H1_T}, {"T": H2_T, XI: H2_CHI})
_CLOSED_BESIDE_OPEN = _with_largest({"T": constants.H1_T_CLOSED}, {"T": constants.H2_T_CLOSED, XI: H2_CHI})


def _floor(heights: tuple[Fields, ...]) -> Wall:
    return Wall(lambda x, y: y, (0, 1), ONE, heights)


def _side(heights: tuple[Fields, ...]) -> Wall:
    return Wall(lambda x, y: x, (1, 0), -ONE, heights)


def _diagonal(heights: tuple[Fields, ...]) -> Wall:
    return Wall(lambda x, y: y - x, (0, 1), IMAGINARY, heights, "duhp")


@dataclass(frozen=True)
class Geometry:
    #: The condition on the real line of the image.
    boundary: Boundary = PLANE
    #: The map, from the chart variable to that of the boundary: w, or √w if the condition changes.
    image: Function = _Q
    #: Where its sites lie, in words.
    inside: str = ""
    walls: tuple[Wall, ...] = ()
    lattice: Lattice = SQUARE

    #: Whether each site of a cell has fields of its own, in place of those that the lattice lists.
    has_fields_by_site: ClassVar[bool] = False

    @property
    def is_similar(self) -> bool:
        """Whether the map only turns and scales."""
        return not self.boundary.point(self.image).partial(CHART).partial(CHART)

    @property
    def meanings(self) -> dict[str, str]:
        """The constants that its correlators may hold. The names of the others are free for coordinates."""
        rows = (self.lattice.heights, *(wall.heights for wall in self.walls))
        own = {name for row in rows for fields in row for c in fields.values() for name in c.generators}
        of_tree = (ARROW_RHO, EDGE_T, *(DEGREES[k] for k in self.lattice.free_degrees))
        own |= {name for c in of_tree for name in c.generators}
        return {name: meaning for name, meaning in MEANINGS.items() if name in EVERYWHERE or name in own}

    @property
    def reserved(self) -> set[str]:
        """The names in which its correlators are written, so that no coordinate may have them.

        Those of the tree's constants are taken only in a correlator that holds them.
        """
        return {*RESERVED, *self.meanings} - {*constants.OF_TREE}

    def chart(self, first_x: Coordinate) -> Cartesian:
        """The variables in which a correlator is evaluated, given the x of the first site."""
        return Cartesian()

    def may_be_inside(self, depth: Coordinate) -> bool:
        """Whether a depth can be positive. Symbols are positive and large."""
        return can_be_positive(depth)


@dataclass(frozen=True, kw_only=True)
class Strip(Geometry):
    """The rows 1 to `width`, between walls at the distance L = width + 1."""

    width: Coordinate

    @property
    def is_similar(self) -> bool:
        return False

    @property
    def reserved(self) -> set[str]:
        return super().reserved | {"sinh", "cosh", "tanh"}

    def chart(self, first_x: Coordinate) -> Cartesian:
        return Exponential(as_function(self.width + 1), as_function(first_x))

    def may_be_inside(self, depth: Coordinate) -> bool:
        """If the width is a number, symbols are not large: they may be as small as 1."""
        at_one = constant_part(depth) + sum(slopes_of(depth).values())
        return can_be_positive(depth) or (isinstance(self.width, int) and at_one > 0)


@dataclass(frozen=True, kw_only=True)
class Periodic(Geometry):
    """The whole of a user's lattice, redrawn so that its random walk is isotropic."""

    name: str
    naming: Naming
    walk: Walk
    #: As the user drew them.
    periods: tuple[tuple[sympy.Expr, sympy.Expr], ...]

    has_fields_by_site = True

    @property
    def is_similar(self) -> bool:
        return False

    @property
    def meanings(self) -> dict[str, str]:
        return {"C_psipsi": MEANINGS["C_psipsi"]}

    @property
    def reserved(self) -> set[str]:
        return {*RESERVED, *self.meanings, *constants.CONVENTIONS}

    def point(self, site: Site) -> Function:
        x, y, index = self.naming.cell_of((site.x, site.y))
        across, up = self.walk.places[index]
        return self.walk.point(as_function(x) + across, as_function(y) + up)

    @cached_property
    def remarks(self) -> tuple[str, ...]:
        tau = to_sympy(self.walk.tau)
        linear = sympy.Matrix([[1, sympy.re(tau)], [0, sympy.im(tau)]]) * sympy.Matrix(self.periods).T.inv()
        (a, b), (c, d) = (linear := linear.applyfunc(sympy.radsimp).expand()).tolist()
        is_isotropic = all(gap.equals(0) for gap in (a * a + c * c - b * b - d * d, a * b + c * d))
        x, y = linear * sympy.Matrix(sympy.symbols("x y"))
        drawing = (
            "the drawing is isotropic already, and is only turned and scaled"
            if is_isotropic
            else "the drawing is not isotropic"
        )
        return (
            f"{drawing}: the map (x, y) -> ({x}, {y}) makes the random walk isotropic. It puts the cell "
            f"(X, Y) at z = X + ({tau}) Y, and each field stands at the mean of its site's neighbours",
            "only the dominant order holds, that which the dimensions of the fields add up to. φ and ψ are "
            "normalised by P1 = 1 and C_psiphi = 0",
        )


def _open_half(lattice: Lattice, image: Function, inside: str, wall: Callable[..., Wall]) -> Geometry:
    degree = len(lattice.heights)
    own = replace(wall(_open_row(degree)), family=lattice.name, degree=degree)
    return Geometry(OPEN, image, inside, (own,), lattice)


_TURNED, _QUADRANT = (1 - IMAGINARY) * _Q, "x > 0 and y > 0"
GEOMETRIES = {
    "plane": Geometry(),
    "uhp-open": Geometry(OPEN, _Q, "y > 0", (_floor(_OPEN_ROW),)),
    "uhp-closed": Geometry(CLOSED, _Q, "y > 0", (_floor(_CLOSED_ROW),)),
    "duhp-open": Geometry(OPEN, _TURNED, "y > x", (_diagonal(_OPEN_ROW),)),
    "duhp-closed": Geometry(CLOSED, _TURNED, "y > x", (_diagonal(_with_largest({"T": H1_T})),)),
    "quadrant-open": Geometry(OPEN, _Q**2, _QUADRANT, (_floor(_OPEN_ROW), _side(_OPEN_ROW))),
    "quadrant-closed": Geometry(CLOSED, _Q**2, _QUADRANT, (_floor(_CLOSED_ROW), _side(_CLOSED_ROW))),
    "quadrant-mixed": Geometry(MIXED, _Q, _QUADRANT, (_floor(_OPEN_ROW), _side(_CLOSED_BESIDE_OPEN))),
    "triangular": Geometry(lattice=TRIANGULAR),
    "honeycomb": Geometry(lattice=HONEYCOMB),
    "triangular-open": _open_half(TRIANGULAR, _Q, "y > 0", _floor),
    "honeycomb-open": _open_half(HONEYCOMB, IMAGINARY * _Q, "x > 0", _side),
}


def named_geometry(name: Any) -> Geometry:
    """One of the table, a strip whose width may hold symbols, or a user's lattice."""
    if cell := as_unit_cell(name):
        return _periodic(cell)
    if isinstance(name, SuppliedName):
        raise InputError(f"there is no conformal correlator on {name}: a finite graph has no large distances")
    if isinstance(name, str):
        if geometry := GEOMETRIES.get(plain_name(name)):
            return geometry
        if (typed := typed_width(name)) is not None:
            return _strip(typed, name)
    raise InputError(
        f"there is no conformal correlator on {name!r:.80}: use {', '.join(GEOMETRIES)}, strip-W, "
        f"{', '.join(SHIPPED)} or a lattice file. A finite graph has no large distances"
    )


def periodic_geometry(name: str) -> Periodic:
    geometry = named_geometry(name)
    assert isinstance(geometry, Periodic)
    return geometry


@lru_cache(maxsize=32)
def _periodic(cell: UnitCell) -> Periodic:
    if any(cell.dissipation):
        raise InputError(
            f"there is no conformal correlator on {cell.shown}: it has dissipation in every cell, so its "
            "correlators fall exponentially"
        )
    periods = tuple((x.exact, y.exact) for x, y in cell.periods)
    return Periodic(
        name=cell.name, naming=cell.naming, walk=Walk(len(cell.names), cell.edges), periods=periods
    )


def _strip(typed: str, name: str) -> Strip:
    width = parse_coordinate(typed, name[:60], "geometry")
    ceiling = Wall(lambda x, y: width + 1 - y, (0, -1), ONE, _OPEN_ROW)
    strip = Strip(OPEN, _Q, f"y in 1..{typed}", (_floor(_OPEN_ROW), ceiling), width=width)
    require_free_symbols(width, name, strip.reserved)
    if not can_be_positive(width):
        raise InputError(f"the geometry {name!r} has no sites: its width must be at least 1")
    return strip
