"""Test any candidate for a correlator, such as a lattice series, against the theory's equations."""

from collections.abc import Mapping
from functools import cache

import sympy

from lcft.algebra.staggered import MENDED
from lcft.correlators import DEFAULT_TIME_LIMIT
from lcft.equations.insertion import Insertion
from lcft.equations.ward import violations
from lcft.functions import budget
from lcft.functions.conversion import from_sympy
from lcft.functions.gaussian import rationalised
from lcft.functions.rational import Function, total
from lcft.geometries import named_geometry
from lcft.placement import Placement, place
from lcft.solvers.theory import sandpile_theory
from sandpile_lcft.errors import InputError
from sandpile_lcft.sites import Sites


def violated_equations(
    sites: Sites,
    candidate: sympy.Expr,
    geometry: str = "plane",
    *,
    constants: Mapping[str, sympy.Expr] | None = None,
    relations: str = MENDED,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> list[str]:
    """Return the names of the Ward identities and degeneracy equations that the candidate fails.

    The sites must be at general positions, up to a translation. The inhomogeneous terms come from the simpler
    correlators, in which `constants` replaces the symbols that it names. The candidate is a rational function
    with logarithms; the correlator itself need not be one that the solvers can determine.

    >>> x, y = sympy.symbols("x y")
    >>> violated_equations("1@0,0 1@x,y", 1 / (x**2 + y**2) ** 2)
    []
    >>> violated_equations("1@0,0 1@x,y", 1 / (x**2 + y**2))[:2]
    ['left dilation Ward identity', 'right dilation Ward identity']
    """
    if not named_geometry(geometry).is_similar:
        raise InputError(
            f"the equations are written for the plane and the half-planes, not for {geometry}: "
            "compare the candidate with `correlator` instead"
        )
    values = {name: from_sympy(value) for name, value in (constants or {}).items()}
    with budget.time_limit(time_limit):
        theory = sandpile_theory(relations)
        placement = place(theory.module, sites, geometry)
        # The first term has ψ wherever a height holds one; the others are simpler.
        (unknown, weight), *simpler = (
            (i, rationalised(c).replace(values)) for i, c in placement.terms.items()
        )
        names = [*named_geometry(geometry).meanings, *values]
        meanings = _by_name(candidate, _site_symbols(placement), names)
        whole = from_sympy(candidate, meanings).replace(values)

        @cache
        def lookup(insertion: Insertion) -> Function:
            if insertion != unknown:
                return rationalised(theory.correlator(insertion).replace(values))
            return rationalised((whole - total(c * lookup(other) for other, c in simpler)) / weight)

        return violations(theory.module, unknown, lookup)


def _by_name(
    candidate: sympy.Expr, coordinates: Mapping[sympy.Symbol, Function], constants: list[str]
) -> dict[sympy.Symbol, Function]:
    """Match the candidate's symbols to the coordinates by name. Refuse any other that is no constant."""
    named = {symbol.name: value for symbol, value in coordinates.items()}
    symbols = getattr(candidate, "free_symbols", ())
    if strays := sorted({symbol.name for symbol in symbols} - {*named, *constants}):
        raise InputError(f"{strays[0]} is neither a coordinate of the sites nor a constant with a meaning")
    return {symbol: named[symbol.name] for symbol in symbols if symbol.name in named}


def _site_symbols(placement: Placement) -> dict[sympy.Symbol, Function]:
    """The sites' symbols as functions of the z's."""
    positions = {name: placement.chart.written(position) for name, position in placement.positions.items()}
    symbols = sorted(set().union(*(position.free_symbols for position in positions.values())), key=str)
    points = {name: sympy.Dummy(name) for name in positions}
    shifts = [sympy.Dummy() for _ in range(1 if placement.boundary.is_glued else 2)]
    equations = [
        position + shifts[index % len(shifts)] - points[name]
        for index, (name, position) in enumerate(positions.items())
    ]
    solutions = sympy.linsolve(equations, [*symbols, *shifts])
    if not solutions or len(symbols) + len(shifts) != len(points):
        raise InputError(
            "the equations need general positions in the bulk, with one symbol for each coordinate that a "
            "translation cannot fix: 2@0,0 1@x,y on the plane, 2@0,y1 1@x,y2 on a half-plane"
        )
    (solution,) = solutions
    return {symbol: from_sympy(value) for symbol, value in zip(symbols, solution, strict=False)}
