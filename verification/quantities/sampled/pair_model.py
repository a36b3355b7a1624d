"""⟨h_a h_b ω(∞)⟩ as a model of the sampled σ₂₂, σ₂₃ and σ₃₃, with free corrections to its leading term."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import sympy

import lcft
from lattice.geometry.graphs import Site
from sandpile_lcft.errors import UndecidedError
from verification.quantities.inputs import PAIR_CONSTANT, filled
from verification.quantities.sampled.pair_table import TALL_PAIRS, PairTable, pair_weights
from verification.quantities.sampled.regression import Fit, fit

#: cos(nφ) logᵏ r / rᵈ, as (n, k, d).
Term = tuple[int, int, float]

#: These average to 0 over the directions, so setting them free costs the constant little of its precision.
_ANGULAR: tuple[Term, ...] = ((4, 0, 6), (4, 1, 6), (4, 2, 6), (4, 0, 8), (4, 1, 8), (8, 0, 8), (8, 1, 8))


@dataclass(frozen=True)
class Model:
    """The theory from a distance on, with free (1, cos 4φ) logᵏ r / r⁶ for each pair and k < ``powers``.

    An ``angular`` model has more free terms that depend on the direction, down to r⁻⁸.
    """

    start: int
    powers: int
    angular: bool = False

    @property
    def corrections(self) -> str:
        return (", ".join(("1", "log r", "log² r")[: self.powers]) or "none") + (" *" if self.angular else "")

    @property
    def terms(self) -> list[Term]:
        plain = [(harmonic, power, 6) for power in range(self.powers) for harmonic in (0, 4)]
        return list(dict.fromkeys([*plain, *_ANGULAR * self.angular]))


def fit_model(
    table: PairTable,
    model: Model,
    logarithms: Sequence[int] = (),
    *,
    constant: float | None = None,
    more: Sequence[Term] = (),
) -> Fit:
    """Fit the constant unless it is given, then the other parameters in this order.

    They are a term for each of these powers of log r, in units of the theory's log² r; ``more`` terms for
    each pair; and the model's corrections.
    """
    displacements = table.beyond(model.start)
    r, angle = (column[:, None] for column in polar(displacements))
    *_, quadratic, of_constant = theory()
    shapes = [of_constant / r**4] if constant is None else []
    shapes += [quadratic * np.log(r) ** power / r**4 for power in logarithms]
    shapes += [
        pair * np.cos(harmonic * angle) * np.log(r) ** power / r**degree
        for harmonic, power, degree in (*more, *model.terms)
        for pair in np.eye(len(TALL_PAIRS))
    ]
    known = prediction(r[:, 0], constant or 0) / r**4
    weights = np.array([pair_weights(*pair) for pair in TALL_PAIRS])
    return fit(table.observations(displacements, weights, known.ravel()), [shape.ravel() for shape in shapes])


def polar(displacements: Sequence[Site]) -> tuple[np.ndarray, np.ndarray]:
    x, y = np.array(displacements).T
    return np.hypot(x, y), np.arctan2(y, x)


def prediction(r: float | np.ndarray, constant: float) -> np.ndarray:
    """Return the theory's r⁴ σ, with the pair of heights on the last axis."""
    logarithm = np.log(r)[..., None]
    plain, linear, quadratic, of_constant = theory()
    return plain + linear * logarithm + quadratic * logarithm**2 + of_constant * constant


@cache
def theory() -> np.ndarray:
    """Return the coefficients of 1, log r, log² r and the constant in r⁴ σ, by pair, from ``lcft``."""
    r, logarithm = sympy.symbols("r logarithm")
    free = sympy.Dummy()  # the constant is to be measured, so it must not be filled in
    monomials = (1, logarithm, logarithm**2, free)
    rows = []
    for a, b in TALL_PAIRS:
        derived = lcft.correlator(f"{a}@0,0 {b}@r,0").expression
        derived = filled(derived.xreplace({sympy.Symbol(PAIR_CONSTANT): free})) * r**4
        polynomial = sympy.Poly(derived.subs(sympy.log(r), logarithm).evalf(30), logarithm, free)
        if len(polynomial.terms()) > len(monomials) or polynomial.free_symbols_in_domain:
            raise UndecidedError(f"the theory's σ_{a}{b} is not of the form that is fitted: {derived}")
        rows.append([float(polynomial.coeff_monomial(monomial)) for monomial in monomials])
    return np.array(rows).T
