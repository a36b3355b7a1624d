"""The linear algebra that finds the functionals. Running this module stores them."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations_with_replacement, cycle, product
from math import isqrt, lcm

import numpy as np
from flint import nmod_mat

from lattice.heights.distant.equations import TWISTS, Equations, Heights, Twist
from lattice.heights.distant.monomials import Monomial, symmetric_monomials
from lattice.heights.distant.sectors import Sum, sums_that_matter
from lattice.heights.distant.table import FLOW, FREE, Functional, store
from lattice.heights.distant.twists import PRODUCTS
from sandpile_lcft.errors import UndecidedError

#: Whether each hole has a lone node beside its three arms.
Lone = tuple[bool, bool]
LONE: list[Lone] = [(False, False), (False, True), (True, False), (True, True)]

Unknown = Monomial | tuple[Lone, str]
Solution = dict[Unknown, Fraction]

#: The systems are solved modulo this prime, and the solutions then checked in whole numbers.
PRIME = 2**61 - 1


def derive(
    pairs: Sequence[Heights], monomials: Callable[[int, bool], list[Monomial]] = symmetric_monomials
) -> dict[Heights, Functional]:
    """Return a functional for each pair of heights: of the many, that with the earliest ``monomials``.

    Either all pairs have ``FLOW`` at B, or none has.
    """
    (at_edge,) = {second == FLOW for _, second in pairs}
    functionals: dict[Heights, Functional] = {
        pair: {name: {} for name in (FREE, *PRODUCTS)} for pair in pairs
    }
    # Each site has fewer blocks hanging on it than grains, and an edge has one. Their numbers do not mix.
    for blocks in range(max(a + (1 if at_edge else b - 1) for a, b in pairs)):
        unknowns: list[Unknown] = [*monomials(blocks, at_edge), *product(LONE, PRODUCTS)]
        solutions = _solve(sums_that_matter(at_edge)[blocks], unknowns, pairs)
        probabilities = dict(zip(LONE, solutions[len(pairs) :], strict=True))
        for pair, solution in zip(pairs, solutions, strict=False):
            for unknown, coefficient in solution.items():
                if isinstance(unknown, Monomial):
                    functionals[pair][FREE][unknown] = coefficient
                    continue
                lone, name = unknown
                terms = functionals[pair][name]
                for monomial, share in probabilities[lone].items():
                    assert isinstance(monomial, Monomial), "three arms have a probability without twists"
                    terms[monomial] = terms.get(monomial, 0) + coefficient * share
    return functionals


def _solve(sums: Sequence[Sum], unknowns: Sequence[Unknown], pairs: Sequence[Heights]) -> list[Solution]:
    """Match the weight of each pair, then each kind of three arms. Equations are taken in as they fail."""

    def targets(equations: Equations) -> list[np.ndarray]:
        return [*map(equations.weight, pairs), *map(equations.three_arms, LONE)]

    def failing(solutions: Sequence[Solution]) -> Iterator[tuple[Sum, Twist]]:
        for twist in TWISTS:
            equations = Equations([(terms, twist) for terms in sums])
            wrong = [_fails(equations, *pair) for pair in zip(solutions, targets(equations), strict=True)]
            yield from ((sums[row], twist) for row in np.flatnonzero(np.any(wrong, axis=0)).tolist())

    # A sum over shifts is of a rare kind, so it is taken at every twist from the start.
    rows = list(zip(sums, cycle(TWISTS))) + list(product((s for s in sums if len(s) > 6), TWISTS))
    while True:
        equations = Equations(rows)
        columns = [_column(equations, unknown) for unknown in unknowns] + targets(equations)
        solutions = eliminated(np.array(columns).T, unknowns)
        if not (more := list(failing(solutions))):
            return solutions
        if set(more) <= set(rows):
            raise UndecidedError("the solution has fractions too long to be found modulo the prime")
        rows += more


def _column(equations: Equations, unknown: Unknown) -> np.ndarray:
    return equations.monomial(unknown) if isinstance(unknown, Monomial) else equations.three_arms(*unknown)


def _fails(equations: Equations, solution: Solution, target: np.ndarray) -> np.ndarray:
    """Tell for each equation, in whole numbers of any size, whether the solution misses the target."""
    common = lcm(*(coefficient.denominator for coefficient in solution.values()))
    terms = (_column(equations, u).astype(object) * int(c * common) for u, c in solution.items())
    return sum(terms, -common * target.astype(object)) != 0


def eliminated(matrix: np.ndarray, unknowns: Sequence[Unknown]) -> list[Solution]:
    """Solve for each column past the unknowns', with as few of the later unknowns as can be."""
    reduced, rank = nmod_mat(matrix.tolist(), PRIME).rref()
    pivots = [-1]
    for row in range(rank):
        pivots.append(next(k for k in range(pivots[-1] + 1, matrix.shape[1]) if int(reduced[row, k])))
    if pivots[-1] >= len(unknowns):
        raise UndecidedError("no combination of these monomials has the weight of the heights")
    return [
        {unknowns[k]: _fraction(n) for row, k in enumerate(pivots[1:]) if (n := int(reduced[row, target]))}
        for target in range(len(unknowns), matrix.shape[1])
    ]


def _fraction(residue: int) -> Fraction:
    near = Fraction(residue, PRIME).limit_denominator(isqrt(PRIME // 2))
    return residue - near * PRIME


if __name__ == "__main__":
    above_one = (2, 3, 4)
    store(derive([*combinations_with_replacement(above_one, 2)]) | derive([(a, FLOW) for a in above_one]))
