"""Objects of section 7 derived again from the lattice's series, with no use of `lcft`."""

import sympy

from verification.quantities.inputs import dominant_term

R, S, X, X1, X2, Y, Y1, Y2 = sympy.symbols("r s x x1 x2 y y1 y2")


def _dominant(sites: str, order: int, geometry: str = "uhp-open") -> sympy.Expr:
    return dominant_term(sites, order, geometry)


def law_of_psi() -> sympy.Expr:
    """Exponentiate (7.2) for a special conformal map and a dilation, with λ and κ as measured."""
    one, two = (_dominant(f"{height}@0,y", 2) * Y**2 for height in (1, 2))
    lam = sympy.factor(-Y * two.diff(Y) / (2 * one))
    pair, triple = _dominant("1@0,0 1@r,0", 4, "plane"), _dominant("2@0,0 1@r,0 1@s,0", 6, "plane")
    kappa = sympy.factor(triple * R**3 * S**3 / (pair * R**4))  # (7.22)
    psi, phi, rho, rhobar = sympy.symbols("psi phi rho rhobar")
    fields = [psi, phi, rho, rhobar, sympy.S.One]

    def matrix(images: dict[sympy.Expr, tuple[sympy.Expr, sympy.Expr]]) -> sympy.Matrix:
        result = sympy.zeros(len(fields))
        for field, (coefficient, image) in images.items():
            result[fields.index(image), fields.index(field)] = coefficient
        return result

    vector = sympy.eye(len(fields))[:, 0]
    for w, lowered, other in (("w", rho, rhobar), ("wbar", rhobar, rho)):
        first, second = sympy.symbols(f"{w}1 {w}2")
        special = matrix({psi: (1, lowered), other: (kappa, sympy.S.One)}) * second / (2 * first)
        mixing = matrix({psi: (lam, phi)}) * sympy.log(first)
        scaling = sympy.diag(*(first if field in (psi, phi, other) else 1 for field in fields))
        vector = scaling * _exponential(mixing) * _exponential(special) * vector
    return vector.dot(fields)


def _exponential(nilpotent: sympy.Matrix) -> sympy.Matrix:
    total = term = sympy.eye(nilpotent.rows)
    for n in range(1, nilpotent.rows):
        term = term * nilpotent / n
        total += term
    return total


def psi_phi(separation: sympy.Expr = X2 - X1, first: sympy.Expr = Y1, second: sympy.Expr = Y2) -> sympy.Expr:
    """σ₂₁ on the open half-plane, given the horizontal separation and the two heights above the boundary."""
    return _dominant("2@0,y1 1@x,y2", 4).xreplace({X: separation, Y1: first, Y2: second})


def psi_phi_in_frame() -> sympy.Expr:
    t = sympy.sqrt(4 * Y1 * Y2 / ((X1 - X2) ** 2 + (Y1 - Y2) ** 2))
    return psi_phi(sympy.Integer(2), t, t)


def boundary_expansion() -> sympy.Expr:
    """From σ₁ and σ₁₁, with ⟨T h₁⟩ = (z - z̄)² σ₁/|x - z|⁴ as for any primary field of weights (1, 1)."""
    one = _dominant("1@0,y1", 2)
    regular = sympy.cancel(_dominant("1@0,y1 1@0,y2", 4) * Y2**2)
    identity, stress = regular.subs(Y2, 0), regular.diff(Y2, 2).subs(Y2, 0) / 2
    of_stress = sympy.cancel(stress * Y1**2 / (-4 * one))
    return sympy.cancel(identity / one) / Y2**2 + of_stress * sympy.Symbol("T")
