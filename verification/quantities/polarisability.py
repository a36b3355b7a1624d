"""The multiple of φ in the field of height 1, from a lattice's area per site and its Green function.

A site of height 1 is a leaf of the spanning tree, which is as if it were taken out of the lattice. Far away,
such a hole is seen through the dipole that a uniform gradient induces in it. A gradient drives currents
cos(angle) through the site's edges. If the edges return the fraction K of that pattern to themselves, the
dipole is 1/(1 − K) times the bare one, and the bare one is that of twice the area A of a site. So the field
is −2A P₁ ∇θ·∇θ̃/(1 − K), and (7.5) makes φ = −π P₁ ∇θ·∇θ̃.
"""

from functools import cache

import sympy

from lattice.domains.table import parse_geometry
from lattice.green.choice import green_in
from lattice.green.plane import ExactPlane
from lattice.numbers.exact import Exact
from lattice.numbers.rings import PiPolynomials


@cache
def height_one_multiple(name: str) -> sympy.Expr:
    """2A/π(1 − K), on the whole lattice of that name.

    >>> height_one_multiple("plane"), height_one_multiple("honeycomb")
    (1, 3*sqrt(3)/pi)
    """
    geometry = parse_geometry(name)
    lattice, ring = geometry.lattice, PiPolynomials()
    green = green_in(geometry, ExactPlane(ring, 0, lattice.periods))

    def point(x: int, y: int) -> sympy.Matrix:
        along, up, sign = map(sympy.Integer, (x, y, (-1) ** abs(x + y)))
        return sympy.Matrix(lattice.position(along, up, sign, sympy.sqrt(lattice.radicand)))

    area = point(2, 0).row_join(point(0, 2)).det() / 4
    ends = geometry.neighbours((0, 0))
    # The cosines sum to zero, so the terms of the transfer current that hold the site itself drop out.
    returned = sum(
        point(*ends[0]).dot(point(*end))
        * Exact.of(green.value(ends[0], end), ring.rational(1), lattice.radicand).to_sympy()
        for end in ends
    )
    return 2 * area / (sympy.pi * (1 - returned))
