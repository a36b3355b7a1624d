"""Which classes matter through r⁻⁴. The method assumes these exponents, which are those of loop models."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from itertools import product
from typing import NamedTuple

from lattice.heights.distant.classes import NODES, Class, cores, fans, joined, shifted

#: A sum of classes with coefficients, which differ only in the way their arms are handed to the nodes.
Sum = tuple[tuple[int, Class], ...]


class Sector(NamedTuple):
    """The classes with so many arms at a hole: their sum over the arms' shifts, or what a shift changes."""

    arms: int
    has_spin: bool

    @property
    def exponent(self) -> Fraction:
        """Return x such that the sector falls as r⁻ˣ, up to logarithms.

        A part with the phase exp(2πi s) for each shift has the exponent (arms² − 1)/4 + s² and the spin
        arms × s. A hole has the symmetry of the square, so derivatives must bring that to a multiple of 4.

        >>> [str(Sector(3, has_spin).exponent) for has_spin in (False, True)]
        ['2', '28/9']
        """
        spins = [spin for spin in range(1, 2 * NODES) if spin % self.arms] if self.has_spin else [0]
        least = min(Fraction(spin, self.arms) ** 2 + min(spin % 4, -spin % 4) for spin in spins)
        return Fraction(self.arms**2 - 1, 4) + least

    def combinations(self) -> list[list[tuple[int, int]]]:
        """Return the combinations of shifts that span the sector, as coefficients and steps."""
        if self.has_spin:
            return [[(1, 0), (-1, steps)] for steps in range(1, self.arms)]
        return [[(1, steps) for steps in range(self.arms)]]


#: A shift of one arm is nothing, and of four a rotation of the hole, which changes no weight and no monomial.
SECTORS = [*(Sector(arms, False) for arms in range(1, NODES + 1)), Sector(2, True), Sector(3, True)]

#: The flow through an edge changes its sign under half a turn, so its spin is odd. One arm needs a derivative
#: for that, and two arms have s = 1/2. Both sectors have the same exponent.
EDGE_SECTORS = [Sector(1, False), Sector(2, True)]
EDGE_EXPONENT = 1

#: If the sink is a site, the mean twists of three arms also miss the cases where an arm passes through it.
WITH_SINK = 2 * Sector(3, False).exponent + Sector(2, False).exponent


def first_dropped(at_edge: bool = False) -> Fraction:
    """Return the exponent below which every pair of sectors is accounted for. B is a site, or else an edge.

    >>> str(first_dropped()), str(first_dropped(at_edge=True))
    ('46/9', '37/9')
    """
    return Sector(3, True).exponent + (EDGE_EXPONENT if at_edge else Sector(3, False).exponent)


@cache
def sums_that_matter(at_edge: bool = False) -> dict[int, list[Sum]]:
    """Return the sums of classes whose exponent is below ``first_dropped``, up to twists and rotations.

    They are grouped by their number of blocks that do not hold the sink.
    """
    found: dict[int, list[Sum]] = {}
    for at_a, at_b in product(SECTORS, EDGE_SECTORS if at_edge else SECTORS):
        if at_a.exponent + (EDGE_EXPONENT if at_edge else at_b.exponent) < first_dropped(at_edge):
            for terms in dict.fromkeys(_sums(at_a, at_b, 2 if at_edge else NODES)):
                _, first = terms[0]
                found.setdefault(max(node.block for hole in first for node in hole), []).append(terms)
    return found


def _sums(at_a: Sector, at_b: Sector, ends: int) -> Iterator[Sum]:
    for core, fan_a, fan_b in product(cores(at_a.arms, at_b.arms), fans(at_a.arms), fans(at_b.arms, ends)):
        for shifts in product(at_a.combinations(), at_b.combinations()):
            terms = (
                (a * b, joined(shifted(core, steps_a, steps_b), fan_a, fan_b))
                for (a, steps_a), (b, steps_b) in product(*shifts)
            )
            yield tuple(sorted(terms))
