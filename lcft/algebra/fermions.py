"""The fields other than ψ, as products of two free fermions θ and θ̃ with ⟨θθ̃⟩ = G.

    ω = θθ̃,   ρ = 2δ θ∂̄θ̃,   ρ̄ = 2δ θ∂θ̃,   φ = -4δ (∂θ∂̄θ̃ + ∂̄θ∂θ̃),   χ = -4δ (∂θ∂̄θ̃ - ∂̄θ∂θ̃).

(7.5) keeps only the part of each that is even under θ → θ̃, θ̃ → −θ. That changes ρ and ρ̄, and removes χ.
"""

from typing import NamedTuple

from lcft.algebra.staggered import StaggeredModule
from lcft.algebra.virasoro import LEFT, RIGHT
from lcft.functions.combination import gather
from lcft.functions.rational import ONE, Function

#: A field of the closed boundary, ξ ∝ θ∂²θ̃. It is outside the module: only its determinants are known.
XI = "xi"
#: The field of weight 1 that a curved map adds to ξ.
SLOPE = "slope"
BOUNDARY_FIELDS = frozenset({XI, SLOPE})

#: The derivatives on one fermion: LEFT for each ∂, and RIGHT for each ∂̄.
Sides = tuple[int, ...]
_D, _DBAR = (LEFT,), (RIGHT,)


class Bilinear(NamedTuple):
    """scale · Σ weight (derivatives of θ)(derivatives of θ̃)."""

    scale: Function
    weights: dict[tuple[Sides, Sides], Function]


def bilinear(module: StaggeredModule, field: str) -> Bilinear:
    omega = module.omega
    stress = -1 / omega.mixing  # which gives T its operator product with itself
    table: dict[str, Bilinear] = {
        "omega": Bilinear(ONE, {((), ()): ONE}),
        "rho": Bilinear(2 * omega.rho, {((), _DBAR): ONE}),
        "rhobar": Bilinear(2 * omega.rho, {((), _D): ONE}),
        "phi": Bilinear(omega.phi, {(_D, _DBAR): ONE, (_DBAR, _D): ONE}),
        "chi": Bilinear(omega.phi, {(_D, _DBAR): ONE, (_DBAR, _D): -ONE}),
        "T": Bilinear(stress, {(_D, _D): ONE}),
        "Tbar": Bilinear(stress, {(_DBAR, _DBAR): ONE}),
        XI: Bilinear(stress, {((), _D + _D): ONE}),
        SLOPE: Bilinear(stress, {((), _D): ONE}),
    }
    scale, weights = table[field]
    if module.has_curl or field in BOUNDARY_FIELDS:
        return table[field]
    return Bilinear(scale, gather((key, w / 2) for (a, b), w in weights.items() for key in ((a, b), (b, a))))
