"""The general solution of a completed system, among rational functions with logarithms.

The search runs over growing spaces of trial functions. It is known to be complete when it has found as many
independent homogeneous solutions as the system has integration constants.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement, product
from math import prod

from lcft.equations.differential import Equation
from lcft.functions.calculus import log
from lcft.functions.rational import ONE, ZERO, Function, variable
from lcft.solvers.linear import Vector, combination, solve

#: (order of the poles, degree in the logarithms) of each trial space.
TRIAL_SPACES = ((2, 0), (2, 1), (3, 1), (3, 2), (4, 2))


@dataclass(frozen=True)
class Family:
    """particular + Σ constant_k · homogeneous[k]."""

    particular: Function
    homogeneous: tuple[Function, ...] = ()

    def restricted(self, particular: Vector, kernel: list[Vector]) -> "Family":
        """The subfamily in which the constants solve a linear system."""
        return Family(
            self.particular + combination(particular, self.homogeneous),
            tuple(combination(vector, self.homogeneous) for vector in kernel),
        )


def general_solution(
    equations: Sequence[Equation], variables: Sequence[str], singularities: Sequence[Function], dimension: int
) -> Family | None:
    """All the solutions, given their singularities and their number; None if some are not found."""
    for pole_order, log_degree in TRIAL_SPACES:
        rational = _rational_trials(variables, singularities, pole_order)
        family = _search(equations, variables, rational, [log(s) for s in singularities], log_degree)
        if family and is_general(family, equations, dimension):
            return family
    return None


def is_general(family: Family, equations: Sequence[Equation], dimension: int) -> bool:
    """Whether the family solves the equations, and has `dimension` free constants."""
    return len(family.homogeneous) == dimension and not any(
        e.residual(family.particular) or any(map(e.apply, family.homogeneous)) for e in equations
    )


def _rational_trials(
    variables: Sequence[str], singularities: Sequence[Function], order: int
) -> list[Function]:
    denominator = prod(singularities, start=ONE) ** order
    degrees = [order * sum(x in s.generators for s in singularities) + order - 2 for x in variables]
    return [
        prod((variable(x) ** n for x, n in zip(variables, powers, strict=True)), start=ONE) / denominator
        for powers in product(*(range(degree + 1) for degree in degrees))
    ]


def _search(
    equations: Sequence[Equation],
    variables: Sequence[str],
    rational: list[Function],
    logs: list[Function],
    log_degree: int,
) -> Family | None:
    """Find the coefficients of the logarithms from the highest degree down, since derivatives lower it."""
    names = [name for generator in logs for name in generator.generators]
    images = [[equation.apply(trial) for equation in equations] for trial in rational]
    family = Family(ZERO)
    for degree in range(log_degree, -1, -1):
        for factors in combinations_with_replacement(logs, degree):
            monomial = prod(factors, start=ONE)
            columns = [
                [e.apply(h).collect(names).get(monomial, ZERO) for e in equations] for h in family.homogeneous
            ]
            source = [e.residual(family.particular).collect(names).get(monomial, ZERO) for e in equations]
            solution = solve(images + columns, source, variables)
            if solution is None:
                return None
            trials = (*(monomial * trial for trial in rational), *family.homogeneous)
            family = Family(family.particular, trials).restricted(*solution)
    return family
