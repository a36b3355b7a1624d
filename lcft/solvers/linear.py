"""Linear algebra on functions: for which constants does a combination vanish identically?"""

from collections.abc import Sequence
from functools import reduce

from flint import fmpq, fmpq_mat

from lcft.functions.budget import check_time
from lcft.functions.calculus import depending_on, irreducible_factors
from lcft.functions.rational import ZERO, Function, function, ring, total

#: What one unknown constant multiplies in each of several identities.
Column = Sequence[Function]
#: The coefficients of a few of the columns, by index.
Vector = dict[int, Function]


def solve(
    columns: Sequence[Column], source: Column, variables: Sequence[str]
) -> tuple[Vector, list[Vector]] | None:
    """Solve source + Σ a_k columns[k] = 0 identically in the variables: one solution and the kernel, or None.

    Only the source may hold parameters. The solution is then linear in them, and the kernel is rational.
    """
    sources = by_parameter(source, variables)
    return solve_matrix(_matrix([*columns, *sources.values()]), len(columns), list(sources))


def by_parameter(source: Column, variables: Sequence[str]) -> dict[Function, Column]:
    """The source as a sum of (independent constants) × (columns in the variables alone)."""
    parts = [_by_parameter(entry, variables) for entry in source]
    parameters = {parameter: None for part in parts for parameter in part}
    return {parameter: [part.get(parameter, ZERO) for part in parts] for parameter in parameters}


def solve_matrix(
    augmented: fmpq_mat, width: int, parameters: Sequence[Function]
) -> tuple[Vector, list[Vector]] | None:
    """As `solve`, for a matrix whose first `width` columns are followed by one for each parameter."""
    echelon, rank = augmented.rref()
    check_time()
    rows = echelon.tolist()[:rank] if rank else []
    pivots = {next(j for j, entry in enumerate(row) if entry): row for row in rows}
    if any(pivot >= width for pivot in pivots):
        return None
    particular = {
        pivot: total(
            parameter * function(-entry) for parameter, entry in zip(parameters, row[width:], strict=True)
        )
        for pivot, row in pivots.items()
        if any(row[width:])
    }
    kernel = [
        {free: function(1)} | {pivot: function(-row[free]) for pivot, row in pivots.items() if row[free]}
        for free in range(width)
        if free not in pivots
    ]
    return particular, kernel


def combination(vector: Vector, functions: Sequence[Function]) -> Function:
    return total(coefficient * functions[index] for index, coefficient in vector.items())


def _by_parameter(f: Function, variables: Sequence[str]) -> dict[Function, Function]:
    """f as a sum of (independent constants) × (functions of the variables alone)."""
    varying = depending_on(f, variables)
    constant = function(1)
    for factor, n in irreducible_factors(Function(f.denominator))[1]:
        if not set(factor.generators) & set(varying):
            constant *= factor**n
    collected = (f * constant).collect(name for name in f.generators if name not in varying)
    return {monomial / constant: coefficient for monomial, coefficient in collected.items()}


def _matrix(columns: Sequence[Column]) -> fmpq_mat:
    """One row for each monomial of each identity, over its common denominator."""
    rows: dict[tuple[int, tuple[int, ...]], dict[int, fmpq]] = {}
    for identity, entries in enumerate(zip(*columns, strict=True)):
        context = ring(name for entry in entries for name in entry.generators)
        pairs = [entry.inside(context) for entry in entries]
        common = reduce(lambda a, b: a * (b / a.gcd(b)), (bottom for _, bottom in pairs))
        for index, (top, bottom) in enumerate(pairs):
            check_time()
            for exponents, coefficient in (top * (common / bottom)).terms():
                rows.setdefault((identity, exponents), {})[index] = coefficient
    matrix = fmpq_mat(len(rows), len(columns))
    for i, row in enumerate(rows.values()):
        for j, coefficient in row.items():
            matrix[i, j] = coefficient
    return matrix
