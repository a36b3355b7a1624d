"""The value of a combination of Pfaffian minors in any ring, by Wick's theorem."""

from collections.abc import Sequence
from functools import cache

from lattice.groves.minors import Combination, bits, eta, theta
from lattice.rings import Number

Matrix = list[list[Number]]


def average(
    combination: Combination, value: Matrix, slope: Matrix, pivot: Number, borders: Sequence[int], first: int
) -> Number:
    """Return pivot × the combination's average, for G = value / pivot and G′ = slope / pivot.

    Node u is row ``first + u``, and every monomial is multiplied by η θ of each row in ``borders``.
    One variable at a time is contracted in all monomials together. Most products come early, while
    the coefficients are still small, and the only divisions are the exact ones at the end.
    """
    offset = len(borders)
    terms = {(m << 2 * offset) | (eta(offset) - 1): coefficient for m, coefficient in combination.items()}
    size = (max(terms, default=0).bit_length() + 1) // 2
    rows = [*borders, *range(first, first + size)]
    thetas = sum(map(theta, range(size)))

    def signed_rows(variable: int) -> list[tuple[int, int]]:
        place = (variable.bit_length() - 1) // 2
        is_difference = variable & thetas and place > offset
        return [(1, rows[place]), (-1, first)] if is_difference else [(1, rows[place])]

    @cache
    def contraction(left: int, right: int) -> Number:
        matrix, sign = (slope, -1) if left & thetas else (value, 1)
        return sum(matrix[u][v] * (sign * a * b) for a, u in signed_rows(left) for b, v in signed_rows(right))

    largest = max((monomial.bit_count() // 2 for monomial in terms), default=0)
    # A monomial with 2s variables left is kept multiplied by pivot^min(step, largest − s).
    for step, variable in enumerate([*map(eta, range(size)), *map(theta, range(size))], 1):
        remaining: dict[int, Number] = {}
        for monomial, coefficient in terms.items():
            if not monomial & variable:
                is_raised = step <= largest - monomial.bit_count() // 2
                _add(remaining, monomial, pivot * coefficient if is_raised else coefficient)
                continue
            rest = monomial ^ variable
            for partner in bits(rest & thetas):
                swaps = (monomial & (variable - 1)).bit_count() + (rest & (partner - 1)).bit_count()
                _add(remaining, rest ^ partner, contraction(variable, partner) * coefficient, swaps % 2)
        terms = remaining
    if not largest:
        return pivot * terms.get(0, 0)
    total = terms[0]
    for _ in range(largest - 1):
        total = total / pivot
    return total


def _add(terms: dict[int, Number], monomial: int, term: Number, negated: int = 0) -> None:
    if monomial in terms:
        terms[monomial] = terms[monomial] - term if negated else terms[monomial] + term
    else:
        terms[monomial] = -term if negated else term
