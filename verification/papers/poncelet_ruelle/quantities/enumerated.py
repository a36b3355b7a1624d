"""The small graphs of sections 2 and 3, and those of the appendices: each function under its own name.

Claims can call every public function of a module, but for those that it lists as `SHARED` with other modules.
They take integers, unless they are among its `CLOSED_FORMS`. For the scope of a claim it may also have:

``instances(calls)``
    the names of the graphs that these calls are about, each call being its arguments by name;
``NUMBERING``
    argument -> what its values number, if they are no coordinates;
``ALL_VALUES``
    argument -> its range, if that is finite.

The parts of ``*blocks`` are named blocks1, blocks2, and so on.
"""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial
from typing import Any

import sympy

from sandpile_lcft.errors import InputError, UndecidedError
from verification.papers.poncelet_ruelle.appendices import cut_graphs, indeterminate, notation, zipped_grids
from verification.papers.poncelet_ruelle.enumerated import (
    annuli,
    bundles,
    complete,
    figures,
    grids,
    leaves,
    marked,
    pairs,
    pieces,
)
from verification.quantities.descriptions import Examples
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

    @property
    def examples(self) -> Examples:
        nouns, whole = self._offered("NUMBERING", {}), self._offered("ALL_VALUES", {})
        moving = {name: value for name, value in self._named.items() if value.free_symbols}

        def instances(points: Sequence[Point]) -> Sequence[str]:
            calls = [{name: value.xreplace(at) for name, value in self._named.items()} for at in points]
            return tuple(self._offered("instances", lambda calls: ())(calls))

        return Examples(
            {s: nouns[name] for name, value in moving.items() if name in nouns for s in value.free_symbols},
            instances,
            {value: whole[name] for name, value in moving.items()} if moving.keys() <= whole.keys() else None,
        )

    def closed_form(self) -> sympy.Expr | None:
        is_on_one_graph = "graph" not in self.examples.numbering.values()
        if self.is_closed_form and is_on_one_graph:
            return _value(self.function, self.arguments)
        return super().closed_form()

    def exact(self, point: Point) -> sympy.Expr:
        values = tuple(argument.xreplace(point) for argument in self.arguments)
        if self.is_closed_form:
            return _value(self.function, values)
        if not all(value.is_Integer for value in values):
            raise UndecidedError(f"{self.label} takes integers")
        return _value(self.function, tuple(map(int, values)))

    @property
    def _named(self) -> dict[str, sympy.Expr]:
        return dict(zip(_names(self.function, len(self.arguments)), self.arguments, strict=True))

    def _offered(self, name: str, default: Any) -> Any:
        return getattr(inspect.getmodule(self.function), name, default)


@cache
def _names(function: Callable[..., Any], count: int) -> list[str]:
    names = []
    for name, value in inspect.signature(function).bind(*range(count)).arguments.items():
        names += [f"{name}{k + 1}" for k in range(len(value))] if isinstance(value, tuple) else [name]
    return names


@lru_cache(maxsize=4096)
def _value(function: Callable[..., Any], arguments: tuple[Any, ...]) -> sympy.Expr:
    try:
        value = function(*arguments)
    except InputError as error:
        raise UndecidedError(f"{function.__name__}: {error}") from None
    return value if isinstance(value, sympy.Expr) else sympy.Rational(str(value))


def _called(function: Callable[..., Any], is_closed_form: bool, *arguments: sympy.Expr) -> Enumerated:
    signature = inspect.signature(function)
    try:
        signature.bind(*arguments)
    except TypeError:
        raise InputError(f"it takes the arguments {', '.join(signature.parameters)}") from None
    return Enumerated(function, arguments, is_closed_form)


_MODULES = (
    *(grids, figures, marked, pairs, leaves, bundles, complete, annuli, pieces),
    *(cut_graphs, indeterminate, notation, zipped_grids),
)

FUNCTIONS = {
    name: partial(_called, function, function in getattr(module, "CLOSED_FORMS", ()))
    for module in _MODULES
    for name, function in inspect.getmembers(module, callable)
    if function.__module__ == module.__name__ and inspect.isroutine(function) and not name.startswith("_")
    if name != "instances" and function not in getattr(module, "SHARED", ())
}
