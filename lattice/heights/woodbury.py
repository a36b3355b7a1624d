"""G, G′ and the partition function of a graph with edges removed (A.18), (A.19), in any ring.

With z = e^t, the Green function is the jet G + t G′. Removing edges is a Schur complement in the matrix

    [ U G Uᵗ − 1   U G ]
    [ G Uᵗ         G   ]

whose determinants are those of the modified Green function times ± Z̄/Z. They are polynomials in G and G′,
and Bareiss's elimination finds them by exact divisions alone. Without the − 1, the same step keeps the trees
that hold the edge, in place of those that avoid it.
"""

from collections.abc import Sequence
from copy import copy
from itertools import combinations_with_replacement
from math import prod
from operator import sub

from flint import fmpq

from lattice.geometry.graphs import Site
from lattice.green.images import Green
from lattice.green.kept import kept_with_supplier
from lattice.green.sinks import denominator_of
from lattice.green.zipper import Crossings
from lattice.groves.minors import Combination
from lattice.groves.wick import Matrix, average
from lattice.numbers.rings import Number
from sandpile_lcft.errors import UndecidedError

Edge = tuple[Site, Site]
#: (u, v, n) is δ_u − z^n δ_v, as an edge on the zipper takes its transport away with it. A site has no v.
Column = tuple[int, int | None, int]

#: More pivots than this vanish only in balls that are too wide.
MAX_BRIDGES = 12
_MOST_KNOWN = 4000


class ModifiedGraph:
    """A geometry less some edges, seen from a few nodes. Without a zipper, G′ is not computed.

    >>> from lattice.geometry.graphs import PLANE
    >>> from lattice.green.images import GreenByImages
    >>> from lattice.green.plane import ExactPlane
    >>> from lattice.numbers.rings import PiPolynomials
    >>> green = GreenByImages(PLANE, ExactPlane(PiPolynomials()))
    >>> ModifiedGraph(green, [((0, 0), (1, 0))]).tree_ratio()  # half of the trees avoid a given edge
    1/2
    """

    def __init__(
        self,
        green: Green,
        removed: Sequence[Edge],
        nodes: Sequence[Site] = (),
        zipper: Crossings | None = None,
    ) -> None:
        self._ring = green.ring
        self._conductance = green.geometry.conductance
        self._sign = (-1) ** len(removed)
        self._pivot = denominator_of(green)
        #: An edge whose removal disconnects the graph has no pivot. It stays as a border of every minor.
        self._bridges = 0
        # The edges at the nodes come last. Until then their few ends stand for them, in a smaller matrix.
        last = [edge for edge in removed if edge[0] in nodes or edge[1] in nodes]
        first = [edge for edge in removed if edge not in last]
        sites, near = _sites_of(removed, nodes), _sites_of(last, nodes)
        self._value, self._slope = _between(green, sites, zipper)
        self._remove(first, sites, near, zipper)
        self._remove(last, near, nodes, zipper)

    def tree_ratio(self) -> Number:
        """Return Z̄/Z, the fraction of spanning trees that use no removed edge."""
        return self.evaluate({0: 1})

    def evaluate(self, combination: Combination) -> Number:
        """Return Z̄/Z times a combination of minors of the modified Green function at the nodes."""
        return self._sign * average(combination, self._value, self._slope, self._pivot, self._bridges)

    def _remove(
        self, edges: Sequence[Edge], sites: Sequence[Site], kept: Sequence[Site], zipper: Crossings | None
    ) -> None:
        """Remove the edges, and narrow the matrices from the ``sites`` to those that are ``kept``.

        The rows of the bridges stay in front. During the elimination the kept sites are replaced by their
        differences, which have far shorter series.
        """
        if not edges and sites == kept:
            return
        place = {site: self._bridges + k for k, site in enumerate(sites)}
        bridges = list(range(self._bridges))
        columns: list[Column] = [(k, None, 0) for k in bridges]
        columns += [(place[u], place[v], zipper.crossing(u, v) if zipper else 0) for u, v in edges]
        columns += _differences([place[site] for site in kept])
        self._value, self._slope = _bordered(self._value, self._slope, columns, self._ring.rational(0))
        after = self._bridges + len(edges)
        for k, edge in enumerate(edges, self._bridges):
            self._weigh(k, self._conductance(*edge), is_present=False)
        for k in range(self._bridges, after):
            if self._ring.can_divide_by(self._value[k][k]):
                self._eliminate(k, [*bridges, *range(k + 1, len(columns))])
            else:
                bridges.append(k)
        if len(bridges) > MAX_BRIDGES:
            raise UndecidedError("the precision is too low to tell the pivots from zero")
        self._bridges = len(bridges)
        columns = [*((k, None, 0) for k in bridges), *_differences(range(after, len(columns)))]
        self._value, self._slope = _bordered(self._value, self._slope, columns, self._ring.rational(0))

    def _weigh(self, k: int, weight: Number, *, is_present: bool) -> None:
        """Prepare the pivot of an edge with this conductance."""
        if weight != 1:
            self._sign *= weight
        if not is_present:
            resistance = self._pivot if weight == 1 else self._pivot * (1 / fmpq(weight))
            self._value[k][k] = self._value[k][k] - resistance

    def _eliminate(self, k: int, rest: Sequence[int]) -> None:
        """Take one step of Bareiss's elimination. G is symmetric and G′ antisymmetric throughout."""
        value, slope, previous = self._value, self._slope, self._pivot
        pivot = self._pivot = value[k][k]
        top, slope_top = value[k], slope[k] if slope else []
        for position, i in enumerate(rest):
            row, first = value[i], top[i]
            for j in rest[position:]:
                row[j] = value[j][i] = (pivot * row[j] - first * top[j]) / previous
            if slope:
                row, slope_first = slope[i], slope[i][k]
                for j in rest[position + 1 :]:
                    row[j] = entry = (pivot * row[j] - slope_first * top[j] - first * slope_top[j]) / previous
                    slope[j][i] = -entry


class ConditionedGraph(ModifiedGraph):
    """The spanning trees of a geometry, of which some edges are asked in turn whether they are in the tree.

    What is left afterwards serves either some ``arrows``, or a removal of edges among the ``sites``.
    The copies of a repeated edge are asked as one.
    A method gives None if the probability so far cannot be told from 0.
    """

    def __init__(
        self,
        green: Green,
        asked: Sequence[Edge],
        arrows: Sequence[Edge] = (),
        sites: Sequence[Site] = (),
        zipper: Crossings | None = None,
    ) -> None:
        every = _sites_of([*asked, *arrows], sites)
        super().__init__(green, (), every, zipper)
        self._sites, self._zipper, place = sites, zipper, every.index
        self._weights = [
            green.geometry.neighbours(u).count(v) * self._conductance(u, v) for u, v in (*asked, *arrows)
        ]
        columns: list[Column] = [
            (place(u), place(v), zipper.crossing(u, v) if zipper else 0) for u, v in (*asked, *arrows)
        ]
        columns += [(place(u), None, 0) for u, _ in arrows] + _differences([*map(place, sites)])
        self._value, self._slope = _bordered(self._value, self._slope, columns, self._ring.rational(0))

    def given(self, is_present: bool) -> "ConditionedGraph | None":
        """Return the graph with this answer for the next edge."""
        graph = copy(self)
        graph._value, graph._slope = ([*map(list, rows)] for rows in (self._value, self._slope))
        graph._sign, graph._weights = self._sign if is_present else -self._sign, self._weights[1:]
        graph._weigh(0, self._weights[0], is_present=is_present)
        if not self._ring.can_divide_by(graph._value[0][0]):
            return None
        graph._eliminate(0, range(1, len(self._value)))
        graph._value, graph._slope = ([row[1:] for row in rows[1:]] for rows in (graph._value, graph._slope))
        return graph

    def with_arrows(self) -> Number | None:
        """Return the probability of the answers and the arrows u → v, from det [G(uᵢ, uⱼ) − G(vᵢ, uⱼ)]."""
        count, previous = len(self._value) // 2, self._pivot
        rows = [row[count:] for row in self._value[:count]]
        while rows:
            (pivot, *top), *others = rows
            if not self._ring.can_divide_by(pivot):
                return None
            rows = [
                [(pivot * entry - first * above) / previous for entry, above in zip(row, top, strict=True)]
                for first, *row in others
            ]
            previous = pivot
        return self._sign * prod(self._weights) * previous

    def less(self, removed: Sequence[Edge], nodes: Sequence[Site]) -> ModifiedGraph:
        """Return the graph with the answers and without these edges, seen from the nodes."""
        graph, columns = copy(self), _differences(range(len(self._sites)))
        graph._value, graph._slope = _bordered(self._value, self._slope, columns, self._ring.rational(0))
        graph._sign *= (-1) ** len(removed)
        graph._remove(removed, self._sites, nodes, self._zipper)
        return graph


def _sites_of(edges: Sequence[Edge], nodes: Sequence[Site]) -> list[Site]:
    return list(dict.fromkeys([*(site for edge in edges for site in edge), *nodes]))


def _differences(places: Sequence[int]) -> list[Column]:
    """Return columns for the first place, and for the first less each other one. This is its own inverse."""
    return [(places[0], place if k else None, 0) for k, place in enumerate(places)]


@kept_with_supplier
def _known_values(green: Green) -> dict[tuple[Site, Site], Number]:
    """Return G as far as it was asked for. Subsets of the sites, and nearby positions, share most of it."""
    return {}


def _between(green: Green, sites: Sequence[Site], zipper: Crossings | None) -> tuple[Matrix, Matrix]:
    """Return G and G′ between the sites; the second is empty without a zipper."""
    zero, known = green.ring.rational(0), _known_values(green)
    if len(known) > _MOST_KNOWN:
        known.clear()
    value = [[zero] * len(sites) for _ in sites]
    slope = [[zero] * len(sites) for _ in sites] if zipper else []
    for (i, u), (j, v) in combinations_with_replacement(enumerate(sites), 2):
        if (entry := known.get((u, v))) is None:
            entry = known[u, v] = known[v, u] = green.value(u, v)
        value[i][j] = value[j][i] = entry
        if zipper and i != j:
            slope[i][j] = green.derivative(u, v, zipper)
            slope[j][i] = -slope[i][j]
    return value, slope


def _bordered(
    values: Matrix, slopes: Matrix, columns: Sequence[Column], zero: Number
) -> tuple[Matrix, Matrix]:
    """Return G and G′ between these columns, each of which is a site or the difference of two."""
    value = [[zero] * len(columns) for _ in columns]
    slope = [[zero] * len(columns) for _ in columns] if slopes else []
    for i, (start, end, n) in enumerate(columns):
        row, slope_row = values[start], slopes[start] if slopes else []
        if end is not None:
            row = list(map(sub, row, values[end]))
            slope_row = list(map(sub, slope_row, slopes[end])) if slopes else []
            if n:
                slope_row = [entry + g * n for entry, g in zip(slope_row, values[end], strict=True)]
        for j, (a, b, m) in enumerate(columns[i:], start=i):
            value[i][j] = value[j][i] = row[a] if b is None else row[a] - row[b]
            if slopes and i != j:
                entry = slope_row[a] if b is None else slope_row[a] - slope_row[b]
                slope[i][j] = entry - row[b] * m if b is not None and m else entry
                slope[j][i] = -slope[i][j]
    return value, slope
