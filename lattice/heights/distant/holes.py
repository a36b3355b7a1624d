"""G and the mean angles K and H (see ``monomials``) around two distant removed sites, as series."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations, combinations_with_replacement

from flint import fmpq

from lattice.geometry.graphs import Site, minus
from lattice.green.plane import Plane
from lattice.green.zipper import DOWN, Zipper
from lattice.heights.distant.monomials import MODES, Entries
from lattice.numbers.rings import Number

Matrix = list[list[Number]]

_NODES = len(MODES)
_SIZE = 2 * _NODES

#: The nodes of each mode, with their signs.
_SUPPORT = [[(c, first + k) for k, c in enumerate(mode) if c] for first in (0, _NODES) for mode in MODES]


def without_sites(plane: Plane, raised: Plane, sites: Sequence[Site]) -> Entries:
    """Return the entries on the plane without two distant sites. ``raised`` has G₀₀ greater by 1.

    Each hole has a zipper. Its crossings are −G′ between two nodes, and from the sink G′'s slope in G₀₀.
    """
    zippers = [Zipper.beside(site, DOWN) for site in sites]
    nodes = [node for site, zipper in zip(sites, zippers, strict=True) for node in zipper.around(site)]
    green = _in_modes(lambda u, v: plane.value(minus(nodes[u], nodes[v])), 1, plane)
    paths, from_sink = [], []
    for hole, zipper in enumerate(zippers):
        frame = [zipper.to_frame(node) for node in nodes]
        paths.append(_in_modes(lambda u, v, at=frame: plane.derivative(at[v], at[u]), -1, plane))  # type: ignore[misc]
        east = frame[_NODES * hole]
        # The east node is an eighth of a turn short of the direction opposite to the zipper.
        eighth = plane.ring.rational(fmpq(1, 8))
        slopes = [raised.derivative(v, east) - plane.derivative(v, east) + eighth for v in frame]
        from_sink.append([sum(slopes[u] * c for c, u in mode) for mode in _SUPPORT])
    # A site joins its neighbours by the squares of their three modes that are not the sum, and has 4 edges.
    entries = Entries(green, paths, from_sink, plane.ring.rational(1))
    for mode in range(_SIZE):
        if mode % _NODES:
            entries = _without_mode(entries, mode)
    return _with_angles(entries, fmpq(1, _NODES**2))


def _in_modes(entry: Callable[[int, int], Number], symmetry: int, plane: Plane) -> Matrix:
    """Return the modes of a matrix between nodes that is symmetric (1) or antisymmetric (−1)."""
    zero = plane.ring.rational(0)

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


def _without_mode(entries: Entries, k: int) -> Entries:
    """Take the square of a mode out of the Laplacian, by Woodbury's formula (A.18) with exact divisions."""
    g, old, share = entries.green, entries.ratio, fmpq(1, len(_SUPPORT[k]))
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


def _with_angles(entries: Entries, factor: fmpq) -> Entries:
    """Turn crossings of the zippers into angles, and multiply everything by a factor.

    A hole's node k lies k quarter turns from the east. In the series, so does the other hole for k = 0.
    """
    assert entries.ratio is not None
    ratio, zero = entries.ratio * factor, entries.ratio * 0
    green = [[entry * factor for entry in row] for row in entries.green]
    paths, from_sink = [], []
    for hole in (0, 1):
        # The zipper's far end is a quarter turn before the east, and the sink's mean position half a turn on.
        angles = [fmpq((u % _NODES if u // _NODES == hole else 0) - 1, _NODES) for u in range(_SIZE)]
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
