"""Past the widest strip, the second judge takes a subject's formula for its value. Here that is earned."""

import pytest

from .other_subjects import FAMILIES


@pytest.mark.parametrize("subject", [make("correlator") for make in FAMILIES["strip"]], ids=lambda s: s.text)
def test_what_the_formula_leaves_falls_faster_than_its_order(subject):
    near, far = (
        abs(subject.quantity.at(point) - subject.formula.at(point))
        for point in ({"x": t, "y": 2 * t} for t in (12, 48))
    )
    assert 0 < far < near / 4 ** (subject.reach + 0.5)
