"""The constants that `lcft` leaves as symbols, each read off one quantity that `lattice` derives."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import TYPE_CHECKING

import sympy
from flint import arb

import lattice
import lcft
from lattice.domains.table import parse_geometry
from lattice.geometry.events import Moment
from lcft.constants import BULK, DEGREES
from sandpile_lcft.linear import Linear
from sandpile_lcft.sites import ARROW, Label, Site, TreeLabel, format_labelled
from verification.quantities.heights import Heights
from verification.quantities.measured import known_digits, readings, with_known_digits
from verification.quantities.polarisability import height_one_multiple
from verification.quantities.tidy_constants import tidy

if TYPE_CHECKING:
    from lcft.specimens import Specimen

R, Y = sympy.symbols("r y")

PAIR_CONSTANT = "C_psipsi"
_PAIR = "2@0,0 2@r,0"

#: The constants that depend on the boundary, with the height in whose field each stands.
_ON_BOUNDARY = {"h1_T": 1, "h2_T": 2, "h2_chi": 2, "h3_T": 3, "h4_T": 4, "h5_T": 5}
#: Those of the closed edge of a mixed quadrant, with their names on the closed half-plane.
_ON_CLOSED_EDGE = {"h1_T_closed": "h1_T", "h2_T_closed": "h2_T", "h2_chi": "h2_chi"}
#: The height and the field of each coefficient of a bulk height.
_IN_BULK = {coefficient.generators[0]: part for part, coefficient in BULK.items()} | {"C_psiphi": (2, "phi")}
#: The correlator off which each constant of the tree is read, and its order. Even steps keep the parity.
_OF_TREE = {
    "arrow_rho": ("arrow@0,0:1,0 omega@2*r,0", 1),
    "edge_T": ("edge@0,0:0,1 arrow@0,2*r:0,2*r+1", 3),
    **{c.generators[0]: (f"degree{k}@0,0 1@2*r,0", 4) for k, c in DEGREES.items()},
}


@dataclass(frozen=True)
class Input:
    name: str
    value: sympy.Expr
    source: str
    #: If the value is a decimal: an estimate of how far it may be from the truth.
    error: float | None = None


def inputs(
    names: Iterable[str], geometry: str = "plane", specimens: Iterable["Specimen"] = ()
) -> list[Input]:
    """Those of the named constants that the lattice supplies. `specimens` are those of their correlator.

    >>> [(one.name, one.value, one.source) for one in inputs(["P1", "r"])]
    [('P1', 2*(-2 + pi)/pi**3, 'the probability of 1@0,0 on the plane')]
    """
    if parse_geometry(geometry).naming.names:
        return [_rounded(name, *found) for name, found in readings(names, specimens).items()]
    read = _on_square_lattice if parse_geometry(geometry).lattice.is_default else _on_other_lattice
    own = {
        name: replace(found, name=name)
        for specimen in specimens
        for name, found in zip(specimen.meanings, _of_specimen(replace(specimen, name="")), strict=True)
    }
    return [
        one for name in names if (one := own.get(name) or _of_tree(name, geometry) or read(name, geometry))
    ]


def _rounded(name: str, ball: arb, source: str) -> Input:
    value = known_digits(ball)
    return Input(name, value, source, float(abs(ball - arb(str(value))).upper()))


def assumptions_behind(names: Iterable[str], geometry: str = "plane") -> Mapping[str, str]:
    """The name and the meaning of what the lattice assumes in giving these constants."""
    is_read = PAIR_CONSTANT in names and parse_geometry(geometry).lattice.is_default
    return Heights.read(_PAIR, "plane", Moment.CORRELATOR).assumptions() if is_read else {}


def constants_in(expression: sympy.Expr, geometry: str) -> list[sympy.Symbol]:
    """The theory's constants that stand in the expression."""
    from lcft.geometries import named_geometry

    present = expression.free_symbols
    return [one for one in map(sympy.Symbol, named_geometry(geometry).meanings) if one in present]


def filled(
    expression: sympy.Expr, geometry: str = "plane", of: "lcft.Correlator | None" = None
) -> sympy.Expr:
    """The expression with the lattice's value for each constant that has one.

    If it comes from a correlator, the constants are those `of` that one, which may have some of its own.
    """
    constants = (
        [*filter(expression.has, map(sympy.Symbol, of.constants))]
        if of
        else constants_in(expression, geometry)
    )
    if of and constants and parse_geometry(geometry).naming.names:
        found = readings(of.constants, of.specimens)
        return with_known_digits(expression, {sympy.Symbol(name): ball for name, (ball, _) in found.items()})
    given = inputs((one.name for one in constants), geometry, of.specimens if of else ())
    values = {sympy.Symbol(one.name): one.value for one in given}

    def fill(term: sympy.Expr) -> sympy.Expr:
        shape, coefficient = term.as_independent(*constants, as_Add=False)
        return shape * tidy(coefficient.xreplace(values))

    return sympy.Add(*map(fill, sympy.Add.make_args(expression)))


def dominant_term(sites: str, order: int, geometry: str) -> sympy.Expr:
    """The term of that order in the series of a lattice correlator."""
    return Heights.read(sites, geometry, Moment.CORRELATOR).series(order).terms[order]


def home_of(name: str, geometry: str) -> tuple[str, str] | None:
    """Return a constant's name and geometry where it is read, or None if this geometry has no such constant.

    A corner or a strip has no constant of its own: its boundary fields are those of a half-plane.

    >>> home_of("h1_T_closed", "quadrant-mixed"), home_of("gamma0", "strip-W"), home_of("h1_T", "plane")
    (('h1_T', 'uhp-closed'), ('gamma0', 'plane'), None)
    """
    space = parse_geometry(geometry)
    if space.naming.names:  # each site of a user's lattice has constants of its own, which claims cannot name
        return None
    if name in _OF_TREE:
        from lcft.geometries import named_geometry

        return (name, space.plane.name) if name in named_geometry(space.plane.name).meanings else None
    if not space.lattice.is_default:
        has_height = name in _IN_BULK and _IN_BULK[name][0] < space.lattice.degree
        if has_height or name in ("P1", "gamma0", PAIR_CONSTANT):
            return name, space.plane.name
        return (
            (name, geometry) if space.walls and name in ("psi_open", *_in_boundary_fields(geometry)) else None
        )
    if name in _READERS:
        return name, "plane"
    if space.is_finite or name not in _in_boundary_fields(geometry):
        return None
    if len(space.walls) > 1:
        is_closed = name in _ON_CLOSED_EDGE or not any(wall.is_open for wall in space.walls)
        geometry = "uhp-closed" if is_closed else "uhp-open"
    return _ON_CLOSED_EDGE.get(name, name), geometry


def _in_boundary_fields(geometry: str) -> set[str]:
    from lcft.geometries import named_geometry

    fields = (field for wall in named_geometry(geometry).walls for field in wall.heights)
    return {name for field in fields for coefficient in field.values() for name in coefficient.generators}


def _on_square_lattice(name: str, geometry: str) -> Input | None:
    if name in _READERS:
        return Input(name, _READERS[name][0](), _READERS[name][1])
    if (home := home_of(name, geometry)) is None:
        return None
    own, half_plane = home
    found = _boundary_height(_ON_BOUNDARY[own], half_plane).get(own)
    return found and replace(found, name=name)


@cache
def _on_other_lattice(name: str, geometry: str) -> Input | None:
    """A height's multiple of ψ comes from its correlator with ω, so its logarithms are predictions."""
    if (home := home_of(name, geometry)) is None:
        return None
    if home[1] != geometry:
        return _on_other_lattice(*home)
    if name == "psi_open":
        return _read_off(name, "2@2*r,2*r", 2, geometry)
    if name in _ON_BOUNDARY:
        return _in_first_row(name, geometry)
    if name == "P1":
        return Input(name, _height_one(geometry), f"the probability of 1@0,0 on {geometry}")
    if name == "h1_phi":
        source = f"the area of a site and G between its neighbours on {geometry}"
        return Input(name, tidy(height_one_multiple(geometry)), source)
    if name == "gamma0":
        return _dissipation_between_sinks(geometry)
    if name not in _IN_BULK:
        return None
    height, field = _IN_BULK[name]
    # An even step, which the honeycomb needs, keeps the two sites of one parity.
    sites, order = (f"{height}@0,0 omega@2*r,0", 2) if field == "psi" else (f"{height}@0,0 1@2*r,0", 4)
    return _read_off(name, sites, order, geometry)


def _in_first_row(name: str, geometry: str) -> Input:
    """The site (1, 1) touches a floor and a side wall alike. Its offset from the origin is subleading."""
    sites = f"1@2*r,2*r {_ON_BOUNDARY[name]}@1,1"
    shape = sympy.limit(lcft.correlator(sites, geometry).expression.subs(name, 1) * R**4, R, sympy.oo)
    value = dominant_term(sites, 4, geometry).subs(R, 1) / filled(shape, geometry)
    return Input(name, tidy(value), f"the r^-4 term of {sites} on {geometry}")


def _of_tree(name: str, geometry: str) -> Input | None:
    home = home_of(name, geometry) if name in _OF_TREE else None
    return home and _read_off(name, *_OF_TREE[name], home[1])


@cache
def _read_off(name: str, sites: str, order: int, geometry: str) -> Input:
    (value,) = _solved([name], {sites: dominant_term(sites, order, geometry)}, geometry)
    return Input(name, tidy(value), f"the r^-{order} term of {sites} at r = 1 on {_in_words(geometry)}")


@cache
def _of_specimen(specimen: "Specimen") -> list[Input]:
    """Each constant needs one covariance with a distant height 1 or arrow, which are solved together."""
    label, geometry, (x, y) = specimen.label, specimen.geometry, specimen.site
    assert isinstance(label, TreeLabel)
    east, next_step = parse_geometry(geometry).lattice.steps_at((x, y))[:2]
    far = Linear.symbol("r") * 2  # an even step keeps the parity
    beside, above = (x + far, 0), (x, far)
    probes: dict[str, tuple[Label, Site, int]] = {
        "rho": ("1", beside, 3),
        "irho": ("1", above, 3),
        "phi": ("1", beside, 4),
        "T": (TreeLabel(ARROW, east), beside, 3),
        "iT": (TreeLabel(ARROW, next_step), beside, 3),
        "wall": ("1", above, 4),
    }
    event, terms, sources = str(label.members_at((x, y))), {}, []
    for probe_label, site, order in (probes[part] for part in specimen.parts):
        probe = format_labelled(probe_label, site)
        joint, alone = (_term(some, order, geometry) for some in (f"{event} {probe}", probe))
        mean = lattice.probability(event, geometry, exact=True).to_sympy() if alone else 0
        terms[sites := f"{format_labelled(label, (x, y))} {probe}"] = joint - mean * alone
        sources.append(
            f"the r^-{order} term of the probability of {event} {probe} at r = 1 on {_in_words(geometry)}"
            + (", less that which independence would give" if alone else "")
        )
    (named,) = lcft.correlator(sites, geometry).specimens
    values = _solved([*named.meanings], terms, geometry)
    return [Input("", tidy(value), source) for value, source in zip(values, sources, strict=True)]


def _term(sites: str, order: int, geometry: str) -> sympy.Expr:
    return Heights.read(sites, geometry, Moment.PROBABILITY).series(order).terms[order]


def _solved(names: Sequence[str], terms: Mapping[str, sympy.Expr], geometry: str) -> list[sympy.Expr]:
    """The constants with which the theory has these terms at these sites, for r and y equal to 1."""
    gaps = []
    for sites, term in terms.items():
        theory = lcft.correlator(sites, geometry)
        others = inputs((name for name in theory.constants if name not in names), geometry)
        values = {sympy.Symbol(one.name): one.value for one in others}
        gaps.append((theory.expression - term).subs({R: 1, Y: 1}).xreplace(values))
    unknowns = [*map(sympy.Symbol, names)]
    at_zero = sympy.Matrix(gaps).xreplace(dict.fromkeys(unknowns, sympy.S.Zero))
    slopes = sympy.Matrix(gaps).jacobian(unknowns)
    determinant = slopes.det("berkowitz")
    assert determinant.expand() != 0, f"{[*terms]} do not fix {names}"
    return [*(-slopes.adjugate("berkowitz") * at_zero / determinant)]


def _in_words(geometry: str) -> str:
    return "the plane" if geometry == "plane" else geometry


def _dissipation_between_sinks(geometry: str) -> Input:
    """With two sinks σ is ⟨φωω⟩/⟨ωω⟩, where a sink lowers gamma0 by 1. Only the second holds gamma0."""
    sinks, unknown = "omega@2*r,0 omega@-2*r,0", sympy.Symbol("gamma0")
    sites = f"1@0,0 {sinks}"
    above, below = (lcft.correlator(some, geometry).expression.subs(R, 1) for some in (sites, sinks))
    wanted = filled(above, geometry) / dominant_term(sites, 2, geometry).subs(R, 1)
    value = 1 + (wanted - below.subs(unknown, 0)) / below.diff(unknown)
    return Input("gamma0", tidy(value), f"the r^-2 term of {sites} at r = 1 on {geometry}")


@cache
def _height_one(geometry: str = "plane") -> sympy.Expr:
    return tidy(lattice.probability("1@0,0", geometry, exact=True).to_sympy())


@cache
def _dissipation_constant() -> sympy.Expr:
    """1 + G at a site at distance y from an open boundary, less log(2y)/2π. Its image is 2y away."""
    from lattice.series.green import G00, green_series

    image = green_series((0, Linear.symbol("y") * 2), 0)[0]
    return tidy(1 + G00 - image.subs(Y, sympy.Rational(1, 2)))


@cache
def _at_unit_distance(sites: str, order: int, geometry: str) -> sympy.Expr:
    return tidy(dominant_term(sites, order, geometry).subs({R: 1, Y: 1}))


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
    lists = lists[: len(names)]
    values = _solved(names, {sites: dominant_term(sites, 4, geometry) for sites in lists}, geometry)
    source = f"the y^-4 term of {' and of '.join(lists)} on {geometry}"
    return {name: Input(name, sympy.factor(value), source) for name, value in zip(names, values, strict=True)}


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
