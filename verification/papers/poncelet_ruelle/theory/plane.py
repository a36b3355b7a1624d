"""Section 7.1: the four-point functions, and the functions F and G with their equations."""

from functools import partial

from lcft.equations.differential import Equation
from lcft.equations.insertion import PLANE, Insertion
from lcft.equations.reduction import reduction
from lcft.functions.calculus import substitute
from lcft.functions.rational import ZERO, Function, variable
from lcft.solvers.system import SolvedSystem
from lcft.solvers.theory import sandpile_theory
from verification.papers.poncelet_ruelle.theory.derived import Derived, changed_unknown, left_side

X, XBAR = variable("x"), variable("xb")
#: F and G are this multiple of the correlator at (0, x, 1, ∞).
SCALE = (1 - X) ** 2 * (1 - XBAR) ** 2
FIELD = {"F": "rho", "G": "psi"}

FOUR_POINTS = "z1 z2 z3 z4 zbar1 zbar2 zbar3 zbar4"
THREE_POINTS = "z1 z2 z3 zbar1 zbar2 zbar3"


def _correlator(fields: str) -> Function:
    return sandpile_theory().correlator(Insertion(tuple(fields.split())))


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


def _cross_ratio() -> Function:
    four = Insertion(("phi",) * 4)
    return reduction(sandpile_theory().module, four, lambda _: ZERO).cross_ratios["x"]


OBJECTS = {
    "cross-ratio on the plane": Derived("z1 z2 z3 z4", _cross_ratio),
    **{
        f"{fields} without dissipation": Derived("", partial(_correlator, fields))
        for fields in ("phi phi", "phi phi phi", "rho phi phi", "rhobar phi phi")
    },
    **{
        f"{field} phi phi omega": Derived(FOUR_POINTS, partial(_correlator, f"{field} phi phi omega"))
        for field in ("rho", "rhobar", "psi")
    },
    "F": Derived("x xbar", partial(_in_frame, "F")),
    "F, left degeneracy of phi(2)": Derived("x F F1 F2", partial(_degeneracy_of, 2)),
    "F, left degeneracy of phi(3)": Derived("x F F1 F2", partial(_degeneracy_of, 3)),
    "F, left equation": Derived("x F F1", partial(_first_order, "F", "x")),
    "F, right equation": Derived("xbar F F1", partial(_first_order, "F", "xb")),
    "F, general solution": Derived("x xbar C", partial(_general_solution, "F")),
    "G, left equation": Derived("x xbar G G1", partial(_first_order, "G", "x")),
    "G, right equation": Derived("x xbar G G1", partial(_first_order, "G", "xb")),
    "G, general solution": Derived("x xbar C", partial(_general_solution, "G")),
    "psi phi phi, general solution": Derived(f"{THREE_POINTS} C", _general_correlator),
}
