"""Green functions with a zipper at any z, on small open grids, by inverting the line bundle Laplacian.

The *box* has the sites -1 <= x <= 2, -1 <= y <= 1. They are numbered as the paper's nodes, 1 to 4 around the
origin 5, then 6 to 12 by columns; its zipper runs from 1 to 10 and from 11 to 12, as in figure 20.
If `cut` is 1, the edges from 5 to 2 and to 3 are removed. The *strips* are two sites wide.
"""

from collections.abc import Collection, Mapping, Sequence
from functools import cache, lru_cache
from itertools import product
from typing import Any

import sympy

from lattice.geometry.graphs import PLANE, Site
from lattice.groves.bundle import LineBundle
from lattice.heights.woodbury import Edge
from sandpile_lcft.errors import InputError

_Z = sympy.Symbol("z")
_SINK = "sink"

_BOX = (*PLANE.neighbours((0, 0)), (0, 0), (-1, -1), (-1, 1), (1, -1), (2, -1), (1, 1), (2, 0), (2, 1))
_BOX_ZIPPER = (((1, 0), (1, 1)), ((2, 0), (2, 1)))
_CUT = (((0, 0), (0, 1)), ((0, 0), (-1, 0)))

_STRIP = tuple(product((0, 1), range(1, 4)))
_DOUBLED = tuple(product((0, 1), range(-3, 4)))


def box_laplacian(u: int, v: int, cut: int) -> Any:
    """Return an entry of the Laplacian at z = 1."""
    return _entry(_box(cut), u, v).subs(_Z, 1)


def box_determinant(z: int, cut: int) -> Any:
    return _at(_box(cut), z).det()


def box_green(u: int, v: int, z: int, cut: int) -> Any:
    return _entry(_inverse(_box(cut), z), u, v)


def box_derivative(u: int, v: int, cut: int) -> Any:
    """Return the derivative of the Green function at z = 1."""
    return _entry(_slope(_box(cut)), u, v)


def strip_green(u1: int, u2: int, v1: int, v2: int, z: int) -> Any:
    """Return G(z) for 1 <= y <= 3, with the zipper Z₁ from the edge ((1, 2), (0, 2)) upwards."""
    return _on_strip(_STRIP, (u1, u2), (v1, v2), z)


def doubled_strip_green(u1: int, u2: int, v1: int, v2: int, z: int) -> Any:
    """Return G*(z) for -3 <= y <= 3, with that zipper and its mirror image."""
    return _on_strip(_DOUBLED, (u1, u2), (v1, v2), z)


def _on_strip(sites: tuple[Site, ...], u: Site, v: Site, z: int) -> Any:
    if u not in sites or v not in sites:
        raise InputError(f"the strip has x from 0 to 1, and y from {sites[0][1]} to 3")
    zipper = tuple(((1, y), (0, y)) for y in (-3, -2, 2, 3))
    return _inverse(_laplacian(sites, zipper, ()), z)[sites.index(u), sites.index(v)]


def _box(cut: int) -> Any:
    if cut not in (0, 1):
        raise InputError(f"the cut is 0 or 1, not {cut}")
    return _laplacian(_BOX, _BOX_ZIPPER, _CUT * cut)


@cache
def _laplacian(sites: Sequence[Site], zipper: Collection[Edge], removed: Collection[Edge]) -> Any:
    pairs = [(u, v) for u in sites for v in PLANE.neighbours(u) if {(u, v), (v, u)}.isdisjoint(removed)]
    inner = [
        (u, v, _Z ** (((u, v) in zipper) - ((v, u) in zipper))) for u, v in pairs if v in sites and u < v
    ]
    outer = [(u, _SINK, 1) for u, v in pairs if v not in sites]
    return LineBundle((*sites, _SINK), (*inner, *outer)).laplacian([_SINK]).as_immutable()


def _at(laplacian: Any, z: int) -> Any:
    if not 1 <= z <= 5:
        raise InputError(f"z is from 1 to 5, not {z}")
    return laplacian.xreplace({_Z: sympy.Integer(z)})


@lru_cache(maxsize=32)
def _inverse(laplacian: Any, z: int) -> Any:
    return _at(laplacian, z).to_DM().to_field().inv().to_Matrix()


@cache
def _slope(laplacian: Any) -> Any:
    """Invert to first order in z - 1, which is represented by a matrix whose square is zero."""
    value, slope = _at(laplacian, 1), _at(laplacian.diff(_Z), 1)
    jet = sympy.BlockMatrix([[value, slope], [0 * value, value]]).as_explicit()
    return _inverse(jet, 1)[: value.rows, value.rows :]


def _entry(matrix: Any, u: int, v: int) -> Any:
    if not 1 <= min(u, v) <= max(u, v) <= len(_BOX):
        raise InputError(f"the sites of the box are 1 to {len(_BOX)}")
    return matrix[u - 1, v - 1]


def instances(calls: Sequence[Mapping[str, Any]]) -> list[str]:
    return ["an open strip, 2 by 3 sites" if "u1" in calls[0] else "the open 4×3 grid"]


NUMBERING = {"u": "pair of sites", "v": "pair of sites", "z": "value of z"}
