"""The Virasoro modes as differential operators on correlators."""

from collections.abc import Iterable
from fractions import Fraction
from math import factorial, prod

from lcft.algebra.staggered import StaggeredModule
from lcft.algebra.virasoro import Descendant
from lcft.equations.differential import Orders
from lcft.equations.insertion import Insertion, Point
from lcft.functions.combination import combine, gather
from lcft.functions.rational import ONE, ZERO, Function, variable

#: A linear combination of derivatives of correlators.
Terms = dict[tuple[Insertion, Orders], Function]

MODES = range(-1, 3)  # no field feels L_3


def contour(
    module: StaggeredModule, insertion: Insertion, n: int, points: Iterable[Point], centre: Function = ZERO
) -> Terms:
    """L_n about `centre`, on a contour around the points: Σ_j Σ_m C(n+1, m+1) z_j^{n-m} L_m^{(j)}."""
    binomials = {m: Fraction(prod(range(n + 1, n - m, -1)), factorial(m + 1)) for m in MODES}
    return combine(
        *(
            (binomial * (point.z - centre) ** (n - m), _mode(module, insertion, point, m))
            for point in points
            for m, binomial in binomials.items()
            if binomial
        )
    )


def descendant(module: StaggeredModule, insertion: Insertion, point: Point, state: Descendant) -> Terms:
    """The correlator with L_{-n} L_{-1}^k field at a point. The contour of L_{-n} moves onto the others."""
    inner, levels = insertion.with_field(point.slot, state.field), state.levels(point.side)
    slopes = (point.name,) * levels.count(1)
    if len(slopes) == len(levels):
        return {(inner, slopes): ONE}
    others = [other for other in insertion.neighbours(point) if other in inner.points]
    terms = combine((-1, contour(module, inner, -levels[0], others, point.z)))
    if change := insertion.boundary.change:
        # μ(0) is one of the others. Its derivative is minus the sum of those of all the fields.
        assert levels == (2,)
        moved = contour(module, inner, -1, inner.points)
        terms = combine((1, terms), (change.weight / point.z**2, {(inner, ()): ONE}), (-1 / point.z, moved))
    return {(other, tuple(sorted(orders + slopes))): c for (other, orders), c in terms.items()}


def differentiated(terms: Terms, names: Iterable[str]) -> Terms:
    for name in names:
        terms = gather(
            pair
            for (insertion, orders), c in terms.items()
            for pair in (
                ((insertion, orders), c.partial(name)),
                ((insertion, tuple(sorted((*orders, name)))), c),
            )
        )
    return terms


def in_own_variables(terms: Terms, insertion: Insertion) -> Terms:
    """Change from the points of the half-plane to the variables in which the boundary writes correlators."""
    points = {point.name: insertion.boundary.point(point.z) for point in insertion.points}
    if all(w == variable(name) for name, w in points.items()):
        return terms
    parts = []
    for (other, orders), c in terms.items():
        part: Terms = {(other, ()): ONE}
        for name in orders:
            part = combine((1 / points[name].partial(name), differentiated(part, [name])))
        parts.append((c.replace(points), part))
    return combine(*parts)


def _mode(module: StaggeredModule, insertion: Insertion, point: Point, m: int) -> Terms:
    if m == -1:
        return {(insertion, (point.name,)): ONE}
    image = module.representation.image(point.side, m, insertion.fields[point.slot])
    return {(insertion.with_field(point.slot, field), ()): c for field, c in image.items()}
