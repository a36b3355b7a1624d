"""The grove theorem (3.10) on a complete graph whose edges have free weights and free transports.

A weight 0 deletes an edge, so this covers every graph on as many vertices that has no multiple edge, with
any connection. An edge has the weight x y and the transport x/y, which makes both sides polynomials.
"""

from collections.abc import Mapping, Sequence
from itertools import combinations, permutations
from math import prod
from typing import Any

from flint import fmpz_mpoly_ctx
from sympy import LeviCivita

from lattice.groves.enumeration import Step, groves_of
from sandpile_lcft.errors import InputError

MAX_VERTICES = 6


def sum_rule_misfits(n: int, k: int, ell: int) -> int:
    """Count the monomials in which the sides of (3.10) differ, for n vertices, k pairs and ℓ single nodes."""
    if not (k >= 1 and ell >= 0 and 2 * k + ell <= n <= MAX_VERTICES):
        raise InputError(f"the nodes, with one pair or more, must fit on at most {MAX_VERTICES} vertices")
    graph = CompleteGraph(n)
    # All vertices are alike, so one choice of the nodes stands for all. The root 0 is in S.
    s, r, t = range(k), range(k, 2 * k), range(2 * k, 2 * k + ell)
    signs = {rho: int(LeviCivita(*rho)) for rho in permutations(s)}
    groves = sum(sign * graph.groves(list(zip(rho, r, strict=True)), t) for rho, sign in signs.items())
    return len(graph.minor([*r, *t], [*s, *t]) - groves)


class CompleteGraph:
    """The vertices are 0 to n − 1, and 0 is the root."""

    def __init__(self, n: int) -> None:
        self._vertices = tuple(range(n))
        self._ends = tuple(combinations(self._vertices, 2))
        ring = fmpz_mpoly_ctx.get([f"{name}{v}{w}" for name in "xy" for v, w in self._ends], "lex")
        self._one = ring.constant(1)
        self._x, self._y = ring.gens()[: len(self._ends)], ring.gens()[len(self._ends) :]

    def minor(self, rows: Sequence[int], columns: Sequence[int]) -> Any:
        """Return Z times a minor of Ĝ, by Cramer's rule."""
        matrix = [[self._one * 0 for _ in self._vertices] for _ in self._vertices]
        for (v, w), x, y in zip(self._ends, self._x, self._y, strict=True):  # (3.4)
            matrix[v][v] += x * y
            matrix[w][w] += x * y
            matrix[w][v] -= x * x
            matrix[v][w] -= y * y
        matrix[0] = [self._one * int(v == 0) for v in self._vertices]  # (3.9)
        for row, column in zip(rows, columns, strict=True):
            for v in self._vertices:
                matrix[v][row] = self._one * int(v == column)
        return _determinant(matrix)

    def groves(self, pairs: Sequence[tuple[int, int]], singles: Sequence[int]) -> Any:
        """Return (3.8) by listing the groves, with the transport along each pair (s, r) from s to r."""
        total = self._one * 0
        for grove in groves_of(self._vertices, self._ends, [*pairs, *([t] for t in singles)]):
            weight = prod((self._x[edge] * self._y[edge] for edge in grove.edges), start=self._one)
            for cycle in grove.cycles:
                forwards, backwards = self._transport(cycle)
                weight = weight * -((forwards - backwards) ** 2) / (forwards * backwards)  # 2 − ω − 1/ω
            for s, r in pairs:
                forwards, backwards = self._transport(grove.path(s, r))
                weight = weight * forwards / backwards
            total += weight
        return total

    def _transport(self, steps: Sequence[Step]) -> tuple[Any, Any]:
        """Return its numerator and its denominator."""
        sides = [(self._x[edge], self._y[edge])[::direction] for edge, direction in steps]
        return prod((x for x, _ in sides), start=self._one), prod((y for _, y in sides), start=self._one)


def instances(calls: Sequence[Mapping[str, int]]) -> list[str]:
    largest = max(call["n"] for call in calls)
    return [f"every graph of at most {largest} vertices without multiple edges, with any connection"]


def _determinant(matrix: list[list[Any]]) -> Any:
    first, *rest = matrix
    if not rest:
        return first[0]
    minors = (
        (-1) ** k * entry * _determinant([row[:k] + row[k + 1 :] for row in rest])
        for k, entry in enumerate(first)
        if entry
    )
    return sum(minors, first[0] * 0)


NUMBERING = {"n": "complete graph", "k": "choice of nodes", "ell": "choice of nodes"}
