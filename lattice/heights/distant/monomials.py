"""The quantities whose sum over all groves is a determinant, and their value by Wick's theorem.

A hole's four nodes are traded for its ``MODES``, named s, x, y, d at A and S, X, Y, D at B. A monomial takes
some modes as rows, and as columns those of G at other modes, and up to two ``Factors``.
If B is an edge, its Y is X and its D vanishes, so a quarter turn of B leaves a monomial as it is.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from lattice.numbers.rings import Number

#: At the nodes east, north, west and south: their sum, two differences, and the alternating sum.
MODES = ((1, 1, 1, 1), (1, 0, -1, 0), (0, 1, 0, -1), (1, -1, 1, -1))
LETTERS = "sxydSXYD"

#: K is the mean angle of a path between two nodes and H of one from the sink; a and b say around which hole.
Factors = tuple[str, ...]
FACTORS = [factors for count in range(3) for factors in combinations(("Ha", "Hb", "Ka", "Kb"), count)]

Modes = tuple[int, ...]
Matrix = Sequence[Sequence[Number]]


class Monomial(NamedTuple):
    """The coefficient of the ``rows`` in the exterior product of the ``columns`` of G and the factors."""

    rows: Modes
    columns: Modes
    factors: Factors = ()

    def __str__(self) -> str:
        rows, columns = ("".join(LETTERS[mode] for mode in modes) for modes in (self.rows, self.columns))
        return " ".join([f"{rows}|{columns}", *self.factors])

    @staticmethod
    def read(text: str) -> "Monomial":
        """Undo ``str``.

        >>> Monomial.read("xyX|X Ka")
        Monomial(rows=(1, 2, 5), columns=(5,), factors=('Ka',))
        """
        modes, *factors = text.split()
        rows, columns = (tuple(map(LETTERS.index, letters)) for letters in modes.split("|"))
        return Monomial(rows, columns, tuple(factors))


@dataclass(frozen=True)
class Entries:
    """G, and K and H around each hole, between the eight modes. All are multiplied by ``ratio``, if any."""

    green: Matrix
    paths: Sequence[Matrix]
    from_sink: Sequence[Sequence[Number]]
    ratio: Number | None = None


class Wick:
    """The values of monomials, times the ratio. By Sylvester's identity every division is exact."""

    def __init__(self, entries: Entries) -> None:
        self._entries = entries
        self._known = {Monomial((), ()): 1 if entries.ratio is None else entries.ratio}

    def symmetrised(self, monomial: Monomial) -> Number:
        """Return the sum of the monomial's rotations."""
        return sum(self._value(image) * sign for image, sign in rotations(monomial).items())

    def _value(self, monomial: Monomial) -> Number:
        if monomial not in self._known:
            terms, ratio = _contractions(monomial, self._entries), self._entries.ratio
            total = sum(entry * self._value(rest) * sign for sign, entry, rest in terms)
            self._known[monomial] = total if ratio is None else total / ratio
        return self._known[monomial]


def symmetric_monomials(blocks: int, at_edge: bool = False) -> list[Monomial]:
    """Return one monomial for each sum that the rotations of each hole and the mirror leave as it is.

    They count the groves that have so many blocks without the sink: one for each column and each K.
    If B is an edge, half a turn of it must reverse the sign instead, as it does to the flow.
    """
    found, modes = [], range(LETTERS.index("Y") if at_edge else len(LETTERS))
    for factors in FACTORS:
        paths = sum(factor[0] == "K" for factor in factors)
        if paths > blocks:
            continue
        for rows in combinations(modes, blocks + len(factors)):
            for columns in combinations(modes, blocks - paths):
                _, x, y, _, _, far_x, far_y, _ = map((rows + columns).count, range(len(LETTERS)))
                # Half a turn of a hole reverses its x and y. The mirror reverses both y and every angle.
                if (x + y) % 2 == (far_x + far_y + at_edge) % 2 == (y + far_y + len(factors)) % 2 == 0:
                    monomial = Monomial(rows, columns, factors)
                    if monomial == min(rotations(monomial), default=None):
                        found.append(monomial)
    return found


def rotations(monomial: Monomial) -> dict[Monomial, int]:
    """Return the images under a quarter turn of either hole, with their signs; nothing if they cancel."""
    images = {monomial: 1}
    for first in (0, len(MODES)):
        for image, sign in list(images.items()):
            (a, rows), (b, columns) = _turned(image.rows, first), _turned(image.columns, first)
            if images.setdefault(Monomial(rows, columns, image.factors), sign * a * b) != sign * a * b:
                return {}
    return images


def _turned(modes: Modes, first: int) -> tuple[int, Modes]:
    """Take x to y, y to −x and d to −d at the hole whose modes start at ``first``."""
    x, y, d = first + 1, first + 2, first + 3
    sign = (-1) ** ((y in modes and x not in modes) + (d in modes))
    return sign, tuple(sorted({x: y, y: x}.get(mode, mode) for mode in modes))


def _contractions(monomial: Monomial, entries: Entries) -> Iterator[tuple[int, Number, Monomial]]:
    """Expand along the first column, or else the first factor: yield each sign, entry, and what is left."""
    rows, columns, factors = monomial
    if columns:
        for k, row in enumerate(rows):
            rest = Monomial(rows[:k] + rows[k + 1 :], columns[1:], factors)
            yield (-1) ** k, entries.green[row][columns[0]], rest
        return
    kind, hole = factors[0][0], "ab".index(factors[0][1])
    for places in combinations(range(len(rows)), 1 if kind == "H" else 2):
        rest = Monomial(tuple(row for k, row in enumerate(rows) if k not in places), (), factors[1:])
        u, v = rows[places[0]], rows[places[-1]]
        entry = entries.from_sink[hole][u] if kind == "H" else entries.paths[hole][u][v]
        yield (-1) ** (sum(places) + len(places) - 1), entry, rest
