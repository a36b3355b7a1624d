"""Partial pairings, by inverting the sum rules of the grove theorem (3.12) as z → 1."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations
from math import factorial

from flint import fmpq, fmpq_mat

from lattice.groves.minors import Combination, combine, permutation_sign, single_minor

Pair = tuple[int, int]

#: The node that is paired with the sink, and the other pairs.
Pairing = tuple[int, frozenset[Pair]]


def pairing_fraction(rooted: int, pairs: Sequence[Pair], alone: Sequence[int]) -> Combination:
    """Return Z[rooted sink | pairs | alone] / Z for pairs that can be drawn without crossings.

    Only G and G′ enter the limit, and the column of the sink may be replaced by ones (Kenyon and Wilson).
    """
    paired = sorted([rooted, *(node for pair in pairs for node in pair)])
    place = {node: index for index, node in enumerate(paired)}
    pairing = (place[rooted], frozenset((place[min(pair)], place[max(pair)]) for pair in pairs))
    terms = []
    for (chosen, power), weight in _inverse_sum_rules(len(pairs))[pairing].items():
        rows = [node for index, node in enumerate(paired) if index not in chosen] + list(alone)
        columns = [paired[index] for index in chosen] + list(alone)
        for row in range(len(rows)):  # expand along the sink's column, which follows the chosen ones
            minor = single_minor(rows[:row] + rows[row + 1 :], columns, power)
            terms.append(((-1) ** (row + len(chosen)) * weight, minor))
    return combine(terms)


@cache
def _inverse_sum_rules(k: int) -> dict[Pairing, dict[tuple[tuple[int, ...], int], fmpq]]:
    """Return, for each pairing of 2k + 1 nodes, its weight on the t^j term of each determinant of (3.12).

    A determinant is named by the k nodes chosen as columns. With z = e^t, the weights c of a pairing
    solve Σ c t^(−j) (sum rule) = (that pairing) + O(t), for poles up to t^(−k).
    """
    nodes = range(2 * k + 1)
    pairings = [
        (rooted, frozenset(pairs))
        for rooted in nodes
        for pairs in _noncrossing([*nodes[rooted + 1 :], *nodes[:rooted]])
    ]
    unknowns = [(chosen, j) for j in range(k + 1) for chosen in combinations(nodes, k)]
    equations = []
    for pairing in pairings:
        rules = {chosen: _in_sum_rule(pairing, chosen) for chosen in combinations(nodes, k)}
        for pole in range(k + 1):
            row = [
                fmpq(rules[chosen][0] * rules[chosen][1] ** (j - pole), factorial(j - pole))
                if j >= pole
                else 0
                for chosen, j in unknowns
            ]
            equations.append(row + [int(pole == 0 and target == pairing) for target in pairings])
    echelon, rank = fmpq_mat(equations).rref()
    weights: dict[Pairing, dict[tuple[tuple[int, ...], int], fmpq]] = {pairing: {} for pairing in pairings}
    for row in echelon.tolist()[:rank]:
        unknown = unknowns[next(column for column, entry in enumerate(row) if entry)]
        for pairing, weight in zip(pairings, row[len(unknowns) :], strict=True):
            if weight:
                weights[pairing][unknown] = weight
    return weights


def _in_sum_rule(pairing: Pairing, chosen: tuple[int, ...]) -> tuple[int, int]:
    """Return (ε, n) if the pairing enters the determinant with the factor ε z^n, and (0, 0) if it does not."""
    rooted, pairs = pairing
    if rooted in chosen or any((a in chosen) == (b in chosen) for a, b in pairs):
        return 0, 0
    partner = {rooted: 2 * len(pairs) + 1} | dict(pair if pair[1] in chosen else pair[::-1] for pair in pairs)
    # A pair cannot cross the path to the sink, so it crosses the zipper if that path starts between its ends.
    winding = sum(1 if b in chosen else -1 for a, b in pairs if a < rooted < b)
    return permutation_sign([partner[row] for row in sorted(partner)]), winding


def _noncrossing(nodes: Sequence[int]) -> Iterator[list[Pair]]:
    if not nodes:
        yield []
    for last in range(1, len(nodes), 2):
        pair = (min(nodes[0], nodes[last]), max(nodes[0], nodes[last]))
        for inside in _noncrossing(nodes[1:last]):
            for outside in _noncrossing(nodes[last + 1 :]):
                yield [pair, *inside, *outside]
