"""The value of a combination of Pfaffian minors in any ring, by Wick's theorem."""

from bisect import bisect
from collections import defaultdict
from collections.abc import Sequence
from functools import cache, lru_cache, partial, reduce

from flint import arb, fmpq_poly, fmpz

from lattice.groves.minors import Combination, bits, eta, theta
from lattice.numbers.rings import Number

Matrix = list[list[Number]]

#: Past each of these sizes in bits a product of polynomials is so dear that one more Horner step pays.
HORNER_SIZES = (3_000, 15_000, 150_000)
#: A product of series is always that dear.
SERIES_STEPS = 3


def average(
    combination: Combination, value: Matrix, slope: Matrix, pivot: Number, borders: int = 0
) -> Number:
    """Return pivot × the combination's average, for G = value / pivot and G′ = slope / pivot.

    The first rows are ``borders``: every monomial is multiplied by their η θ. The nodes' rows follow.
    The entries come from Bareiss's elimination, so by Sylvester's identity every division is exact.
    """
    terms = {(monomial << 2 * borders) | (eta(borders) - 1): c for monomial, c in combination.items()}
    if not isinstance(pivot, fmpq_poly):
        return _contract(terms, value, slope, pivot, borders, 1 if isinstance(pivot, arb) else SERIES_STEPS)
    # Integer polynomials spare a gcd in every sum. By Gauss's lemma a primitive pivot still divides exactly.
    unit = reduce(fmpz.lcm, (entry.denom() for row in value + slope for entry in row), pivot.denom())
    value, slope = ([[(entry * unit).numer() for entry in row] for row in rows] for rows in (value, slope))
    whole = (pivot * unit).numer()
    content, longest = whole.content(), max(map(int.bit_count, terms), default=0)
    terms = {
        monomial: c * content ** ((longest - monomial.bit_count()) // 2) for monomial, c in terms.items()
    }
    steps = 1 + bisect(HORNER_SIZES, whole.height_bits() * whole.length())
    total = _contract(terms, value, slope, whole / content, borders, steps)
    return fmpq_poly(total * content, unit * content ** (longest // 2))


@lru_cache(maxsize=4096)
def _partners(thetas: int, monomial: int, variable: int) -> list[tuple[int, int, int]]:
    """Return each θ that the variable can be contracted with, the sign, and what is left."""
    rest, before = monomial ^ variable, (monomial & (variable - 1)).bit_count()
    return [
        (partner, (-1) ** (before + (rest & (partner - 1)).bit_count()), rest ^ partner)
        for partner in bits(rest & thetas)
    ]


def _contract(
    terms: Combination, value: Matrix, slope: Matrix, pivot: Number, borders: int, steps: int
) -> Number:
    thetas = sum(map(theta, range(len(value))))

    @cache
    def contraction(left: int, right: int, sign: int) -> Number:
        """The right variable is a θ. Past that of node 0, each θ stands for its difference from that one."""
        if sign < 0:
            return -contraction(left, right, 1)
        u, v = (left.bit_length() - 1) // 2, (right.bit_length() - 1) // 2

        def along(row: Sequence[Number]) -> Number:
            return row[v] - row[borders] if v > borders else row[v]

        if not left & thetas:
            return along(value[u])
        return along(slope[borders]) - along(slope[u]) if u > borders else -along(slope[u])

    partners = partial(_partners, thetas)

    @cache
    def pfaffian(monomial: int) -> Number:
        if not monomial:
            return pivot
        variable = next(bits(monomial & ~thetas or monomial))
        choices = [
            (contraction(variable, other, sign), rest) for other, sign, rest in partners(monomial, variable)
        ]
        if monomial.bit_count() == 2:
            return choices[0][0]
        return sum(entry * pfaffian(rest) for entry, rest in choices) / pivot

    def horner(terms: Combination, rows: Sequence[int]) -> Number:
        """Contract these rows' η in all monomials together. Each one halves the Pfaffians that are needed."""
        if not rows or not terms:
            return sum(pfaffian(monomial) * c for monomial, c in terms.items()) if terms else pivot * 0
        variable = eta(rows[0])
        factors: dict[int, dict[int, int]] = defaultdict(dict)
        for monomial, coefficient in terms.items():
            if monomial & variable:
                for partner, sign, rest in partners(monomial, variable):
                    factors[partner][rest] = sign * coefficient
        total = horner({m: c for m, c in terms.items() if not m & variable}, rows[1:])
        products = [
            contraction(variable, other, 1) * horner(rest, rows[1:]) for other, rest in factors.items()
        ]
        return total + sum(products) / pivot if products else total

    return horner(terms, range(min(steps, len(value) // 2)))
