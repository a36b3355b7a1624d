"""Junk in place of G and G′, in every ring: exact values, balls and series. It cannot be taken out again.

The junk is G (1 + G/7) and G′ (4/3 + G/5), with G between the same two sites and G₀₀ = 0. It has every
symmetry of the true functions, and solves no Laplace equation.
"""

from collections.abc import Callable
from functools import wraps
from typing import Any

from flint import fmpq

from lattice.domains.table import examples
from lattice.geometry.graphs import minus
from lattice.green.far import FarPlane
from lattice.green.periodic.supplier import PeriodicGreen
from lattice.green.plane import ExactPlane
from lattice.numbers.rings import Balls, Number


def install(touched: Callable[[], None]) -> None:
    """Make every supplier give junk, and call `touched` whenever one does."""
    is_nested = False

    def replace(supplier: type, name: str, junk: Callable[..., Any]) -> None:
        true = getattr(supplier, name)

        @wraps(true)
        def method(self: Any, *arguments: Any) -> Any:
            # The suppliers call each other, and only what the outermost hands out is spoilt.
            nonlocal is_nested
            if is_nested:
                return true(self, *arguments)
            touched()
            is_nested = True
            try:
                return junk(_without_origin(self), *arguments)
            finally:
                is_nested = False

        setattr(supplier, name, method)

    for plane in (ExactPlane, FarPlane):
        replace(plane, "value", lambda g, offset: _green(g.value(offset)))
        replace(plane, "line", lambda g, *where: [*map(_green, g.line(*where))])
        replace(plane, "derivative", lambda g, u, v: _derivative(g.derivative(u, v), g.value(minus(u, v))))
    for own in {type(one.own_green(Balls())) for one in examples() if not one.has_images} | {PeriodicGreen}:
        replace(own, "value", lambda g, u, v: _green(g.value(u, v)))
        replace(own, "derivative", lambda g, u, v, z: _derivative(g.derivative(u, v, z), g.value(u, v)))


def _green(green: Number) -> Number:
    return green + green * green * fmpq(1, 7)


def _derivative(derivative: Number, green: Number) -> Number:
    return derivative * fmpq(4, 3) + derivative * green * fmpq(1, 5)


def _without_origin(supplier: Any) -> Any:
    """G₀₀ would not cancel from junk, and would so tell apart two copies of one formula."""
    if not hasattr(supplier, "with_origin"):
        return supplier
    if "_finite" not in vars(supplier):
        supplier._finite = supplier.with_origin(0)
    return supplier._finite
