"""Solve the Ward identities by a change of frame, which leaves equations in the cross-ratios alone.

A Möbius map takes the first point of a sector to 0 and the last two to 1 and ∞. With ω(∞), an affine map
takes the first to 0 and the last to 1. With μ(0) and μ(∞), a dilation takes the first to 1. The unknown f is
the correlator in that frame.
"""

from dataclasses import dataclass, field, replace
from itertools import combinations, product
from math import prod

from lcft.algebra.staggered import StaggeredModule
from lcft.algebra.transformation import Jet, jet, transform
from lcft.algebra.virasoro import LEFT, RIGHT
from lcft.equations.boundaries import Boundary
from lcft.equations.differential import Equation, Orders
from lcft.equations.insertion import Insertion, Lookup, Point
from lcft.functions.calculus import substitute
from lcft.functions.rational import ONE, ZERO, Function, total, variable

_CHART = "chart coordinate"


@dataclass(frozen=True)
class Reduction:
    """correlator = prefactor · f(cross ratios) + offset."""

    prefactor: Function
    offset: Function
    cross_ratios: dict[str, Function]
    #: One configuration of the points for each value of the cross-ratios.
    section: dict[str, Function]
    boundary: Boundary
    _derivatives: dict[Orders, Equation] = field(default_factory=dict, init=False, compare=False, repr=False)

    def correlator(self, f: Function) -> Function:
        return self.prefactor * substitute(f, self.cross_ratios) + self.offset

    @property
    def singularities(self) -> list[Function]:
        """The polynomials in the cross-ratios that vanish when two points meet."""
        ratios = [variable(name) for name in self.cross_ratios]
        pairs = [*((x, ONE) for x in ratios), *(combinations(ratios, 2) if self.boundary.is_glued else ())]
        return [*ratios, *(x - sign * y for sign in self.boundary.signs for x, y in pairs)]

    def reduced(self, equation: Equation) -> Equation:
        """The equation for f."""
        result = Equation({}, self._on_section(equation.source))
        for orders, coefficient in equation.operator.items():
            result = result.plus(self._on_section(coefficient), self._derivative(orders))
        return result.monic()

    def _derivative(self, orders: Orders) -> Equation:
        """A derivative of the correlator at the points of `section`, in terms of the derivatives of f."""
        if orders not in self._derivatives:
            ansatz = Equation({(): self.prefactor}, self.offset)
            self._derivatives[orders] = ansatz.differentiated(orders, self.cross_ratios).mapped(
                self._on_section
            )
        return self._derivatives[orders]

    def _on_section(self, f: Function) -> Function:
        return substitute(f, self.section)


def from_infinity(module: StaggeredModule, insertion: Insertion, lookup: Lookup) -> Function:
    """A correlator on the plane whose last field is ω, from those with ω(∞), by w = 1/(z - z_last)."""
    last = insertion.slots[-1]
    inner = replace(insertion, fields=insertion.fields[:last], background=True)
    images = {p: 1 / (p.z - Point(last, p.side).z) for p in inner.points}
    combination = transformed(module, inner, {p: jet(w, p.name) for p, w in images.items()})
    moved = {p.name: w for p, w in images.items()}
    return total(c * substitute(lookup(other), moved) for other, c in combination.items())


def transformed(
    module: StaggeredModule, insertion: Insertion, jets: dict[Point, Jet]
) -> dict[Insertion, Function]:
    """A correlator at the points z as a combination of correlators at the points w(z)."""
    laws = [
        transform(module.representation, name, jets[Point(slot, LEFT)], jets[Point(slot, RIGHT)])
        for slot, name in enumerate(insertion.fields)
    ]
    return {
        replace(insertion, fields=fields): prod(
            (law[f] for law, f in zip(laws, fields, strict=True)), start=ONE
        )
        for fields in product(*laws)
    }


def cross_ratio_count(insertion: Insertion) -> int:
    """Each symmetry takes one point of each sector to a standard place."""
    return sum(max(len(sector) - len(insertion.symmetries), 0) for sector in insertion.sectors)


def reduction(module: StaggeredModule, insertion: Insertion, lookup: Lookup) -> Reduction:
    """Use the finite transformation laws to write a correlator through its value in the standard frame."""
    frame = _dilated_frame if insertion.symmetries == (0,) else _mobius_frame
    cross_ratios, section, jets = frame(insertion)
    combination = transformed(module, insertion, jets)
    scale = combination.pop(insertion)
    simpler = total(c * lookup(other) for other, c in combination.items())
    return Reduction(1 / scale, -simpler / scale, cross_ratios, section, insertion.boundary)


#: The cross-ratios, the section, and the derivatives of the map from the frame back to the points.
_Frame = tuple[dict[str, Function], dict[str, Function], dict[Point, Jet]]


def _dilated_frame(insertion: Insertion) -> _Frame:
    """Where dilations are the only symmetry, the cross-ratios are the ratios to the first variable."""
    first, *moving = insertion.points
    names = {point: "x" if len(moving) == 1 else f"x{k}" for k, point in enumerate(moving, start=1)}
    return (
        {name: point.z / first.z for point, name in names.items()},
        {first.name: ONE} | {point.name: variable(name) for point, name in names.items()},
        {point: [insertion.boundary.point(first.z), ZERO, ZERO] for point in insertion.points},
    )


def _mobius_frame(insertion: Insertion) -> _Frame:
    cross_ratios: dict[str, Function] = {}
    section: dict[str, Function] = {}
    jets: dict[Point, Jet] = {}
    for side, sector in enumerate(insertion.sectors):
        anchors = _anchors(sector, insertion.background)
        moving = [point for point in sector if point not in anchors]
        stem = ("x", "xb")[side]
        places = dict(zip(anchors, (ZERO, ONE), strict=False))
        for number, point in enumerate(moving, start=1):
            name = stem if len(moving) == 1 else f"{stem}{number}"
            cross_ratios[name] = _frame(anchors, point.z)
            places[point] = variable(name)
        for point in sector:
            section[point.name] = _section_point(anchors, places.get(point))
            jets[point] = _inverse_jet(anchors, point)
    return cross_ratios, section, jets


def _anchors(sector: list[Point], background: bool) -> list[Point]:
    """The points that go to 0, 1 and ∞, as far as there are points and symmetries."""
    return sector[:1] + sector[1:][-1 if background else -2 :]


def _frame(anchors: list[Point], z: Function) -> Function:
    """w(z), as in (7.11)."""
    w = z - anchors[0].z
    if len(anchors) > 1:
        w /= anchors[1].z - anchors[0].z
    if len(anchors) > 2:
        w *= (anchors[1].z - anchors[2].z) / (z - anchors[2].z)
    return w


def _section_point(anchors: list[Point], w: Function | None) -> Function:
    """A finite z at which the frame has the value w; None stands for w = ∞."""
    if w is None:
        return ONE
    return w / (1 + w) if len(anchors) > 2 else w


def _inverse_jet(anchors: list[Point], point: Point) -> Jet:
    """The derivatives of z(w) at a point. At w = ∞ the local coordinate is 1/w."""
    w = _frame(anchors, variable(_CHART))
    chart = 1 / w if point in anchors[2:] else w
    first, second, third = (d.replace({_CHART: point.z}) for d in jet(chart, _CHART))
    return [1 / first, -second / first**3, (3 * second**2 - first * third) / first**5]
