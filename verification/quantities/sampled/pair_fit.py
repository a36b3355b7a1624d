"""The sampled σ₂₂, σ₂₃ and σ₃₃ against ⟨h_a h_b ω(∞)⟩, in which the theory leaves one constant free."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import sympy

import lcft
from lattice.geometry import Site
from verification.errors import UndecidedError
from verification.quantities.inputs import filled
from verification.quantities.sampled.pair_table import TALL_PAIRS, PairTable, pair_weights, shortest_distance
from verification.quantities.sampled.regression import Fit, fit

CONSTANT = sympy.Symbol("C_psipsi")


@dataclass(frozen=True)
class Model:
    """The theory from a distance on, with free (1, cos 4φ) logᵏ r / r⁶ for each pair and k < ``powers``."""

    start: int
    powers: int

    @property
    def corrections(self) -> str:
        return ", ".join(("1", "log r", "log² r")[: self.powers]) or "none"


@dataclass(frozen=True)
class PairFit:
    """The first parameter of each fit is the constant. The first model is the one to quote."""

    table: PairTable
    fits: dict[Model, Fit]
    #: The finite-size bias of the constant: an estimate of its size.
    bias: float
    #: The coefficient of log² r over the theory's, with its error: with that of log r held, and free.
    log_squared: tuple[float, float]
    log_squared_alone: tuple[float, float]

    @property
    def main(self) -> tuple[Model, Fit]:
        return next(iter(self.fits.items()))

    @property
    def constant(self) -> tuple[float, float]:
        return self.main[1].values[0], self.main[1].errors[0]


def fit_pairs(table: PairTable) -> PairFit:
    start = shortest_distance(table.moments.count * len(table.count.window) ** 2 * table.count.worth)
    main = Model(start, 1)
    fits = {main: fit_model(table, main)}
    others = [(start + 1, 1), (start, 2), (start, 3), (start, 0), (start + 2, 0), (start + 4, 0)]
    for model in (Model(*other) for other in others):
        if len(table.beyond(model.start)) > 2 * model.powers + 1:
            fits[model] = fit_model(table, model)
    held, free = (fit_model(table, main, logarithms) for logarithms in ((2,), (2, 1)))
    size = abs(prediction(start, fits[main].values[0])[0])
    ratios = ((1 + found.values[1], found.errors[1]) for found in (held, free))
    return PairFit(table, fits, table.relative_bias(start) * size, *ratios)


def fit_model(table: PairTable, model: Model, logarithms: Sequence[int] = ()) -> Fit:
    """After the constant come free terms in these powers of log r, in units of the theory's log² r."""
    displacements = table.beyond(model.start)
    r, angle = (column[:, None] for column in polar(displacements))
    *fixed, of_constant = theory()
    terms = [coefficients * np.log(r) ** power / r**4 for power, coefficients in enumerate(fixed)]
    shapes = [of_constant / r**4, *(fixed[2] * np.log(r) ** power / r**4 for power in logarithms)]
    shapes += [
        pair * harmonic * np.log(r) ** power / r**6
        for power in range(model.powers)
        for harmonic in (1, np.cos(4 * angle))
        for pair in np.eye(len(TALL_PAIRS))
    ]
    weights = np.array([pair_weights(*pair) for pair in TALL_PAIRS])
    observations = table.observations(displacements, weights, np.sum(terms, axis=0).ravel())
    return fit(observations, [shape.ravel() for shape in shapes])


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
        derived = filled(lcft.correlator(f"{a}@0,0 {b}@r,0").expression.xreplace({CONSTANT: free})) * r**4
        polynomial = sympy.Poly(derived.subs(sympy.log(r), logarithm).evalf(30), logarithm, free)
        if len(polynomial.terms()) > len(monomials) or polynomial.free_symbols_in_domain:
            raise UndecidedError(f"the theory's σ_{a}{b} is not of the form that is fitted: {derived}")
        rows.append([float(polynomial.coeff_monomial(monomial)) for monomial in monomials])
    return np.array(rows).T
