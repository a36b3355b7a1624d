"""Partial pairings, by inverting the sum rules of the grove theorem (3.10) as z → 1.

Cut the annulus along the path from a node f to the sink, so that the other nodes lie in a line. A sum rule
is then a word that marks paired nodes as opening or closing, and it counts every pairing that joins the
two kinds. Its limit is a Pfaffian (Panova and Wilson, "Pfaffian formulas for spanning tree
probabilities"): the average of the product, along the line, of one factor a node. With φ = θ − θ_f:

                          opening   closing   alone
    before the zipper     φ         φ − η     η φ
    after the zipper      φ + η     φ         η φ
    the sink is alone     η         θ         η θ
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cache

from flint import fmpz_mat

from lattice.groves.minors import Combination, bits, eta, rebased, theta

#: The nodes that open a pair, those that close one, and those that are alone. Pairs do not cross.
Word = tuple[int, int, int]


def pairing_sum(weights: Mapping[Word, int], rooted: int | None, size: int) -> Combination:
    """Return Σ weight × Z[σ]/Z over partial pairings of ``size`` nodes that join ``rooted`` to the sink.

    Bit p of a word is the node p places after the rooted one, or node p − 1 if the sink is alone.
    """
    start = -1 if rooted is None else rooted
    total: dict[int, int] = defaultdict(int)
    for (opening, closing, alone), weight in _sum_rules(weights).items():
        terms = [(0, weight)]
        for place in bits(opening | closing | alone):
            turns, node = divmod(start + place.bit_length() - 1, size)
            if place & alone:
                factor = [(eta(node) | theta(node), 1)]
            elif rooted is None:
                factor = [(eta(node) if place & opening else theta(node), 1)]
            elif turns:
                factor = [(theta(node), 1), (eta(node), 1)] if place & opening else [(theta(node), 1)]
            else:  # a monomial has these variables last, and each changes its sign on the way there
                factor = [(theta(node), -1), (eta(node), 1)] if place & closing else [(theta(node), -1)]
            terms = [(monomial | variable, c * sign) for monomial, c in terms for variable, sign in factor]
        for monomial, coefficient in terms:
            total[monomial] += coefficient
    return rebased({monomial: c for monomial, c in total.items() if c}, rooted)


def _sum_rules(weights: Mapping[Word, int]) -> dict[Word, int]:
    """Return the weights of the sum rules that add up to these weights of pairings."""
    rules: dict[Word, int] = defaultdict(int)
    for (opening, closing, alone), weight in weights.items():
        paired = list(bits(opening | closing))
        pattern = tuple(index for index, place in enumerate(paired) if place & opening)
        for rule, coefficient in _inverse_sum_rules(len(pattern))[pattern].items():
            opened = sum(paired[index] for index in rule)
            rules[opened, (opening | closing) ^ opened, alone] += weight * coefficient
    return {word: weight for word, weight in rules.items() if weight}


@cache
def _inverse_sum_rules(k: int) -> dict[tuple[int, ...], dict[tuple[int, ...], int]]:
    """Return each pairing of 2k nodes as a sum of sum rules; both are named by their opening nodes.

    A pairing enters a sum rule with −1 for each pair that it reverses. The matrix is unitriangular.
    """
    pairings = list(_noncrossing(0, 2 * k))
    words = [tuple(sorted(first for first, _ in pairs)) for pairs in pairings]
    matrix = [[_sign(pairs, word) for pairs in pairings] for word in words]
    inverse, _ = fmpz_mat(matrix).inv().numer_denom()
    return {
        word: {rule: int(entry) for rule, entry in zip(words, row, strict=True) if entry}
        for word, row in zip(words, inverse.tolist(), strict=True)
    }


def _sign(pairs: list[tuple[int, int]], opening: tuple[int, ...]) -> int:
    sign = 1
    for first, second in pairs:
        sign *= (first in opening) - (second in opening)
    return sign


def _noncrossing(start: int, stop: int) -> Iterator[list[tuple[int, int]]]:
    if start == stop:
        yield []
    for partner in range(start + 1, stop, 2):
        for inside in _noncrossing(start + 1, partner):
            for outside in _noncrossing(partner + 1, stop):
                yield [(start, partner), *inside, *outside]
