"""The definition of the theory: the relations (7.2), (7.4) and (7.5), as data."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from lcft.algebra.virasoro import (
    LEFT,
    RIGHT,
    SIDES,
    Descendant,
    Representation,
    State,
    level_two_null_vector,
    state,
)
from lcft.constants import P1
from lcft.functions.combination import combine
from lcft.functions.rational import ONE, ZERO, Function, function, variable

IDENTITY = "1"
WEIGHTS = {
    "psi": (1, 1),
    "rho": (0, 1),
    "rhobar": (1, 0),
    "phi": (1, 1),
    "T": (2, 0),
    "omega": (0, 0),
    IDENTITY: (0, 0),
}

PI = variable("pi")


@dataclass(frozen=True)
class Dissipation:
    """How ω sits in the module: L_0 ω = mixing 𝟙, ρ = rho L̄_{-1} ω and φ = phi L_{-1} L̄_{-1} ω."""

    mixing: Function
    rho: Function
    phi: Function

    def descendant(self, field: str) -> tuple[Function, Descendant]:
        """One of ω, ρ, ρ̄ and φ as a multiple of a descendant of ω."""
        left, right = WEIGHTS[field]
        factor = (ONE, self.rho, self.phi)[left + right]
        return factor, Descendant("omega", (1,) * left, (1,) * right)

    def state(self, field: str) -> State:
        factor, descendant = self.descendant(field)
        return {descendant: factor}


DELTA = PI * P1 / 2  # (7.5)
DISSIPATION = Dissipation(-1 / (4 * PI), DELTA, -4 * DELTA)  # (7.4) and (7.5)


@dataclass(frozen=True)
class StaggeredModule:
    """The module of 𝟙, ω, ρ, ρ̄, φ and ψ, with the stress tensor T = L_{-2} 𝟙 named beside them."""

    c: Function
    lam: Function
    kappa: Function
    beta: Function
    omega: Dissipation

    @cached_property
    def representation(self) -> Representation:
        mixing: dict[tuple[int, int, str], dict[str, Function]] = {}
        for side, partner, other in ((LEFT, "rho", "rhobar"), (RIGHT, "rhobar", "rho")):
            mixing[side, 0, "psi"] = {"phi": self.lam}  # (7.2a)
            mixing[side, 1, "psi"] = {partner: ONE}  # (7.2a)
            mixing[side, 1, other] = {IDENTITY: self.kappa}  # (7.2b)
            mixing[side, 0, "omega"] = {IDENTITY: self.omega.mixing}  # (7.4)
        anomaly = Representation(self.c, WEIGHTS, {}).act(LEFT, 2, state(IDENTITY, (2,)))
        mixing[LEFT, 2, "T"] = {descendant.field: c for descendant, c in anomaly.items()}
        return Representation(self.c, WEIGHTS, mixing)

    def null_vector(self, side: int) -> State:
        """The singular vector at level 2 above φ. It exists at one central charge only."""
        return level_two_null_vector(self.representation, "phi", side, "φ")

    @cached_property
    def differential_relations(self) -> dict[tuple[str, int], State]:
        """The descendants that vanish above a (field, side). Each is an equation for every correlator."""
        relations = {("phi", side): self.null_vector(side) for side in SIDES}
        for side, field in ((LEFT, "rho"), (RIGHT, "rhobar")):
            descendant = self.representation.act(side, -1, state(field))
            relations[field, side] = combine((1, descendant), (-self.beta * self.lam, state("phi")))  # (7.2c)
        return relations

    @cached_property
    def relations(self) -> list[State]:
        """Generators of the submodule that is set to zero."""
        return [
            state(IDENTITY, left=(1,)),
            state(IDENTITY, right=(1,)),
            combine((1, state("T")), (-1, state(IDENTITY, left=(2,)))),
            *self.differential_relations.values(),
            *(combine((1, state(f)), (-1, self.omega.state(f))) for f in ("rho", "rhobar", "phi")),
        ]


def couplings_from_omega(c: Function, omega: Dissipation) -> tuple[Function, Function]:
    """κ and the product βλ, as the commutator gives them on the descendants (7.5) of ω."""
    omega_alone = StaggeredModule(c, ZERO, ZERO, ZERO, omega).representation
    rho, phi = omega.state("rho"), omega.state("phi")
    kappa = omega_alone.act(RIGHT, 1, rho)[Descendant(IDENTITY)]
    ((descendant, coefficient),) = omega_alone.act(LEFT, -1, rho).items()
    return kappa, coefficient / phi[descendant]


def sandpile_module() -> StaggeredModule:
    """The conjectured module: c = -2 and β = 1/2, from which κ and λ follow.

    >>> sandpile_module().lam, sandpile_module().kappa
    (-1/2, -1/4*P1)
    """
    c, beta = function(-2), function(Fraction(1, 2))
    kappa, beta_lambda = couplings_from_omega(c, DISSIPATION)
    return StaggeredModule(c, beta_lambda / beta, kappa, beta, DISSIPATION)
