"""The definition of the theory, as data: the relations (7.2) and (7.4), mended or as the paper has them.

The mended relations keep only the sum of the two equations (7.2c). Their difference is a field χ:

    L_{-1} ρ = βλ (φ + χ),    L̄_{-1} ρ̄ = βλ (φ - χ).

The paper's relations have χ = 0, and add (7.5).
"""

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
from sandpile_lcft.errors import InputError

IDENTITY = "1"
WEIGHTS = {
    "psi": (1, 1),
    "rho": (0, 1),
    "rhobar": (1, 0),
    "chi": (1, 1),
    "phi": (1, 1),
    "T": (2, 0),
    "Tbar": (0, 2),
    "omega": (0, 0),
    IDENTITY: (0, 0),
}

#: T = L_{-2} 𝟙 and T̄ = L̄_{-2} 𝟙, with the side of each.
STRESS_TENSORS = {"T": LEFT, "Tbar": RIGHT}
#: The names of the two sets of relations.
MENDED, PAPER = RELATIONS = ("mended", "paper")

PI = variable("pi")


@dataclass(frozen=True)
class Dissipation:
    """L_0 ω = mixing 𝟙, and the factors in (7.5): ρ = rho L̄_{-1} ω and φ = phi L_{-1} L̄_{-1} ω."""

    mixing: Function
    rho: Function
    phi: Function

    def state(self, field: str) -> State:
        """One of ρ, ρ̄ and φ as a descendant of ω."""
        left, right = WEIGHTS[field]
        return {Descendant("omega", (1,) * left, (1,) * right): self.phi if left == right else self.rho}


DELTA = PI * P1 / 2  # (7.5)
DISSIPATION = Dissipation(-1 / (4 * PI), DELTA, -4 * DELTA)  # (7.4) and (7.5)


@dataclass(frozen=True)
class StaggeredModule:
    """The module of 𝟙, ω, ρ, ρ̄, χ, φ and ψ, with the stress tensors named beside them."""

    c: Function
    lam: Function
    kappa: Function
    beta: Function
    omega: Dissipation
    #: False for the paper's relations.
    has_curl: bool = True

    @cached_property
    def representation(self) -> Representation:
        mixing: dict[tuple[int, int, str], dict[str, Function]] = {}
        for side, partner, other in ((LEFT, "rho", "rhobar"), (RIGHT, "rhobar", "rho")):
            mixing[side, 0, "psi"] = {"phi": self.lam}  # (7.2a)
            mixing[side, 1, "psi"] = {partner: ONE}  # (7.2a)
            mixing[side, 1, other] = {IDENTITY: self.kappa}  # (7.2b)
            mixing[side, 0, "omega"] = {IDENTITY: self.omega.mixing}  # (7.4)
        anomaly = Representation(self.c, WEIGHTS, {}).act(LEFT, 2, state(IDENTITY, (2,)))
        for field, side in STRESS_TENSORS.items():
            mixing[side, 2, field] = {descendant.field: c for descendant, c in anomaly.items()}
        return Representation(self.c, WEIGHTS, mixing)

    def null_vector(self, side: int) -> State:
        """The singular vector at level 2 above φ. It exists at one central charge only."""
        return level_two_null_vector(self.representation, "phi", side, "φ")

    @cached_property
    def differential_relations(self) -> dict[tuple[str, int], State]:
        """The descendants that vanish above a (field, side). Each is an equation for every correlator."""
        relations = {("phi", side): self.null_vector(side) for side in SIDES}
        for side, field, sign in ((LEFT, "rho", 1), (RIGHT, "rhobar", -1)):
            descendant = self.representation.act(side, -1, state(field))
            image = combine((1, state("phi")), (sign if self.has_curl else 0, state("chi")))
            relations[field, side] = combine((1, descendant), (-self.beta * self.lam, image))  # (7.2c)
        return relations

    @cached_property
    def relations(self) -> list[State]:
        """Generators of the submodule that is set to zero."""
        descendants = () if self.has_curl else ("rho", "rhobar", "phi")  # (7.5)
        return [
            state(IDENTITY, left=(1,)),
            state(IDENTITY, right=(1,)),
            combine((1, state("T")), (-1, state(IDENTITY, left=(2,)))),
            combine((1, state("Tbar")), (-1, state(IDENTITY, right=(2,)))),
            *self.differential_relations.values(),
            *(combine((1, state(f)), (-1, self.omega.state(f))) for f in descendants),
        ]


def couplings_from_omega(c: Function, omega: Dissipation) -> tuple[Function, Function]:
    """κ and the product βλ, as the commutator gives them on the descendants (7.5) of ω.

    They serve the mended relations too, where (7.5) is the part of ρ that is even under θ → θ̃, θ̃ → −θ.
    """
    omega_alone = StaggeredModule(c, ZERO, ZERO, ZERO, omega).representation
    rho, phi = omega.state("rho"), omega.state("phi")
    kappa = omega_alone.act(RIGHT, 1, rho)[Descendant(IDENTITY)]
    ((descendant, coefficient),) = omega_alone.act(LEFT, -1, rho).items()
    return kappa, coefficient / phi[descendant]


def sandpile_module(relations: str = MENDED) -> StaggeredModule:
    """The conjectured module: c = -2 and β = 1/2, from which κ and λ follow.

    >>> sandpile_module().lam, sandpile_module().kappa
    (-1/2, -1/4*P1)
    """
    if relations not in RELATIONS:
        raise InputError(f"there are no relations {str(relations)[:30]!r}: use {' or '.join(RELATIONS)}")
    c, beta = function(-2), function(Fraction(1, 2))
    kappa, beta_lambda = couplings_from_omega(c, DISSIPATION)
    return StaggeredModule(c, beta_lambda / beta, kappa, beta, DISSIPATION, has_curl=relations == MENDED)
