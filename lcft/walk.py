"""Where the sites of a periodic lattice stand for its random walk to be isotropic, and their symmetry there.

Put each site at the mean of its neighbours, so that the walk has no drift. Its spread is then the sum
Q = Σ d dᵀ over the edges d of a cell, in cell coordinates. It is isotropic in z = X + τY if Σ d² = 0 there.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import combinations, product
from math import isqrt, lcm

from flint import fmpq_mat

from lcft.functions.gaussian import IMAGINARY, rationalised, square_root
from lcft.functions.rational import Function, Scalar

#: In units of the two periods.
Vector = tuple[Fraction, Fraction]
#: A linear map, by the images of the two periods.
Map = tuple[Vector, Vector]
#: From a site of the cell (0, 0) to a site of the cell (X, Y), with the sites by their numbers.
Edge = tuple[int, int, int, int]


class Walk:
    """The random walk on `count` sites in a cell, which are connected by the `edges`.

    >>> Walk(1, [(0, 0, 1, 0), *[(0, 0, 0, 1)] * 4]).tau
    1/2*I
    """

    def __init__(self, count: int, edges: Sequence[Edge]) -> None:
        #: For each site, the far end of each of its edges, as (site, X, Y).
        self.ends: list[list[tuple[int, int, int]]] = [[] for _ in range(count)]
        for start, end, x, y in edges:
            self.ends[start].append((end, x, y))
            self.ends[end].append((start, -x, -y))

    @cached_property
    def places(self) -> list[Vector]:
        """Each site of the cell (0, 0) at the mean of its neighbours, with the first at the origin."""
        count = len(self.ends)
        laplacian, pull = fmpq_mat(count, count), fmpq_mat(count, 2)
        laplacian[0, 0] = 1  # the pulls sum to zero, so this only pins the first site
        for site, ends in enumerate(self.ends):
            for end, x, y in ends:
                laplacian[site, site] += 1
                laplacian[site, end] -= 1
                pull[site, 0] += x
                pull[site, 1] += y
        return [(Fraction(str(x)), Fraction(str(y))) for x, y in laplacian.solve(pull).tolist()]

    def step(self, site: int, end: tuple[int, int, int]) -> Vector:
        (x, y), (u, v) = self.places[site], self.places[end[0]]
        return u + end[1] - x, v + end[2] - y

    def steps(self, site: int) -> list[Vector]:
        return [self.step(site, end) for end in self.ends[site]]

    @cached_property
    def _spread(self) -> tuple[Fraction, ...]:
        """Q = [[a, b], [b, c]], and its determinant."""
        steps = [step for site in range(len(self.ends)) for step in self.steps(site)]
        a, b, c = (Fraction(sum(d[i] * d[j] for d in steps), 2) for i, j in ((0, 0), (0, 1), (1, 1)))
        return a, b, c, a * c - b * b

    @cached_property
    def conductivity(self) -> Function:
        """K = √det Q. Far away, G is -log(r)/2πK."""
        return square_root(self._spread[3])

    @cached_property
    def tau(self) -> Function:
        """The root of a + 2bτ + cτ² = 0 in the upper half-plane."""
        _, b, c, _ = self._spread
        return (IMAGINARY * self.conductivity - b) / c

    def point(self, x: Scalar, y: Scalar) -> Function:
        return rationalised(self.tau * y + x)

    def rotations(self, site: int) -> int:
        """The largest of 4, 3, 2 and 1 such that the lattice keeps that fraction of a turn about the site."""
        return next((order for order, turn in self._turns() if self._keeps(site, turn)), 1)

    def has_mirror(self, site: int) -> bool:
        """A mirror through the site exchanges two of its edges, or lies along one."""
        steps = [*filter(any, dict.fromkeys(self.steps(site)))]
        normals = [(x - u, y - v) for (x, y), (u, v) in combinations(steps, 2)]
        return any(self._keeps(site, self._mirror(n)) for n in (*normals, *map(self._across, steps)))

    def _across(self, vector: Vector) -> Vector:
        """The vector times iK."""
        (a, b, c, _), (x, y) = self._spread, vector
        return b * x - a * y, c * x - b * y

    def _turns(self) -> Iterator[tuple[int, Map]]:
        """cos + i sin, where that has rational entries."""
        for order, cosine in ((4, Fraction(0)), (3, Fraction(-1, 2)), (2, Fraction(-1))):
            square = (1 - cosine**2) / self._spread[3]
            if (sine := Fraction(isqrt(square.numerator), isqrt(square.denominator))) ** 2 == square:
                (x, y), (u, v) = self._across((sine, Fraction(0))), self._across((Fraction(0), sine))
                yield order, ((x + cosine, y), (u, v + cosine))

    def _mirror(self, normal: Vector) -> Map:
        (x, y), (u, v) = normal, self._across(normal)
        half = (x * v - y * u) / 2
        return (1 - x * v / half, -y * v / half), (x * u / half, 1 + y * u / half)

    @cached_property
    def _stars(self) -> dict[Vector, Counter[Vector]]:
        """The steps from each site, by its place within a cell."""
        return {(x % 1, y % 1): Counter(self.steps(site)) for site, (x, y) in enumerate(self.places)}

    @property
    def has_shared_places(self) -> bool:
        """Whether two sites stand at one place, as a pendant site does with its neighbour."""
        return len(self._stars) < len(self.ends)

    def _keeps(self, site: int, linear: Map) -> bool:
        """Whether the map, about the site, takes edges to edges. Never, if two sites share a place."""

        def image(x: Fraction, y: Fraction) -> Vector:
            return x * linear[0][0] + y * linear[1][0], x * linear[0][1] + y * linear[1][1]

        # The cell may be larger than it need be, and the map then keeps only multiples of its periods.
        cells = range(lcm(*(entry.denominator for column in linear for entry in column)))
        if self.has_shared_places or cells.stop > len(self.ends):
            return False
        u, v = self.places[site]
        for across, up, ((x, y), star) in product(cells, cells, self._stars.items()):
            moved = image(x + across - u, y + up - v)
            there = self._stars.get(((moved[0] + u) % 1, (moved[1] + v) % 1))
            if there != {image(*step): count for step, count in star.items()}:
                return False
        return True
