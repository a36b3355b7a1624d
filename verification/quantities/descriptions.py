"""What a quantity tells of itself without deriving anything. Each description has its own readers."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

import sympy

Point = Mapping[sympy.Symbol, sympy.Rational]
"""A value for each coordinate symbol (an integer), and for any free parameter."""


@dataclass(frozen=True)
class Layout:
    """Where its sites stand, from which a claim's region and positions are worked out."""

    #: Whether its symbols place lattice sites, so that only their integer values are positions.
    is_on_lattice: bool = False
    #: The vectors, linear in the symbols, that must be long for the asymptotic form to apply.
    separations: tuple[tuple[sympy.Expr, ...], ...] = ()
    #: The distance of each site from each wall, where that changes with the symbols, and its least value.
    depths: tuple[sympy.Expr, ...] = ()
    least_depth: int = 1
    #: The integer combinations of the symbols on whose being even or odd its form depends.
    parities: tuple[sympy.Expr, ...] = ()
    #: Whether it is in a strip whose width is a number. No separation can grow across that.
    has_fixed_width: bool = False
    #: Functions of the coordinates that a formula may name without defining them.
    shorthands: Mapping[str, sympy.Expr] = field(default_factory=dict)


class Exponential(NamedTuple):
    """In words: where a quantity settles faster than any power, and what to ask in place of an order."""

    where: str
    advice: str


@dataclass(frozen=True)
class Growth:
    """How it behaves as its symbols grow, and how far it can be followed, for a claim with an order."""

    #: The highest power of the logarithm of the distance; in the numerator, if it has a `divisor`.
    logarithms: int = 1
    #: The longest separation at which its values have a bound, or are worth their cost.
    reach: float = 980
    #: For sizes that are linear in the symbols: the largest at which it has values.
    bounds: Mapping[sympy.Expr, int] = field(default_factory=dict)
    #: If its series ends early: the order from which it may lack terms. That need not be a whole number.
    first_unknown: Fraction | None = None
    #: Whether its values may be complex. The real and the imaginary part are then both followed.
    is_complex: bool = False
    #: If it has no powers of the distance, however long it may seem to have them.
    exponential: Exponential | None = None


@dataclass(frozen=True)
class Examples:
    """For a quantity on small graphs: which cases its symbols choose, and so how much a verdict shows."""

    #: For each symbol that is no coordinate, what its values number: "graph", "diagram", "height".
    numbering: Mapping[sympy.Symbol, str] = field(default_factory=dict)
    #: The graphs, or the like, that some points mean.
    instances: Callable[[Sequence[Point]], Sequence[str]] = lambda points: ()
    #: All the meaningful values of each of its symbols, if they are finitely many.
    all_values: Mapping[sympy.Expr, range] | None = None


def separations_of(points: Sequence[tuple[sympy.Expr, ...]]) -> tuple[tuple[sympy.Expr, ...], ...]:
    return tuple((u[0] - v[0], u[1] - v[1]) for u, v in combinations(points, 2))
