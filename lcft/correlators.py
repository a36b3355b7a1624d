"""The conformal correlator of heights and fields at given sites."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, cast

import mpmath
import sympy

from lcft.algebra.staggered import MENDED
from lcft.assumptions import conflicts, explained
from lcft.at_sites import assumptions_at_sites, derived_in_general, method_at_sites, value_at_sites
from lcft.cumulants import cumulant_at_sites
from lcft.functions import budget
from lcft.geometries import named_geometry
from lcft.placement import Placement, place
from lcft.solvers.theory import Theory, sandpile_theory
from lcft.specimens import Specimen
from lcft.steps import Step, closed_limit_steps, derivation_steps, placement_steps
from sandpile_lcft.errors import InputError
from sandpile_lcft.given_numbers import exact_number
from sandpile_lcft.naming import BY_COORDINATES
from sandpile_lcft.sites import Sites, read_sites
from sandpile_lcft.unit_cell import as_unit_cell

DEFAULT_TIME_LIMIT = 60.0


@dataclass(frozen=True)
class Correlator:
    """A conformal correlator, in the sites' own symbols."""

    expression: sympy.Expr
    #: What each of the theory's constants in the expression stands for, by name.
    constants: Mapping[str, str]
    #: The derivation, if it was asked for.
    steps: tuple[Step, ...] = ()
    #: The meaning of each assumption on which the expression rests, by name.
    assumptions: Mapping[str, str] = field(default_factory=dict)
    #: How the sites were read, where they left a choice, and which of the assumptions conflict.
    remarks: tuple[str, ...] = ()
    #: The clusters, and the tree's observables on a wall, whose constants are numbered in this result alone.
    specimens: tuple[Specimen, ...] = ()

    def to_sympy(self) -> sympy.Expr:
        """The expression, with the constants as plain symbols.

        >>> correlator("1@0,y", "uhp-open").to_sympy()
        P1/(4*y**2)
        """
        return self.expression

    def to_mpmath(self, **values: object) -> mpmath.mpf | mpmath.mpc:
        """The value at mpmath's working precision, given a number for each symbol and constant.

        A float stands for its exact binary value, as in mpmath.

        >>> correlator("1@0,y", "uhp-open").to_mpmath(P1=1, y=2)
        mpf('0.0625')
        """
        symbols = sorted(self.expression.free_symbols, key=str)
        if missing := [symbol.name for symbol in symbols if symbol.name not in values]:
            raise InputError(f"a value is needed for {', '.join(missing)}")
        numbers = {symbol: exact_number(symbol.name, values[symbol.name]) for symbol in symbols}
        exact = self.expression.xreplace(numbers)
        # Terms may cancel to as many digits as their integers hold, and evalf gives up at `maxn`.
        size = sum(max(abs(n.p), n.q).bit_length() for n in exact.atoms(sympy.Rational))
        value = exact.evalf(mpmath.mp.dps + 5, maxn=100 + size)
        if not value.is_finite:
            raise InputError("the correlator is singular at these values")
        return +mpmath.mpmathify(value)

    def latex(self) -> str:
        return sympy.latex(self.expression)

    def __str__(self) -> str:
        return str(self.expression)

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"


def correlator(
    sites: Sites,
    geometry: str | PathLike[str] | Mapping[str, Any] = "plane",
    *,
    cumulant: bool = False,
    relations: str = MENDED,
    steps: bool = False,
    time_limit: float = DEFAULT_TIME_LIMIT,
) -> Correlator:
    """Derive the correlator of the heights or fields at the sites, from the definition of the module.

    ω(∞) is inserted unless the boundary is open or a site holds ω. The constants that the theory takes from
    the lattice stay symbols. With `cumulant`, the result is the connected part, and each ω is a sink of the
    lattice. `relations` is "mended", or "paper" for (7.2) and (7.5) as printed.

    Raises UndecidedError, saying what is missing, if the equations and conditions do not determine the
    correlator within `time_limit` seconds of processor time.

    >>> correlator("2@0,0 1@r,0").expression
    (C_psiphi - P1**2*log(r)/2)/r**4
    """
    with budget.time_limit(time_limit):
        theory = sandpile_theory(relations)
        cell = as_unit_cell(geometry)  # its file is read once
        geometry = cell.name if cell else cast(str, geometry)
        placement = place(theory.module, sites, geometry)
        if cumulant:
            naming = cell.naming if cell else BY_COORDINATES
            value, parts = cumulant_at_sites(theory, read_sites(sites, naming=naming), geometry, placement)
        else:
            value, parts = value_at_sites(theory, placement), [placement]
        expression = placement.chart.written(value)
        names = {symbol.name for symbol in expression.free_symbols} & {*value.generators}
        tables = (named_geometry(geometry).meanings, *(one.meanings for one in placement.specimens))
        constants = {name: table[name] for table in tables for name in table if name in names}
        assumptions = explained(name for part in parts for name in assumptions_at_sites(theory, part))
        lines = tuple(_steps(theory, placement, parts, assumptions)) if steps else ()
        remarks = (*placement.remarks, *conflicts(assumptions))
        return Correlator(expression, constants, lines, assumptions, remarks, placement.specimens)


def _steps(
    theory: Theory, placement: Placement, parts: list[Placement], assumptions: Mapping[str, str]
) -> Iterator[Step]:
    yield from derivation_steps(theory, (i for part in parts for i in derived_in_general(theory, part)))
    for insertion in dict.fromkeys(i for part in parts for i in part.terms):
        if method := method_at_sites(insertion):
            yield Step(str(insertion), f"{method.value}, taken at the sites")
    if len(parts) > 1:
        yield Step(
            "σ", "the result is the cumulant of the fields below, from the correlators of their subsets"
        )
    if assumptions:
        yield Step("σ", f"assumes: {', '.join(assumptions)}")
    yield from closed_limit_steps(theory, placement)
    yield from placement_steps(placement)
