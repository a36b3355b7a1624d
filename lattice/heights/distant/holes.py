"""G and the mean angles K and H (see ``monomials``) around two distant holes, as series."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from itertools import combinations, combinations_with_replacement
from math import prod
from typing import NamedTuple

from flint import fmpq

from lattice.geometry.graphs import PLANE, Geometry, Site, minus
from lattice.green.asymptotics import Scale
from lattice.green.far import FarPlane
from lattice.green.images import GreenByImages
from lattice.green.sinks import EndedZipper, RootedGreen
from lattice.green.zipper import DOWN, Zipper
from lattice.heights.distant.monomials import LETTERS, MODES, Entries
from lattice.numbers.rings import Number

Matrix = list[list[Number]]

_NODES = len(MODES)
_SIZE = 2 * _NODES

#: The nodes of each mode, with their signs.
_SUPPORT = [[(c, first + k) for k, c in enumerate(mode) if c] for first in (0, _NODES) for mode in MODES]


class Hole(NamedTuple):
    """A site or an edge that is taken out of the plane."""

    #: The hole's zipper stands beside it.
    site: Site
    #: Counterclockwise from the zipper, and the direction of each in quarter turns from the east.
    nodes: Sequence[Site]
    quarters: Sequence[int]
    #: The Laplacian between the nodes loses the square of each of these modes, times its share.
    shares: tuple[tuple[str, fmpq], ...]
    #: The determinant of the Laplacian loses this factor too.
    pivot: int

    @staticmethod
    def at_site(site: Site) -> "Hole":
        """A site has 4 edges, and joins its neighbours by their three modes that are not the sum."""
        shares = ("x", fmpq(1, 2)), ("y", fmpq(1, 2)), ("d", fmpq(1, 4))
        return Hole(site, _zipper(site).around(site), range(_NODES), shares, _NODES)

    @staticmethod
    def at_edge(one: Site, other: Site) -> "Hole":
        """Each end stands for two nodes, the eastern or northern end first."""
        first, last = (one, other) if sum(minus(one, other)) > 0 else (other, one)
        site, quarters = (last, (0, 0, 2, 2)) if first[1] == last[1] else (first, (1, 1, 3, 3))
        return Hole(site, (first, first, last, last), quarters, (("x", fmpq(1)),), 1)


def entries_without(scale: Scale, holes: Sequence[Hole], geometry: Geometry, origin: int = 0) -> Entries:
    """Return the entries on the plane, with at most one sink, once two distant holes are cut out of it.

    G₀₀ is ``origin``, and cancels.
    """
    entries = _whole_plane(scale, holes, geometry, origin)
    for first, hole in zip((0, _NODES), holes, strict=True):
        for letter, share in hole.shares:
            entries = _without_mode(entries, first + LETTERS.index(letter), share)
    return _with_angles(entries, holes)


def _zipper(site: Site) -> Zipper:
    return Zipper.beside(site, DOWN)


def _whole_plane(scale: Scale, holes: Sequence[Hole], geometry: Geometry, origin: int) -> Entries:
    """Return the entries before the holes are cut, with every node of a hole in the direction east from it.

    An angle is the number of crossings of a zipper, plus the change of direction. The mean crossings are −G′
    between two nodes, and from infinity G′'s slope in G₀₀. If the sink is a site w, the angle around A is
    that of (z − A)/(z − w), so a second zipper is subtracted, from w.
    """
    zero, sinks = scale.ring.rational(0), geometry.sinks
    free, raised = (GreenByImages(PLANE, FarPlane(scale, scale.ring.rational(origin + n))) for n in (0, 1))
    green = RootedGreen(free, raised, *sinks) if sinks else free
    nodes = [node for hole in holes for node in hole.nodes]

    @cache
    def direction(centre: Site, site: Site) -> Number:
        """In turns, with the cut on the zipper. Seen from afar, a hole is a point."""
        if scale.is_near(offset := minus(site, centre)):
            return zero
        return scale.imaginary(scale.point(scale.split(offset)[0]).log) * scale.inverse_pi * fmpq(1, 2)

    @cache
    def from_infinity(centre: Site, site: Site) -> Number:
        slope = raised.derivative(site, centre, _zipper(centre)) - free.derivative(
            site, centre, _zipper(centre)
        )
        # The zipper's head sees the site that it stands beside at 3/8 of a turn from the east.
        return slope + direction(centre, site) - scale.ring.rational(fmpq(3, 8))

    def from_sink(centre: Site, site: Site) -> Number:
        return from_infinity(centre, site) - sum(
            (from_infinity(centre, sink) + from_infinity(sink, site) for sink in sinks), zero
        )

    def between(centre: Site, u: int, v: int) -> Number:
        start, end = nodes[u], nodes[v]
        zipper = EndedZipper.of(_zipper(centre), centre, geometry) if sinks else _zipper(centre)
        crossings = green.derivative(end, start, zipper)  # type: ignore[arg-type]
        if u // _NODES == v // _NODES:
            return crossings
        turn = direction(centre, end) - direction(centre, start)
        turn -= sum((direction(sink, end) - direction(sink, start) for sink in sinks), zero)
        return crossings + green.value(start, end) * turn

    return Entries(
        _in_modes(lambda u, v: green.value(nodes[u], nodes[v]), 1, zero),
        [_in_modes(partial(between, hole.site), -1, zero) for hole in holes],
        [[sum(from_sink(hole.site, nodes[u]) * c for c, u in mode) for mode in _SUPPORT] for hole in holes],
        scale.ring.rational(1),
    )


def _in_modes(entry: Callable[[int, int], Number], symmetry: int, zero: Number) -> Matrix:
    """Return the modes of a matrix between nodes that is symmetric (1) or antisymmetric (−1)."""

    @cache
    def at(u: int, v: int) -> Number:
        return at(v, u) * symmetry if u > v else entry(u, v) if u < v or symmetry > 0 else zero

    return _filled(
        lambda i, j: sum((at(u, v) * (a * b) for a, u in _SUPPORT[i] for b, v in _SUPPORT[j]), zero),
        symmetry,
        zero,
    )


def _filled(entry: Callable[[int, int], Number], symmetry: int, zero: Number) -> Matrix:
    matrix = [[zero] * _SIZE for _ in range(_SIZE)]
    for i, j in (combinations_with_replacement if symmetry > 0 else combinations)(range(_SIZE), 2):
        matrix[i][j] = entry(i, j)
        matrix[j][i] = matrix[i][j] * symmetry
    return matrix


def _without_mode(entries: Entries, k: int, share: fmpq) -> Entries:
    """Take the square of a mode out of the Laplacian, by Woodbury's formula (A.18) with exact divisions."""
    g, old = entries.green, entries.ratio
    assert old is not None
    new, zero, along = old - g[k][k] * share, old * 0, [entry * share for entry in g[k]]

    def dressed(m: Sequence[Sequence[Number]]) -> Matrix:
        return _filled(lambda i, j: (new * m[i][j] + m[i][k] * along[j] + along[i] * m[k][j]) / old, -1, zero)

    return Entries(
        _filled(lambda i, j: (new * g[i][j] + g[i][k] * along[j]) / old, 1, zero),
        [dressed(paths) for paths in entries.paths],
        [[(new * h[i] + along[i] * h[k]) / old for i in range(_SIZE)] for h in entries.from_sink],
        new,
    )


def _with_angles(entries: Entries, holes: Sequence[Hole]) -> Entries:
    """Give each node its own direction from its hole, and divide everything by the holes' pivots."""
    assert entries.ratio is not None
    factor = fmpq(1, prod(hole.pivot for hole in holes))
    ratio, zero = entries.ratio * factor, entries.ratio * 0
    green = [[entry * factor for entry in row] for row in entries.green]
    paths, from_sink = [], []
    for hole in (0, 1):
        angles = [fmpq(k * (other == hole), _NODES) for other in (0, 1) for k in holes[other].quarters]
        weighted = [[_weighted(row, j, angles) for j in range(_SIZE)] for row in green]
        crossings, fluxes = entries.paths[hole], entries.from_sink[hole]
        paths.append(
            [
                [
                    crossings[i][j] * factor + weighted[i][j] - weighted[j][i] if i != j else zero
                    for j in range(_SIZE)
                ]
                for i in range(_SIZE)
            ]
        )
        from_sink.append(
            [fluxes[i] * factor + ratio * sum(c * angles[u] for c, u in _SUPPORT[i]) for i in range(_SIZE)]
        )
    return Entries(green, paths, from_sink, ratio)


def _weighted(row: Sequence[Number], mode: int, angles: Sequence[fmpq]) -> Number:
    """Return a mode of the function whose modes are ``row``, once it is multiplied by the angles."""
    return sum(
        entry
        * (
            sum(a * b * angles[u] for a, u in _SUPPORT[mode] for b, v in other if u == v)
            * fmpq(1, len(other))
        )
        for entry, other in zip(row, _SUPPORT, strict=True)
    )
