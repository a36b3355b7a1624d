"""Past the widest strip, the second judge takes a subject's formula for its value. Here that is earned."""

import pytest

from .strips import MORE_STRIPS, STRIPS, far_along

SUBJECTS = [make("correlator") for make in STRIPS + MORE_STRIPS]
SUBJECTS += [subject.with_heights_exchanged() for subject in SUBJECTS if subject.heights == (2, 1)]
STEP = {"x": 5, "y": 13, "u": 7, "v": 11, "W": 17}


@pytest.mark.parametrize("subject", SUBJECTS, ids=lambda subject: subject.text)
def test_what_the_formula_leaves_at_a_generic_position_falls_faster_than_its_order(subject):
    near, far = (
        abs(subject.quantity.at(point) - subject.formula.at(point))
        for point in ({name: step * t for name, step in STEP.items()} for t in (8, 32))
    )
    assert 0 < far < near / 4 ** (subject.reach + 0.5)


def test_far_along_a_strip_the_slowest_wave_is_all_that_the_formula_adds_to_a_constant():
    pair, point = MORE_STRIPS[0]("correlator"), STEP | {"x": 100}
    constant, wave = far_along(pair)
    assert ((pair.formula - constant) / wave).at(point) == pytest.approx(1)
