from math import prod

import pytest
import sympy
from flint import ctx

import lattice
import lcft
from verification.papers.poncelet_ruelle.theory.rooted import rooted_probability

Y, U, V = sympy.symbols("y u v")


def test_a_height_one_does_not_notice_where_the_sink_is():
    assert rooted_probability(1, 3, 9, 100).overlaps(
        lattice.probability("1@0,3", "uhp-closed", digits=30).ball
    )


def test_the_heights_sum_to_one_wherever_the_sink_is():
    with ctx.workprec(100):
        assert abs(sum(rooted_probability(height, 3, 7, 100) for height in range(1, 5)) - 1) < 1e-25


def added(logarithm=1):
    """⟨ψω(w)⟩ - ⟨ψω(∞)⟩ over κ, as docs/conformal.md gives it, with a factor on its last term."""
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


@pytest.mark.parametrize("ratio", [2, 3, 5])
def test_the_documented_dependence_on_the_sink_is_the_limit_of_the_lattice(ratio):
    """Exact values with the sink at `ratio` times the distance, extrapolated by a polynomial in 1/y."""

    def scaled(y):
        at_infinity = lattice.probability(f"2@0,{y}", "uhp-closed", digits=20).ball
        return float(rooted_probability(2, y, ratio * y, 70) - at_infinity) * y**2

    sizes = (8, 12, 16, 24, 32)
    limit = sum(scaled(y) * prod(y / (y - other) for other in sizes if other != y) for y in sizes)
    kappa = -(sympy.pi - 2) / (2 * sympy.pi**3)
    documented, altered = (float(kappa * added(f).subs({Y: 1, U: 0, V: ratio})) for f in (1, 1.01))
    assert limit == pytest.approx(documented, rel=1e-3)
    assert limit != pytest.approx(altered, rel=1e-3)
