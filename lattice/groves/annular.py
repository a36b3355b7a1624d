"""Z[σ]/Z on a finite annular-one graph that is given edge by edge (section 3.3)."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import sympy
from flint import fmpq, fmpq_mat

from lattice.groves.bundle import LineBundle, Vertex
from lattice.groves.partitions import grove_fraction
from lattice.groves.wick import Matrix, average
from sandpile_lcft.errors import InputError


@dataclass(frozen=True)
class AnnularGraph:
    """A connected planar graph. That it is drawn as described is the caller's to ensure.

    The ``inner`` nodes go counterclockwise around one face, starting from the zipper, and the ``outer``
    node is on the outer face. Each of the ``zipper`` edges is directed counterclockwise.

    >>> spokes = ((1, 4), (2, 4), (3, 4))
    >>> wheel = AnnularGraph(((1, 2), (2, 3), *spokes), zipper=((3, 1),), inner=(1, 2, 3), outer=4)
    >>> wheel.fraction([(1, 2), (3, 4)]), wheel.fraction([(1, 2, 3), (4,)])  # one and three groves, 16 trees
    (1/16, 3/16)
    """

    plain: tuple[tuple[Vertex, Vertex], ...]
    zipper: tuple[tuple[Vertex, Vertex], ...]
    inner: tuple[Vertex, ...]
    outer: Vertex

    def bundle(self, z: Any) -> LineBundle:
        """Return the graph with the transport z on the zipper; inner nodes come first, the outer last."""
        ends = (end for edge in self.plain + self.zipper for end in edge if end != self.outer)
        edges = [(v, w, 1) for v, w in self.plain] + [(v, w, z) for v, w in self.zipper]
        return LineBundle((*dict.fromkeys([*self.inner, *ends]), self.outer), tuple(edges))

    def fraction(self, partition: Sequence[Collection[Vertex]]) -> fmpq:
        """Return Z[σ]/Z. The partition holds the outer node, perhaps alone, and any of the inner ones."""
        nodes = [node for block in partition for node in block]
        if nodes.count(self.outer) != 1 or not {*nodes} <= {*self.inner, self.outer}:
            raise InputError(f"{partition} must hold the outer node once, and otherwise only inner nodes")
        rooted, *others = (
            [self.inner.index(node) for node in block if node != self.outer]
            for block in sorted(partition, key=lambda block: self.outer not in block)
        )
        return average(grove_fraction(rooted, others), *self.green, fmpq(1))

    @cached_property
    def green(self) -> tuple[Matrix, Matrix]:
        """G and G′ = −G Δ′ G at z = 1, in the order of the bundle's vertices."""
        z = sympy.Symbol("z")
        laplacian = self.bundle(z).laplacian([self.outer])
        value, slope = (
            fmpq_mat(*matrix.shape, [int(entry) for entry in matrix.subs(z, 1)])
            for matrix in (laplacian, laplacian.diff(z))
        )
        if value.det() == 0:
            raise InputError("the graph is not connected, so it has no spanning tree")
        green = value.inv()
        return green.tolist(), (-green * slope * green).tolist()
