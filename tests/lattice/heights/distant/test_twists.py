"""The twists of three arms against the three-point constant of loop models, which shares no step with them.

That constant (Jacobsen, Nivesvivat, Ribault and Roux, arXiv:2510.04701) is the product over the signs ε of
1/Γ_β((β + 1/β)/2 + β|ε·r|/2 + ε·s/2β). Spanning trees have β² = 1/2; r = (3, 3, 1) counts the arms at A, at B
and at infinity, and a full twist has the phase exp(2πi r s).
"""

from itertools import product

import mpmath
import pytest

from lattice.heights.distant.twists import mean_twists

ARMS = (3, 3, 1)


def covariance(i, j):
    """The second derivative of log Γ_β(βx) is Σ 1/(β(x + m + 2n))², up to a constant that cancels here."""

    def at(n):
        return sum(
            signs[i] * signs[j] * mpmath.psi(1, (3 + abs(mpmath.fdot(signs, ARMS))) / 2 + 2 * n)
            for signs in product((1, -1), repeat=3)
        )

    return mpmath.nsum(at, [0, mpmath.inf], method="richardson") / (4 * mpmath.pi**2 * ARMS[i] * ARMS[j])


def mean(name):
    return sum(
        mpmath.mpf(int(c.p)) / int(c.q) / mpmath.pi**k for k, c in enumerate(mean_twists()[name].coeffs())
    )


def test_the_two_holes_twist_together_as_in_the_loop_model():
    assert mean("XY") - mean("eX") * mean("eY") == pytest.approx(covariance(0, 1), rel=1e-12)


@pytest.mark.parametrize(("name", "hole"), [("XZ", 0), ("YZ", 1)])
def test_a_hole_and_infinity_twist_together_as_in_the_loop_model(name, hole):
    assert mean(name) == pytest.approx(covariance(hole, 2), rel=1e-12)
