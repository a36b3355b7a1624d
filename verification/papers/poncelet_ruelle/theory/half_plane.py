"""Sections 7.2 and 7.3: the Ward identity of T, the function H, and the expansion at the boundary."""

import re
from functools import partial

import sympy

import lcft
from lcft.assumptions import BOUNDARY_FAMILY, COUPLINGS, COVARIANCE, MODULE
from lcft.equations.boundaries import CLOSED, OPEN
from lcft.equations.differential import Equation
from lcft.equations.insertion import Insertion
from lcft.equations.ward import stress_tensor
from lcft.functions.calculus import substitute
from lcft.functions.conversion import to_sympy
from lcft.functions.rational import Function, variable
from lcft.solvers.boundary_expansion import boundary_expansion
from lcft.solvers.predictions import one_point_constant
from lcft.solvers.system import SolvedSystem
from lcft.solvers.theory import sandpile_theory
from verification.papers.poncelet_ruelle.theory import from_lattice
from verification.papers.poncelet_ruelle.theory.derived import (
    Derived,
    EquationsOf,
    changed_unknown,
    left_side,
    linear_form,
)
from verification.quantities.inputs import dominant_term, inputs

X, X1, Y1, X2, Y2, T = sympy.symbols("x x1 y1 x2 y2 t")
PSI_PHI = Insertion(("psi", "phi"), OPEN)
TWO_POINTS = "x1 y1 x2 y2"


def _ward_identity(*fields: str) -> Function:
    """⟨T(x) h(z) ω(w)⟩, with a symbol for each correlator: h, its derivatives hz and hw, and h0 without ω."""
    insertion = Insertion(("T", *fields), CLOSED)
    derivatives = {(): "h", ("z2",): "hz", ("zb2",): "hzbar", ("z3",): "hw", ("zb3",): "hwbar"}
    points = {"z1": "x", "z2": "z", "zb2": "zbar", "z3": "w", "zb3": "wbar"}
    terms = {}
    for (other, orders), c in stress_tensor(sandpile_theory().module, insertion, 0).items():
        changed = [new for old, new in zip(fields, other.fields[1:], strict=True) if new != old]
        name = {"1": "h0", "phi": "h1"}.get(changed[0], changed[0]) if changed else derivatives[orders]
        terms[name] = c.replace({old: variable(new) for old, new in points.items()})
    return linear_form(terms)


def _system() -> SolvedSystem:
    system = sandpile_theory().derivation(PSI_PHI).system
    assert system is not None
    return system


def _cross_ratio() -> sympy.Expr:
    points = {"z1": X1 + sympy.I * Y1, "z2": X2 + sympy.I * Y2}
    points |= {"zb1": X1 - sympy.I * Y1, "zb2": X2 - sympy.I * Y2}
    ratio = sympy.fraction(to_sympy(_system().reduction.cross_ratios["x"], (), points))
    return sympy.expand(ratio[0]) / sympy.expand(ratio[1])


def _in_frame(sites: str) -> sympy.Expr:
    """A correlator at w1 = it and w2 = 2 + it, where t² = -x."""
    typed = sites.replace("w1", "0,t").replace("w2", "2,t")
    return lcft.correlator(typed, "uhp-open").expression.xreplace({T: sympy.sqrt(-_cross_ratio())})


def _equation_for_h() -> sympy.Expr:
    """H(x) is the correlator at w1 and w2. The work is in s = it, for which x = s²."""
    s, frame = variable("s"), _system().reduction
    points = {"z1": s, "zb1": -s, "z2": 2 + s, "zb2": 2 - s}
    prefactor, offset = (substitute(part, points) for part in (frame.prefactor, frame.offset))
    (equation,) = _system().completed
    for_h = changed_unknown(
        equation.mapped(lambda c: substitute(c, {"x": s**2})),
        Equation({(): 1 / prefactor}, -offset / prefactor),
        lambda term, _: term.differentiated(["s"], {"x": s**2}).mapped(lambda c: c / (2 * s)),
    )
    written = left_side(for_h, "H")
    top, bottom = (
        sympy.expand(to_sympy(Function(part))) for part in (written.numerator, written.denominator)
    )
    return (top / bottom).subs(sympy.Symbol("s"), sympy.sqrt(X))


def _boundary_expansion() -> Function:
    expansion = boundary_expansion(PSI_PHI, 1, sandpile_theory().correlator)
    return expansion[-2] / variable("y2") ** 2 + expansion[0] * variable("T")


def _violated_on_the_lattice() -> sympy.Expr:
    """How many Ward identities and degeneracy equations the lattice's dominant term fails."""
    sites = "2@0,y1 1@x,y2"
    dominant = dominant_term(sites, 4, "uhp-closed")
    return _count_violated(sites, dominant)


def _violated_without_w() -> sympy.Expr:
    """How many equations of ⟨ψω(w)⟩ the lattice's one-point function fails."""
    dominant = dominant_term("2@0,y", 2, "uhp-closed")
    return _count_violated("2@0,y omega@u,v", dominant)


def _count_violated(sites: str, candidate: sympy.Expr) -> sympy.Expr:
    constants = {one.name: one.value for one in inputs(["P1"])}
    return sympy.Integer(len(lcft.violated_equations(sites, candidate, "uhp-closed", constants=constants)))


_open = partial(Derived, geometry="uhp-open")
_closed = partial(Derived, geometry="uhp-closed")

_WARD = (MODULE, COVARIANCE)
_CLOSED_PSI_PHI = Insertion(("psi", "phi"), CLOSED, True)
#: The simpler correlators in the equations of ⟨ψω(w)⟩.
_BESIDE_PSI_OMEGA = (Insertion(("psi",), CLOSED), Insertion(("rho", "omega"), CLOSED))

OBJECTS = {
    "T phi": _open("x z zbar h hz hzbar", partial(_ward_identity, "phi"), _WARD),
    "T psi, less T phi": _open(
        "x z zbar h1 rho rhobar", lambda: _ward_identity("psi") - _ward_identity("phi"), (*_WARD, COUPLINGS)
    ),
    "T psi omega, less T psi": _closed(
        "x w wbar h0 hw hwbar", lambda: _ward_identity("psi", "omega") - _ward_identity("psi"), _WARD
    ),
    "cross-ratio on the half-plane": _open(TWO_POINTS, _cross_ratio, ()),
    "psi@z1 phi@z2": _open(
        TWO_POINTS,
        lambda: lcft.correlator("psi@x1,y1 phi@x2,y2", "uhp-open").expression,
        (PSI_PHI,),
        again=from_lattice.psi_phi,
    ),
    "psi@w1 phi@w2": _open(
        TWO_POINTS, partial(_in_frame, "psi@w1 phi@w2"), (PSI_PHI,), again=from_lattice.psi_phi_in_frame
    ),
    **{
        sites: _open(
            TWO_POINTS, partial(_in_frame, sites), (Insertion(tuple(re.findall("([a-z]+)@", sites)), OPEN),)
        )
        for sites in ("phi@w1 phi@w2", "rho@w1 phi@w2", "rhobar@w1 phi@w2", "phi@w2")
    },
    "H, equation": _open("x H H1 H2", _equation_for_h, (EquationsOf(PSI_PHI),)),
    "phi at the boundary": _open(
        "y2 T", _boundary_expansion, (PSI_PHI,), again=from_lattice.boundary_expansion
    ),
    "psi_open, predicted": _open(
        "", lambda: one_point_constant(sandpile_theory(), OPEN), (PSI_PHI, BOUNDARY_FAMILY)
    ),
    "psi_closed, predicted": _closed(
        "", lambda: one_point_constant(sandpile_theory(), CLOSED), (_CLOSED_PSI_PHI, BOUNDARY_FAMILY)
    ),
    "equations failed by the lattice's closed sigma21": _closed(
        "", _violated_on_the_lattice, (EquationsOf(_CLOSED_PSI_PHI),)
    ),
    "equations failed by psi omega without w": _closed(
        "", _violated_without_w, (*_WARD, COUPLINGS, *_BESIDE_PSI_OMEGA)
    ),
}
