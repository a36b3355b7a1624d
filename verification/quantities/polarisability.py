"""The multiple of φ in the field of height 1, from a lattice's area per site and its Green function.

A site of height 1 is a leaf of the spanning tree, which is as if it were taken out of the lattice. Far away,
such a hole is seen through the dipole that a uniform gradient induces in it. A gradient drives currents
cos(angle) through the site's edges. If the edges return the fraction K of that pattern to themselves, the
dipole is 1/(1 − K) times the bare one, and the bare one is that of twice the area A of a site. So the field
is −2A P₁ ∇θ·∇θ̃/(1 − K), and (7.5) makes φ = −π P₁ ∇θ·∇θ̃.
"""

from functools import cache
from itertools import product
from typing import TYPE_CHECKING

import sympy
from flint import acb, acb_mat, arb, ctx

from lattice.domains.table import parse_geometry
from lattice.green.choice import green_in
from lattice.green.plane import ExactPlane
from lattice.numbers.exact import Exact
from lattice.numbers.rings import Balls, PiPolynomials
from verification.formulas.enclosure import enclose

if TYPE_CHECKING:
    from lcft.specimens import Specimen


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


@cache
def leaf_multiples(specimen: "Specimen", bits: int) -> list[arb]:
    """The multiples of φ, T + T̄ and i(T − T̄) in a height 1 on a user's lattice, where the dipole is a tensor.

    Its probability is det(1 − Y), with the transfer current Y among all the site's edges but one. What is far
    away adds (d·∇θ)(d′·∇θ̃)/K to the entry of the edges d and d′, where K is the lattice's conductivity.
    """
    from lcft.algebra.fermions import bilinear
    from lcft.algebra.staggered import sandpile_module
    from lcft.constants import CONVENTIONS
    from lcft.functions.conversion import to_sympy
    from lcft.functions.rational import Function
    from lcft.geometries import periodic_geometry

    def ball(f: Function) -> acb:
        return acb(enclose(to_sympy(f), CONVENTIONS, bits))

    walk, site = periodic_geometry(specimen.geometry).walk, specimen.site
    ends = [specimen.naming.in_cell(x, y, k) for k, x, y in walk.ends[site[0]][1:]]
    steps = [ball(walk.point(*step)) for step in walk.steps(site[0])[1:]]
    with ctx.workprec(bits):
        g = parse_geometry(specimen.geometry).own_green(Balls()).value
        current = [[g(site, site) - g(site, v) - g(u, site) + g(u, v) for v in ends] for u in ends]

        def determinant(right: list[acb]) -> acb:
            pairs = product(range(len(ends)), repeat=2)
            entries = [int(i == j) - current[i][j] - steps[i] * right[j] for i, j in pairs]
            return acb_mat(len(ends), len(ends), entries).det()

        phi, stress = (
            (determinant(right) - determinant([acb(0)] * len(ends)))
            / ball(walk.conductivity * bilinear(sandpile_module(), field).scale)
            for field, right in (("phi", [d.conjugate() for d in steps]), ("T", steps))
        )
    return [phi.real, stress.real, stress.imag]
