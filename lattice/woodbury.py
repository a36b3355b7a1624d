"""G, G′ and the partition function of a graph with edges removed (A.18), (A.19), in any ring.

With z = e^t, the Green function is the jet G + t G′. Removing edges is a Schur complement in the matrix

    [ U G Uᵗ − 1   U G ]
    [ G Uᵗ         G   ]

whose determinants are those of the modified Green function times ± Z̄/Z. They are polynomials in G and G′,
and Bareiss's elimination finds them by exact divisions alone.
"""

from collections.abc import Sequence
from functools import cache

from lattice.errors import UndecidedError
from lattice.geometry import Site
from lattice.green.images import Green
from lattice.green.zipper import Zipper
from lattice.groves.minors import Combination
from lattice.groves.wick import Matrix, average
from lattice.rings import Number

Edge = tuple[Site, Site]

#: More pivots than this vanish only in balls that are too wide.
MAX_BRIDGES = 12


class ModifiedGraph:
    """A geometry less some edges, seen from a few nodes. Without a zipper, G′ is not computed.

    >>> from lattice.geometry import PLANE
    >>> from lattice.green.images import GreenByImages
    >>> from lattice.green.plane import ExactPlane
    >>> from lattice.rings import PiPolynomials
    >>> green = GreenByImages(PLANE, ExactPlane(PiPolynomials()))
    >>> ModifiedGraph(green, [((0, 0), (1, 0))]).tree_ratio()  # half of the trees avoid a given edge
    1/2
    """

    def __init__(
        self, green: Green, removed: Sequence[Edge], nodes: Sequence[Site] = (), zipper: Zipper | None = None
    ) -> None:
        self._ring = green.ring
        self._sign = (-1) ** len(removed)
        self._value, self._slope = _bordered(green, removed, nodes, zipper)
        self._pivot = self._ring.rational(1)
        # An edge whose removal disconnects the graph has no pivot. It stays as a border of every minor.
        self._bridges: tuple[int, ...] = ()
        for edge in range(len(removed)):
            if self._ring.can_divide_by(self._value[edge][edge]):
                self._eliminate(edge)
            else:
                self._bridges += (edge,)
        if len(self._bridges) > MAX_BRIDGES:
            raise UndecidedError("the precision is too low to tell the pivots from zero")
        self._first_node = len(removed)

    def tree_ratio(self) -> Number:
        """Return Z̄/Z, the fraction of spanning trees that use no removed edge."""
        return self.evaluate({0: 1})

    def evaluate(self, combination: Combination) -> Number:
        """Return Z̄/Z times a combination of minors of the modified Green function at the nodes."""
        kept = [*self._bridges, *range(self._first_node, len(self._value))]
        value, slope = ([[m[i][j] for j in kept] for i in kept if m] for m in (self._value, self._slope))
        return self._sign * average(combination, value, slope, self._pivot, len(self._bridges))

    def _eliminate(self, k: int) -> None:
        """Take one step of Bareiss's elimination. G is symmetric and G′ antisymmetric throughout."""
        value, slope, previous = self._value, self._slope, self._pivot
        pivot = self._pivot = value[k][k]
        rest = [*self._bridges, *range(k + 1, len(value))]
        for position, i in enumerate(rest):
            for j in rest[position:]:
                value[i][j] = value[j][i] = (pivot * value[i][j] - value[i][k] * value[k][j]) / previous
                if slope and i != j:
                    crossed = slope[i][k] * value[k][j] + value[i][k] * slope[k][j]
                    slope[i][j] = (pivot * slope[i][j] - crossed) / previous
                    slope[j][i] = -slope[i][j]


def _bordered(
    green: Green, removed: Sequence[Edge], nodes: Sequence[Site], zipper: Zipper | None
) -> tuple[Matrix, Matrix]:
    """Return the two orders of the matrix in the module's docstring; the second is empty without a zipper."""
    # Columns as (sign, site, n) for sign z^n δ: an edge on the zipper takes its transport away with it.
    columns = [[(1, k, 0), (-1, end, zipper.crossing(k, end) if zipper else 0)] for k, end in removed]
    columns += [[(1, node, 0)] for node in nodes]
    zero, size = green.ring.rational(0), len(columns)
    value = [[zero] * size for _ in columns]
    slope = [[zero] * size for _ in columns] if zipper else []
    green_value = cache(green.value)

    @cache
    def green_slope(u: Site, v: Site) -> Number:
        assert zipper is not None
        if u == v:
            return zero
        return green.derivative(u, v, zipper) if str(u) < str(v) else -green_slope(v, u)

    for i in range(size):
        for j in range(i, size):
            pairs = [(a * b, u, v, n - m) for a, u, m in columns[i] for b, v, n in columns[j]]
            value[i][j] = value[j][i] = sum((sign * green_value(u, v) for sign, u, v, _ in pairs), zero)
            if zipper and i != j:
                terms = [sign * green_slope(u, v) for sign, u, v, _ in pairs]
                terms += [sign * n * green_value(u, v) for sign, u, v, n in pairs if n]
                slope[i][j] = sum(terms, zero)
                slope[j][i] = -slope[i][j]
        if i < len(removed):
            value[i][i] = value[i][i] - green.ring.rational(1)
    return value, slope
