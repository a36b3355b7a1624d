"""A derived object as a claim sees it, and how equations are written as expressions."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property

import sympy

from lcft.algebra.staggered import MENDED
from lcft.assumptions import explained
from lcft.correlators import DEFAULT_TIME_LIMIT
from lcft.equations.differential import Equation
from lcft.equations.insertion import Insertion
from lcft.functions import budget
from lcft.functions.conversion import to_sympy
from lcft.functions.rational import Function, total, variable
from lcft.solvers.theory import Theory, sandpile_theory
from verification.quantities.inputs import filled

#: z̄ is an independent variable, under the name that formulas give it.
BARRED = {"xb": sympy.Symbol("xbar")} | {f"zb{n}": sympy.Symbol(f"zbar{n}") for n in range(1, 5)}


@dataclass(frozen=True)
class EquationsOf:
    """The equations of a correlator, without the conditions that fix its constants."""

    insertion: Insertion


#: An assumption by its name; or all those of a correlator, or of its equations.
Ground = str | Insertion | EquationsOf


@dataclass(frozen=True)
class Derived:
    symbols: str
    derive: Callable[[], Function | sympy.Expr]
    rests_on: tuple[Ground, ...]
    geometry: str = "plane"
    #: A second derivation, for the objects on which the paper is refuted.
    again: Callable[[], sympy.Expr] | None = None
    #: Those under which the correlators in `rests_on` are derived.
    relations: str = MENDED

    @cached_property
    def rederived(self) -> sympy.Expr | None:
        return self.again() if self.again else None

    @property
    def assumptions(self) -> dict[str, str]:
        theory = sandpile_theory(self.relations)
        return explained(name for ground in self.rests_on for name in _names(theory, ground))

    @cached_property
    def expression(self) -> sympy.Expr:
        with budget.time_limit(DEFAULT_TIME_LIMIT):
            value = self.derive()
            if isinstance(value, Function):
                value = to_sympy(value, [*self.symbols.split(), *BARRED], BARRED)
        return filled(sympy.sympify(value), self.geometry)


def _names(theory: Theory, ground: Ground) -> Iterable[str]:
    if isinstance(ground, EquationsOf):
        return theory.derivation(ground.insertion).premises
    return [ground] if isinstance(ground, str) else theory.assumptions(ground)


def of_correlator(symbols: str, insertion: Insertion, relations: str = MENDED) -> Derived:
    return Derived(
        symbols, lambda: sandpile_theory(relations).correlator(insertion), (insertion,), relations=relations
    )


def linear_form(coefficients: Mapping[str, Function]) -> Function:
    """A combination of fields, with a symbol for each; the identity is 1."""
    return total(c if name == "1" else c * variable(name) for name, c in coefficients.items())


def left_side(equation: Equation, unknown: str) -> Function:
    """The equation with leading coefficient 1, as an expression that vanishes. F2 stands for F″."""
    monic = equation.monic()
    return (
        linear_form({f"{unknown}{len(orders) or ''}": c for orders, c in monic.operator.items()})
        + monic.source
    )


def changed_unknown(
    equation: Equation, f: Equation, derivative: Callable[[Equation, str], Equation] | None = None
) -> Equation:
    """The equation for a new unknown, in terms of which the old one is `f`."""
    result = Equation({}, equation.source)
    for orders, coefficient in equation.operator.items():
        term = f
        for name in orders:
            term = derivative(term, name) if derivative else term.differentiated([name])
        result = result.plus(coefficient, term)
    return result
