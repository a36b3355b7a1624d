"""Two heights at neighbouring sites, with each of the two parts of their derivation confirmed on its own.

The probability is one polynomial in G and G′ on any grid and on the plane. On the 4×3 grid it must give the
value that is counted. On the plane it is given G by quadrature, and G′ by the infinite sum (A.4).
"""

from functools import cache

from flint import arb, ctx, fmpq

from lattice.domains.grid import GreenOnGrid, Grid
from lattice.geometry.graphs import PLANE, Site, minus
from lattice.green.zipper import DOWN, Zipper
from lattice.heights.nearby.probability import nearby_probability
from lattice.model.graph import grid
from lattice.model.recurrence import weighted_count
from lattice.numbers.rings import Balls, PiPolynomials, Ring
from sandpile_lcft.errors import UndecidedError
from verification.papers.poncelet_ruelle.appendices import green_by_definition
from verification.quantities.heights import Heights
from verification.quantities.quantity import Point, Quantity

_PAIR = ((0, 0), (1, 0))
_GRID, _INNER_PAIR = Grid.of(4, 3), ((2, 2), (3, 2))
_BITS = 128


class _ByDefinition:
    geometry, direction = PLANE, DOWN
    ring: Ring = Balls()

    def value(self, u: Site, v: Site) -> arb:
        return green_by_definition.green(minus(u, v), arb(0))

    def derivative(self, u: Site, v: Site, zipper: Zipper) -> arb:
        return _derivative(zipper.to_frame(u), zipper.to_frame(v))


def value(quantity: Quantity, point: Point) -> arb:
    is_known = (
        isinstance(quantity, Heights) and quantity.geometry == "plane" and not quantity.request.subtracted
    )
    if not (is_known and isinstance(quantity, Heights) and tuple(quantity.event) == _PAIR):
        raise UndecidedError(f"{quantity.label} is no probability of the sites 0,0 and 1,0")
    a, b = quantity.event.values()
    on_grid = nearby_probability(
        GreenOnGrid(_GRID, PiPolynomials()), dict(zip(_INNER_PAIR, (a, b), strict=True))
    )
    if on_grid != _counted()[a, b]:
        raise UndecidedError(f"on the 4×3 grid, the formula for {quantity.label} is not the counted value")
    with ctx.workprec(_BITS):
        return nearby_probability(_ByDefinition(), dict(zip(_PAIR, (a, b), strict=True)))


@cache
def _derivative(u: Site, v: Site) -> arb:
    return green_by_definition.derivative(u, v, arb(0))


@cache
def _counted() -> dict[tuple[int, int], fmpq]:
    """Count once for all heights: each pair of them is one digit of the total, in a large base."""
    graph = grid(_GRID.width, _GRID.height)
    base = int(graph.toppling_matrix().det())
    weights = {
        site: [base ** (step * k) for k in range(4)] for site, step in zip(_INNER_PAIR, (4, 1), strict=True)
    }
    total = weighted_count(graph, weights)
    return {(k // 4 + 1, k % 4 + 1): fmpq(total // base**k % base, base) for k in range(16)}
