"""The line bundle Laplacian and the grove theorem, for connections in general (sections 3.1 and 3.2).

The graph has the vertices 1 to 7, of which 7 is the root. It holds K₃,₃, so it is not planar, and each edge
has a transport of its own. A number stands for the list of its digits: 31 is the pair with the path 3 → 1.
"""

from collections.abc import Mapping, Sequence
from functools import cache
from itertools import product
from typing import Any

import sympy

from lattice.groves.bundle import LineBundle
from lattice.groves.enumeration import grove_weight
from sandpile_lcft.errors import InputError

_ROOT = 7
_EDGES = [*product((1, 2, 3), (4, 5, 6)), (1, 2), (5, 6), (1, 7), (3, 7), (4, 7)]
_BUNDLE = LineBundle(
    tuple(range(1, _ROOT + 1)),
    tuple((v, w, sympy.Rational((-1) ** k * (k + 2), 2 * k + 3)) for k, (v, w) in enumerate(_EDGES)),
)


def square_laplacian(v: Any, t: Any, p12: Any, p13: Any, p14: Any, p23: Any, p34: Any) -> Any:
    """Return Δ₀f at the vertex v of figure 8, for the section f(w) = t^w and these transports."""
    if v not in (1, 2, 3, 4):
        raise InputError(f"the vertices are 1, 2, 3 and 4, not {v}")
    square = LineBundle((1, 2, 3, 4), ((1, 2, p12), (1, 3, p13), (1, 4, p14), (2, 3, p23), (3, 4, p34)))
    return square.laplacian().row(v - 1).dot([t**w for w in square.vertices])


def bundle_groves(*blocks: int) -> Any:
    """Return (3.8) by listing the groves: a block is one node, or a pair with the transport along it."""
    parts = partial_pairing(blocks, _ROOT)
    return grove_weight(_BUNDLE, parts, [(part[0], part[1]) for part in parts if len(part) == 2])


def bundle_determinant(root: int) -> Any:
    """Return the determinant of the Laplacian with a Dirichlet condition at this vertex, or at none for 0."""
    return _BUNDLE.laplacian(vertices_in([root], _ROOT)[0] if root else ()).det()


def bundle_cycles(root: int) -> Any:
    """Return (3.7) with this one node, or with none for 0, by listing the groves."""
    return grove_weight(_BUNDLE, vertices_in([root], _ROOT) if root else ())


def bundle_minor(rows: int, columns: int) -> Any:
    """Return a minor of Ĝ."""
    return _BUNDLE.minor(_green(), *square_of(rows, columns, _ROOT))


def bundle_green(u: int, v: int) -> Any:
    """Return the inverse of the Laplacian with a Dirichlet condition at the root."""
    if not 1 <= min(u, v) <= max(u, v) < _ROOT:
        raise InputError(f"the vertices other than the root are 1 to {_ROOT - 1}")
    return _dirichlet_green()[u - 1, v - 1]


def instances(calls: Sequence[Mapping[str, int]]) -> list[str]:
    """Name the graphs that a claim was tried on. None is named for figure 8, since it is the whole claim."""
    edges = " ".join(f"{v}{w}" for v, w in _EDGES)
    name = f"the nonplanar graph with the edges {edges} and the root {_ROOT}, with one rational connection"
    return [] if "p12" in calls[0] else [name]


def vertices_in(numbers: Sequence[Any], last: int) -> list[list[int]]:
    """Return the digits of each number, which must all be different vertices."""
    digits = "".join(map(str, numbers))
    if len(set(digits)) < len(digits) or not set(digits) <= set(map(str, range(1, last + 1))):
        raise InputError(f"the digits of {', '.join(map(str, numbers))} must be different, from 1 to {last}")
    return [[int(digit) for digit in str(number)] for number in numbers]


def partial_pairing(numbers: Sequence[Any], last: int) -> list[list[int]]:
    if max(map(len, parts := vertices_in(numbers, last)), default=0) > 2:
        raise InputError("a block of a partial pairing has one node or two")
    return parts


def square_of(rows: Any, columns: Any, last: int) -> tuple[list[int], list[int]]:
    (first,), (second,) = vertices_in([rows], last), vertices_in([columns], last)
    if len(first) != len(second):
        raise InputError("a minor has as many rows as columns")
    return first, second


@cache
def _green() -> Any:
    return _BUNDLE.green(_ROOT)


@cache
def _dirichlet_green() -> Any:
    return _BUNDLE.laplacian([_ROOT]).inv()


SHARED = (vertices_in, partial_pairing, square_of)
CLOSED_FORMS = (square_laplacian,)
NUMBERING = {"root": "choice of the node"} | dict.fromkeys(("u", "v", "rows", "columns"), "pair of vertices")
