"""Left and right Virasoro modes acting on descendants, normal ordered by the commutator."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from lcft.errors import InconsistentError
from lcft.functions.combination import combine
from lcft.functions.rational import ONE, Function

LEFT, RIGHT = SIDES = (0, 1)

Partition = tuple[int, ...]


class Descendant(NamedTuple):
    """L_{-n1} L_{-n2} ... L̄_{-m1} L̄_{-m2} ... field, with n1 ≥ n2 ≥ ... > 0, and likewise the m's."""

    field: str
    left: Partition = ()
    right: Partition = ()

    def levels(self, side: int) -> Partition:
        return (self.left, self.right)[side]

    def with_levels(self, side: int, levels: Partition) -> "Descendant":
        return self._replace(left=levels) if side == LEFT else self._replace(right=levels)


State = dict[Descendant, Function]


def state(field: str, left: Partition = (), right: Partition = ()) -> State:
    return {Descendant(field, left, right): ONE}


@dataclass(frozen=True, eq=False)
class Representation:
    """Fields, and how the modes n ≥ 0 mix them. The negative modes act freely."""

    central_charge: Function
    weights: Mapping[str, tuple[int, int]]
    #: (side, n, field) -> its image, less the weight for n = 0. A missing entry is zero.
    mixing: Mapping[tuple[int, int, str], Mapping[str, Function]]

    def image(self, side: int, n: int, field: str) -> dict[str, Function]:
        """L_n field (or L̄_n field) for n ≥ 0."""
        weight = self.weights[field][side] if n == 0 else 0
        return combine((weight, {field: ONE}), (1, self.mixing.get((side, n, field), {})))

    def weight(self, descendant: Descendant) -> tuple[int, int]:
        left, right = self.weights[descendant.field]
        return left + sum(descendant.left), right + sum(descendant.right)

    def act(self, side: int, n: int, vector: State) -> State:
        """L_n vector on the left side, L̄_n vector on the right."""
        return combine(*((c, self._act_on(side, n, descendant)) for descendant, c in vector.items()))

    def descend(self, vector: State, left: Partition, right: Partition) -> State:
        for side, levels in zip(SIDES, (left, right), strict=True):
            for level in reversed(levels):
                vector = self.act(side, -level, vector)
        return vector

    def _act_on(self, side: int, n: int, descendant: Descendant) -> State:
        levels = descendant.levels(side)
        if n < 0 and (not levels or -n >= levels[0]):
            return {descendant.with_levels(side, (-n, *levels)): ONE}
        if not levels:
            image = self.image(side, n, descendant.field)
            return {descendant._replace(field=field): c for field, c in image.items()}
        m, rest = -levels[0], {descendant.with_levels(side, levels[1:]): ONE}
        # L_n L_m = L_m L_n + (n - m) L_{n+m} + c/12 (n³ - n) δ_{n+m,0}
        return combine(
            (1, self.act(side, m, self.act(side, n, rest))),
            (n - m, self.act(side, n + m, rest)),
            (self.central_charge * Fraction(n**3 - n, 12) if n + m == 0 else 0, rest),
        )


def level_two_null_vector(representation: Representation, field: str, side: int, letter: str) -> State:
    """The singular vector (L_{-1}² + a L_{-2}) field. Raises InconsistentError if the weight allows none."""
    act = representation.act
    square, single = act(side, -1, act(side, -1, state(field))), act(side, -2, state(field))
    (above,), (below,) = act(side, 1, square).values(), act(side, 1, single).values()
    vector = combine((1, square), (-above / below, single))
    if obstruction := act(side, 2, vector):
        raise InconsistentError(
            f"{letter} is not degenerate at level 2 when c = {representation.central_charge}: "
            f"L_2 takes the only candidate to ({obstruction[Descendant(field)]}) {letter}"
        )
    return vector


def partitions(level: int, largest: int | None = None) -> Iterator[Partition]:
    """The ordered words of negative modes at a level; none at a negative level.

    >>> list(partitions(3))
    [(3,), (2, 1), (1, 1, 1)]
    """
    if level == 0:
        yield ()
    for first in range(min(level, largest or level), 0, -1):
        for rest in partitions(level - first, first):
            yield (first, *rest)
