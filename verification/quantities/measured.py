"""The constants of a user's lattice, which are numbers with an error. See docs/methods/own-lattices.md."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from math import floor
from typing import TYPE_CHECKING, NamedTuple

import sympy
from flint import arb, arb_mat, ctx

import lcft
from lattice.geometry.events import Moment
from sandpile_lcft.errors import InputError, UndecidedError
from sandpile_lcft.linear import Linear
from sandpile_lcft.lock import LOCK
from sandpile_lcft.sites import EDGE, SINK, Label, LabelledSites, TreeLabel
from verification.formulas.enclosure import enclose
from verification.formulas.richardson import leading_coefficients
from verification.quantities.heights import Heights
from verification.quantities.polarisability import leaf_multiples

if TYPE_CHECKING:
    from lcft.specimens import Specimen

_R = sympy.Symbol("r")
#: In cells. The last two tell T from φ where all edges lie along the axes or the diagonals.
_DIRECTIONS = ((1, 0), (0, 1), (1, 1), (2, 1), (1, 2))
#: The parts of a field that are read off its correlator with a distant sink, and then with a distant edge.
_SEEN_BY = {SINK: ("rho", "irho", "psi", "drho", "idrho"), EDGE: ("phi", "T", "iT")}
#: An extrapolation fits so many degrees, and the distance grows by this ratio for each.
_DEGREES, _RATIO = 12, 1.1
#: It starts at each of these distances in turn, until its error is this fraction of the term.
_NEAREST, _SHARP = (24, 48, 96), 1e-10
#: Its error is an estimate, so this many times it is allowed for.
_ALLOWANCE = 10
_VALUE_BITS, _BITS, _MOST_DIGITS = 100, 256, 15

#: Each constant, by its name, with where it was read.
Readings = dict[str, tuple[arb, str]]


def readings(names: Iterable[str], specimens: Iterable["Specimen"]) -> Readings:
    """Those of the named constants that a probe sees. None sees χ. One that may be 0 is centred there."""
    wanted, found = [*names], Readings()
    with LOCK, ctx.workprec(4 * _BITS):
        for specimen in specimens:
            for kind in _SEEN_BY:
                if {*wanted} & {*_seen(specimen, kind)}:
                    found |= _of_leaf(specimen) if specimen.label == "1" else _read(specimen, kind)
    return {
        name: (arb(0, abs(ball).upper()) if ball.contains(0) else ball, source)
        for name, (ball, source) in found.items()
        if name in wanted
    }


def known_digits(ball: arb) -> sympy.Expr:
    """The number to those digits that its error leaves, give or take one in the last; 0 if it may be that.

    >>> known_digits(arb("1.23456789 +/- 3e-5")), known_digits(arb("1e-9 +/- 1e-8"))
    (1.235, 0)
    """
    if ball.contains(0):
        return sympy.S.Zero
    digits = max(min(floor((ball.rel_accuracy_bits() - 1) * 0.301), _MOST_DIGITS), 1)
    return sympy.Float(ball.mid().str(digits, radius=False), digits)


def with_known_digits(expression: sympy.Expr, balls: Mapping[sympy.Symbol, arb]) -> sympy.Expr:
    """The expression with one decimal for all that multiplies each function of its other symbols."""
    others, numbers = expression.free_symbols - balls.keys(), dict[sympy.Expr, sympy.Expr]()
    for term in sympy.Add.make_args(expression):
        shape, coefficient = term.as_independent(*balls, as_Add=False)
        for part in sympy.Add.make_args(sympy.expand(coefficient, log=False)):
            number, function = (part * shape).as_independent(*others, sympy.I, as_Add=False)
            numbers[function] = numbers.get(function, 0) + number
    return sympy.Add(*(known_digits(enclose(c, balls, _BITS)) * f for f, c in numbers.items()))


def _seen(specimen: "Specimen", kind: str) -> list[str]:
    return [
        name for name, part in zip(specimen.meanings, specimen.parts, strict=True) if part in _SEEN_BY[kind]
    ]


def _of_leaf(specimen: "Specimen") -> Readings:
    source = f"G among the neighbours of {specimen.naming.written(specimen.site)} on {specimen.geometry}"
    multiples = zip(specimen.meanings, leaf_multiples(specimen, _BITS), strict=False)
    return {name: (ball, source) for name, ball in multiples}


class _Probe(NamedTuple):
    sites: LabelledSites
    #: Of the theory's correlator at r = 1: what multiplies each unknown constant, and the rest.
    slopes: list[arb]
    rest: arb


@cache
def _read(specimen: "Specimen", kind: str) -> Readings:
    """Those constants that a distant sink sees; or those that only a distant edge does."""
    known = (
        {sympy.Symbol(name): ball for name, (ball, _) in _read(specimen, SINK).items()}
        if kind == EDGE
        else {}
    )
    if not (names := _seen(specimen, kind)):
        return {}
    unknowns, probes = [*map(sympy.Symbol, names)], list[_Probe]()
    for sites in _probing(specimen, kind):
        theory = lcft.correlator(sites, specimen.geometry).expression.subs(_R, 1)
        slopes = [enclose(theory.diff(unknown), {}, ctx.prec).real for unknown in unknowns]
        rows = arb_mat([*(one.slopes for one in probes), slopes])
        if not (rows * rows.transpose()).det().contains(0):
            rest = enclose(theory, known | dict.fromkeys(unknowns, 0), ctx.prec).real
            probes.append(_Probe(sites, slopes, rest))
        if len(probes) == len(names):
            break
    else:
        raise UndecidedError(f"no correlator with a distant {kind} fixes {', '.join(names)}")
    order = 4 if kind == EDGE else 1 if "rho" in specimen.parts else 2
    logarithms = int(kind == EDGE and "psi" in specimen.parts)
    try:
        terms = arb_mat([[_term(p.sites, specimen.geometry, order, logarithms) - p.rest] for p in probes])
    except (InputError, UndecidedError) as error:
        raise UndecidedError(f"{names[0]} cannot be read off the lattice, since {error}") from None
    values = arb_mat([one.slopes for one in probes]).inv() * terms
    each = " and of ".join(f"{one.sites} at r = 1 on {specimen.geometry}" for one in probes)
    source = f"the r^-{order} term of {each}, by extrapolation"
    return {name: (value, source) for name, value in zip(names, values.entries(), strict=True)}


def _probing(specimen: "Specimen", kind: str) -> Iterator[LabelledSites]:
    """The specimen with a sink or an edge at the same site of a far cell."""
    from lcft.geometries import periodic_geometry

    naming, (index, _), r = specimen.naming, specimen.site, Linear.symbol(_R.name)
    ends = (naming.in_cell(x, y, k) for k, x, y in periodic_geometry(specimen.geometry).walk.ends[index])
    edges: list[Label] = [TreeLabel(EDGE, (x - index, y)) for x, y in dict.fromkeys(ends)]  # type: ignore[arg-type]
    for x, y in _DIRECTIONS:
        for label in edges if kind == EDGE else [SINK]:
            far = naming.in_cell(r * x, r * y, index)
            yield LabelledSites.of([(specimen.label, specimen.site), (label, far)], naming)


def _term(sites: LabelledSites, geometry: str, order: int, logarithms: int) -> arb:
    """The coefficient of r^-order, without a logarithm, in the lattice's correlator."""
    correlator, width = Heights.read(sites, geometry, Moment.CORRELATOR), logarithms + 1
    for nearest in _NEAREST:
        distances = [round(nearest * _RATIO ** (k / width)) for k in range(_DEGREES * width)]
        values = [correlator.digits({_R: sympy.Integer(r)}, _VALUE_BITS)[0] for r in distances]
        found = leading_coefficients(distances, values, order, logarithms)[0]
        if found.error < _SHARP * abs(values[0]).upper() * nearest**order:
            break
    return arb(found.value, _ALLOWANCE * found.error)
