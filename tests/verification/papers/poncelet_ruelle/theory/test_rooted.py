import sympy

import lcft
import verification

Y, U, V = sympy.symbols("y u v")


def test_prooted_is_the_probability_with_a_sink_above_the_site():
    ranges = {"y": [1, 3], "v": [5, 6]}
    sites = "probability(3@0,y omega@0,v; uhp-closed)"
    assert verification.check("Prooted(3, y, v)", "Sites", define={"Sites": sites}, ranges=ranges)
    assert not verification.check("Prooted(2, y, v)", "Sites", define={"Sites": sites}, ranges=ranges)


def test_the_released_claim_with_prooted_passes_and_is_now_exact():
    added = "2(v^2+y^2)/(v^2-y^2)^2 + (log((v-y)/(v+y)) + 2 y v/(v+y)^2)/y^2"
    result = verification.check(
        "Prooted(2, y, v) - P2",
        f"Far - P1 ({added})/4",
        order=2,
        symbols=["v"],
        conditions=["v > y"],
        define={"Far": "correlator(2@0,y; uhp-closed)"},
    )
    assert (result.verdict, result.evidence) == ("pass", "exact")


def added(logarithm=1):
    """⟨ψω(w)⟩ - ⟨ψω(∞)⟩ over κ, as docs/methods/conformal.md gives it, with a factor on its last term."""
    z, w, wbar = sympy.I * Y, U + sympy.I * V, U - sympy.I * V
    a, abar = 1 / (z - w) + 1 / (z - wbar), 1 / (-z - w) + 1 / (-z - wbar)
    near, far = U**2 + (Y - V) ** 2, U**2 + (Y + V) ** 2
    last = (logarithm * (sympy.log(near) - sympy.log(far)) / 2 + 2 * Y * V / far) / Y**2
    return sympy.factor(a * abar + (a - abar) / (2 * z)) + last


def test_the_documented_dependence_on_the_sink_obeys_the_ward_identities():
    """They fix the terms in A, and allow any function of the cross-ratio beside them."""
    far = lcft.correlator("2@0,y", "uhp-closed").expression
    kappa = -sympy.Symbol("P1") / 4
    assert lcft.violated_equations("2@0,y omega@u,v", far + kappa * added(), "uhp-closed") == []
    assert lcft.violated_equations("2@0,y omega@u,v", far + 2 * kappa * added(), "uhp-closed") != []
