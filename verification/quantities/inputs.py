"""The constants that `lcft` leaves as symbols, each read off one quantity that `lattice` derives."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache

import sympy

import lattice
import lcft
from lattice.linear import Linear
from lcft.constants import MEANINGS
from lcft.functions.calculus import irreducible_factors
from lcft.functions.conversion import CONSTANTS, from_sympy, polynomial_to_sympy
from lcft.functions.rational import ONE, Function
from verification.quantities.heights import Heights

R, Y = sympy.symbols("r y")

PAIR_CONSTANT = "C_psipsi"
_PAIR = "2@0,0 2@r,0"

#: The constants that depend on the boundary, with the height in whose field each stands.
_ON_BOUNDARY = {"h1_T": 1, "h2_T": 2, "h2_chi": 2, "h3_T": 3}


@dataclass(frozen=True)
class Input:
    name: str
    value: sympy.Expr
    source: str


def inputs(names: Iterable[str], geometry: str = "plane") -> list[Input]:
    """Those of the named constants that the lattice supplies.

    >>> inputs(["P1", "r"])
    [Input(name='P1', value=2*(-2 + pi)/pi**3, source='the probability of 1@0,0 on the plane')]
    """
    return [
        _boundary_height(_ON_BOUNDARY[name], geometry)[name]
        if name in _ON_BOUNDARY
        else Input(name, _READERS[name][0](), _READERS[name][1])
        for name in names
        if name in _ON_BOUNDARY or name in _READERS
    ]


def assumptions_behind(names: Iterable[str]) -> Mapping[str, str]:
    """The name and the meaning of what the lattice assumes in giving these constants."""
    return Heights.read(_PAIR, "plane", subtracted=True).assumptions() if PAIR_CONSTANT in names else {}


def filled(expression: sympy.Expr, geometry: str = "plane") -> sympy.Expr:
    """The expression with the lattice's value for each constant that has one."""
    given = inputs((symbol.name for symbol in expression.free_symbols), geometry)
    values = {sympy.Symbol(one.name): one.value for one in given}

    def fill(term: sympy.Expr) -> sympy.Expr:
        shape, coefficient = term.as_independent(*map(sympy.Symbol, MEANINGS), as_Add=False)
        return shape * _tidy(coefficient.xreplace(values))

    return sympy.Add(*map(fill, sympy.Add.make_args(expression)))


def dominant_term(sites: str, order: int, geometry: str) -> sympy.Expr:
    """The term of that order in the series of a lattice correlator."""
    return Heights.read(sites, geometry, subtracted=True).series(order).terms[order]


@lru_cache(maxsize=1024)
def _tidy(constant: sympy.Expr) -> sympy.Expr:
    """A polynomial in γ, logarithms and symbols, with factored coefficients in π and the first taken out."""
    logarithms = sorted(constant.atoms(sympy.log), key=lambda log: (log.is_number, str(log)))
    plain = constant.xreplace(dict.fromkeys(logarithms, sympy.Dummy()))
    symbols = sorted(plain.free_symbols & constant.free_symbols, key=str)
    # The names sort as the generators do, and before pi.
    named = {f"g{k:04}": atom for k, atom in enumerate((*logarithms, sympy.EulerGamma, *symbols))}
    terms = from_sympy(constant.xreplace({atom: sympy.Symbol(n) for n, atom in named.items()})).collect(named)
    leading = next(iter(terms.values()), ONE)

    def factors(f: Function) -> list[sympy.Expr]:
        content, irreducible = irreducible_factors(f)
        return [
            polynomial_to_sympy(p.numerator, CONSTANTS | named) ** n for p, n in ((content, 1), *irreducible)
        ]

    monomials = (sympy.Mul(*factors(monomial * c / leading)) for monomial, c in terms.items())
    return sympy.Mul(*factors(leading), sympy.Add(*monomials))


@cache
def _height_one() -> sympy.Expr:
    return sympy.factor(lattice.probability("1@0,0", exact=True).to_sympy())


@cache
def _dissipation_constant() -> sympy.Expr:
    """1 + G at a site at distance y from an open boundary, less log(2y)/2π. Its image is 2y away."""
    from lattice.series.green import G00, green_series

    image = green_series((0, Linear.symbol("y") * 2), 0)[0]
    return _tidy(1 + G00 - image.subs(Y, sympy.Rational(1, 2)))


@cache
def _at_unit_distance(sites: str, order: int, geometry: str) -> sympy.Expr:
    return _tidy(dominant_term(sites, order, geometry).subs({R: 1, Y: 1}))


@cache
def _height_three() -> tuple[sympy.Expr, sympy.Expr]:
    """The a and b of σ_3 = a σ_2 + b σ_1: the logarithms give a, and what remains gives b."""
    one, two, three = (dominant_term(f"{height}@0,y", 2, "uhp-open") * Y**2 for height in (1, 2, 3))
    along_psi = sympy.factor(three.diff(Y) / two.diff(Y))
    return along_psi, sympy.factor(((three - along_psi * two) / one).subs(Y, 1))


@cache
def _boundary_height(height: int, geometry: str) -> dict[str, Input]:
    """The constants of a boundary field, from a height 1 in the bulk: one direction for each."""
    lists = [f"1@0,y {height}@0,1", f"1@y,y {height}@0,1"]
    names = [name for name in lcft.correlator(lists[0], geometry).constants if name in _ON_BOUNDARY]
    lists, unknowns = lists[: len(names)], list(map(sympy.Symbol, names))
    gaps = [
        (lcft.correlator(sites, geometry).expression - dominant_term(sites, 4, geometry)).subs(
            {Y: 1, sympy.Symbol("P1"): _height_one()}
        )
        for sites in lists
    ]
    matrix, right = sympy.linear_eq_to_matrix(gaps, unknowns)
    source = f"the y^-4 term of {' and of '.join(lists)} on {geometry}"
    return {
        name: Input(name, sympy.factor(value), source)
        for name, value in zip(names, matrix.LUsolve(right), strict=True)
    }


_READERS: dict[str, tuple[Callable[[], sympy.Expr], str]] = {
    "P1": (_height_one, "the probability of 1@0,0 on the plane"),
    "gamma0": (_dissipation_constant, "the series of the Green function"),
    "C_psiphi": (
        lambda: _at_unit_distance("2@0,0 1@r,0", 4, "plane"),
        "the r^-4 term of 2@0,0 1@r,0 on the plane",
    ),
    PAIR_CONSTANT: (lambda: _at_unit_distance(_PAIR, 4, "plane"), f"the r^-4 term of {_PAIR} on the plane"),
    "psi_open": (lambda: _at_unit_distance("2@0,y", 2, "uhp-open"), "the y^-2 term of 2@0,y on uhp-open"),
    "psi_closed": (
        lambda: _at_unit_distance("2@0,y", 2, "uhp-closed"),
        "the y^-2 term of 2@0,y on uhp-closed",
    ),
    "h3_psi": (lambda: _height_three()[0], "the log(y)/y^2 term of 3@0,y on uhp-open"),
    "h3_phi": (lambda: _height_three()[1], "the y^-2 term of 3@0,y on uhp-open"),
}
