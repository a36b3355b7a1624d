"""Section 7.1: the four-point functions, and the functions F and G with their equations."""

from functools import partial

from lcft.assumptions import COVARIANCE, FERMIONS, MODULE
from lcft.equations.boundaries import PLANE
from lcft.equations.differential import Equation
from lcft.equations.insertion import Insertion
from lcft.functions.calculus import root, substitute
from lcft.functions.rational import Function, variable
from lcft.solvers.system import SolvedSystem
from lcft.solvers.theory import sandpile_theory
from verification.papers.poncelet_ruelle.theory.derived import (
    Derived,
    EquationsOf,
    changed_unknown,
    left_side,
    of_correlator,
)

X, XBAR = variable("x"), variable("xb")
#: F and G are this multiple of the correlator at (0, x, 1, ∞).
SCALE = (1 - X) ** 2 * (1 - XBAR) ** 2
FIELD = {"F": "rho", "G": "psi"}
PHI_PHI = Insertion(("phi", "phi"), PLANE, True)

FOUR_POINTS = "z1 z2 z3 z4 zbar1 zbar2 zbar3 zbar4"
THREE_POINTS = "z1 z2 z3 zbar1 zbar2 zbar3"


def _insertion(name: str) -> Insertion:
    return Insertion((FIELD[name], "phi", "phi"), PLANE, True)


def _system(name: str) -> SolvedSystem:
    system = sandpile_theory().derivation(_insertion(name)).system
    assert system is not None
    return system


def _in_frame(name: str) -> Function:
    return SCALE * substitute(sandpile_theory().correlator(_insertion(name)), _system(name).reduction.section)


def _kernel(name: str) -> Function:
    """The one homogeneous solution in the frame, normalised so that F or G is 1/x̄² or 1/|x|⁴ at x = 0."""
    (homogeneous,) = _system(name).in_frame.homogeneous
    leading = SCALE * homogeneous * XBAR**2 * (X**2 if name == "G" else 1)
    return homogeneous / leading.replace({"x": 0, "xb": 0})


def _general_solution(name: str) -> Function:
    return _in_frame(name) + variable("C") * SCALE * _kernel(name)


def _general_correlator() -> Function:
    frame = _system("G").reduction
    return frame.correlator(_general_solution("G") / SCALE)


def _degeneracy_of(point: int) -> Function:
    return _written(_system("F").equations[f"left degeneracy of φ({point})"], "F")


def _first_order(name: str, x: str) -> Function:
    (equation,) = (equation for equation in _system(name).completed if equation.leader == (x,))
    return _written(equation, name)


def _written(equation: Equation, name: str) -> Function:
    return left_side(changed_unknown(equation, Equation({(): 1 / SCALE})), name)


def _mobius_map() -> Function:
    """The map with a pole at z4 that takes z1 to 0 and z3 to 1."""
    z, z1, z3, z4, a, b = map(variable, ("z", "z1", "z3", "z4", "a", "b"))
    w = (a * z + b) / (z - z4)
    for unknown, point, image in (("b", z1, 0), ("a", z3, 1)):
        w = w.replace({unknown: root(w.replace({"z": point}) - image, unknown)})
    return w


def _kappa_times_pair() -> Function:
    theory = sandpile_theory()
    return theory.module.kappa * substitute(
        theory.correlator(PHI_PHI), {"z1": 1, "zb1": 1, "z2": 0, "zb2": 0}
    )


_F, _G = ((_insertion(name),) for name in "FG")
_F_EQUATIONS, _G_EQUATIONS = ((EquationsOf(_insertion(name)),) for name in "FG")
#: No coupling enters the left null vectors in F.
_HOMOGENEOUS = (MODULE, COVARIANCE)

OBJECTS = {
    "Mobius map on the plane": Derived("z z1 z3 z4", _mobius_map, ()),
    "cross-ratio on the plane": Derived(
        "z1 z2 z3 z4", lambda: _mobius_map().replace({"z": variable("z2")}), ()
    ),
    "kappa times C_phiphi": Derived("", _kappa_times_pair, (FERMIONS, PHI_PHI)),
    **{
        f"{fields} without dissipation": of_correlator("", Insertion(tuple(fields.split())))
        for fields in ("phi phi", "phi phi phi", "rho phi phi", "rhobar phi phi", "psi phi phi")
    },
    **{
        f"{field} phi phi omega": of_correlator(FOUR_POINTS, Insertion((field, "phi", "phi", "omega")))
        for field in ("rho", "rhobar", "psi")
    },
    "F": Derived("x xbar", partial(_in_frame, "F"), _F),
    "F, left degeneracy of phi(2)": Derived("x F F1 F2", partial(_degeneracy_of, 2), _HOMOGENEOUS),
    "F, left degeneracy of phi(3)": Derived("x F F1 F2", partial(_degeneracy_of, 3), _HOMOGENEOUS),
    "F, left equation": Derived("x F F1", partial(_first_order, "F", "x"), _F_EQUATIONS),
    "F, right equation": Derived("xbar F F1", partial(_first_order, "F", "xb"), _F_EQUATIONS),
    "F, general solution": Derived("x xbar C", partial(_general_solution, "F"), _F),
    "G, left equation": Derived("x xbar G G1", partial(_first_order, "G", "x"), _G_EQUATIONS),
    "G, right equation": Derived("x xbar G G1", partial(_first_order, "G", "xb"), _G_EQUATIONS),
    "G, general solution": Derived("x xbar C", partial(_general_solution, "G"), _G),
    "psi phi phi, general solution": Derived(f"{THREE_POINTS} C", _general_correlator, _G),
}
