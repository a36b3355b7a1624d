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

#: Every pair of sectors below this exponent is accounted for.
FIRST_DROPPED = Sector(3, True).exponent + Sector(3, False).exponent


@cache
def sums_that_matter() -> dict[int, list[Sum]]:
    """Return the sums of classes whose exponent is below ``FIRST_DROPPED``, up to twists and rotations.

    They are grouped by their number of blocks that do not hold the sink.
    """
    found: dict[int, list[Sum]] = {}
    for at_a, at_b in product(SECTORS, repeat=2):
        if at_a.exponent + at_b.exponent < FIRST_DROPPED:
            for terms in dict.fromkeys(_sums(at_a, at_b)):
                _, first = terms[0]
                found.setdefault(max(node.block for hole in first for node in hole), []).append(terms)
    return found


def _sums(at_a: Sector, at_b: Sector) -> Iterator[Sum]:
    for core, fan_a, fan_b in product(cores(at_a.arms, at_b.arms), fans(at_a.arms), fans(at_b.arms)):
        for shifts in product(at_a.combinations(), at_b.combinations()):
            terms = (
                (a * b, joined(shifted(core, steps_a, steps_b), fan_a, fan_b))
                for (a, steps_a), (b, steps_b) in product(*shifts)
            )
            yield tuple(sorted(terms))
