"""The solutions beside a mixed boundary, as rational functions of square roots with single logarithms.

Beside a mixed boundary the equations keep their form when any one root changes sign. So each solution splits
into parts of definite parities, which are found one at a time. The trial functions are too many for the
symbolic search of `general_solution`, so the equations are imposed at points, exactly. A point can only let
a false solution through, and each one is substituted back.
"""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations, product
from math import perm, prod
from operator import mul

from flint import fmpq, fmpq_mat

from lcft.equations.differential import Equation
from lcft.functions.budget import check_time
from lcft.functions.calculus import log, logarithms
from lcft.functions.rational import ONE, ZERO, Function, ring, variable
from lcft.solvers.general_solution import Family, is_general
from lcft.solvers.linear import Column, by_parameter, combination, solve_matrix

#: For each variable, 1 if a function is odd in it.
Parity = tuple[int, ...]
Powers = tuple[int, ...]

#: The order of the poles, as two fields meet, and as a root goes to 0. It is that of two fields of weight 1.
POLE_ORDER = 2


def parity_search(equations: Sequence[Equation], variables: Sequence[str], dimension: int) -> Family | None:
    """All the solutions, given a bound on their number; None if some are not found."""
    if any(logarithms(equation.source) for equation in equations):
        return None
    trials = _Trials(equations, variables)
    parities = list(product((0, 1), repeat=len(variables)))
    rational = {parity: trials.solutions(parity, [], [ZERO] * len(equations)) for parity in parities}
    particular = ZERO
    homogeneous: list[Function] = []
    for parity in parities:
        # The coefficient of a logarithm must itself solve the homogeneous equations.
        logarithmic = [
            logarithm * h
            for logarithm, own in _logarithms(variables)
            if (family := rational[tuple(a ^ b for a, b in zip(parity, own, strict=True))])
            for h in family.homogeneous
        ]
        source = [_part(equation.source, variables, parity) for equation in equations]
        found = (
            trials.solutions(parity, logarithmic, source) if logarithmic or any(source) else rational[parity]
        )
        if found is None:
            return None
        particular += found.particular
        homogeneous += found.homogeneous
    general = Family(particular, tuple(homogeneous))
    return general if is_general(general, equations, dimension) else None


def _logarithms(variables: Sequence[str]) -> Iterator[tuple[Function, Parity]]:
    roots = [ONE, *map(variable, variables)]
    even = (0,) * len(variables)
    yield from ((log(x), even) for x in roots[1:])
    for x, y in combinations(roots, 2):
        yield log(x**2 - y**2), even
        yield log((x - y) / (x + y)), tuple(int(root in (x, y)) for root in roots[1:])


def _part(f: Function, variables: Sequence[str], parity: Parity) -> Function:
    for name, odd in zip(variables, parity, strict=True):
        f = (f + (-1) ** odd * f.replace({name: -variable(name)})) / 2
    return f


class _Trials:
    """Monomials over one denominator, and the values of the equations on them at some points."""

    def __init__(self, equations: Sequence[Equation], variables: Sequence[str]) -> None:
        self._equations, self._variables = equations, variables
        roots = [ONE, *map(variable, variables)]
        differences = (x**2 - y**2 for x, y in combinations(roots, 2))
        self._base = (prod(differences, start=ONE) * prod(roots, start=ONE)) ** -POLE_ORDER
        # A field of weight 1 falls off at least as the inverse square of a large root. That bounds the power
        # of each root, and that of the root which the frame has set to 1.
        highest = 2 * POLE_ORDER * len(variables) + POLE_ORDER - 2
        degree = len(roots) * (POLE_ORDER * len(variables) + POLE_ORDER - 2)
        self._powers: dict[Parity, list[Powers]] = defaultdict(list)
        for powers in product(range(highest + 1), repeat=len(variables)):
            if 0 <= degree - sum(powers) <= highest:
                self._powers[tuple(n % 2 for n in powers)].append(powers)
        generator = random.Random(0)
        count = max(map(len, self._powers.values())) // (len(equations) - 1) + 1
        self._points = [generator.sample(range(2, 60), len(variables)) for _ in range(count)]
        self._weights = [self._on_monomials(equation) for equation in equations]
        self._rows = cache(self._on_trials)

    def solutions(self, parity: Parity, extra: list[Function], source: Column) -> Family | None:
        """The solutions that are combinations of the trial functions of a parity and the `extra` ones."""
        powers, sources = self._powers[parity], by_parameter(source, self._variables)
        columns = [*([e.apply(f) for e in self._equations] for f in extra), *sources.values()]
        values = [[value for f in column for value in self._values(f)] for column in columns]
        matrix = fmpq_mat([[*row, *rest] for row, *rest in zip(self._rows(parity), *values, strict=True)])
        solution = solve_matrix(matrix, len(powers) + len(extra), list(sources))
        if solution is None:
            return None
        context = ring(self._variables)
        trials = [*(Function(context.term(exp_vec=p)) for p in powers), *(f / self._base for f in extra)]
        particular, *homogeneous = (self._base * combination(v, trials) for v in (solution[0], *solution[1]))
        return Family(particular, tuple(homogeneous))

    def _on_monomials(self, equation: Equation) -> dict[Powers, list[fmpq]]:
        """The equation for the numerator, as the coefficient at each point of each product of x^n ∂^n."""
        operator = Equation({})
        for orders, c in equation.operator.items():
            operator = operator.plus(c, Equation({(): self._base}).differentiated(orders))
        return {
            tuple(map(orders.count, self._variables)): self._values(
                c / prod(map(variable, orders), start=ONE)
            )
            for orders, c in operator.operator.items()
        }

    def _on_trials(self, parity: Parity) -> list[list[fmpq]]:
        """One row for each equation and point. On a monomial, x^n ∂^n is a falling factorial."""
        powers = self._powers[parity]
        monomials = [[prod(map(pow, point, p)) for p in powers] for point in self._points]
        rows = []
        for weights in self._weights:
            factorials = fmpq_mat([[prod(map(perm, p, n)) for p in powers] for n in weights])
            factors = (fmpq_mat(list(weights.values())).transpose() * factorials).tolist()
            rows += [list(map(mul, *pair)) for pair in zip(factors, monomials, strict=True)]
        return rows

    def _values(self, f: Function) -> list[fmpq]:
        check_time()
        top, bottom = f.inside(ring(self._variables))
        return [top(*point) / bottom(*point) for point in self._points]
