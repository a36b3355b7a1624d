"""The constants that the theory cannot fix. Each can be read off the lattice."""

from lcft.functions.rational import variable

MEANINGS = {
    "P1": "the probability of height 1 on the plane, which normalises φ through (7.5)",
    "gamma0": "the constant in ⟨ω⟩ = log|z - z̄|/2π + gamma0 on the open half-plane",
    "C_psiphi": "⟨ψ φ ω(∞)⟩ on the plane at unit distance",
    "C_psipsi": "⟨ψ ψ ω(∞)⟩ on the plane at unit distance",
    "psi_open": "⟨ψ⟩ at unit distance from an open boundary",
    "psi_closed": "⟨ψ ω(∞)⟩ at unit distance from a closed boundary",
    "h3_psi": "the coefficient of ψ in the field of height 3",
    "h3_phi": "the coefficient of φ in the field of height 3",
    "h1_T": "the coefficient of T in the field of height 1 on the boundary",
    "h2_T": "the coefficient of T in the field of height 2 on the boundary",
    "h3_T": "the coefficient of T in the field of height 3 on an open boundary",
    "h2_chi": "the coefficient of χ in the field of height 2 on the horizontal closed boundary",
}

P1, GAMMA0, C_PSIPHI, C_PSIPSI, PSI_OPEN, PSI_CLOSED, H3_PSI, H3_PHI, H1_T, H2_T, H3_T, H2_CHI = map(
    variable, MEANINGS
)
