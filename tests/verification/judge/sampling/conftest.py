from functools import partial

import numpy as np
import pytest

from lattice.sampling.box import Box
from lattice.sampling.moments import Moments
from lattice.sampling.two_site import PairCount
from verification.quantities.sampled.pair_table import PairTable, exact_control


def leading_term(a, b, r, constant, log_squared):
    """r⁴ σ_{a,b} from the paper's (5.3), (5.9) and (7.5), with the ψψ term written out."""
    pi, logarithm = np.pi, np.log(r)
    slope = -((2 * (pi - 2) / pi**3) ** 2) / 2
    offset = np.euler_gamma + 1.5 * np.log(2) + (16 - 5 * pi) / (2 * (pi - 2))
    psi_psi = slope * (log_squared * logarithm**2 + 2 * offset * logarithm) + constant
    psi_phi = slope * (logarithm + offset)
    three = (8 - pi) / (2 * (pi - 2)), (pi**3 - 5 * pi**2 + 12 * pi - 48) / (4 * (pi - 2) ** 2)
    fields = {2: (1, 0), 3: three}
    return np.array(fields[a]) @ [[psi_psi, psi_phi], [psi_phi, slope]] @ fields[b]


@pytest.fixture
def made_up_table():
    """Tables with a known truth: the leading term, corrections in r⁻⁶, and independent noise."""

    def make(noise, constant=-0.009, log_squared=1, control=1, samples=2000, in_33=lambda r: 0):
        count, rows = PairCount(Box("plane", 512, 512), 8, ()), []
        for x, y in count.displacements:
            r, harmonic = np.hypot(x, y), np.cos(4 * np.arctan2(y, x))
            term = partial(leading_term, r=r, constant=constant, log_squared=log_squared)
            rows += [control * exact_control(height, (x, y)) for height in (1, 2, 3)]
            rows += [
                term(*pair) / r**4 + (0.02 - 0.03 * harmonic) / r**6 for pair in ((2, 2), (2, 3), (3, 3))
            ]
            rows[-1] += in_33(r)
        mean = np.random.default_rng(0).normal(rows, noise)
        return PairTable(
            count, Moments(samples, mean, np.eye(len(mean)) * noise**2 * samples * (samples - 1))
        )

    return make
