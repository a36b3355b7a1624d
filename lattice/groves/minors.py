"""Linear combinations of minors of the jet G + t G′, the form that every grove fraction takes."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations

from flint import fmpq

from lattice.rings import Number, Ring

#: Rows, columns (both increasing) and a power: that coefficient in t of the minor.
Minor = tuple[tuple[int, ...], tuple[int, ...], int]
Combination = Mapping[Minor, fmpq | int]


def combine(terms: Iterable[tuple[fmpq | int, Combination]]) -> Combination:
    """Return the weighted sum of combinations."""
    total: dict[Minor, fmpq | int] = {}
    for weight, combination in terms:
        for minor, coefficient in combination.items():
            total[minor] = total.get(minor, 0) + weight * coefficient
    return {minor: coefficient for minor, coefficient in total.items() if coefficient}


def permutation_sign(order: Sequence[int]) -> int:
    return -1 if sum(a > b for a, b in combinations(order, 2)) % 2 else 1


def single_minor(rows: Sequence[int], columns: Sequence[int], power: int) -> Combination:
    """Return a minor with rows and columns in any order. Transposing it changes t into −t."""
    sign = permutation_sign(rows) * permutation_sign(columns)
    first, second = tuple(sorted(rows)), tuple(sorted(columns))
    if first > second:
        return {(second, first, power): sign * (-1) ** power}
    return {} if first == second and power % 2 else {(first, second, power): sign}


class JetMinors:
    """The minors of ``value + t slope`` by Laplace's expansion, which divides by nothing."""

    def __init__(self, value: list[list[Number]], slope: list[list[Number]], ring: Ring) -> None:
        self._orders = (value, slope)
        self._zero = ring.rational(0)
        self._known: dict[Minor, Number] = {((), (), 0): ring.rational(1)}

    def coefficient(self, rows: tuple[int, ...], columns: tuple[int, ...], power: int) -> Number:
        if not 0 <= power <= len(rows):
            return self._zero
        if len(rows) == 1:
            return self._orders[power][rows[0]][columns[0]]
        if rows > columns:
            return (-1) ** power * self.coefficient(columns, rows, power)
        if (rows, columns, power) not in self._known:
            terms = (
                (-1) ** place
                * (
                    self._orders[order][rows[0]][column]
                    * self.coefficient(rows[1:], columns[:place] + columns[place + 1 :], power - order)
                )
                for place, column in enumerate(columns)
                for order in range(min(power, 1) + 1)
            )
            self._known[rows, columns, power] = sum(terms, self._zero)
        return self._known[rows, columns, power]
