"""Time the derivation of every correlator of section 7, from a cold start on one core.

Baseline: sympy.dsolve on the differential equation for ⟨ψφ⟩ on the open half-plane, which is handed to it.
"""

import multiprocessing
import time

import sympy

from lcft.equations.boundaries import CLOSED, OPEN, PLANE
from lcft.equations.insertion import Insertion
from lcft.functions.conversion import to_sympy
from lcft.solvers.boundary_expansion import boundary_expansion
from lcft.solvers.theory import sandpile_theory

BASELINE_PATIENCE = 60

PARTS = {
    "plane, with ω(∞)": (PLANE, True, ["phi phi", "psi phi", "psi psi", "phi phi phi", "psi phi phi"]),
    "plane, with a finite ω": (PLANE, False, [f"{f} phi phi omega" for f in ("rho", "rhobar", "psi")]),
    "open half-plane": (OPEN, False, ["omega", "psi", "phi T", "psi T", "omega omega", "psi phi"]),
    "closed half-plane, determinants": (CLOSED, False, ["omega omega", "omega omega omega"]),
    "closed half-plane, with ω(∞)": (CLOSED, True, ["psi", "phi T", "psi T", "psi phi"]),
}


def dsolve_baseline(equation: sympy.Expr, unknown: sympy.Expr) -> None:
    start = time.process_time()
    try:
        solution = sympy.dsolve(equation, unknown).rhs
        outcome = "a truncated series" if solution.has(sympy.Order) else "a closed form"
    except (NotImplementedError, ValueError):
        outcome = "no solution"
    print(
        f"sympy.dsolve on the equation for ⟨ψφ⟩_open alone: {outcome} in {time.process_time() - start:.1f} s"
    )


def main() -> None:
    start = time.process_time()
    theory = sandpile_theory()
    print(f"{'the module and its consistency':34}{time.process_time() - start:6.2f} s")
    for name, (boundary, background, lists) in PARTS.items():
        before = time.process_time()
        for fields in lists:
            theory.correlator(Insertion(tuple(fields.split()), boundary, background))
        print(f"{name:34}{time.process_time() - before:6.2f} s")
    psi_phi = Insertion(("psi", "phi"), OPEN)
    boundary_expansion(psi_phi, 1, theory.correlator)
    print(f"{'all of section 7':34}{time.process_time() - start:6.2f} s of CPU")

    (ode,) = theory.derivation(psi_phi).system.completed
    x = sympy.Symbol("x")
    unknown = sympy.Function("f")(x)
    operator = sum(to_sympy(c) * unknown.diff(x, len(orders)) for orders, c in ode.operator.items())
    peer = multiprocessing.Process(target=dsolve_baseline, args=(operator + to_sympy(ode.source), unknown))
    peer.start()
    peer.join(BASELINE_PATIENCE)
    if peer.is_alive():
        peer.terminate()
        print(f"sympy.dsolve on the equation for ⟨ψφ⟩_open alone: no answer in {BASELINE_PATIENCE} s")


if __name__ == "__main__":
    main()
