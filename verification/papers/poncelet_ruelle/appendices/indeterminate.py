"""Green functions and counts of groves as indeterminates: an identity between them holds on every graph.

A number stands for the list of its digits, and the largest node is the outer one.
"""

from collections.abc import Sequence
from functools import cache
from itertools import combinations_with_replacement

import sympy

from lattice.groves.minors import Combination, bits
from lattice.groves.partitions import annular_partitions, grove_fraction
from lattice.groves.wick import average
from sandpile_lcft.errors import InputError
from verification.papers.poncelet_ruelle.appendices.diagrams import DIAGRAMS, diagram, diagram_groves
from verification.papers.poncelet_ruelle.enumerated.bundles import vertices_in

MAX_NODES = 6


def any_green(u: int, v: int) -> sympy.Expr:
    """Return G between two nodes. It is symmetric, and otherwise free."""
    return sympy.Symbol(f"G_{min(u, v)}{max(u, v)}")


def any_slope(u: int, v: int) -> sympy.Expr:
    """Return G′ between two nodes. It is antisymmetric, and otherwise free."""
    return sympy.sign(v - u) * sympy.Symbol(f"Gp_{min(u, v)}{max(u, v)}")


def grove_formula(*blocks: int) -> sympy.Expr:
    """Return Z[σ]/Z on any annular-one graph, as the solver's polynomial in G and G′."""
    outer, rooted, others = _partition(blocks)
    fraction = grove_fraction([u - 1 for u in rooted], [[u - 1 for u in block] for block in others])
    return _polynomial(fraction, range(1, outer), 1)


def any_groves(*blocks: int) -> sympy.Expr:
    """Return Z[σ] on any annular-one graph, as a sum over the ways to put the unnamed nodes into its trees.

    Each partition of all the nodes that can be drawn without crossings has a free number of groves.
    """
    outer, rooted, others = _partition(blocks)
    wanted = {frozenset(block) for block in ([*rooted, outer], *others)}
    named, total = frozenset().union(*wanted), sympy.S.Zero
    for with_outer, rest in annular_partitions(outer - 1):
        trees = [[*map(int.bit_length, bits(tree))] for tree in (*rest, with_outer | 1 << outer - 1)]
        if len(trees) == len(wanted) and set(map(named.intersection, trees)) == wanted:
            total += sympy.Symbol("_".join(["Z", *("".join(map(str, tree)) for tree in trees)]))
    return total


def reflected_formula(number: int) -> sympy.Expr:
    """Return the grove formula of a diagram beyond the boundary, in the Ḡ and Ḡ′ of the site's image.

    The reflection reverses the order of the four nodes and the direction of the zipper, as in (B.15).
    """
    return _polynomial(diagram_groves(diagram(number)), (4, 3, 2, 1), -1)


def mirror_formula(number: int) -> sympy.Expr:
    """Return the grove formula of the diagram's mirror image."""
    return _polynomial(diagram_groves(diagram(number)[::-1]), (1, 2, 3, 4), 1)


def _partition(blocks: Sequence[int]) -> tuple[int, list[int], list[list[int]]]:
    """Return the outer node, the nodes in its tree, and the other blocks."""
    if not blocks:
        raise InputError("a partition has at least one block")
    last, *others = sorted(vertices_in(blocks, MAX_NODES), key=max, reverse=True)
    return max(last), sorted(last)[:-1], others


def _polynomial(fraction: Combination, nodes: Sequence[int], direction: int) -> sympy.Expr:
    ring, *_ = sympy.ring(_entries(max(nodes, default=1)), sympy.ZZ)
    value = [[ring(any_green(u, v)) for v in nodes] for u in nodes]
    slope = [[ring(direction * any_slope(u, v)) for v in nodes] for u in nodes]
    return ring(average(fraction, value, slope, ring.one)).as_expr()


@cache
def _entries(size: int) -> list[sympy.Expr]:
    pairs = list(combinations_with_replacement(range(1, size + 1), 2))
    return [any_green(u, v) for u, v in pairs] + [any_slope(u, v) for u, v in pairs if u < v]


NUMBERING = {"number": "diagram"}
ALL_VALUES = {"number": range(1, len(DIAGRAMS) + 1)}
