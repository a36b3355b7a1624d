"""The toppling matrix of a periodic lattice in Fourier space, with its determinant and its adjugate."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from flint import fmpq, fmpq_mpoly_ctx

from sandpile_lcft.unit_cell import UnitCell

Offset = tuple[int, int]
#: A Laurent polynomial in z and w, by its exponents. As an operator it links cells that are so far apart.
Stencil = dict[Offset, fmpq]

POLYNOMIALS = fmpq_mpoly_ctx.get(("z", "w"), "lex")


@dataclass(frozen=True, eq=False)
class Symbol:
    """Δ A = P, so that G is A applied to the scalar Green function g of P."""

    determinant: Stencil
    adjugate: list[list[Stencil]]
    is_massive: bool


@lru_cache(maxsize=8)
def symbol_of(cell: UnitCell) -> Symbol:
    """Return it by the recursion of Faddeev and LeVerrier, which needs no division of polynomials.

    >>> from sandpile_lcft.unit_cell import shipped_cell
    >>> determinant = symbol_of(shipped_cell("kagome")).determinant
    >>> determinant[0, 0], determinant[1, -1], len(determinant)
    (36, -6, 7)
    """
    size, zero = len(cell.names), POLYNOMIALS.constant(0)
    reach = max(max(abs(x), abs(y)) for _, _, x, y in cell.edges)

    def wave(x: int, y: int) -> Any:
        return POLYNOMIALS.from_dict({(x + reach, y + reach): 1})

    rows = [{a: wave(0, 0) * fmpq(*amount.as_integer_ratio())} for a, amount in enumerate(cell.dissipation)]
    for a, b, x, y in (*cell.edges, *((b, a, -x, -y) for a, b, x, y in cell.edges)):
        rows[a][a] += wave(0, 0)
        rows[a][b] = rows[a].get(b, zero) - wave(x, y)
    matrix, coefficient = [[zero] * size for _ in rows], zero + 1
    for step in range(1, size + 1):
        adjugate = [
            [entry + coefficient * int(a == b) for b, entry in enumerate(row)] for a, row in enumerate(matrix)
        ]
        matrix = [
            [-sum(entry * adjugate[k][b] for k, entry in row.items()) for b in range(size)] for row in rows
        ]
        coefficient = -sum(matrix[a][a] for a in range(size)) / step

    def stencil(polynomial: Any, shift: int) -> Stencil:
        return {(int(x) - shift, int(y) - shift): c for (x, y), c in polynomial.to_dict().items()}

    entries = [[stencil(entry, reach * (size - 1)) for entry in row] for row in adjugate]
    return Symbol(stencil(coefficient, reach * size), entries, any(cell.dissipation))
