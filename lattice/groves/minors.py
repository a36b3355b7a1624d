"""Integer combinations of Pfaffian minors in G and G′, the form that every grove fraction takes.

Each node u has two anticommuting variables with the Gaussian averages

    ⟨η_u θ_v⟩ = G(u, v),    ⟨θ_u θ_v⟩ = −G′(u, v),    ⟨η_u η_v⟩ = 0,

so that the average of a monomial is a Pfaffian. A monomial is a set of bits, multiplied in increasing order:
bit 2u is η_u, bit 1 is θ₀, and any other bit 2u + 1 is θ_u − θ₀. A grove that joins a node to the sink
involves only differences of θ, so this halves the number of monomials.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping

#: The coefficient of each monomial.
Combination = Mapping[int, int]


def eta(node: int) -> int:
    return 1 << 2 * node


def theta(node: int) -> int:
    return 2 << 2 * node


def bits(mask: int) -> Iterator[int]:
    """Yield the powers of two that make up the mask, from the lowest."""
    while mask:
        lowest = mask & -mask
        yield lowest
        mask ^= lowest


def combine(terms: Iterable[tuple[int, Combination]]) -> Combination:
    """Return the weighted sum of combinations."""
    total: dict[int, int] = defaultdict(int)
    for weight, combination in terms:
        for monomial, coefficient in combination.items():
            total[monomial] += weight * coefficient
    return {monomial: coefficient for monomial, coefficient in total.items() if coefficient}


def green_entry(u: int, v: int, order: int) -> Combination:
    """Return G(u, v) for order 0, and G′(u, v) for order 1."""
    first, second = (theta(v), theta(u)) if order else (eta(u), theta(v))
    return {} if first == second else rebased({first | second: 1 if first < second else -1}, None)


def rebased(combination: Combination, anchor: int | None) -> Combination:
    """Rewrite a combination whose odd bits mean θ_u − θ_anchor, or θ_u itself without an anchor."""
    if anchor == 0:
        return combination
    shift, sign = (theta(0), 1) if anchor is None else (theta(anchor), -1)
    thetas = sum(map(theta, range(max(combination, default=0).bit_length())))
    total: dict[int, int] = defaultdict(int)
    for monomial, coefficient in combination.items():
        # The shift squares to zero, so it replaces at most one variable; that of node 0 is nothing else.
        if not monomial & theta(0):
            total[monomial] += coefficient
        for replaced in bits(monomial & theta(0) or monomial & thetas):
            rest = monomial ^ replaced
            passed = (rest & ((replaced - 1) ^ (shift - 1))).bit_count()
            total[rest | shift] += (-sign if passed % 2 else sign) * coefficient
    return total
