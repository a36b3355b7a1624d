"""Fractions of trees on a half-plane as functions of the coordinates, continued across the boundary.

This is the meaning of y ↦ -y in appendix B: the sum over images that gives G holds for any site, and the
Woodbury and grove formulas are run on it unchanged.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import combinations

import sympy
from flint import fmpq_poly

from lattice.domains.sectors import HalfPlane
from lattice.geometry.graphs import PLANE, Geometry, Site, minus
from lattice.green.images import Green, GreenByImages
from lattice.green.plane import ExactPlane, Plane
from lattice.green.zipper import RIGHT, UP, Zipper
from lattice.heights.one_height import annular_graph, joint_probability
from lattice.numbers.polynomials import in_inverse_pi
from lattice.numbers.rings import Number, PiPolynomials
from verification.papers.poncelet_ruelle.appendices.diagrams import Diagram, diagram_groves

_EXACT = ExactPlane(PiPolynomials())


@lru_cache(maxsize=8)
def continued(geometry: HalfPlane, plane: Plane) -> Green:
    """Return G and G′ by images, at every site of the plane."""
    mirror_alone = replace(geometry.walls[0], depth=lambda x, y: 2)
    return GreenByImages(replace(geometry, walls=(mirror_alone,)), plane)


@lru_cache(maxsize=8)
def exactly(geometry: Geometry) -> Green:
    """Return the continued G and G′ as polynomials in 1/π, with G₀₀ = 0."""
    return continued(geometry, _EXACT) if isinstance(geometry, HalfPlane) else GreenByImages(PLANE, _EXACT)


def to_sympy(polynomial: fmpq_poly) -> sympy.Expr:
    return in_inverse_pi(polynomial.coeffs())


def are_apart(geometry: HalfPlane, sites: Sequence[Site]) -> bool:
    """Tell whether the sites are clear of the boundary and of each other, and their images of the zipper."""
    inside = [site if geometry.contains(site) else geometry.mirror(*site) for site in sites]
    zipper = Zipper.beside(sites[0], _direction(geometry, sites[0]))
    images = [geometry.mirror(*leaf) for leaf in sites[1:]]
    return (
        all(geometry.contains(site) and not geometry.on_boundary(site) for site in inside)
        and all(sum(map(abs, minus(u, v))) > 1 for u, v in combinations(inside, 2))
        and not any(zipper.crossing(image, end) for image in images for end in PLANE.neighbours(image))
    )


def diagram_fraction(geometry: HalfPlane, green: Green, diagram: Diagram, sites: Sequence[Site]) -> Number:
    """Return X_D at the first site, the others being leaves on a given edge."""
    site, *leaves = sites
    graph, nodes = annular_graph(green, site, leaves, direction=_direction(geometry, site))
    labels = dict(zip(PLANE.neighbours(site), diagram, strict=True))
    return graph.evaluate(diagram_groves([labels[node] for node in nodes]))


def probability(geometry: HalfPlane, green: Green, height: Sequence[int], sites: Sequence[Site]) -> Number:
    """Return the probability of this one height at the first site, and of 1 at the others."""
    event = dict.fromkeys(sites, 1) | {sites[0]: height[0]}
    return joint_probability(green, event, direction=_direction(geometry, sites[0]))


def _direction(geometry: HalfPlane, site: Site) -> int:
    """Choose a zipper that misses the boundary. For a site beyond it, that of figure 20 runs rightwards."""
    return UP if geometry.contains(site) else RIGHT
