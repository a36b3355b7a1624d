"""G and G′ on the plane, exactly, for the zipper in its own frame (appendix A.1)."""

from functools import lru_cache
from operator import mul
from typing import Any, Protocol

from flint import fmpq

from lattice.geometry import Geometry, Site, is_concrete, minus
from lattice.green.potential_kernel import kernel_row
from lattice.rings import KernelRow, Number, Ring


class Plane(Protocol):
    """A supplier of G and G′ on the plane."""

    ring: Ring
    #: Those for each geometry that have been built on this one.
    suppliers: dict[Geometry, Any]

    def with_origin(self, origin: int) -> "Plane":
        """Return the supplier for this value of G₀₀."""

    def value(self, offset: Site) -> Number: ...

    def line(self, row: int, start: int, count: int) -> list[Number]:
        """Return G(start, row), G(start + 1, row), ..., which are also the values along a column."""

    def derivative(self, u: Site, v: Site) -> Number: ...


class ExactPlane:
    """Exact values. The divergent G₀₀ is ``origin``: it cancels from probabilities, so the default is 0."""

    def __init__(self, ring: Ring, origin: Number = 0) -> None:
        self.ring = ring
        self.origin = origin
        self.suppliers: dict[Geometry, Any] = {}
        self._rows: dict[int, list[Number]] = {}
        self._known_derivative = lru_cache(maxsize=100_000)(self._derivative)

    def with_origin(self, origin: int) -> "ExactPlane":
        return ExactPlane(self.ring, self.ring.rational(origin))

    def value(self, offset: Site) -> Number:
        x, y = abs(offset[0]), abs(offset[1])
        if x < y:
            x, y = y, x
        return self._row(y, x)[x]

    def line(self, row: int, start: int, count: int) -> list[Number]:
        stop = start + count
        values = self._row(abs(row), max(-start, stop))
        if start >= 0:
            return values[start:stop]
        return values[-start : max(-stop, 0) : -1] + values[: max(stop, 0)]

    def derivative(self, u: Site, v: Site) -> Number:
        return self._known_derivative(u, v)

    def _derivative(self, u: Site, v: Site) -> Number:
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
        return (swept * self.value(minus(v, u)) - head_shift(self, u, v, mirror)) * fmpq(1, 2) - gained

    def _row(self, row: int, reach: int) -> list[Number]:
        values = self._rows.get(row, [])
        if len(values) <= reach:
            # Room for the neighbours, which are asked for next, and a length that their rows will share.
            length = max(reach + 4, 3 * len(values) // 2)
            length += -length % (1 << max(length.bit_length() - 4, 2))
            kernel = kernel_row(row, length)
            fresh = self.ring.row(KernelRow(kernel.entries[len(values) :], kernel.denominator))
            values = self._rows[row] = values + [self.origin - a for a in fresh]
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
    return (sideways if x > 0 else -sideways) + (upwards if y > 0 else -upwards)


def _current(plane: Plane, u: Site, v: Site, row: int, first: int, last: int) -> Number:
    """Return the sum (A.4) over the edges from (m, row) to (m, row + 1), for first <= m <= last."""

    zero, count = plane.ring.rational(0), last - first + 1
    if count <= 0:
        return zero
    line, u_row, v_row, u_start, v_start = plane.line, row - u[1], row - v[1], first - u[0], first - v[0]
    forwards = sum(map(mul, line(u_row + 1, u_start, count), line(v_row, v_start, count)), zero)
    return forwards - sum(map(mul, line(u_row, u_start, count), line(v_row + 1, v_start, count)), zero)
