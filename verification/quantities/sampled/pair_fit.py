"""What the sampled σ₂₂, σ₂₃ and σ₃₃ say of the theory's constant, of its log² r, and of the next term."""

from contextlib import suppress
from dataclasses import dataclass

from sandpile_lcft.errors import UndecidedError
from verification.quantities.inputs import PAIR_CONSTANT, inputs
from verification.quantities.sampled.pair_model import Model, fit_model, prediction
from verification.quantities.sampled.pair_table import SHORTEST, PairTable, shortest_distance
from verification.quantities.sampled.regression import Fit

#: The slowest decay that the lattice's derivation of the leading term leaves open.
NEXT_DEGREE = 46 / 9


@dataclass(frozen=True)
class PairFit:
    """The first parameter of each of ``fits`` is the constant. The first model is the one to quote."""

    table: PairTable
    fits: dict[Model, Fit]
    #: The finite-size bias of the constant: an estimate of its size.
    bias: float
    #: The coefficient of log² r over the theory's, with its error: with that of log r held, and free.
    log_squared: tuple[float, float]
    both_free: dict[Model, tuple[float, float]]
    #: The constant as the lattice's series gives it.
    exact: float
    #: With that constant: the fit, and the fit whose first parameters are each pair's term in r^(−46/9).
    residuals: dict[Model, tuple[Fit, Fit]]

    @property
    def main(self) -> tuple[Model, Fit]:
        return next(iter(self.fits.items()))

    @property
    def constant(self) -> tuple[float, float]:
        return self.main[1].values[0], self.main[1].errors[0]

    @property
    def log_squared_alone(self) -> tuple[float, float]:
        return self.both_free[self.main[0]]


def fit_pairs(table: PairTable) -> PairFit:
    count = table.count
    start = shortest_distance(table.moments.count * len(count.window) ** 2 * count.worth)
    start = min(start, count.reach - 2)
    main, exact = Model(start, 1), exact_constant()
    others = [(start + 1, 1), (start, 2), (start, 3), (start, 0), (start + 2, 0), (start + 4, 0)]
    # With more terms free, a fit may start nearer.
    nearer = [(start - 2, 1), (start - 3, 1), (start - 3, 2), (start - 3, 3)]
    angular = [Model(max(first, SHORTEST), powers, angular=True) for first, powers in nearer]

    fits, both_free = {main: fit_model(table, main)}, {main: _log_squared(table, main, 2, 1)}
    residuals = {}
    for model in dict.fromkeys([*(Model(*other) for other in others), *angular]):
        if table.beyond(model.start):
            with suppress(UndecidedError):  # the reach is too short for so many free terms
                fits[model] = fit_model(table, model)
                both_free[model] = _log_squared(table, model, 2, 1)
                if model.angular:
                    residuals[model] = (
                        fit_model(table, model, constant=exact),
                        fit_model(table, model, constant=exact, more=[(0, 0, NEXT_DEGREE)]),
                    )
    bias = table.relative_bias(start) * abs(prediction(start, fits[main].values[0])[0])
    return PairFit(table, fits, bias, _log_squared(table, main, 2), both_free, exact, residuals)


def exact_constant() -> float:
    (given,) = inputs([PAIR_CONSTANT])
    return float(given.value)


def _log_squared(table: PairTable, model: Model, *logarithms: int) -> tuple[float, float]:
    found = fit_model(table, model, logarithms)
    return 1 + found.values[1], found.errors[1]
