"""Quantities from their definitions, with a symbol for each value of G and for each joint probability.

All that is known of G is that it has the symmetries of the square. G′ is the sum (A.4), with a symbol for
each sum of products along the zipper. A half-plane has the G of (6.1), (6.2), (6.8) or (6.9), between sites
inside it. The box stands for any graph: its G is any matrix. A height that moves is in the bulk.
What vanishes with these symbols vanishes at every position.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from itertools import combinations, product
from math import prod
from typing import Any

import sympy

from lattice.domains.table import parse_geometry
from lattice.geometry.graphs import PLANE, Geometry, Site, is_concrete, minus
from lattice.green.zipper import Zipper
from sandpile_lcft.errors import UndecidedError
from sandpile_lcft.linear import as_sympy
from verification.papers.poncelet_ruelle.quantities.green import Green, sites_and_zipper
from verification.papers.poncelet_ruelle.quantities.modified_graph import REMOVED, ModifiedGreen, TreeRatio
from verification.quantities.heights import Heights
from verification.quantities.quantity import Point, Quantity

Kernel = Callable[[Any, Any], sympy.Expr]

#: It numbers the zipper's edges.
_EDGE = sympy.Symbol("#")
#: The removed edges, by the numbers of their ends in the box.
_CUT = ((5, 2), (5, 3))


def value(quantity: Quantity, point: Point) -> sympy.Expr:
    if isinstance(quantity, Green):
        u, v, zipper = sites_and_zipper(tuple(map(as_sympy, quantity.arguments)), quantity.direction)
        geometry = parse_geometry(quantity.geometry)
        return _derivative(u, v, zipper, geometry) if quantity.derivative else _green(u, v, geometry)
    if isinstance(quantity, TreeRatio):
        return _scattering(_green, REMOVED)[1].det()
    if isinstance(quantity, ModifiedGreen):
        sites = quantity.arguments[:2], quantity.arguments[2:]
        return _modified(
            sites[0], sites[1], _plane_green, _plane_derivative if quantity.derivative else None, REMOVED
        )
    if isinstance(quantity, Heights):
        return (_correlator if quantity.request.subtracted else _probability)(
            [(str(label), site) for label, site in quantity.sites], quantity.space
        )
    name, _, _ = quantity.label.partition("(")
    arguments: Sequence[Any] = getattr(quantity, "arguments", ())
    if name in _ON_ANY_GRAPH and arguments[-1] in (0, 1):
        return _ON_ANY_GRAPH[name](*arguments)
    raise UndecidedError(f"the algebra has no definition of {quantity.label}")


def _symbol_of_green(u: Site, v: Site) -> sympy.Symbol:
    return sympy.Symbol(f"G[{', '.join(sorted(map(_up_to_sign, minus(u, v))))}]")


@lru_cache(maxsize=1024)
def _up_to_sign(axis: Any) -> str:
    axis = sympy.expand(axis)
    return max(str(axis), str(-axis))


def _green(u: Site, v: Site, geometry: Geometry = PLANE) -> sympy.Expr:
    return sympy.Add(*(sign * _symbol_of_green(u, image) for sign, image in geometry.images(v)))


def _derivative(u: Site, v: Site, zipper: Zipper, geometry: Geometry = PLANE) -> sympy.Expr:
    pairs = product(geometry.images(u), geometry.images(v))
    return sympy.Add(*(s * t * _along_zipper(a, b, zipper) for (s, a), (t, b) in pairs))


def _along_zipper(u: Site, v: Site, zipper: Zipper) -> sympy.Expr:
    """Return (A.4). Two sums that differ by their first edges are given the same start, and so one symbol."""

    def edge(m: Any, times: Callable[..., sympy.Expr] = sympy.Mul) -> sympy.Expr:
        start, end = zipper.from_frame((0, -m)), zipper.from_frame((1, -m))
        g = _symbol_of_green
        return times(g(u, end), g(start, v)) - times(g(u, start), g(end, v))

    def summed(*factors: sympy.Symbol) -> sympy.Symbol:
        return sympy.Symbol(f"Σ {' '.join(sorted(factor.name for factor in factors))}")

    shift = int(sympy.expand(zipper.to_frame(u)[1] + zipper.to_frame(v)[1]).as_coeff_Add()[0]) // 2
    return edge(_EDGE - shift, summed) + sum(map(edge, range(-shift))) - sum(map(edge, range(-shift, 0)))


def _plane_green(u: Site, v: Site) -> sympy.Expr:
    """Between fixed sites it is the lattice's value, which the constants of (A.25) need."""
    if is_concrete(u) and is_concrete(v):
        return Green("G", (*u, *v), "plane", derivative=False).exact({})
    return _green(*_in_sympy(u, v))


def _plane_derivative(u: Site, v: Site) -> sympy.Expr:
    if is_concrete(u) and is_concrete(v):
        return Green("Gp", (*u, *v), "plane", derivative=True).exact({})
    u, v = _in_sympy(u, v)
    return _derivative(u, v, Zipper())


def _in_sympy(*sites: Site) -> list[Any]:
    return [tuple(map(as_sympy, site)) for site in sites]


def _scattering(green: Kernel, removed: Sequence[Any]) -> tuple[list[Any], sympy.Matrix, sympy.Matrix]:
    """Return the ends of the removed edges, 1 - G B on them, and the B that these take from the Laplacian."""
    ends = list(dict.fromkeys(end for edge in removed for end in edge))
    taken = sympy.zeros(len(ends))
    for i, j in (map(ends.index, edge) for edge in removed):
        for row, column in product((i, j), repeat=2):
            taken[row, column] += 1 if row == column else -1
    between = sympy.Matrix([[green(a, b) for b in ends] for a in ends])
    return ends, sympy.eye(len(ends)) - between * taken, taken


def _modified(u: Any, v: Any, green: Kernel, derivative: Kernel | None, removed: Sequence[Any]) -> sympy.Expr:
    """Solve (Δ - B) Ḡ = 1, that is Ḡ = G + G B Ḡ, or its first order in z - 1, by Cramer's rule."""
    ends, matrix, taken = _scattering(green, removed)
    inverse = matrix.adjugate(method="laplace") / matrix.det(method="laplace")

    def scattered(kernel: Kernel, site: Any, column: sympy.Matrix) -> sympy.Expr:
        return (sympy.Matrix([[kernel(site, end) for end in ends]]) * taken * column)[0]

    on_ends = inverse * sympy.Matrix([green(end, v) for end in ends])
    if derivative is None:
        return green(u, v) + scattered(green, u, on_ends)
    *sources, at_u = (derivative(site, v) + scattered(derivative, site, on_ends) for site in (*ends, u))
    return at_u + scattered(green, u, inverse * sympy.Matrix(sources))


def _any_green(z: Any) -> Kernel:
    """Return a symbol for an entry of an arbitrary Green function, which is symmetric at z = 1."""
    return lambda *sites: sympy.Symbol(f"G{sorted(sites, key=str) if z == 1 else [*sites]} at {z}")


def _any_derivative(u: Any, v: Any) -> sympy.Expr:
    return sympy.Symbol(f"D[{u}, {v}]") - sympy.Symbol(f"D[{v}, {u}]")


_ON_ANY_GRAPH: dict[str, Callable[..., sympy.Expr]] = {
    "box_green": lambda u, v, z, cut: (
        _modified(u, v, _any_green(z), None, _CUT) if cut else _any_green(z)(u, v)
    ),
    "box_derivative": lambda u, v, cut: (
        _modified(u, v, _any_green(1), _any_derivative, _CUT) if cut else _any_derivative(u, v)
    ),
    "box_determinant": lambda z, cut: (
        sympy.Symbol(f"det at {z}") * (_scattering(_any_green(z), _CUT)[1].det() if cut else 1)
    ),
}


def _probability(event: Sequence[tuple[str, Site]], geometry: Geometry) -> sympy.Expr:
    """On the plane, one site has the same probabilities wherever it is."""
    name = event[0][0] if len(event) == 1 and geometry == PLANE else sorted(map(str, event))
    return sympy.Symbol(f"P{name} on {geometry.name}") if event else sympy.S.One


def _correlator(event: Sequence[tuple[str, Site]], geometry: Geometry) -> sympy.Expr:
    """Return E[∏(δ - P)] of (5.2), as a sum over the sets of sites that have their heights."""
    parts = [part for size in range(len(event) + 1) for part in combinations(event, size)]
    means = {one: _probability([one], geometry if geometry.on_boundary(one[1]) else PLANE) for one in event}

    def just(part: Sequence[Any]) -> sympy.Expr:
        larger = (more for more in parts if {*part} <= {*more})
        return sum((-1) ** (len(more) - len(part)) * _probability(more, geometry) for more in larger)

    return sum(just(part) * prod(int(one in part) - mean for one, mean in means.items()) for part in parts)
