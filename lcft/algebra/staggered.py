"""The definition of the theory: the relations (7.2), (7.4) and (7.5), as data."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from lcft.algebra.virasoro import LEFT, RIGHT, SIDES, Descendant, Representation, State, state
from lcft.constants import P1
from lcft.errors import InconsistentError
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

OMEGA_MIXING = -1 / (4 * PI)  # (7.4)
DELTA = PI * P1 / 2  # (7.5)
#: (7.5): each of these fields is a multiple of one descendant of ω.
OMEGA_DESCENDANTS = {
    "omega": (ONE, Descendant("omega")),
    "rho": (DELTA, Descendant("omega", right=(1,))),
    "rhobar": (DELTA, Descendant("omega", left=(1,))),
    "phi": (-4 * DELTA, Descendant("omega", (1,), (1,))),
}


@dataclass(frozen=True)
class StaggeredModule:
    """The module of 𝟙, ω, ρ, ρ̄, φ and ψ, with the stress tensor T = L_{-2} 𝟙 named beside them."""

    c: Function
    lam: Function
    kappa: Function
    beta: Function

    @cached_property
    def representation(self) -> Representation:
        mixing: dict[tuple[int, int, str], dict[str, Function]] = {}
        for side, partner, other in ((LEFT, "rho", "rhobar"), (RIGHT, "rhobar", "rho")):
            mixing[side, 0, "psi"] = {"phi": self.lam}  # (7.2a)
            mixing[side, 1, "psi"] = {partner: ONE}  # (7.2a)
            mixing[side, 1, other] = {IDENTITY: self.kappa}  # (7.2b)
            mixing[side, 0, "omega"] = {IDENTITY: OMEGA_MIXING}  # (7.4)
        anomaly = Representation(self.c, WEIGHTS, {}).act(LEFT, 2, state(IDENTITY, (2,)))
        mixing[LEFT, 2, "T"] = {descendant.field: c for descendant, c in anomaly.items()}
        return Representation(self.c, WEIGHTS, mixing)

    def null_vector(self, side: int) -> State:
        """The singular vector at level 2 above φ. It exists at one central charge only."""
        act = self.representation.act
        square, single = act(side, -1, act(side, -1, state("phi"))), act(side, -2, state("phi"))
        (above,), (below,) = act(side, 1, square).values(), act(side, 1, single).values()
        vector = combine((1, square), (-above / below, single))
        if obstruction := act(side, 2, vector):
            raise InconsistentError(
                f"φ is not degenerate at level 2 when c = {self.c}: "
                f"L_2 takes the only candidate to ({obstruction[Descendant('phi')]}) φ"
            )
        return vector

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
            *(combine((1, state(f)), (-1, as_omega_descendant(f))) for f in ("rho", "rhobar", "phi")),
        ]


def as_omega_descendant(field: str) -> State:
    factor, descendant = OMEGA_DESCENDANTS[field]
    return {descendant: factor}


def couplings_from_omega(c: Function) -> tuple[Function, Function]:
    """κ and the product βλ, as the commutator gives them on the descendants (7.5) of ω."""
    omega_alone = StaggeredModule(c, ZERO, ZERO, ZERO).representation
    rho, phi = as_omega_descendant("rho"), as_omega_descendant("phi")
    kappa = omega_alone.act(RIGHT, 1, rho)[Descendant(IDENTITY)]
    ((descendant, coefficient),) = omega_alone.act(LEFT, -1, rho).items()
    return kappa, coefficient / phi[descendant]


def sandpile_module() -> StaggeredModule:
    """The conjectured module: c = -2 and β = 1/2, from which κ and λ follow.

    >>> sandpile_module()
    StaggeredModule(c=-2, lam=-1/2, kappa=-1/4*P1, beta=1/2)
    """
    c, beta = function(-2), function(Fraction(1, 2))
    kappa, beta_lambda = couplings_from_omega(c)
    return StaggeredModule(c, beta_lambda / beta, kappa, beta)
