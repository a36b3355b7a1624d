"""Small annular-one graphs (section 3.3). A number stands for the list of its digits.

A graph with n nodes has 1 to n − 1 on a ring, a second ring around that, and n outside. The zipper crosses
both rings, so a path to n can wind either way. Functions of z have four nodes. Graph 1 is fixed, and a larger
g is the seed of a random one.
"""

from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from itertools import pairwise
from math import prod
from random import Random
from typing import Any

import sympy
from flint import fmpq

from lattice.groves.annular import AnnularGraph
from lattice.groves.enumeration import grove_weight
from lattice.groves.partitions import set_partitions
from sandpile_lcft.errors import InputError
from verification.papers.poncelet_ruelle.enumerated.bundles import partial_pairing, square_of, vertices_in

MAX_NODES = 6

_Z = sympy.Symbol("z")


def zipper_groves(z: Any, first: Any, second: Any, g: int = 1) -> Any:
    """Return (3.8) for two pairs, with the transport along both, by listing the groves."""
    return _listed(first, second, 2, g).subs(_Z, z)


def zipper_groves_row(z: Any, first: Any, second: Any) -> Any:
    """Return the same with the first pair as a row, which has no transport."""
    return _listed(second, first, transported=1).subs(_Z, z)


def zipper_transport(z: Any) -> Any:
    """Return the monodromy around the inner ring, counterclockwise."""
    inner = _annulus(4).inner
    return prod(transport for v, w, transport in _annulus(4).bundle(z).edges if v in inner and w in inner)


def zipper_determinant(z: Any, g: int = 1) -> Any:
    return _annulus(4, g).bundle(_number_or_symbol(z)).partition_function(4).subs(_Z, z)


def zipper_minor(z: Any, rows: Any, columns: Any, g: int = 1) -> Any:
    """Return a minor of Ĝ; one of size 1 is the Green function."""
    green = _zipper_green(_number_or_symbol(z), g)
    return _annulus(4, g).bundle(_Z).minor(green, *square_of(rows, columns, 4)).subs(_Z, z)


def zipper_slope(z: Any, u: Any, v: Any) -> Any:
    """Return the derivative of the Green function in z."""
    return zipper_minor(_Z, u, v).diff(_Z).subs(_Z, z)


def annular_groves(*blocks: int) -> Any:
    """Return Z[σ]/Z by listing the groves. The largest node is the outer one."""
    return _listed_fraction(*_partition(blocks))


def annular_solved(*blocks: int) -> fmpq:
    """Return Z[σ]/Z from G and G′, by reduction to partial pairings."""
    graph, partition = _partition(blocks)
    return graph.fraction(partition)


def annular_agreements(n: int, g: int = 1) -> int:
    """Count the partitions of n nodes for which the solution is what the list of groves gives."""
    graph = _annulus(n, g)
    partitions = set_partitions(range(1, n + 1))
    return sum(str(graph.fraction(blocks)) == str(_listed_fraction(graph, blocks)) for blocks in partitions)


def instances(calls: Sequence[Mapping[str, Any]]) -> list[str]:
    names = []
    for call in calls:
        digits = "".join(str(value) for name, value in call.items() if name.startswith("blocks"))
        n, g = int(max(digits, default=call.get("n", 4))), call.get("g", 1)
        graph = _annulus(n, g)
        plain, zipper = (" ".join(f"{v}{w}" for v, w in edges) for edges in (graph.plain, graph.zipper))
        fixed = (
            f"the annular-one graph with the nodes 1 to {n}, the edges {plain} and the zipper edges {zipper}"
        )
        drawn = f"annular-one graphs with {n} nodes and {len(graph.bundle(1).vertices)} vertices"
        names.append(fixed if g == 1 else drawn)
    return names


@cache
def _annulus(n: int, g: int = 1) -> AnnularGraph:
    if not 4 <= n <= MAX_NODES:
        raise InputError(f"the outer node is from 4 to {MAX_NODES}, not {n}")
    if g != 1:
        return _at_random(n, Random(int(g)))
    inner = tuple(range(1, n))
    rings = [*pairwise(inner), ("a", "b"), ("b", "c")]
    spokes = [(u, "abc"[3 * (u - 1) // (n - 1)]) for u in inner]
    if n == 4:
        spokes.append((1, "b"))
    return AnnularGraph(
        (*rings, *spokes, ("a", n), ("b", n), ("c", n), ("c", n)), ((n - 1, 1), ("c", "a")), inner, n
    )


def _at_random(n: int, random: Random) -> AnnularGraph:
    """Fill the band between the rings with triangles, then drop some of the edges that are no spokes."""
    inner, ring = tuple(range(1, n)), "abc" if n == 4 else "ab"
    turns = random.sample((0, 1), k=n - 3 + len(ring), counts=(n - 2, len(ring) - 1))
    spokes = [(inner[k - sum(turns[:k])], ring[sum(turns[:k])]) for k in range(len(turns) + 1)]
    plain = [*pairwise(inner), *pairwise(ring), *((vertex, n) for vertex in ring)]
    zipper = [(n - 1, 1), (n - 1, ring[0]), (ring[-1], ring[0])]
    kept = (*spokes, (random.choice(ring), n), *random.sample(plain, len(plain) - 3))
    return AnnularGraph(kept, tuple(random.sample(zipper, 2)), inner, n)


def _listed_fraction(graph: AnnularGraph, partition: list[list[int]]) -> Any:
    return grove_weight(graph.bundle(1), partition) / _tree_count(graph)


@cache
def _tree_count(graph: AnnularGraph) -> Any:
    return graph.bundle(1).partition_function(graph.outer)


def _partition(blocks: tuple[int, ...]) -> tuple[AnnularGraph, list[list[int]]]:
    partition = vertices_in(blocks, MAX_NODES)
    return _annulus(max(map(max, partition), default=0)), partition


def _listed(first: Any, second: Any, transported: int, g: int = 1) -> Any:
    pairs = partial_pairing((first, second), 4)
    paths = [(pair[0], pair[-1]) for pair in pairs[:transported]]
    return grove_weight(_annulus(4, g).bundle(_Z), pairs, paths)


def _number_or_symbol(z: Any) -> Any:
    """Return z if it is rational, since matrices of numbers are far quicker, and a symbol if not."""
    return z if z.is_Rational else _Z


@lru_cache(maxsize=64)
def _zipper_green(z: Any, g: int) -> Any:
    return _annulus(4, g).bundle(z).green(4)


CLOSED_FORMS = (
    zipper_groves,
    zipper_groves_row,
    zipper_transport,
    zipper_determinant,
    zipper_minor,
    zipper_slope,
)
NUMBERING = {"g": "graph", "z": "value of z"}
