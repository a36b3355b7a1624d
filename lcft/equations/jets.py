"""A bound on the number of solutions of a system that is too large to complete."""

from collections.abc import Sequence
from itertools import combinations_with_replacement

from flint import fmpq, fmpq_mat

from lcft.equations.differential import Equation, Orders
from lcft.functions.rational import ZERO, Function

#: The orders up to which the equations are differentiated.
ORDERS = (3, 4, 5)


def most_constants(equations: Sequence[Equation], variables: Sequence[str]) -> int | None:
    """An upper bound on the number of independent solutions of homogeneous equations, or None.

    The equations and their derivatives are linear relations between the derivatives of a solution. If they
    fix all those of the highest order, a solution is known from the others at one point. The ranks are taken
    at a point with no two coordinates equal or opposite, where they can only be too small.
    """
    if len(equations) < len(variables):
        return None
    point = {name: k * k + 2 for k, name in enumerate(variables, start=1)}

    def value(f: Function) -> fmpq:
        return f.replace(point).numerator.leading_coefficient() if f else fmpq(0)

    def up_to(order: int) -> list[Orders]:
        return [o for n in range(order + 1) for o in combinations_with_replacement(sorted(variables), n)]

    for order in ORDERS:
        relations = [e.differentiated(o).operator for e in equations for o in up_to(order - len(e.leader))]
        columns = {o: [value(relation.get(o, ZERO)) for relation in relations] for o in up_to(order)}
        highest = [column for o, column in columns.items() if len(o) == order]
        if fmpq_mat(highest).rank() == len(highest):
            return len(columns) - int(fmpq_mat(list(columns.values())).rank())
    return None
