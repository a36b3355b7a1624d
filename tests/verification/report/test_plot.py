import math

import pytest

from verification.judge import unjudged
from verification.report.plot import residual_curve
from verification.selection import from_keys


@pytest.mark.parametrize(("formula", "slope"), [("-P1^2/(2 r^4)", -6), ("-P1^2/r^4", -4)])
def test_the_residual_falls_at_the_rate_of_the_first_wrong_term(formula, slope):
    (claim,) = from_keys({"correlator": "1@0,0 1@r,0", "formula": formula, "order": 4}).claims
    *_, (near, _, larger), (far, _, smaller) = residual_curve(claim, unjudged(claim, "", 0)).points
    assert math.log(smaller / larger) / math.log(far / near) == pytest.approx(slope, abs=0.01)
