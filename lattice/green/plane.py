"""G and G′ on the square or the triangular lattice, exactly, in the zipper's own frame (appendix A.1)."""

from collections import deque
from functools import lru_cache
from operator import mul
from typing import Any, Protocol

from flint import fmpq

from lattice.geometry.graphs import Geometry, Site, is_concrete, minus, plus
from lattice.geometry.lattices import SQUARE, TRIANGULAR, Lattice
from lattice.green.potential_kernel import kernel_row
from lattice.green.triangular_kernel import triangular_row
from lattice.numbers.rings import KernelRow, Number, Ring

_KERNELS = {SQUARE: kernel_row, TRIANGULAR: triangular_row}

#: A line of at most so many values takes them from the rows that serve G, and opens no row of its own.
_SHORT = 4
#: G′ is kept at so many places for each gap between its two sites.
_PLACES = 8


class Plane(Protocol):
    """A supplier of G and G′ on the plane."""

    ring: Ring
    lattice: Lattice
    #: Those for each geometry that have been built on this one.
    suppliers: dict[Geometry, Any]

    def with_origin(self, origin: fmpq | int) -> "Plane":
        """Return the supplier for this value of G₀₀."""

    def value(self, offset: Site) -> Number: ...

    def line(self, row: int, start: int, count: int) -> list[Number]:
        """Return G(start, row), G(start + 1, row), ..., which are also the values along a column."""

    def derivative(self, u: Site, v: Site) -> Number: ...


class ExactPlane:
    """Exact values. The divergent G₀₀ is ``origin``: it cancels from probabilities, so the default is 0."""

    def __init__(self, ring: Ring, origin: Number = 0, lattice: Lattice = SQUARE) -> None:
        self.ring = ring
        self.lattice = lattice
        self.origin = origin
        self.suppliers: dict[Geometry, Any] = {}
        self._rows: dict[int, list[Number]] = {}
        #: The rows of G₀₀ − G, which the suppliers for other values of G₀₀ share.
        self._kernel: dict[int, list[Number]] = {}
        self._known_derivative = lru_cache(maxsize=100_000)(self._derivative)
        self._with_gap = lru_cache(maxsize=4096)(lambda gap: deque[tuple[Site, Number]](maxlen=_PLACES))

    def with_origin(self, origin: fmpq | int) -> "ExactPlane":
        plane = ExactPlane(self.ring, self.ring.rational(origin), self.lattice)
        plane._kernel = self._kernel
        return plane

    def value(self, offset: Site) -> Number:
        x, y = abs(offset[0]), abs(offset[1])
        if self.lattice.has_diagonals:
            y, _, x = sorted((x, y, abs(offset[0] - offset[1])))
        elif x < y:
            x, y = y, x
        return self._row(y, x)[x]

    def line(self, row: int, start: int, count: int) -> list[Number]:
        if count <= _SHORT and abs(row) not in self._rows:
            return [self.value((start + step, row)) for step in range(count)]
        # A row y >= 0 is the same at x and at mirror − x, and the row −y is that one moved by −mirror.
        mirror = abs(row) if self.lattice.has_diagonals else 0
        start += mirror if row < 0 else 0
        stop = start + count
        if start >= 0:
            return self._row(abs(row), stop)[start:stop]
        values = self._row(abs(row), max(mirror - start, stop))
        return values[mirror - start : mirror + max(-stop, 0) : -1] + values[: max(stop, 0)]

    def derivative(self, u: Site, v: Site) -> Number:
        return self._known_derivative(u, v)

    def _derivative(self, u: Site, v: Site) -> Number:
        """Return G′(u, v), from a known pair with the same v − u if one is near.

        To move both sites is the same as to move the head, which adds a short sum.
        """
        gap = minus(v, u)
        if gap < (0, 0):
            return -self.derivative(v, u)
        places, steps, nearest = self._with_gap(gap), (abs(u[0] + v[0]) + abs(u[1] + v[1])) // 2, None
        for (x, y), known in places:
            if abs(y - u[1]) <= _SHORT and (length := abs(x - u[0]) + abs(y - u[1])) < steps:
                steps, nearest = length, ((x, y), known)
        if nearest is None:
            value = self._by_reflection(u, v)
        else:
            start, known = nearest
            value = known + head_shift(self, start, plus(start, gap), minus(start, u))
        if nearest is None or steps > _SHORT:
            places.append((u, value))
        return value

    def _by_reflection(self, u: Site, v: Site) -> Number:
        """Return G′(u, v) as a finite sum.

        The point reflection that swaps u and v takes the head to a mirror face and turns the zipper
        upwards. Turning it back sweeps half of the plane, and G′ is antisymmetric. Moving the head midway
        between u and v first halves the work.
        """
        midway = ((u[0] + v[0] - 1) // 2, (u[1] + v[1] - 1) // 2)
        gained = head_shift(self, u, v, midway)
        u, v = minus(u, midway), minus(v, midway)
        mirror = (u[0] + v[0] - 1, u[1] + v[1] - 1)
        swept = (v[0] <= mirror[0]) - (u[0] <= mirror[0])
        turned = swept * self.value(minus(v, u)) + across_head(self, u, v, mirror)
        return (turned - head_shift(self, u, v, mirror)) * fmpq(1, 2) - gained

    def _row(self, row: int, reach: int) -> list[Number]:
        values = self._rows.get(row, [])
        if len(values) <= reach:
            values = self._rows[row] = values + [
                self.origin - a for a in self._kernel_row(row, reach)[len(values) :]
            ]
        return values

    def _kernel_row(self, row: int, reach: int) -> list[Number]:
        values = self._kernel.get(row, [])
        if len(values) <= reach:
            # Room for the neighbours, which are asked for next, and a length that their rows will share.
            length = max(reach + 4, 3 * len(values) // 2)
            length += -length % (1 << max(length.bit_length() - 4, 2))
            kernel = _KERNELS[self.lattice](row, length)
            fresh = self.ring.row(KernelRow(kernel.entries[len(values) :], kernel.denominator, self.lattice))
            values = self._kernel[row] = values + fresh
        return values


def head_shift(plane: Plane, u: Site, v: Site, corner: Site) -> Number:
    """Return what G′(u, v) gains when the head moves to the face with this lower left corner.

    The head moves sideways, which sweeps the zipper over the sites below it (A.7), then up or down.
    """
    x, y = corner
    if not (x or y):
        return plane.ring.rational(0)
    left, right = min(x, 0) + 1, max(x, 0)
    low, high = min(y, 0) + 1, max(y, 0)

    def is_swept(site: Site) -> bool:
        return is_concrete(site) and left <= site[0] <= right and site[1] <= 0

    sideways = (is_swept(v) - is_swept(u)) * plane.value(minus(v, u))
    sideways -= _current(plane, u, v, 0, left, right)
    upwards = _current(plane, (u[1], u[0]), (v[1], v[0]), x, low, high)
    if plane.lattice.has_diagonals:
        sideways -= _current(plane, u, v, 0, left - 1, right - 1, slant=1)
        upwards += _current(plane, (u[1], u[0]), (v[1], v[0]), x, low, high, slant=1)
    return (sideways if x > 0 else -sideways) + (upwards if y > 0 else -upwards)


def across_head(plane: Plane, u: Site, v: Site, corner: Site) -> Number:
    """Return the term of (A.4) for the diagonal edge of the square with this corner; 0 if it has none."""
    if not plane.lattice.has_diagonals:
        return plane.ring.rational(0)
    start, end, green = corner, plus(corner, (1, 1)), plane.value
    return green(minus(end, u)) * green(minus(start, v)) - green(minus(start, u)) * green(minus(end, v))


def _current(plane: Plane, u: Site, v: Site, row: int, first: int, last: int, slant: int = 0) -> Number:
    """Return the sum (A.4) over the edges from (m, row) to (m + slant, row + 1), for first <= m <= last."""
    zero, count = plane.ring.rational(0), last - first + 1
    if count <= 0:
        return zero
    line, u_row, v_row, u_start, v_start = plane.line, row - u[1], row - v[1], first - u[0], first - v[0]
    forwards = sum(map(mul, line(u_row + 1, u_start + slant, count), line(v_row, v_start, count)), zero)
    return forwards - sum(
        map(mul, line(u_row, u_start, count), line(v_row + 1, v_start + slant, count)), zero
    )
