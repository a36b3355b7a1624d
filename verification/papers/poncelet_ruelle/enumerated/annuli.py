"""Small annular-one graphs (section 3.3). A number stands for the list of its digits.

The graph with n nodes has 1 to n − 1 on a ring, a ring of three vertices around that, and n outside. The
zipper crosses both rings, so a path to n can wind either way. Functions of z have four nodes.
"""

from functools import cache
from math import prod
from typing import Any

import sympy
from flint import fmpq

from lattice.errors import InputError
from lattice.groves.annular import AnnularGraph
from lattice.groves.enumeration import grove_weight
from lattice.groves.partitions import set_partitions
from verification.papers.poncelet_ruelle.enumerated.bundles import partial_pairing, square_of, vertices_in

MAX_NODES = 6

_Z = sympy.Symbol("z")


def zipper_groves(z: Any, first: Any, second: Any) -> Any:
    """Return (3.8) for two pairs, with the transport along both, by listing the groves."""
    return _listed(first, second, transported=2).subs(_Z, z)


def zipper_groves_row(z: Any, first: Any, second: Any) -> Any:
    """Return the same with the first pair as a row, which has no transport."""
    return _listed(second, first, transported=1).subs(_Z, z)


def zipper_transport(z: Any) -> Any:
    """Return the monodromy around the inner ring, counterclockwise."""
    inner = _annulus(4).inner
    return prod(transport for v, w, transport in _annulus(4).bundle(z).edges if v in inner and w in inner)


def zipper_determinant(z: Any) -> Any:
    return _annulus(4).bundle(_Z).partition_function(4).subs(_Z, z)


def zipper_minor(z: Any, rows: Any, columns: Any) -> Any:
    """Return a minor of Ĝ; one of size 1 is the Green function."""
    return _annulus(4).bundle(_Z).minor(_zipper_green(), *square_of(rows, columns, 4)).subs(_Z, z)


def zipper_slope(z: Any, u: Any, v: Any) -> Any:
    """Return the derivative of the Green function in z."""
    return zipper_minor(_Z, u, v).diff(_Z).subs(_Z, z)


def annular_groves(*blocks: int) -> Any:
    """Return Z[σ]/Z by listing groves and trees. The largest node is the outer one."""
    graph, partition = _partition(blocks)
    return grove_weight(graph.bundle(1), partition) / _tree_count(graph)


def annular_solved(*blocks: int) -> fmpq:
    """Return Z[σ]/Z from G and G′, by reduction to partial pairings."""
    graph, partition = _partition(blocks)
    return graph.fraction(partition)


def annular_agreements(n: int) -> int:
    """Count the partitions of n nodes for which the solution is what the list of groves gives."""
    partitions = set_partitions(range(1, len(_annulus(n).inner) + 2))
    numbers = ([int("".join(map(str, block))) for block in blocks] for blocks in partitions)
    return sum(str(annular_solved(*blocks)) == str(annular_groves(*blocks)) for blocks in numbers)


@cache
def _annulus(n: int) -> AnnularGraph:
    if not 4 <= n <= MAX_NODES:
        raise InputError(f"the outer node is from 4 to {MAX_NODES}, not {n}")
    inner = tuple(range(1, n))
    rings = [*((u, u + 1) for u in inner[:-1]), ("a", "b"), ("b", "c")]
    spokes = [(u, "abc"[3 * (u - 1) // (n - 1)]) for u in inner] + [(1, "b")] * (n == 4)
    return AnnularGraph(
        (*rings, *spokes, ("a", n), ("b", n), ("c", n), ("c", n)), ((n - 1, 1), ("c", "a")), inner, n
    )


@cache
def _tree_count(graph: AnnularGraph) -> Any:
    return grove_weight(graph.bundle(1), [[graph.outer]])


def _partition(blocks: tuple[int, ...]) -> tuple[AnnularGraph, list[list[int]]]:
    partition = vertices_in(blocks, MAX_NODES)
    return _annulus(max(map(max, partition), default=0)), partition


def _listed(first: Any, second: Any, transported: int) -> Any:
    pairs = partial_pairing((first, second), 4)
    paths = [(pair[0], pair[-1]) for pair in pairs[:transported]]
    return grove_weight(_annulus(4).bundle(_Z), pairs, paths)


@cache
def _zipper_green() -> Any:
    return _annulus(4).bundle(_Z).green(4)


FUNCTIONS = (annular_groves, annular_solved, annular_agreements)
CLOSED_FORMS = (
    zipper_groves,
    zipper_groves_row,
    zipper_transport,
    zipper_determinant,
    zipper_minor,
    zipper_slope,
)
