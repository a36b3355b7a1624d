"""Columns of the inverse of a large toppling matrix, to any precision or exactly, by refining doubles."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property, lru_cache
from math import log2, prod
from typing import Any

import numpy as np

from sandpile_lcft.errors import UndecidedError

#: Up to so many sites the inverse in doubles is kept whole; beyond, conjugate gradients give each step.
_MOST_DENSE = 3000
_MOST_BITS_A_STEP = 40


class SparseInverse:
    """`ends` lists each site's neighbours, once for each edge. The number of sites stands for the sink."""

    def __init__(self, ends: Sequence[Sequence[int]]) -> None:
        self._degrees = np.array([len(own) for own in ends])
        self._ends = np.array([end for own in ends for end in own])
        self._starts = np.cumsum(self._degrees) - self._degrees
        self.column = lru_cache(maxsize=256)(self._column)
        self.exact_column = lru_cache(maxsize=64)(self._exact_column)

    def _column(self, source: int, bits: int) -> tuple[Any, int]:
        """Return integers X and a power k, such that X/2ᵏ is within 2⁻ᵇⁱᵗˢ of the column.

        The residual r = 2ᵏδ − ΔX is exact. An entry of G is at most a resistance, and so at most the number
        n of sites, which bounds the error by n² max|r|/2ᵏ whatever the doubles did.
        """
        size = len(self._degrees)
        total, residual, power = np.zeros(size, dtype=object), np.zeros(size, dtype=object), 0
        residual[source] = 1
        while (largest := np.abs(residual).max()) * size**2 << bits > 1 << power:
            given = residual.astype(float)
            rough = self._solved(given)
            miss = np.abs(given - self._times(rough)).max() / largest
            if not miss < 1 / 8:
                raise UndecidedError("the graph's Laplacian is too ill-conditioned to be inverted")
            step = min(int(-log2(miss or 1e-300)) - 2, _MOST_BITS_A_STEP)
            whole = np.array([*map(int, np.rint(rough * 2.0**step))], dtype=object)
            total, residual = total * (1 << step) + whole, residual * (1 << step) - self._times(whole)
            power += step
        return total, power

    def _exact_column(self, source: int) -> tuple[Any, int]:
        """Return integers and their common denominator, which divides the number of spanning trees."""
        most = prod(map(int, self._degrees))  # each site has one arrow
        total, power = self._column(source, 2 * most.bit_length() + 2)
        denominator = 1
        for entry in total:
            rest = entry * denominator % (1 << power)
            if min(rest, (1 << power) - rest) * most * 2 > 1 << power:
                denominator *= Fraction(rest, 1 << power).limit_denominator(most // denominator).denominator
        numerators = (total * denominator + (1 << power) // 2) // (1 << power)
        check = self._times(numerators)
        check[source] -= denominator
        assert not check.any()
        return numerators, denominator

    def _times(self, vector: Any) -> Any:
        around = np.add.reduceat(np.append(vector, 0)[self._ends], self._starts)
        return self._degrees.astype(vector.dtype) * vector - around

    @cached_property
    def _dense(self) -> Any:
        size = len(self._degrees)
        matrix = np.zeros((size, size + 1))
        np.subtract.at(matrix, (np.repeat(np.arange(size), self._degrees), self._ends), 1)
        return np.linalg.inv(matrix[:, :size] + np.diag(self._degrees))

    def _solved(self, given: Any) -> Any:
        if len(given) <= _MOST_DENSE:
            return self._dense @ given
        solution, rest = np.zeros_like(given), given.copy()
        direction = rest / self._degrees
        size = first = rest @ direction
        for _ in range(10 * len(given)):
            if size < 1e-24 * first:
                break
            image = self._times(direction)
            length = size / (direction @ image)
            solution += length * direction
            rest -= length * image
            size, before = rest @ (scaled := rest / self._degrees), size
            direction = scaled + size / before * direction
        return solution
