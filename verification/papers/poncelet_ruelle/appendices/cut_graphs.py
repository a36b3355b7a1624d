"""The modified graphs of (5.7) and of appendix B, entry by entry.

The nodes 1 to 5 are the east, north, west and south neighbours of a site, and the site. A `cut` of 1 removes
its north and west edges, which is U₁; -1 removes the south and west ones, which is Û₁; 0 removes none.
A leaf is three more arguments x, y, k: it keeps its edge to the neighbour k.
"""

from functools import lru_cache
from typing import Any

import sympy
from sympy import QQ
from sympy.polys.matrices import DomainMatrix

from lattice.domains.table import NAMED_GEOMETRIES
from lattice.geometry.graphs import PLANE, Site
from lattice.green.zipper import RIGHT, Zipper
from lattice.groves.minors import green_entry
from lattice.heights.woodbury import Edge, ModifiedGraph
from sandpile_lcft.errors import InputError
from verification.papers.poncelet_ruelle.appendices.continuation import are_apart, exactly, to_sympy

MAX_COORDINATE = 100

_OPEN: Any = NAMED_GEOMETRIES["uhp-open"]
#: Polynomials in 1/π.
_RING = QQ[sympy.Dummy()]
_CUTS = {1: (2, 3), -1: (4, 3), 0: ()}
#: The exchange σ of the north and south nodes.
_MIRRORED = (1, 4, 3, 2, 5)


def leaf_ratio(x: int, y: int) -> sympy.Expr:
    """Return Z̄/Z for figure 13: on the plane, the cut 1 at the origin and a leaf at (x, y)."""
    return to_sympy(_on_plane(x, y).tree_ratio())


def leaf_green(u: int, v: int, x: int, y: int) -> sympy.Expr:
    """Return Ḡ on that graph, less the divergent G₀₀."""
    return _entry(_on_plane(x, y), u, v, 0)


def leaf_derivative(u: int, v: int, x: int, y: int) -> sympy.Expr:
    """Return Ḡ′ on that graph, less its multiple of G₀₀."""
    return _entry(_on_plane(x, y), u, v, 1)


def cut_ratio(cut: int, y: int, *leaf: int) -> sympy.Expr:
    """Return Z̄/Z on the open half-plane, for the site (0, y) on either side of the boundary."""
    return to_sympy(_on_half_plane(cut, y, leaf).tree_ratio())


def cut_green(u: int, v: int, cut: int, y: int, *leaf: int) -> sympy.Expr:
    return _entry(_on_half_plane(cut, y, leaf), u, v, 0)


def cut_derivative(u: int, v: int, cut: int, y: int, *leaf: int) -> sympy.Expr:
    """Return Ḡ′ for the zippers of figure 20: with the cut -1 it lies one step lower, and is reversed."""
    return _entry(_on_half_plane(cut, y, leaf), u, v, 1) * (cut or 1)


def mirrored_green(u: int, v: int, y: int) -> sympy.Expr:
    """Return Ḡ between σ(u) and σ(v), with the cut -1."""
    return cut_green(_MIRRORED[_index(u)], _MIRRORED[_index(v)], -1, y)


def mirrored_derivative(u: int, v: int, y: int) -> sympy.Expr:
    """Return Ḡ′ between σ(u) and σ(v), with the cut -1 and its zipper."""
    return cut_derivative(_MIRRORED[_index(u)], _MIRRORED[_index(v)], -1, y)


def leaf_determinant(reflected: int, *leaves: int) -> sympy.Expr:
    """Return det(1 - U Σ G Σᵗ Uᵗ) on the open half-plane, with Σ of (B.4) at the leaf numbered `reflected`.

    For 0 there is no Σ. The matrices are written out, U as in (A.27).
    """
    triples = _triples(leaves)
    _require_apart([(x, y) for x, y, _ in triples])
    sites = [node for x, y, _ in triples for node in _nodes((x, y))]
    values = [[exactly(_OPEN).value(u, v).coeffs()[::-1] for v in sites] for u in sites]
    entries = [
        [_RING.ring.from_list([QQ(int(c.p), int(c.q)) for c in value]) for value in row] for row in values
    ]
    green = DomainMatrix(entries, (len(sites), len(sites)), _RING).to_sparse()
    u = _removal(reflected, tuple(kept for _, _, kept in triples))
    matrix = DomainMatrix.eye(u.shape[0], _RING) - u * green * u.transpose()
    return _RING.to_sympy(matrix.det()).xreplace({_RING.symbols[0]: 1 / sympy.pi})


@lru_cache(maxsize=64)
def _removal(reflected: int, kept_edges: tuple[int, ...]) -> DomainMatrix:
    """Return U Σ."""
    unit = sympy.eye(5)
    removals = [[unit[4, :] - unit[k, :] for k in range(4) if k != kept - 1] for kept in kept_edges]
    swap = unit.permute([node - 1 for node in _MIRRORED])
    sigma = sympy.diag(*(-swap if k == reflected else unit for k in range(1, len(kept_edges) + 1)))
    return (sympy.diag(*map(sympy.Matrix, removals)) * sigma).to_DM(_RING)


@lru_cache(maxsize=64)
def _on_plane(x: int, y: int) -> ModifiedGraph:
    if not 2 < abs(x) + abs(y) <= MAX_COORDINATE:
        raise InputError(f"the leaf must be from 3 to {MAX_COORDINATE} steps from the origin")
    removed = _edges((0, 0), _CUTS[1]) + _leaf_edges((x, y, 1))
    return ModifiedGraph(exactly(PLANE), removed, _nodes((0, 0)), Zipper())


@lru_cache(maxsize=64)
def _on_half_plane(cut: int, y: int, leaves: tuple[int, ...]) -> ModifiedGraph:
    if cut not in _CUTS:
        raise InputError(f"the cut is 1, -1 or 0, not {cut}")
    if any(x > -2 for x, _, _ in _triples(leaves)):
        raise InputError("a leaf must have x < -1, away from the zipper")
    _require_apart([(0, y), *(triple[:2] for triple in _triples(leaves))])
    removed = _edges((0, y), _CUTS[cut]) + _leaf_edges(leaves)
    return ModifiedGraph(exactly(_OPEN), removed, _nodes((0, y)), Zipper((1, y - (cut < 0)), RIGHT))


def _entry(graph: ModifiedGraph, u: int, v: int, order: int) -> sympy.Expr:
    return to_sympy(graph.evaluate(green_entry(_index(u), _index(v), order))) / to_sympy(graph.tree_ratio())


def _index(node: int) -> int:
    if not 1 <= node <= 5:
        raise InputError(f"the nodes are 1 to 5, not {node}")
    return node - 1


def _nodes(site: Site) -> list[Site]:
    return [*PLANE.neighbours(site), site]


def _edges(site: Site, ends: tuple[int, ...]) -> list[Edge]:
    return [(site, _nodes(site)[end - 1]) for end in ends]


def _leaf_edges(leaves: tuple[int, ...]) -> list[Edge]:
    ends = {(x, y): tuple(k for k in range(1, 5) if k != kept) for x, y, kept in _triples(leaves)}
    return [edge for leaf in ends for edge in _edges(leaf, ends[leaf])]


def _triples(leaves: tuple[int, ...]) -> list[tuple[int, int, int]]:
    if len(leaves) not in (0, 3, 6) or not set(leaves[2::3]) <= {1, 2, 3, 4}:
        raise InputError("there are at most two leaves, each given as x, y and a neighbour from 1 to 4")
    return list(zip(leaves[::3], leaves[1::3], leaves[2::3], strict=True))


def _require_apart(sites: list[Site]) -> None:
    if not sites or not are_apart(_OPEN, sites) or max(max(map(abs, s)) for s in sites) > MAX_COORDINATE:
        raise InputError(f"the sites must be apart, off the boundary, and within {MAX_COORDINATE} steps")


NUMBERING = {"u": "pair of nodes", "v": "pair of nodes"}
NUMBERING |= dict.fromkeys(("leaves3", "leaves6", "leaf3", "leaf6"), "choice of the edge kept")
