"""The line bundle Laplacian of a finite graph with any connection, and its Green function (section 3.1)."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from sympy.polys.matrices import DomainMatrix

from sandpile_lcft.errors import InputError

Vertex = Hashable

#: Two vertices v, w and the parallel transport from v to w: a nonzero sympy expression or number.
Link = tuple[Vertex, Vertex, Any]


@dataclass(frozen=True)
class LineBundle:
    """A graph, perhaps with multiple edges, and a connection. Matrices follow the order of the vertices.

    >>> z = sympy.Symbol("z")
    >>> triangle = LineBundle((1, 2, 3), ((1, 2, z), (2, 3, 1), (3, 1, 1)))
    >>> sympy.expand(triangle.laplacian().det())  # the weight of its one cycle
    -z + 2 - 1/z
    """

    vertices: tuple[Vertex, ...]
    edges: tuple[Link, ...]

    def __post_init__(self) -> None:
        for v, w, transport in self.edges:
            if v == w or not {v, w} <= set(self.vertices) or transport == 0:
                raise InputError(f"the edge {v}, {w} must join two vertices, with a nonzero transport")

    def laplacian(self, roots: Iterable[Vertex] = ()) -> Any:
        """Return (3.4), or (3.5) with Dirichlet conditions at the roots."""
        matrix = sympy.zeros(len(self.vertices))
        for start, end, transport in self.edges:
            v, w = self._indices((start, end))
            matrix[v, v] += 1
            matrix[w, w] += 1
            matrix[w, v] -= transport
            matrix[v, w] -= sympy.S.One / transport
        kept = sorted(set(range(len(self.vertices))) - set(self._indices(roots)))
        return matrix.extract(kept, kept)

    def partition_function(self, root: Vertex) -> Any:
        """Return the determinant of the Laplacian with a Dirichlet condition at the root."""
        return _determinant(self.laplacian([root]))

    def green(self, root: Vertex) -> Any:
        """Return Ĝ, the inverse of the Laplacian whose row at the root is that of the identity (3.9)."""
        matrix = self.laplacian()
        (row,) = self._indices([root])
        matrix[row, :] = sympy.eye(len(self.vertices))[row, :]
        if _determinant(matrix) == 0:
            raise InputError(f"this connection has no Green function: its Laplacian less {root} is singular")
        return _over_field(matrix).inv().to_Matrix()

    def minor(self, green: Any, rows: Sequence[Vertex], columns: Sequence[Vertex]) -> Any:
        """Return the minor of a Green function in the grove theorem (3.10)."""
        return _determinant(green.extract(self._indices(rows), self._indices(columns)))

    def _indices(self, vertices: Iterable[Vertex]) -> list[int]:
        return [self.vertices.index(vertex) for vertex in vertices]


def _over_field(matrix: Any) -> Any:
    return DomainMatrix.from_Matrix(matrix).to_field().to_dense()


def _determinant(matrix: Any) -> Any:
    exact = _over_field(matrix)
    return exact.domain.to_sympy(exact.det())
