"""The small graphs of sections 2 and 3, and those of the appendices: each function under its own name."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import Any

import sympy

import lattice
from verification.errors import InputError, UndecidedError
from verification.papers.poncelet_ruelle.appendices import cut_graphs, notation, zipped_grids
from verification.papers.poncelet_ruelle.enumerated import annuli, bundles, figures, grids, leaves, pairs
from verification.quantities.quantity import Point, Quantity


@dataclass(frozen=True)
class Enumerated(Quantity):
    """A function of integers or, if it `is_closed_form`, of any expressions."""

    function: Callable[..., Any]
    arguments: tuple[sympy.Expr, ...]
    is_closed_form: bool

    @property
    def label(self) -> str:
        return f"{self.function.__name__}({', '.join(map(str, self.arguments))})"

    @property
    def family(self) -> str:
        return self.function.__module__

    @cached_property
    def symbols(self) -> frozenset[sympy.Symbol]:
        return frozenset(symbol for argument in self.arguments for symbol in argument.free_symbols)

    def closed_form(self) -> sympy.Expr | None:
        return _value(self.function, self.arguments) if self.is_closed_form else super().closed_form()

    def exact(self, point: Point) -> sympy.Expr:
        values = tuple(argument.xreplace(point) for argument in self.arguments)
        if self.is_closed_form:
            return _value(self.function, values)
        if not all(value.is_Integer for value in values):
            raise UndecidedError(f"{self.label} takes integers")
        return _value(self.function, tuple(map(int, values)))


@lru_cache(maxsize=4096)
def _value(function: Callable[..., Any], arguments: tuple[Any, ...]) -> sympy.Expr:
    try:
        value = function(*arguments)
    except lattice.InputError as error:
        raise UndecidedError(f"{function.__name__}: {error}") from None
    return value if isinstance(value, sympy.Expr) else sympy.Rational(str(value))


def _called(function: Callable[..., Any], is_closed_form: bool, *arguments: sympy.Expr) -> Enumerated:
    signature = inspect.signature(function)
    try:
        signature.bind(*arguments)
    except TypeError:
        raise InputError(f"it takes the arguments {', '.join(signature.parameters)}") from None
    return Enumerated(function, arguments, is_closed_form)


_OF_INTEGERS: list[Callable[..., Any]] = [
    f
    for module in (grids, figures, pairs, leaves, bundles, annuli, cut_graphs, notation, zipped_grids)
    for f in module.FUNCTIONS
]
_CLOSED_FORMS: list[Callable[..., Any]] = [
    *bundles.CLOSED_FORMS,
    *annuli.CLOSED_FORMS,
    *notation.CLOSED_FORMS,
]

FUNCTIONS = {f.__name__: partial(_called, f, f in _CLOSED_FORMS) for f in (*_OF_INTEGERS, *_CLOSED_FORMS)}
