"""The constants that the theory cannot fix. Each can be read off the lattice."""

from itertools import product

from lcft.functions.rational import variable

MEANINGS = {
    "P1": "the probability of height 1 on the plane, which normalises φ through (7.5)",
    "gamma0": "the constant in ⟨ω⟩ = log|z - z̄|/2π + gamma0 on the open half-plane",
    "C_psiphi": "⟨ψ φ ω(∞)⟩ on the plane at unit distance",
    "C_psipsi": "⟨ψ ψ ω(∞)⟩ on the plane at unit distance",
    "psi_open": "⟨ψ⟩ at unit distance from an open boundary",
    "psi_closed": "⟨ψ ω(∞)⟩ at unit distance from a closed boundary",
    "h1_T": "the coefficient of T in the field of height 1 on the boundary",
    "h2_T": "the coefficient of T in the field of height 2 on the boundary",
    "h3_T": "the coefficient of T in the field of height 3 on an open boundary",
    "h2_chi": "the coefficient of ξ in the field of height 2 on the horizontal closed boundary",
    "h1_T_closed": "the coefficient of T in the field of height 1 on the closed edge of a mixed quadrant",
    "h2_T_closed": "the coefficient of T in the field of height 2 on the closed edge of a mixed quadrant",
}

P1, GAMMA0, C_PSIPHI, C_PSIPSI, PSI_OPEN, PSI_CLOSED, H1_T, H2_T, H3_T, H2_CHI, H1_T_CLOSED, H2_T_CLOSED = (
    map(variable, MEANINGS)
)

#: On a user's lattice each height has constants of its own, so these two only say what φ and ψ are.
CONVENTIONS = {"P1": 1, "C_psiphi": 0}

#: The names that mean a constant in every geometry. Any other does only where the field of a height holds it.
EVERYWHERE = {*MEANINGS, "h3_psi", "h3_phi"} - {"h1_T_closed", "h2_T_closed"}

#: The coefficient of ψ or φ in the field of a height. Height 1 holds no ψ, and ψ is chosen so that height 2
#: holds no φ. On the square lattice the first two are 1.
_LETTERS = {"psi": "ψ", "phi": "φ"}
_PARTS = [(1, "phi"), (2, "psi"), *product((3, 4, 5), _LETTERS)]
BULK = {(height, field): variable(f"h{height}_{field}") for height, field in _PARTS}
MEANINGS |= {
    f"h{height}_{field}": f"the coefficient of {_LETTERS[field]} in the field of height {height}"
    for height, field in _PARTS
}

#: The coefficient of T in each height but the largest, in the first row along an open wall.
IN_OPEN_ROW = {height: variable(f"h{height}_T") for height in range(1, 6)}
MEANINGS |= {
    f"h{a}_T": f"the coefficient of T in the field of height {a} on an open boundary" for a in (4, 5)
}

#: The constants of the spanning tree. The other degrees follow from these and from the height 1.
OF_TREE = {
    "arrow_rho": "the coefficient of ρ in the arrow of the spanning tree, as a complex number",
    "edge_T": "the coefficient of T in the field of an edge of the spanning tree along the x axis",
    **{f"degree{k}_phi": f"the coefficient of φ in the field of the degree {k}" for k in (2, 3, 4)},
}
ARROW_RHO, EDGE_T, *_DEGREES = map(variable, OF_TREE)
DEGREES = dict(enumerate(_DEGREES, start=2))
MEANINGS |= OF_TREE
