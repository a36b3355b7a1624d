import sympy
from flint import ctx

import lattice
import lcft
from verification.papers.poncelet_ruelle.theory.rooted import rooted_probability


def test_a_height_one_does_not_notice_where_the_sink_is():
    assert rooted_probability(1, 3, 9, 100).overlaps(
        lattice.probability("1@0,3", "uhp-closed", digits=30).ball
    )


def test_the_heights_sum_to_one_wherever_the_sink_is():
    with ctx.workprec(100):
        assert abs(sum(rooted_probability(height, 3, 7, 100) for height in range(1, 5)) - 1) < 1e-25


def test_the_documented_dependence_on_the_sink_obeys_the_ward_identities():
    y, u, v, P1 = sympy.symbols("y u v P1")
    z, w, wbar = sympy.I * y, u + sympy.I * v, u - sympy.I * v
    a, abar = 1 / (z - w) + 1 / (z - wbar), 1 / (-z - w) + 1 / (-z - wbar)
    near, far = u**2 + (y - v) ** 2, u**2 + (y + v) ** 2
    added = sympy.factor(a * abar + (a - abar) / (2 * z))
    added += ((sympy.log(near) - sympy.log(far)) / 2 + 2 * y * v / far) / y**2
    candidate = lcft.correlator("2@0,y", "uhp-closed").expression - P1 / 4 * added
    assert lcft.violated_equations("2@0,y omega@u,v", candidate, "uhp-closed") == []
