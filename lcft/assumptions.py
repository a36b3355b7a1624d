"""The unproved statements on which a conformal correlator may rest. Each derivation records its own."""

from collections.abc import Collection, Iterable

ASSUMPTIONS = {
    "module": (
        "The fields obey (7.2a), (7.2b), (7.4) and the sum of the two equations (7.2c), at c = −2, and the "
        "level-2 null vector of φ vanishes. The difference of those two defines χ. No value of β, λ or κ is "
        "part of this."
    ),
    "no-curl": "The two equations (7.2c) hold separately, as the paper has them: χ = 0.",
    "covariance": "The conformal Ward identities hold, with left and right glued at a boundary.",
    "couplings": (
        "Four numbers: β = 1/2, λ and κ as in (7.3b), and the coefficient of ⟨φφω(∞)⟩ in (7.9b). The last "
        "three are computed from free fermions, and each can be measured on the lattice instead."
    ),
    "fermions": (
        "In a correlator without ψ, the fields are products of the two free fermions in ω = θθ̃: ρ = 2δ θ∂̄θ̃, "
        "and φ = −4δ ∂∂̄ω as in (7.5). Nothing is said of correlators with ψ."
    ),
    "descendants": "ρ, ρ̄ and φ are derivatives of ω, as in (7.5). The paper offers this as a possibility.",
    "determinants": (
        "Correlators of ω are determinants of the Green function, as the paper quotes from Piroux and Ruelle "
        "(2004)."
    ),
    "no-dissipation": "⟨ψφ⟩ = 0 on the plane when no ω is inserted, as the paper takes it before (7.8).",
    "no-dissipation-closed": (
        "On the closed half-plane, ψ has no correlator, alone or with φ, when no ω is inserted. The paper "
        "says so of ⟨ψ⟩ after (7.28)."
    ),
    "no-dissipation-other": "Some other correlator with ψ, such as ⟨ψψ⟩, vanishes when no ω is inserted.",
    "inconsistent-zero": (
        "A correlator without ω, such as ⟨ψρ⟩, is set to zero although zero fails one of its own equations. "
        "The result is not a consequence of consistent assumptions."
    ),
    "locality": "A correlator is single-valued, and symmetric under the exchange of equal fields.",
    "mirror": "A mirror leaves ψ as it is and exchanges ρ with ρ̄, so that χ changes its sign.",
    "fusion": (
        "As two fields meet, the most singular term is their correlator on the plane, with ω(∞), times the "
        "correlator of the other fields. The paper uses this after (7.21) and after (7.41)."
    ),
    "clustering": "Two fields far apart along a boundary are independent, as the paper says after (7.41).",
    "boundary-limit": "A correlator has no term in 1/y as a height at distance y nears the boundary.",
    "boundary-family": "Near a boundary, φ expands in the identity and its descendants alone, as in (7.43).",
    "heights": "The fields of heights 3 and 4 are combinations of ψ and φ, as in (7.3c) and (7.3d).",
    "boundary-height": "The field of height 1 on a boundary is a multiple of T, as in (7.6).",
    "boundary-fields": (
        "The fields of heights above 1 on a boundary are multiples of T too, except on the horizontal closed "
        "boundary. There they also hold ξ, a multiple of θ∂²θ̃ in the two free fermions whose product is ω."
    ),
    "arrows": (
        "The arrow of the spanning tree, as a complex number, is a multiple of ρ. The net flow of arrows "
        "along an edge is its component there, with no correction of the next order."
    ),
    "tree-fields": (
        "An edge, a degree or a cluster that is a determinant is a combination of φ, T and T̄, as far as its "
        "symmetry allows; with an arrow, of ρ and ρ̄. In the first row along a wall it is a multiple of T."
    ),
    "conformal-map": (
        "A corner or a strip has the correlators of the half-plane, carried over by the finite "
        "transformation laws. Nothing stands at the corner or the ends but a change of boundary or ω(∞)."
    ),
    "boundary-change": (
        "Where the boundary turns from open to closed there stands a primary field μ of weight −1/8, whose "
        "level-2 null vector vanishes (Ruelle, 2002). Correlators are divided by ⟨μμ⟩."
    ),
    "open-limit": "Fields near the open part of a mixed boundary have the correlator of the open half-plane.",
    "sink-equation": (
        "In ⟨ψω⟩ on the closed half-plane, the primary field ∂∂̄ω has a vanishing null vector at level 2. It "
        "is not taken to be a multiple of φ."
    ),
    "distant-sink": "As ω moves far away, its correlator tends to that with ω(∞).",
    "reflection": "A correlator has no term linear in y as an ω at distance y nears a closed boundary.",
    "universality": (
        "On the triangular and honeycomb lattices, the field of height 1 is a multiple of φ, and that of "
        "each other height a combination of ψ and φ, in the same module."
    ),
    "site-symmetry": (
        "On a periodic lattice, drawn so that its random walk is isotropic, a height or a degree holds the "
        "lowest fields of the module that its site's symmetry allows, and no field from outside it. A "
        "determinant holds only φ, T and T̄."
    ),
}

(
    MODULE,
    NO_CURL,
    COVARIANCE,
    COUPLINGS,
    FERMIONS,
    DESCENDANTS,
    DETERMINANTS,
    NO_DISSIPATION,
    NO_DISSIPATION_CLOSED,
    NO_DISSIPATION_OTHER,
    INCONSISTENT_ZERO,
    LOCALITY,
    MIRROR,
    FUSION,
    CLUSTERING,
    BOUNDARY_LIMIT,
    BOUNDARY_FAMILY,
    HEIGHTS,
    BOUNDARY_HEIGHT,
    BOUNDARY_FIELDS,
    ARROWS,
    TREE_FIELDS,
    CONFORMAL_MAP,
    BOUNDARY_CHANGE,
    OPEN_LIMIT,
    SINK_EQUATION,
    DISTANT_SINK,
    REFLECTION,
    UNIVERSALITY,
    SITE_SYMMETRY,
) = ASSUMPTIONS

#: The sets of assumptions that are known not to hold together. Only the paper's relations lead to one.
CONFLICTS = (
    (NO_CURL, NO_DISSIPATION),
    (DESCENDANTS, NO_DISSIPATION),
    (DESCENDANTS, NO_DISSIPATION_CLOSED),
    (NO_CURL, FERMIONS),
    (DESCENDANTS, FERMIONS),
    (INCONSISTENT_ZERO,),
)


def conflicts(names: Collection[str]) -> list[str]:
    """A sentence for each known conflict among these assumptions."""
    return [
        f"this rests on {' and '.join(clash)}, which cannot hold in every correlator"
        for clash in CONFLICTS
        if all(name in names for name in clash)
    ]


def explained(names: Iterable[str]) -> dict[str, str]:
    """The meaning of each of these assumptions, in the order of the list above."""
    chosen = set(names)
    return {name: meaning for name, meaning in ASSUMPTIONS.items() if name in chosen}


def of_fermions(has_curl: bool) -> str:
    """The assumption that makes a correlator without ψ a determinant."""
    return FERMIONS if has_curl else DESCENDANTS
